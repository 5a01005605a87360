/** Turns Windows and classic Mac line ends into LF. */
import { LineScanner } from "./lines.js";
import type { CleanedSource, InputProblem } from "./problem.js";

export function normaliseNewlines(source: string): CleanedSource {
  if (!source.includes("\r")) return { text: source, problems: [] };
  if (!source.includes("\n"))
    return { text: endsLinesWithReturn(source) ? source.replaceAll("\r", "\n") : source, problems: [] };
  const original = source.split("\n");
  const lines = original.map(withoutFinalReturns);
  const isMixed = original.slice(0, -1).some((line) => !line.endsWith("\r"));
  return { text: lines.join("\n"), problems: isMixed ? findQuotedReturn(original, lines) : [] };
}

function withoutFinalReturns(line: string): string {
  let end = line.length;
  while (line[end - 1] === "\r") end--;
  return line.slice(0, end);
}

/** A one-liner may hold a CR between quotes, as the argument of `tr`. */
function endsLinesWithReturn(source: string): boolean {
  const scanner = new LineScanner();
  return source
    .split("\r")
    .slice(0, -1)
    .some((line) => {
      scanner.scan(line);
      return !scanner.inQuotes;
    });
}

/** Where only some lines end in CR, one inside quotes or a heredoc may have been meant as data. */
function findQuotedReturn(original: readonly string[], lines: readonly string[]): InputProblem[] {
  const scanner = new LineScanner();
  let end = -1;
  for (const [index, line] of lines.entries()) {
    const startsInText = scanner.inText;
    scanner.scan(line);
    end += line.length + 1;
    if (line === original[index] || !(scanner.inQuotes || (startsInText && scanner.inText))) continue;
    const message =
      "the file mixes line ends, and the CR that ended this quoted line was dropped; write $'\\r' to keep one";
    return [{ severity: "warning", rule: "input/line-ends", message, range: { start: end, end } }];
  }
  return [];
}
