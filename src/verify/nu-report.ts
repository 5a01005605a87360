/** Reads the error reports that Nushell prints, and traces them back to the bash source. */
import type { TracedTranslation } from "../library/translate.js";
import type { Span } from "../types.js";

export interface NuPlace {
  readonly file: string;
  readonly line: number;
  /** Counts bytes, from 1. */
  readonly column: number;
}

export interface NuError {
  readonly message: string;
  /** The start of `message`, without the label at its place. */
  readonly summary?: string;
  readonly place?: NuPlace;
}

/** A heading, then indented or numbered lines. Nushell draws with ASCII or Unicode as it sees fit. */
const reportPattern = /^(Error|Warning): ?(?:\S*\n\n?)? {2}[x×!⚠] (.*)\n(?:(?: .*|\d+ [|│].*)\n)*\n{0,2}/gm;
const placePattern = /(?:,-|╭─)\[(.+):(\d+):(\d+)\]/;
const labelPattern = /(?:`--|╰──) (.+)/;

export function nuErrors(stderr: string): NuError[] {
  return [...stderr.matchAll(reportPattern)]
    .filter(([, kind]) => kind === "Error")
    .map(([report, , summary = ""]) => {
      const label = labelPattern.exec(report)?.[1]?.trim();
      const [, file, line, column] = placePattern.exec(report) ?? [];
      return {
        summary,
        message: label && label !== summary ? `${summary.replace(/\.$/, "")}: ${label}` : summary,
        place: file === undefined ? undefined : { file, line: Number(line), column: Number(column) },
      };
    });
}

/** Drops each error report, or leaves its summary if that is `wanted`. A warning, such as a deprecation, becomes a line. */
export function condenseReports(stderr: string, wanted: ReadonlySet<string>): string {
  return stderr.replace(reportPattern, (_report, kind: string, summary: string) => {
    if (kind === "Warning") return `Nushell warning: ${summary}\n`;
    return wanted.has(summary) ? `${summary}\n` : "";
  });
}

function offsetOf(code: string, { line, column }: NuPlace): number {
  const lines = code.split("\n");
  const before = Buffer.from(lines[line - 1] ?? "").subarray(0, column - 1);
  return lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, before.toString().length);
}

/** The bash behind the smallest piece of output at a place. Helpers have none. */
export function responsibleSpan(translation: TracedTranslation, place: NuPlace): Span | undefined {
  const offset = offsetOf(translation.code, place);
  return translation.trace
    .filter(({ output }) => output.start <= offset && offset <= output.end)
    .sort((a, b) => a.output.end - a.output.start - (b.output.end - b.output.start))[0]?.source;
}
