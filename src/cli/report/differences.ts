/** Shows how a Nushell run differed from a bash run, and where it failed. */
import { structuredPatch } from "diff";
import { neutralise } from "../../verify/bytes.js";
import type { Difference } from "../../verify/compare.js";
import type { NuFailure } from "../../verify/failure.js";
import { showDiagnostics } from "./diagnostics.js";
import type { ShownFile } from "./headline.js";
import type { Palette } from "./palette.js";

const maxLines = 60;
const maxLineLength = 400;
const context = 3;

/** When the texts have too little in common for a diff to be quick: the first line that differs. */
function firstMismatch({ expected, actual }: Difference): string[] {
  const [left, right] = [expected.split("\n"), actual.split("\n")];
  const mismatch = left.findIndex((line, index) => line !== right[index]);
  const at = mismatch < 0 ? left.length : mismatch;
  return [`@@ line ${at + 1} @@`, `-${left[at] ?? ""}`, `+${right[at] ?? ""}`, "(and many more lines)"];
}

function diffLines(difference: Difference): string[] {
  const patch = structuredPatch("", "", difference.expected, difference.actual, "", "", {
    context,
    maxEditLength: 2000,
  });
  if (!patch) return firstMismatch(difference);
  return patch.hunks.flatMap(({ oldStart, lines }) =>
    oldStart > 1 ? [`@@ line ${oldStart} @@`, ...lines] : lines,
  );
}

function showLine(line: string, palette: Palette): string {
  const text = neutralise(line.length > maxLineLength ? `${line.slice(0, maxLineLength)}…` : line);
  if (!/^[-+]/.test(line)) return palette.dim(text);
  // Spaces at the end of a line would be a difference that nobody can see.
  const marked = text.endsWith(" ") || text.endsWith("\t") ? `${text}⏎` : text;
  return line.startsWith("-") ? palette.red(marked) : palette.green(marked);
}

export function showDifferences(
  differences: readonly Difference[],
  palette: Palette,
  [expected, actual] = ["bash", "Nushell"],
): string {
  const legend = `(${palette.red(`- ${expected}`)}, ${palette.green(`+ ${actual}`)})`;
  return differences
    .flatMap((difference) => {
      const lines = diffLines(difference);
      const shown = lines.slice(0, maxLines).map((line) => `  ${showLine(line, palette)}`);
      if (lines.length > maxLines) shown.push(`  (${lines.length - maxLines} more lines)`);
      return [`${palette.bold(neutralise(difference.subject))} ${legend}`, ...shown];
    })
    .map((line) => `${line}\n`)
    .join("");
}

/** `nuName` is what to call the Nushell script, and `bash` the source that it was translated from. */
export function showFailure(
  { message, line, span }: NuFailure,
  nuName: string,
  bash: ShownFile,
  palette: Palette,
): string {
  const text = `Nushell failed${line === undefined ? "" : ` at line ${line} of ${nuName}`}: ${message}`;
  if (!span) return `${palette.red("error:")} ${neutralise(text)}\n`;
  return showDiagnostics([{ severity: "error", rule: "run", message: text, span }], bash, palette);
}
