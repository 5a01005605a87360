/** The table that ends the conversion of a folder. */
import type { Conversion } from "../conversion.js";
import type { Palette } from "./palette.js";
import { alignColumns, oneLine } from "./table.js";

const COUNTS = ["native", "external", "approximate", "untranslated", "warnings"] as const;

function countsOf({ placed, diagnostics }: Conversion): number[] {
  const warnings = diagnostics.filter(({ severity }) => severity === "warning").length;
  return COUNTS.map((name) => (name === "warnings" ? warnings : (placed?.levels[name] ?? 0)));
}

function hasError({ diagnostics }: Conversion): boolean {
  return diagnostics.some(({ severity }) => severity === "error");
}

function rowOf(conversion: Conversion): string[] {
  const name = oneLine(conversion.source.name);
  if (conversion.translation.invalid) return [name, ...COUNTS.map(() => "-"), "(not converted)"];
  return [name, ...countsOf(conversion).map(String), oneLine(conversion.placed?.tools.join(" ") ?? "")];
}

function closingLine(conversions: readonly Conversion[], folder: string | undefined): string {
  const valid = conversions.filter(({ translation }) => !translation.invalid);
  const erring = valid.filter(hasError).length;
  const warning = valid.filter((each) => !hasError(each) && countsOf(each).at(-1) !== 0).length;
  const outcome = `${valid.length - erring - warning} clean, ${warning} with warnings, ${erring} with errors`;
  const place =
    folder === undefined
      ? "Nothing was written: give -o FOLDER or --write."
      : `Written to ${oneLine(folder)}.`;
  return `${valid.length} of ${conversions.length} files converted: ${outcome}. ${place}`;
}

export function showSummary(
  conversions: readonly Conversion[],
  folder: string | undefined,
  palette: Palette,
): string {
  const totals = COUNTS.map((_, column) =>
    conversions.reduce((sum, each) => sum + (countsOf(each)[column] ?? 0), 0),
  );
  const rows = [
    ["file", ...COUNTS, "tools"],
    ...conversions.map(rowOf),
    ["total", ...totals.map(String), ""],
  ];
  const lines = alignColumns(rows, (column) => column > 0 && column <= COUNTS.length).map((line, index) => {
    const conversion = conversions[index - 1];
    if (!conversion) return palette.bold(line);
    if (hasError(conversion)) return palette.red(line);
    return countsOf(conversion).at(-1) === 0 ? line : palette.yellow(line);
  });
  return `${lines.join("\n")}\n\n${closingLine(conversions, folder)}\n`;
}
