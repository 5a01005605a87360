/** Groups the diagnostics that say the same thing. */
import { grouped } from "../../explain/grouped.js";
import { linesPhrase, listOf } from "../../explain/prose.js";
import type { Diagnostic } from "../../types.js";
import { lineOf, type ShownFile, visibleName } from "./headline.js";

export interface Occurrence {
  readonly diagnostic: Diagnostic;
  readonly file: ShownFile;
}

export interface Repeats {
  readonly first: Occurrence;
  readonly others: readonly Occurrence[];
}

/** Messages that differ only in the code that they quote are alike. Each file's errors stay under its name. */
function likeness({ diagnostic: { severity, rule, message }, file }: Occurrence): string {
  const wording = severity === "error" ? `${file.name} ${message}` : message.replace(/`[^`]*`/g, "``");
  return `${severity} ${rule} ${wording}`;
}

export function groupRepeats(occurrences: readonly Occurrence[]): Repeats[] {
  return [...grouped(occurrences, likeness).values()].flatMap(([first, ...others]) =>
    first ? { first, others } : [],
  );
}

/** Such as "2 more like it, at lines 4 and 9". */
export function describeOthers({ first, others }: Repeats): string {
  const places = others.every(({ file }) => file.name === first.file.name)
    ? linesPhrase(others.map(({ diagnostic, file }) => lineOf(diagnostic, file)))
    : listOf(others.map(({ diagnostic, file }) => `${visibleName(file)}:${lineOf(diagnostic, file)}`));
  return `${others.length} more like it, at ${places}`;
}
