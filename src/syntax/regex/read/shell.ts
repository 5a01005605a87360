/** Reads shell patterns, with the `extglob` forms. */
import {
  ANY,
  assertion,
  char,
  charItem,
  choice,
  contains,
  type Node,
  reject,
  repeat,
  sequence,
} from "../ast.js";
import { type BracketSyntax, readBracket } from "./brackets.js";
import type { Scanner } from "./scanner.js";

const SHELL_BRACKETS: BracketSyntax = {
  negation: /[!^]/y,
  escape: (scanner) => charItem(scanner.character()),
  lenient: true,
};

/** A `[` that is never closed matches itself. */
const BRACKET_START = /\[(?=(?:[!^]|(?![!^]))(?:\[:\w*:\]|\\[^]|[^\\])(?:\\[^]|[^\\\]])*\])/y;

function readAlternatives(scanner: Scanner): Node {
  const options = [readItems(scanner, true)];
  while (scanner.take(/\|/y)) options.push(readItems(scanner, true));
  return scanner.take(/\)/y) ? choice(options) : reject("has a ( that is never closed");
}

/**
 * `!(a)b` is any text but `a`, and then `b`. A look-ahead says that only where `b` has a fixed length and
 * reaches the end of the subject, since only then is the extent of the text before it certain.
 */
function negation(excluded: Node, rest: Node): Node {
  if (contains(rest, "repeat", "choice", "special") || contains(excluded, "special"))
    reject("has a wildcard after !( )");
  const body = sequence([excluded, rest, assertion("end")]);
  return sequence([{ kind: "special", opener: "!", body }, repeat(ANY), rest]);
}

function readItem(scanner: Scanner, isNested: boolean): Node {
  const operator = scanner.take(/[?*+@!]\(/y)?.[0].charAt(0);
  if (operator) {
    const body = scanner.nested(() => readAlternatives(scanner));
    if (operator === "@") return body;
    if (operator !== "!") return repeat(body, operator === "+" ? 1 : 0, operator === "?" ? 1 : Infinity);
    if (isNested) reject("has !( ) inside another group");
    return negation(
      body,
      scanner.nested(() => readItems(scanner, false)),
    );
  }
  if (scanner.take(/(?:\*(?!\())+/y)) return repeat(ANY);
  if (scanner.take(/\?/y)) return ANY;
  if (scanner.take(BRACKET_START)) return readBracket(scanner, SHELL_BRACKETS);
  if (isNested && scanner.sees(/\(/y)) reject("has plain parentheses inside a group");
  return scanner.take(/\\(?!$)/y) ? char(scanner.character()) : scanner.literal();
}

function readItems(scanner: Scanner, isNested: boolean): Node {
  const items: Node[] = [];
  while (!scanner.sees(isNested ? /$|[|)]/y : /$/y)) items.push(readItem(scanner, isNested));
  return sequence(items);
}

/** The tree is not anchored. One that holds a `special` node is right only if it must match to the end. */
export function readShell(scanner: Scanner): Node {
  return readItems(scanner, false);
}
