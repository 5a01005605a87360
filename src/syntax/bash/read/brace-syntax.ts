import type { Range } from "../../../range.js";
import type { Braces, WordPart } from "../ast.js";
import { checkNesting } from "../limits.js";
import { mergeLiterals } from "../words.js";
import { Flat } from "./flat.js";
import { holdsUnquoted } from "./tildes.js";

const sequence =
  /\{(?:([-+]?\d{1,40})\.\.([-+]?\d{1,40})|([A-Za-z])\.\.([A-Za-z]))(?:\.\.([-+]?\d{1,40}))?\}/y;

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
      const group = groups.get(at);
      if (!group) continue;
      const { commas, close, isText } = group;
      if (!isText) {
        pieces.push(flat.slice(done, at), [braces(at, [...commas, close], flat.range(at, close + 1), depth)]);
        done = close + 1;
      }
      at = close;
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

interface Group {
  readonly commas: readonly number[];
  readonly close: number;
  /** A malformed sequence such as `{1..$n}` stays text, with all that is in it. */
  readonly isText: boolean;
}

/** Maps the position of a `{` to its group. As in bash, the outermost ends only after a comma or a `..`. */
function findGroups(text: string): Map<number, Group> {
  const groups = new Map<number, Group>();
  const open: { start: number; commas: number[]; hasDots: boolean }[] = [];
  let [lastComma, lastClose] = [-1, -1];
  for (const { 0: token, index } of text.matchAll(/[{,}]|\.(?=\.[^}])/g)) {
    const group = open.at(-1);
    if (token === "{") open.push({ start: index, commas: [], hasDots: false });
    else if (!group) continue;
    else if (token === ",") group.commas.push((lastComma = index));
    else if (token === ".") group.hasDots = true;
    else if (group.commas.length > 0 || group.hasDots) {
      const isText = lastComma < group.start && !sequenceAt(text, group.start);
      groups.set(group.start, { commas: group.commas, close: (lastClose = index), isText });
      open.pop();
    } else if (open.length > 1 || (index === group.start + 1 && group.start === lastClose + 1)) open.pop();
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
  return BigInt.asIntN(64, BigInt(digits)) === BigInt(digits);
}
