import stringWidth from "string-width";
import { neutralise } from "../../verify/bytes.js";

export function oneLine(text: string): string {
  return neutralise(text).replace(/[\n\t]/g, "?");
}

/** Gives a line for each row, with its cells in columns. Numbers are aligned to the right. */
export function alignColumns(
  rows: readonly (readonly string[])[],
  holdsNumbers: (column: number) => boolean,
): string[] {
  const widths = (rows[0] ?? []).map((_, column) =>
    Math.max(...rows.map((row) => stringWidth(row[column] ?? ""))),
  );
  return rows.map((row) => {
    const cells = row.map((cell, column) => {
      const gap = " ".repeat((widths[column] ?? 0) - stringWidth(cell));
      return holdsNumbers(column) ? gap + cell : cell + gap;
    });
    return cells.join("  ").trimEnd();
  });
}
