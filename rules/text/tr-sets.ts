/** The sets of `tr`, as lists of byte values. */
import { Declined } from "../../src/declined.js";

const ALL_BYTES: readonly number[] = Array.from({ length: 256 }, (_, byte) => byte);

const CLASSES: ReadonlyMap<string, RegExp> = new Map([
  ["alnum", /[\dA-Za-z]/],
  ["alpha", /[A-Za-z]/],
  ["blank", /[ \t]/],
  ["cntrl", /[^ -~\x80-\xff]/],
  ["digit", /\d/],
  ["graph", /[!-~]/],
  ["lower", /[a-z]/],
  ["print", /[ -~]/],
  ["punct", /[!-/:-@[-`{-~]/],
  ["space", /[ \t-\r]/],
  ["upper", /[A-Z]/],
  ["xdigit", /[\dA-Fa-f]/],
]);
const NAMED: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };
const CHARACTER = String.raw`\\[0-3][0-7]{2}|\\[0-7]{1,2}|\\[^]|[^]`;
const ELEMENT = new RegExp(
  String.raw`\[:([^]*?):\]|\[=([^]*?)=\]|\[(${CHARACTER})\*([^\]\\]*)\]|(${CHARACTER})(?:-(${CHARACTER}))?`,
  "g",
);

function byteOf(character: string): number {
  if (character.length === 1) return character.charCodeAt(0);
  const code = character.slice(1);
  return /^[0-7]/.test(code) ? parseInt(code, 8) : (NAMED[code] ?? code.charCodeAt(0));
}

/** `length` is given for the second set of a translation: `[c*]` fills it up to that. */
export function expandSet(text: string, length?: number): number[] | Declined {
  if (/[\x80-\uffff]/.test(text))
    return new Declined("it works on bytes, and a set holds a character of several");
  const invalid = new Declined(`the set ${text} is invalid`);
  const bytes: number[] = [];
  let filler: { at: number; byte: number } | undefined;
  for (const [, name, equivalent, repeated, times = "", first = "", last] of text.matchAll(ELEMENT)) {
    if (name !== undefined) {
      if (!CLASSES.has(name) || (length !== undefined && name !== "upper" && name !== "lower"))
        return new Declined(`the class ${name} is invalid there`);
      bytes.push(...classBytes(name));
    } else if (equivalent !== undefined) {
      if (equivalent.length !== 1 || length !== undefined) return invalid;
      bytes.push(byteOf(equivalent));
    } else if (repeated !== undefined) {
      if (!/^(0[0-7]{0,3}|[1-9]\d{0,2}|)$/.test(times)) return invalid;
      const count = parseInt(times || "0", times.startsWith("0") ? 8 : 10);
      if (count === 0 && (filler || length === undefined)) return invalid;
      if (count === 0) filler = { at: bytes.length, byte: byteOf(repeated) };
      bytes.push(...Array<number>(count).fill(byteOf(repeated)));
    } else {
      if (byteOf(last ?? first) < byteOf(first)) return invalid;
      bytes.push(...ALL_BYTES.slice(byteOf(first), byteOf(last ?? first) + 1));
    }
  }
  if (filler && length !== undefined)
    bytes.splice(filler.at, 0, ...Array<number>(Math.max(0, length - bytes.length)).fill(filler.byte));
  return bytes;
}

export function classBytes(name: string): number[] {
  return ALL_BYTES.filter((byte) => CLASSES.get(name)?.test(String.fromCharCode(byte)));
}

export function complementOf(bytes: readonly number[]): number[] {
  return ALL_BYTES.filter((byte) => !bytes.includes(byte));
}

/** A set leaves UTF-8 text whole only if it holds all or none of the bytes beyond ASCII. */
export function checkWhole(bytes: readonly number[]): Declined | undefined {
  const count = new Set(bytes.filter((byte) => byte > 127)).size;
  return count % 128 === 0 ? undefined : new Declined("a set holds some of the bytes beyond ASCII");
}

export function holdsNonAscii(bytes: readonly number[]): boolean {
  return bytes.some((byte) => byte > 127);
}

/** A regex that matches one character of a set that passes `checkWhole`. */
export function bracketOf(bytes: readonly number[]): string {
  const isNegated = holdsNonAscii(bytes);
  const listed = isNegated ? complementOf(bytes) : ALL_BYTES.filter((byte) => bytes.includes(byte));
  if (listed.length === 0) return isNegated ? String.raw`[\s\S]` : String.raw`[^\s\S]`;
  const name = [...CLASSES.keys()].find((each) => classBytes(each).join() === listed.join());
  if (name && !["digit", "lower", "upper", "blank"].includes(name))
    return `[${isNegated ? "^" : ""}[:${name}:]]`;
  const starts = listed.filter((byte) => !listed.includes(byte - 1));
  const ends = listed.filter((byte) => !listed.includes(byte + 1));
  const runs = starts.map((start, index) => {
    const end = ends[index] ?? start;
    return end === start ? escaped(start) : `${escaped(start)}${end > start + 1 ? "-" : ""}${escaped(end)}`;
  });
  return `[${isNegated ? "^" : ""}${runs.join("")}]`;
}

function escaped(byte: number): string {
  const character = String.fromCharCode(byte);
  const name = ["t", "n", "r"].find((each) => NAMED[each] === byte);
  if (name) return `\\${name}`;
  if (byte < 32 || byte === 127) return `\\x${byte.toString(16).padStart(2, "0")}`;
  return /[-[\]\\^&~]/.test(character) ? `\\${character}` : character;
}
