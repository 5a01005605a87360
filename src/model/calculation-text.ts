/** Tells where a script builds a calculation as text, such as `1+2+3`, for `$((...))` to work out. */
import { memoize } from "../memoize.js";
import type { Word, WordPart } from "../syntax/bash/ast.js";
import { walk } from "../syntax/bash/walk.js";
import { commandName, literalText } from "../syntax/bash/words.js";
import type { Fragment } from "./outline.js";

/** For each program, a word with which it puts an operator between numbers. */
const JOINERS: Readonly<Record<string, RegExp>> = {
  paste: /^(-s?d)?[+*]$/,
  tr: /^[+*]$/,
  printf: /^ ?[+*] ?%[sd] ?$|^%[sd] ?[+*] ?$/,
  seq: /^(-s)? ?[+*] ?$/,
  sed: /^s(\W).*\1 ?[+*] ?\1g?$/,
};

const OPERATOR = /^ ?[+*] ?$/;

function joins(part: WordPart, { text }: Fragment): boolean {
  if (part.kind === "parameter") {
    const { operation, range } = part;
    if (operation?.kind === "replace" && operation.replacement)
      return OPERATOR.test(literalText(operation.replacement) ?? "");
    return /\*\]?\}?$/.test(text.slice(range.start, range.end)) && /\bIFS=['"]?[+*]/.test(text);
  }
  if (part.kind !== "commandSubstitution") return false;
  let [found, isWorkedOut] = [false, false];
  walk(part, {
    command: (node) => {
      const name = commandName(node) ?? "";
      isWorkedOut ||= /^(bc|dc|expr)$/.test(name);
      if (node.kind !== "simple") return;
      const joiner = Object.hasOwn(JOINERS, name) ? JOINERS[name] : undefined;
      found ||= node.words.some((word) => joiner?.test(literalText(word) ?? "") === true);
    },
  });
  return found && !isWorkedOut;
}

function showsOperator({ parts }: Word, fragment: Fragment): boolean {
  return parts.some((part) =>
    part.kind === "literal" ? /^[\d\s()]*[+*][\d\s()+*/-]*$/.test(part.text) : joins(part, fragment),
  );
}

const holdersIn = memoize((fragment: Fragment): ReadonlySet<string> => {
  const names = new Set<string>();
  walk(fragment.body, {
    assignment: ({ name, value }) => {
      if (value.kind === "word" && showsOperator(value, fragment)) names.add(name);
    },
  });
  return names;
});

/** Whether the script puts such a text in the variable anywhere. */
export function holdsCalculation(name: string, fragment: Fragment): boolean {
  return holdersIn(fragment).has(name);
}

export function isCalculation(word: Word, fragment: Fragment): boolean {
  return (
    showsOperator(word, fragment) ||
    word.parts.some((part) => part.kind === "parameter" && holdsCalculation(part.name, fragment))
  );
}
