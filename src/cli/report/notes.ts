/** Sums up notes in a few lines. They need no action, so they must not bury the warnings. */
import { listOf } from "../../explain/prose.js";
import { showHeadline } from "./headline.js";
import type { Palette } from "./palette.js";
import { groupRepeats, type Occurrence, type Repeats } from "./repeats.js";

const MOST_LINES = 4;

function showKind({ first, others }: Repeats, palette: Palette): string {
  const headline = showHeadline(first.diagnostic, first.file, palette);
  if (others.length === 0) return headline;
  const files = new Set([first, ...others].map(({ file }) => file.name)).size;
  return `${headline} (${others.length + 1} like it${files > 1 ? `, in ${files} files` : ""})`;
}

function showRest(kinds: readonly Repeats[], palette: Palette): string {
  const count = kinds.reduce((sum, { others }) => sum + others.length + 1, 0);
  const rules = listOf(kinds.map(({ first }) => first.diagnostic.rule));
  return `${palette.cyan("note:")} ${count} more notes, from ${rules}; \`bash2nu --verbose\` shows them`;
}

/** A line for each kind of note. Where there are many kinds, only the commonest get one. */
export function sumUpNotes(notes: readonly Occurrence[], palette: Palette): string {
  const kinds = groupRepeats(notes);
  const commonest = kinds.toSorted((one, other) => other.others.length - one.others.length);
  const rest = kinds.length > MOST_LINES ? commonest.splice(MOST_LINES - 1) : [];
  const lines = kinds.filter((kind) => commonest.includes(kind)).map((kind) => showKind(kind, palette));
  if (rest.length > 0) lines.push(showRest(rest, palette));
  return lines.map((line) => `${line}\n`).join("");
}
