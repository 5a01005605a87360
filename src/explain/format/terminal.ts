/** An explanation for the terminal: side by side where there is room, and otherwise one above the other. */
import type { Explanation, Line, Note, Row } from "../explanation.js";
import { elsewhere, excerptOf, type FoldedRow, foldRows, isDiagnostic, labelOf } from "./folding.js";
import { padded, paragraph, type Screen, styled, visible, wrapCode } from "./screen.js";

const SIDE_BY_SIDE_FROM = 100;
const NOTE_INDENT = 4;
const DIVIDER = " │ ";

const colours = {
  error: "red",
  warning: "yellow",
  note: "blue",
  rule: "green",
  idea: "magenta",
  helper: "blue",
} as const;

interface Layout extends Screen {
  /** The width of a line number. */
  readonly digits: number;
}

function listing(lines: readonly Line[], width: number, { palette, digits }: Layout): string[] {
  return lines.flatMap(({ number, text }) =>
    wrapCode(text, width - digits - 1).map(
      (piece, index) => `${palette.dim((index === 0 ? String(number) : "").padStart(digits))} ${piece}`,
    ),
  );
}

function sides(row: FoldedRow, width: number, layout: Layout): [bash: string[], nushell: string[]] {
  const absent = (text: string): string[] => [" ".repeat(layout.digits + 1) + layout.palette.dim(text)];
  return [
    row.bash.length === 0 ? absent("(the whole script)") : listing(row.bash, width, layout),
    row.vanished ? absent("(no code of its own)") : listing(row.nushell, width, layout),
  ];
}

function columnWidth({ columns }: Layout): number {
  return (columns - DIVIDER.length) >> 1;
}

function joined(left: string, right: string, layout: Layout): string {
  return padded(left, columnWidth(layout)) + layout.palette.dim(right ? DIVIDER : DIVIDER.trimEnd()) + right;
}

function sideBySide(row: FoldedRow, layout: Layout): string[] {
  const [left, right] = sides(row, columnWidth(layout), layout);
  return Array.from({ length: Math.max(left.length, right.length) }, (_, index) =>
    joined(left[index] ?? "", right[index] ?? "", layout),
  );
}

function stacked(row: FoldedRow, layout: Layout): string[] {
  const [bash, nushell] = sides(row, layout.columns - "bash ".length, layout);
  const { dim } = layout.palette;
  return [
    ...bash.map((line) => `${dim("bash")} ${line}`),
    ...nushell.map((line) => `${dim("  nu")} ${line}`),
  ];
}

function showNote(note: Note, row: Row, layout: Layout): string[] {
  const { palette } = layout;
  const others = elsewhere(note);
  const heading = `${palette[colours[note.kind]](`${labelOf(note)}:`)} ${palette.bold(styled(note.title, layout))}`;
  return [
    ...paragraph(others ? `${heading} ${palette.dim(`(${others})`)}` : heading, NOTE_INDENT, layout),
    ...[excerptOf(note, row), note.text].flatMap((text) =>
      paragraph(styled(text, layout), NOTE_INDENT + 2, layout),
    ),
  ];
}

function showSentence(note: Note, row: Row, layout: Layout): string[] {
  if (isDiagnostic(note)) return showNote(note, row, layout);
  const { dim, green } = layout.palette;
  const text = styled(note.title, layout) + (note.kind === "rule" ? dim(` [${note.id}]`) : "");
  const bullet = `${" ".repeat(NOTE_INDENT)}${green("•")} `;
  return paragraph(text, NOTE_INDENT + 2, layout).map((line, index) =>
    index === 0 ? bullet + line.trimStart() : line,
  );
}

function showFresh(row: FoldedRow, layout: Layout, isBrief = false): string[] {
  if (row.fresh.length === 0) return [];
  const lines = row.fresh.flatMap((note) => (isBrief ? showSentence : showNote)(note, row, layout));
  return isBrief ? [...lines, ""] : ["", ...lines, ""];
}

function showRepeats({ repeated }: FoldedRow, layout: Layout): string[] {
  const { palette } = layout;
  const labels = repeated.map((note) =>
    palette[note.kind === "rule" ? "dim" : colours[note.kind]](labelOf(note)),
  );
  return paragraph(
    labels.length > 0 ? `${palette.dim("↑")} ${labels.join(palette.dim(", "))}` : "",
    NOTE_INDENT,
    layout,
  );
}

export function explanationAsText(explanation: Explanation, name: string, screen: Screen): string {
  const rows = foldRows(explanation);
  const mostLines = Math.max(...[explanation.bash, explanation.code].map((text) => text.split("\n").length));
  const layout = { ...screen, digits: String(mostLines).length };
  const isWide = screen.columns >= SIDE_BY_SIDE_FROM;
  const { bold } = screen.palette;
  const title = bold(visible(name));
  const body = rows.flatMap((row) => {
    const code = isWide ? sideBySide(row, layout) : stacked(row, layout);
    return [...code, ...showRepeats(row, layout), ...showFresh(row, layout, explanation.brief)];
  });
  const heading = isWide ? joined(title, bold("Nushell"), layout) : title;
  const lines = [heading, "", ...(rows.length > 0 ? body : ["The script has no commands."])];
  return `${lines.join("\n").trimEnd()}\n`;
}
