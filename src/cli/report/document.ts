/** What the commands that print a document to stdout share. */
import type { Screen } from "../../explain/format/screen.js";
import { paletteFor } from "./palette.js";

const columns = { usual: 80, fewest: 30, most: 240 };

export function screen(): Screen {
  const given = Number(process.env.COLUMNS) || process.stdout.columns || columns.usual;
  const kept = Math.min(columns.most, Math.max(columns.fewest, Math.floor(given)));
  return { columns: kept, palette: paletteFor(process.stdout) };
}

export function asJson(document: object): string {
  return `${JSON.stringify({ version: 1, ...document }, undefined, 2)}\n`;
}
