/** What stands before a command's letter. */
import type { Address, RangeEnd, Selector } from "./ast.js";
import type { Cursor } from "./cursor.js";
import { readDelimited, readDelimiter } from "./text.js";

function readCount<Hole extends object>(cursor: Cursor<Hole>): number {
  cursor.skipBlanks();
  return cursor.number() ?? cursor.fail("a number is missing");
}

function readMatch<Hole extends object>(cursor: Cursor<Hole>, delimiter: string): Address<Hole> {
  const source = readDelimited(cursor, delimiter, "regex");
  const flags = cursor.take(/[IM \t]/);
  return {
    kind: "match",
    regex: { source, ignoreCase: flags.includes("I"), multiline: flags.includes("M") },
  };
}

function readAddress<Hole extends object>(cursor: Cursor<Hole>): Address<Hole> | undefined {
  if (cursor.eat("$")) return { kind: "last" };
  if (cursor.eat("/")) return readMatch(cursor, "/");
  if (cursor.eat("\\")) return readMatch(cursor, readDelimiter(cursor));
  const line = cursor.hole() ?? cursor.number();
  if (line === undefined) return undefined;
  cursor.skipBlanks();
  if (typeof line !== "number" || !cursor.eat("~")) return { kind: "line", line };
  const step = readCount(cursor);
  return step === 0 ? { kind: "line", line } : { kind: "step", first: line, step };
}

function readRangeEnd<Hole extends object>(cursor: Cursor<Hole>): RangeEnd<Hole> {
  cursor.skipBlanks();
  if (cursor.eat("+")) return { kind: "following", count: cursor.hole() ?? readCount(cursor) };
  if (cursor.eat("~")) return { kind: "multiple", of: readCount(cursor) };
  return readAddress(cursor) ?? cursor.fail("an address is missing after the comma");
}

export function readSelector<Hole extends object>(cursor: Cursor<Hole>): Selector<Hole> {
  const from = readAddress(cursor);
  cursor.skipBlanks();
  const to = from && cursor.eat(",") ? readRangeEnd(cursor) : undefined;
  cursor.skipBlanks();
  const negated = cursor.eat("!");
  cursor.skipBlanks();
  const allowsZero = to ? to.kind === "match" : !negated && cursor.peek() === "r";
  if (from?.kind === "line" && from.line === 0 && !allowsZero) cursor.fail("there is no line 0");
  return { from, to, negated };
}
