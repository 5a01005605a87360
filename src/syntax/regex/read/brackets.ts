/** Bracket expressions, which differ between dialects only in what a backslash does. */
import { charItem, type Node, POSIX_CLASSES, reject, type SetItem } from "../ast.js";
import type { Scanner } from "./scanner.js";

export interface BracketSyntax {
  readonly negation: RegExp;
  /** Reads what follows a backslash. Without it, a backslash is an ordinary member. */
  readonly escape?: (scanner: Scanner) => SetItem;
  /** A range that runs backwards matches nothing, and a stray `-` is a member. POSIX rejects both. */
  readonly lenient?: boolean;
}

function readMember(scanner: Scanner, syntax: BracketSyntax): SetItem {
  if (scanner.isDone) reject("has a [ that is never closed");
  const named = scanner.take(/\[:(\^?)(\w*):\]/y);
  if (named) {
    const name = POSIX_CLASSES.find((known) => known === named[2]);
    return name
      ? { kind: "class", name, negated: named[1] === "^" }
      : reject(`has the unknown class ${named[0]}`);
  }
  const element = scanner.take(/\[([.=])([ -~])\1\]/y)?.[2];
  if (element !== undefined) return charItem(element);
  if (scanner.sees(syntax.lenient ? /\[([:.=]).*\1\]/y : /\[[:.=]/y))
    reject("has a malformed class or collating element");
  return syntax.escape && scanner.take(/\\/y) ? syntax.escape(scanner) : charItem(scanner.character());
}

function readItems(scanner: Scanner, syntax: BracketSyntax): SetItem[] {
  const first = readMember(scanner, syntax);
  if (first.kind !== "range" || !scanner.take(/-(?!\])/y)) return [first];
  const last = readMember(scanner, syntax);
  if (last.kind !== "range") reject("has a range that ends in a class");
  if (codeOf(first.from) <= codeOf(last.to)) return [{ kind: "range", from: first.from, to: last.to }];
  return syntax.lenient ? [] : reject("has a range that runs backwards");
}

function codeOf(character: string): number {
  return character.codePointAt(0) ?? 0;
}

/** Reads from after the `[` to after the `]`. */
export function readBracket(scanner: Scanner, syntax: BracketSyntax): Node {
  const negated = scanner.take(syntax.negation) !== undefined;
  const items = readItems(scanner, syntax);
  while (!scanner.take(/\]/y)) {
    if (!syntax.lenient && scanner.sees(/-(?!\])/y)) reject("has a misplaced - in brackets");
    items.push(...readItems(scanner, syntax));
  }
  return { kind: "set", negated, items };
}
