/** Brace expansion. */
import type { Braces, Parameter, Word, WordPart } from "./ast.js";
import { BashLimitError } from "./errors.js";
import { limits } from "./limits.js";
import { markTildes } from "./read/tildes.js";
import { literal, makeWord, mergeLiterals } from "./words.js";

type Parts = readonly WordPart[];
type BraceRange = Extract<Braces, { kind: "braceRange" }>;

/** Expands the words of one script, which share a limit. A word may be expanded again at no further charge. */
export class BraceBudget {
  private readonly admitted = new Set<Word>();
  private words = 0;

  expand(word: Word): Word[] {
    if (this.admitted.has(word) || !word.parts.some(isBraces)) return expandBraces(word);
    if (this.words > limits.scriptBraceWords) {
      const message = `the script's brace expansions are too large; the limit is ${limits.scriptBraceWords} words`;
      throw new BashLimitError(message, word.range);
    }
    const words = expandBraces(word);
    this.admitted.add(word);
    this.words += words.length;
    return words;
  }
}

/** The words that the braces give, in bash's order. Empty unquoted results are dropped, as bash drops them. */
export function expandBraces(word: Word): Word[] {
  if (!word.parts.some(isBraces)) return [word];
  const count = countWords(word.parts);
  const length = word.range.end - word.range.start;
  if (count > limits.braceWords || count * length > limits.sourceLength) {
    const limit = `the limit is ${limits.braceWords} words, or ${limits.sourceLength} characters in all`;
    throw new BashLimitError(`this brace expansion is too large; ${limit}`, word.range);
  }
  return expand(word.parts)
    .filter((parts) => parts.length > 0)
    .map((parts) => makeWord(markTildes(mergeLiterals(parts), "word"), word.range));
}

function isBraces(part: WordPart): part is Braces {
  return part.kind === "braceList" || part.kind === "braceRange";
}

function countWords(parts: Parts): number {
  return parts.filter(isBraces).reduce((product, braces) => {
    if (braces.kind === "braceRange") return product * Number(sequence(braces).count);
    return product * braces.alternatives.reduce((sum, alternative) => sum + countWords(alternative), 0);
  }, 1);
}

function expand(parts: Parts): WordPart[][] {
  let results: WordPart[][] = [[]];
  for (const part of parts) {
    const endings = choices(part);
    results = results.flatMap((result) =>
      endings.map((ending) => append(endings.length === 1 ? result : [...result], ending)),
    );
  }
  return results;
}

function choices(part: WordPart): Parts[] {
  if (part.kind === "braceList") return part.alternatives.flatMap(expand);
  if (part.kind !== "braceRange") return [[part]];
  const { first, step, count, format } = sequence(part);
  return Array.from({ length: Number(count) }, (_, index) => {
    const text = format(first + BigInt(index) * step);
    // A range of letters can pass the backslash, which quote removal then takes away.
    return [text === "\\" ? literal("", true, part.range) : literal(text, false, part.range)];
  });
}

/** Braces expand before variables do, so `$a{1,2}` names `a1` and `a2`. */
function append(result: WordPart[], ending: Parts): WordPart[] {
  for (const part of ending) {
    const last = result.at(-1);
    const suffix = part.kind === "literal" && !part.quoted ? /^\w+/.exec(part.text)?.[0] : undefined;
    if (part.kind === "literal" && suffix && last && isBareName(last)) {
      const range = { start: last.range.start, end: last.range.end + suffix.length };
      result[result.length - 1] = { ...last, name: last.name + suffix, range };
      if (suffix !== part.text) result.push({ ...part, text: part.text.slice(suffix.length) });
    } else result.push(part);
  }
  return result;
}

function isBareName(part: WordPart): part is Parameter {
  if (part.kind !== "parameter" || part.quoted) return false;
  return /^[A-Za-z_]/.test(part.name) && part.range.end - part.range.start === part.name.length + 1;
}

interface Sequence {
  readonly first: bigint;
  readonly step: bigint;
  readonly count: bigint;
  readonly format: (value: bigint) => string;
}

function sequence({ from, to, step }: BraceRange): Sequence {
  const letters = /^[A-Za-z]$/.test(from);
  const value = (end: string): bigint => BigInt(letters ? end.charCodeAt(0) : end);
  const distance = value(to) - value(from);
  const stride = BigInt(step?.replace(/^[-+]/, "") ?? 1) || 1n;
  const signedStride = distance < 0n ? -stride : stride;
  const width = [from, to].some((end) => /^-?0\d/.test(end)) ? Math.max(from.length, to.length) : 0;
  return {
    first: value(from),
    step: signedStride,
    count: distance / signedStride + 1n,
    format: (item) => (letters ? String.fromCharCode(Number(item)) : pad(item, width)),
  };
}

function pad(value: bigint, width: number): string {
  return value < 0n ? `-${pad(-value, width - 1)}` : String(value).padStart(width, "0");
}
