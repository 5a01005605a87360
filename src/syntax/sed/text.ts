/** The stretches of text inside commands: delimited parts, the text of `a`, `i` and `c`, and the sets of `y`. */
import type { Spliced, Text } from "./ast.js";
import { type Cursor, merged } from "./cursor.js";

const CONTROLS: Readonly<Record<string, string>> = { a: "\x07", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };
const NUMERIC: Readonly<Record<string, readonly [digit: RegExp, length: number, radix: number]>> = {
  d: [/\d/, 3, 10],
  o: [/[0-7]/, 3, 8],
  x: [/[\da-f]/i, 2, 16],
};

/** The character that `\letter` and what follows it stand for, if it is such an escape. */
function readEscape<Hole extends object>(cursor: Cursor<Hole>, letter: string): string | undefined {
  if (letter === "c") {
    if (!cursor.sees(/[a-z@[\]^_]/i)) cursor.fail("\\c needs a letter");
    return String.fromCharCode(cursor.character("").toUpperCase().charCodeAt(0) ^ 64);
  }
  const numeric = NUMERIC[letter];
  if (!numeric) return CONTROLS[letter];
  const [digit, length, radix] = numeric;
  const digits = cursor.take(digit, length);
  if (digits === "") return letter;
  const code = parseInt(digits, radix);
  return code < 128 ? String.fromCharCode(code) : cursor.fail("an escape stands for a byte outside ASCII");
}

/** Copies a bracket expression, in which neither the delimiter nor a backslash is special. */
function readBracket<Hole extends object>(cursor: Cursor<Hole>, units: (string | Hole)[]): void {
  const next = (): string | Hole => {
    const unit = cursor.next();
    if (unit === undefined || unit === "\n") return cursor.fail("a bracket expression is not closed");
    units.push(unit);
    return unit;
  };
  if (cursor.peek() === "^") next();
  if (cursor.peek() === "]") next();
  for (let unit = next(); unit !== "]"; unit = next()) {
    if (unit !== "[" || !cursor.sees(/[:.=]/)) continue;
    const mark = next();
    while (next() !== mark || cursor.peek() !== "]");
    next();
  }
}

/** Reads up to the delimiter, and past it. */
export function readDelimited<Hole extends object>(
  cursor: Cursor<Hole>,
  delimiter: string,
  part: "regex" | "replacement",
): Spliced<Hole> {
  const unclosed = `a ${part} is not closed`;
  const units: (string | Hole)[] = [];
  for (let unit = cursor.next(); unit !== delimiter; unit = cursor.next()) {
    if (unit === undefined || unit === "\n") cursor.fail(unclosed);
    if (unit === "\\") {
      const escaped = cursor.character(unclosed);
      const isPlain = escaped === "\n" || (escaped === delimiter && (part === "regex" || escaped !== "&"));
      units.push(isPlain ? escaped : `\\${escaped}`);
      continue;
    }
    units.push(unit);
    if (unit === "[" && part === "regex") readBracket(cursor, units);
  }
  return merged(units);
}

export function readDelimiter<Hole extends object>(cursor: Cursor<Hole>): string {
  if (cursor.sees(/[\n\\]|\P{ASCII}/u)) cursor.fail("this character cannot be a delimiter");
  return cursor.character("a delimiter is missing");
}

/** The text of `a`, `i` or `c`, in the one-line form or after a backslash. */
export function readText<Hole extends object>(cursor: Cursor<Hole>): Text<Hole> {
  cursor.skipBlanks();
  if ((cursor.peek() ?? "\n") === "\n") cursor.fail("a, i and c need a text");
  const skipsBlanks = !cursor.eat("\\");
  if (!skipsBlanks) {
    if (cursor.peek() === undefined) return { text: undefined, skipsBlanks };
    cursor.eat("\n");
  }
  const units: (string | Hole)[] = [];
  for (let unit = cursor.next(); unit !== undefined && unit !== "\n"; unit = cursor.next()) {
    if (unit === "\\") {
      const letter = cursor.character("a text ends in a backslash");
      units.push(readEscape(cursor, letter) ?? letter);
    } else units.push(unit);
  }
  return { text: merged(units), skipsBlanks };
}

/** One of the two sets of `y`. */
export function readCharacters<Hole extends object>(cursor: Cursor<Hole>, delimiter: string): string[] {
  const unclosed = "a y command is not closed";
  const characters: string[] = [];
  while (!cursor.eat(delimiter)) {
    if (cursor.peek() === "\n") cursor.fail(unclosed);
    const character = cursor.character(unclosed);
    if (character !== "\\") characters.push(character);
    else if (cursor.peek() === delimiter || cursor.sees(/[\\\n]/))
      characters.push(cursor.character(unclosed));
    else
      characters.push(
        readEscape(cursor, cursor.character(unclosed)) ?? cursor.fail("y has an unknown escape"),
      );
  }
  return characters;
}
