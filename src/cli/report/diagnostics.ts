/** Shows a diagnostic with its line and a caret. */
import stringWidth from "string-width";
import type { Diagnostic, Span } from "../../types.js";
import { lineOf, severityColours, showHeadline, type ShownFile, visible } from "./headline.js";
import type { Palette } from "./palette.js";

export type { ShownFile };

/** Characters kept before, inside and after the span of a long line. */
const room = { before: 40, marked: 60, after: 30 };
const longLine = room.before + room.marked + room.after;
const ellipsis = "…";

/** Clipping may not leave half of a surrogate pair. */
function keepStart(text: string, length: number): string {
  return text.length <= length ? text : text.slice(0, length).replace(/\p{Cs}$/u, "") + ellipsis;
}

function keepEnd(text: string, length: number): string {
  return text.length <= length ? text : ellipsis + text.slice(-length).replace(/^\p{Cs}/u, "");
}

function splitLine(line: string, { start, end }: Span): [before: string, marked: string, after: string] {
  const from = start.column - 1;
  const to = end.line === start.line ? Math.max(from, end.column - 1) : line.length;
  const [before, marked, after] = [line.slice(0, from), line.slice(from, to), line.slice(to)];
  if (line.length <= longLine) return [before, marked, after];
  const rest = marked.length > room.marked ? "" : keepStart(after, room.after);
  return [keepEnd(before, room.before), keepStart(marked, room.marked), rest];
}

export function showDiagnostics(
  diagnostics: readonly Diagnostic[],
  file: ShownFile,
  palette: Palette,
): string {
  const lines = file.text.split("\n");
  return diagnostics
    .map((diagnostic) => {
      const { severity, span } = diagnostic;
      const paint = palette[severityColours[severity]];
      const line = String(lineOf(diagnostic, file));
      const [before = "", marked = "", after = ""] = splitLine(lines[span.start.line - 1] ?? "", span).map(
        visible,
      );
      const caret = " ".repeat(stringWidth(before)) + paint("^".repeat(Math.max(1, stringWidth(marked))));
      return [
        showHeadline(diagnostic, file, palette),
        `${palette.dim(` ${line} |`)} ${before}${marked}${after}`,
        `${palette.dim(` ${" ".repeat(line.length)} |`)} ${caret}\n`,
      ].join("\n");
    })
    .join("");
}
