/** Shows diagnostics with their lines, each kind once, and says what can be done about the warnings. */
import { allRules } from "../../../rules/index.js";
import { showDiagnostics } from "./diagnostics.js";
import type { Palette } from "./palette.js";
import { describeOthers, type Occurrence, type Repeats } from "./repeats.js";

export function showRepeats(kinds: readonly Repeats[], palette: Palette): string {
  return kinds
    .map((kind) => {
      const shown = showDiagnostics([kind.first.diagnostic], kind.first.file, palette);
      return kind.others.length > 0 ? `${shown} ${palette.dim("=")} ${describeOthers(kind)}\n` : shown;
    })
    .join("");
}

/** Said once, with the rule of the first warning as its example. */
export function showAdvice(occurrences: readonly Occurrence[], palette: Palette): string {
  const rule = occurrences.find(
    ({ diagnostic }) =>
      diagnostic.severity === "warning" && allRules.some(({ id }) => id === diagnostic.rule),
  )?.diagnostic.rule;
  if (rule === undefined) return "";
  return `${palette.green("help:")} \`bash2nu rules ${rule}\` says more. Once a line is checked, put \`# bash2nu: ignore ${rule}\` above it.\n`;
}
