/** Lays text out for a terminal. */
import type picocolors from "picocolors";
import stringWidth from "string-width";
import wrapAnsi from "wrap-ansi";
import { neutralise } from "../../verify/bytes.js";
import { codeSpan, renderProse } from "../prose.js";

export interface Screen {
  readonly columns: number;
  readonly palette: ReturnType<typeof picocolors.createColors>;
}

/** Longer lines of prose are hard to read, however wide the terminal is. */
const WIDEST_PROSE = 110;
const NARROWEST_TEXT = 10;
/** Keeps a short code span on one line. */
const GLUE = "\u00a0";

/** Text that cannot act on the terminal. */
export function visible(text: string): string {
  return neutralise(text).replaceAll("\t", "    ");
}

/** Prose for `paragraph`. Code spans are coloured, or else keep their backticks. */
export function styled(prose: string, { palette, columns }: Screen): string {
  const code = (text: string): string =>
    (palette.isColorSupported ? palette.cyan(text) : codeSpan(text)).replaceAll(
      " ",
      text.length <= columns / 2 ? GLUE : " ",
    );
  return renderProse(visible(prose), { plain: (text) => text, code });
}

export function paragraph(text: string, indent: number, { columns }: Screen): string[] {
  const width = Math.max(NARROWEST_TEXT, Math.min(columns, WIDEST_PROSE) - indent);
  const lines = text === "" ? [] : wrapAnsi(text, width, { hard: true }).split("\n");
  return lines.map((line) => " ".repeat(indent) + line.replaceAll(GLUE, " "));
}

/** Breaks a line of code at spaces where it can. The rest is indented under its start. */
export function wrapCode(code: string, width: number): string[] {
  const text = visible(code);
  if (stringWidth(text) <= width) return [text];
  const indent = " ".repeat(Math.min(Math.max(0, text.search(/\S/)), width >> 1));
  const room = Math.max(NARROWEST_TEXT, width - indent.length - 2);
  const pieces = wrapAnsi(text.trim(), room, { hard: true }).split("\n");
  return pieces.map((piece, index) => (index === 0 ? indent : `${indent}  `) + piece);
}

export function padded(text: string, width: number): string {
  return text + " ".repeat(Math.max(0, width - stringWidth(text)));
}
