import type { WordPart } from "../ast.js";
import { spanning } from "../words.js";
import { Flat } from "./flat.js";

const patterns = {
  value: /^~[\w.+-]*(?=[/:]|$)/g,
  assignment: /(?<=^|:)~[\w.+-]*(?=[/:]|$)/g,
  assignmentArgument: /(?<=^\w+\+?=|:)~[\w.+-]*(?=[/:]|$)/g,
};

/**
 * Turns each `~` that bash expands into a part. In a `value` that is only at the start, and in an `assignment`
 * also after each colon. A `word` is a value unless it looks like `name=value`.
 */
export function markTildes(
  parts: readonly WordPart[],
  place: "word" | "value" | "assignment",
): readonly WordPart[] {
  const [first, last] = [parts[0], parts.at(-1)];
  if (!first || !last || !holdsUnquoted(parts, "~")) return parts;
  const flat = new Flat(parts, spanning(first, last));
  const wordPattern = /^[A-Za-z_]\w*\+?=/.test(flat.text) ? patterns.assignmentArgument : patterns.value;
  const pieces: WordPart[][] = [];
  let done = 0;
  for (const { 0: tilde, index } of flat.text.matchAll(place === "word" ? wordPattern : patterns[place])) {
    const range = flat.range(index, index + tilde.length);
    pieces.push(flat.slice(done, index), [{ kind: "tilde", user: tilde.slice(1), range }]);
    done = index + tilde.length;
  }
  return [...pieces.flat(), ...flat.slice(done)];
}

export function holdsUnquoted(parts: readonly WordPart[], character: string): boolean {
  return parts.some((part) => part.kind === "literal" && !part.quoted && part.text.includes(character));
}
