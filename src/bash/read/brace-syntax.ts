import type { Range } from "../../range.js";
import type { Braces, WordPart } from "../ast.js";
import { checkNesting } from "../limits.js";
import { mergeLiterals } from "../words.js";
import { Flat } from "./flat.js";
import { holdsUnquoted } from "./tildes.js";

const sequence = /\{(?:([-+]?\d+)\.\.([-+]?\d+)|([A-Za-z])\.\.([A-Za-z]))(?:\.\.([-+]?\d+))?\}/y;

/** Turns each pair of braces that bash expands into a part. */
export function markBraces(parts: readonly WordPart[], range: Range): readonly WordPart[] {
  if (!holdsUnquoted(parts, "{")) return parts;
  const flat = new Flat(parts, range);
  const groups = findGroups(flat.text);

  function between(start: number, end: number, depth: number): WordPart[] {
    checkNesting(depth, range);
    const pieces: WordPart[][] = [];
    let done = start;
    for (let at = start; at < end; at++) {
      const cuts = groups.get(at);
      if (!cuts) continue;
      const close = cuts.at(-1) ?? at;
      pieces.push(flat.slice(done, at), [braces(at, cuts, flat.range(at, close + 1), depth)]);
      at = close;
      done = close + 1;
    }
    return [...pieces.flat(), ...flat.slice(done, end)];
  }

  function braces(open: number, cuts: readonly number[], range: Range, depth: number): Braces {
    const ends = sequenceAt(flat.text, open);
    if (ends) return { kind: "braceRange", ...ends, range };
    const alternatives = cuts.map((end, index) =>
      mergeLiterals(between((cuts[index - 1] ?? open) + 1, end, depth + 1)),
    );
    return { kind: "braceList", alternatives, range };
  }

  return groups.size === 0 ? parts : between(0, flat.text.length, 0);
}

/** Maps each `{` that expands to the positions of its commas and its `}`. */
function findGroups(text: string): Map<number, number[]> {
  const groups = new Map<number, number[]>();
  const open: { start: number; cuts: number[] }[] = [];
  for (const { 0: character, index } of text.matchAll(/[{,}]/g)) {
    const group = open.at(-1);
    if (character === "{") open.push({ start: index, cuts: [] });
    else if (!group) continue;
    else if (character === ",") group.cuts.push(index);
    else if (group.cuts.length > 0 || sequenceAt(text, group.start)) {
      groups.set(group.start, [...group.cuts, index]);
      open.pop();
    }
    // An outermost `{` waits for a `}` that follows a comma, unless the word starts with `{}`.
    else if (open.length > 1 || index === 1) open.pop();
  }
  return groups;
}

function sequenceAt(
  text: string,
  open: number,
): { from: string; to: string; step: string | undefined } | undefined {
  sequence.lastIndex = open;
  const [, firstNumber, lastNumber, firstLetter, lastLetter, step] = sequence.exec(text) ?? [];
  const [from, to] = [firstNumber ?? firstLetter, lastNumber ?? lastLetter];
  if (!from || !to || ![firstNumber, lastNumber, step].every(fitsInteger)) return undefined;
  return { from, to, step };
}

function fitsInteger(digits = "0"): boolean {
  return Math.abs(Number(digits)) < 2 ** 64 && BigInt.asIntN(64, BigInt(digits)) === BigInt(digits);
}
