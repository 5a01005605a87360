/** A template's quoted strings. */
import type { Expr } from "../ast.js";
import { concat } from "../build.js";
import type { Build } from "./holes.js";
import type { Scanner } from "./scanner.js";

const ESCAPES: Readonly<Record<string, string>> = {
  n: "\n",
  t: "\t",
  r: "\r",
  e: "\x1b",
  a: "\x07",
  b: "\b",
  f: "\f",
  0: "\0",
};

/** Reads a string if one is next. `parseCode` reads the parentheses of an interpolation. */
export function parseString(scanner: Scanner, parseCode: () => Build<Expr>): Build<Expr> | undefined {
  const opening = scanner.take(/\$?["']/y);
  if (!opening) return undefined;
  const isDouble = opening.endsWith('"');
  const pieces: Build<string | Expr>[] = [];
  while (!scanner.take(isDouble ? '"' : "'")) {
    const hole = scanner.hole();
    if (hole !== undefined) pieces.push((filling) => filling.value(hole));
    else if (opening.startsWith("$") && scanner.sees("(")) pieces.push(parseCode());
    else {
      const text =
        isDouble && scanner.take("\\")
          ? parseEscape(scanner)
          : scanner.expect(/[^][^"'(\\\0]*/y, "a closing quote");
      pieces.push(() => text);
    }
  }
  return (filling) => {
    const joined = concat(pieces.map((piece) => piece(filling)));
    return isDouble || (joined.kind !== "string" && joined.kind !== "interpolation")
      ? joined
      : { ...joined, style: "regex" };
  };
}

function parseEscape(scanner: Scanner): string {
  const escape = scanner.expect(
    /u\{[\da-f]{1,6}\}|[ntreabf0"'\\/(){}$^#|~ ]/iy,
    "an escape that Nushell knows",
  );
  return escape.length > 1
    ? String.fromCodePoint(parseInt(escape.slice(2), 16))
    : (ESCAPES[escape] ?? escape);
}
