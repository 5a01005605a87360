/** Reads the comments that steer the translation, such as `# bash2nu: external`. */
import type { Range } from "../range.js";
import type { Comment } from "../syntax/bash/ast.js";
import { walk } from "../syntax/bash/walk.js";
import type { Fragment } from "./outline.js";

export interface Directive {
  readonly verb: string;
  readonly rules: readonly string[];
  readonly comment: Range;
  /** The command that it applies to. */
  readonly scope: Range | undefined;
}

const DIRECTIVE = /^\s*bash2nu:(.*?)(?:\s--\s.*)?$/;

const known = new WeakMap<Fragment, readonly Directive[]>();

export function isDirective({ text }: Comment): boolean {
  return DIRECTIVE.test(text);
}

function readDirectives({ body }: Fragment): Directive[] {
  const found: Directive[] = [];
  const read = (comments: readonly Comment[], command?: Range): void => {
    for (const { text, range } of comments) {
      const words = DIRECTIVE.exec(text)?.[1];
      if (words === undefined) continue;
      const [verb = "", ...rules] = words.split(/[\s,]+/).filter(Boolean);
      const scope = verb === "ignore-file" ? { start: 0, end: Infinity } : command;
      found.push({ verb, rules, comment: range, scope });
    }
  };
  walk(body, {
    list({ items, closingComments }) {
      for (const { comments, trailingComment, command } of items)
        read(trailingComment ? [...comments, trailingComment] : comments, command.range);
      read(closingComments);
    },
    command(node) {
      if (node.kind === "case") for (const clause of node.clauses) read(clause.comments, clause.range);
    },
  });
  return found;
}

export function directivesOf(fragment: Fragment): readonly Directive[] {
  const directives =
    known.get(fragment) ?? (fragment.text.includes("bash2nu:") ? readDirectives(fragment) : []);
  known.set(fragment, directives);
  return directives;
}

/** The directives whose command holds this stretch of the fragment, outermost first. */
export function directivesOver(fragment: Fragment | undefined, { start, end }: Range): readonly Directive[] {
  const all = fragment ? directivesOf(fragment) : [];
  if (all.length === 0) return all;
  return all
    .filter(({ scope }) => scope && scope.start <= start && end <= scope.end)
    .sort(
      ({ scope: one }, { scope: other }) =>
        (one?.start ?? 0) - (other?.start ?? 0) || (other?.end ?? 0) - (one?.end ?? 0),
    );
}
