import type { ConvertOptions } from "../commands/convert.js";
import { byFile, type Conversion } from "../conversion.js";
import { printText } from "../streams.js";

/** Several translations each get a comment that names their source. */
export function printCode(conversions: readonly Conversion[]): void {
  const title = (name: string): string =>
    conversions.length > 1 ? `# ==> ${name.replace(/\p{Cc}/gu, "?")} <==\n` : "";
  const code = conversions
    .filter(({ translation }) => !translation.invalid)
    .map(({ source, translation }) => title(source.name) + translation.code)
    .join("\n");
  printText(code);
}

export async function printDiagnostics(conversions: readonly Conversion[]): Promise<void> {
  if (conversions.every(({ diagnostics }) => diagnostics.length === 0)) return;
  const { paletteFor } = await import("./palette.js");
  const { showDiagnostics } = await import("./diagnostics.js");
  for (const file of conversions.flatMap(byFile))
    process.stderr.write(showDiagnostics(file.diagnostics, file, paletteFor(process.stderr)));
}

function conversionsAsJson(conversions: readonly Conversion[]): string {
  const files = conversions.map(({ source, translation, diagnostics, placed }) => ({
    path: source.name,
    ...(placed && {
      output: translation.invalid ? null : placed.output,
      levels: placed.levels,
      tools: placed.tools,
    }),
    code: translation.invalid ? null : translation.code,
    diagnostics,
  }));
  return `${JSON.stringify({ version: 1, files }, undefined, 2)}\n`;
}

export async function printReport(
  conversions: readonly Conversion[],
  format: ConvertOptions["format"],
): Promise<void> {
  if (format === "text") return printDiagnostics(conversions);
  const describe = format === "json" ? conversionsAsJson : (await import("./sarif.js")).conversionsAsSarif;
  process.stdout.write(describe(conversions));
}
