/** The commands that a person can put `# bash2nu: exact` above. */
import { spanFinder } from "../../library/spans.js";
import type { Range } from "../../range.js";
import type { BashParser } from "../../syntax/bash/parse.js";
import { walk } from "../../syntax/bash/walk.js";
import type { Diagnostic, Span } from "../../types.js";

export const EXACT_DIRECTIVE = "# bash2nu: exact";

export interface Site {
  /** As in a diagnostic. */
  readonly file?: string | undefined;
  readonly span: Span;
  /** Otherwise the command has to move to a line of its own first. */
  readonly startsLine: boolean;
  readonly isTopLevel: boolean;
}

export function holds({ file, span }: Site, place: Pick<Diagnostic, "file" | "span">): boolean {
  return (
    file === place.file &&
    span.start.offset <= place.span.start.offset &&
    place.span.start.offset < span.end.offset
  );
}

/** Outer commands come first. One that starts on the first line of a command around it is left to that one. */
export function sitesIn(text: string, file: string | undefined, parser: BashParser): Site[] {
  const { body } = parser.parse(text);
  const ranges: Range[] = [];
  walk(body, {
    list: ({ items }) => void ranges.push(...items.map(({ command }) => command.range)),
    command: (node) => void (node.kind === "case" && ranges.push(...node.clauses.map(({ range }) => range))),
  });
  const topLevel = new Set(body.items.map(({ command }) => command.range));
  const spanOf = spanFinder(text);
  const sites: Site[] = [];
  for (const range of ranges.sort((one, other) => one.start - other.start || other.end - one.end)) {
    const span = spanOf(range);
    const previous = sites.at(-1);
    if (previous?.span.start.line === span.start.line && holds(previous, { file, span })) continue;
    const startsLine = text.slice(range.start - span.start.column + 1, range.start).trim() === "";
    sites.push({ file, span, startsLine, isTopLevel: topLevel.has(range) });
  }
  return sites;
}

function directiveFor({ startsLine }: Site): string {
  return `${startsLine ? "" : "\n"}${EXACT_DIRECTIVE}\n`;
}

export function withDirectives(text: string, sites: readonly Site[]): string {
  return sites
    .toSorted((one, other) => other.span.start.offset - one.span.start.offset)
    .reduce((edited, site) => {
      const { offset } = site.span.start;
      return edited.slice(0, offset) + directiveFor(site) + edited.slice(offset);
    }, text);
}

/** The offset that a place has once the directives are written. */
export function offsetAfter(sites: readonly Site[], { file, span: { start } }: Diagnostic): number {
  return sites
    .filter((site) => site.file === file && site.span.start.offset <= start.offset)
    .reduce((offset, site) => offset + directiveFor(site).length, start.offset);
}
