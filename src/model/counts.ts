/** How many arguments there must be, for a test such as `[ $# -gt 0 ]` or `[ -z "$2" ]` to come out as it did. */
import type { Arithmetic, Command, Test, Word } from "../syntax/bash/ast.js";
import { commandName, literalText, plainParameter } from "../syntax/bash/words.js";
import { isPosition } from "./variables.js";

const OPERATORS: Readonly<Record<string, string>> = {
  "-eq": "==",
  "-ne": "!=",
  "-lt": "<",
  "-le": "<=",
  "-gt": ">",
  "-ge": ">=",
  "=": "==",
};
const OPPOSITES: Readonly<Record<string, string>> = {
  "==": "!=",
  "!=": "==",
  "<": ">=",
  "<=": ">",
  ">": "<=",
  ">=": "<",
};

function leastIfCompared(written: string, count: number, holds: boolean): number {
  const positive = OPERATORS[written] ?? written;
  const operator = holds ? positive : OPPOSITES[positive];
  if (operator === ">" || (operator === "!=" && count === 0)) return count + 1;
  return (operator === ">=" || operator === "==") && count > 0 ? count : 0;
}

/** The position that a word gives, also as `${1:-}`, or 0. In `[`, only a quoted word is certain to stay one. */
function positionIn(word: Word | undefined, needsQuotes: boolean): number {
  const [part, ...others] = word?.parts.filter((each) => each.kind !== "literal" || each.text !== "") ?? [];
  if (part?.kind !== "parameter" || others.length > 0 || part.indirect || !isPosition(part.name)) return 0;
  const { operation } = part;
  const isPlain =
    !operation ||
    (operation.kind === "fallback" && operation.operator === "-" && literalText(operation.word) === "");
  return isPlain && (part.quoted || !needsQuotes) ? Number(part.name) : 0;
}

function leastIfBinary(left: Word, operator: string, right: Word, holds: boolean): number {
  const text = literalText(right) ?? "";
  if (plainParameter(left)?.name === "#")
    return /^\d+$/.test(text) && !"<>".includes(operator)
      ? leastIfCompared(operator, Number(text), holds)
      : 0;
  const isEqual = /^==?$/.test(operator) ? holds : operator === "!=" && !holds;
  if (literalText(right) === "") return /^(==?|!=)$/.test(operator) && !isEqual ? positionIn(left, false) : 0;
  return isEqual && /^[^*?[(]+$/.test(text) ? positionIn(left, false) : 0;
}

export function leastCountIfTest(test: Test, holds: boolean): number {
  if (test.kind === "not") return leastCountIfTest(test.operand, !holds);
  if (test.kind === "unary")
    return test.operator === (holds ? "-n" : "-z") ? positionIn(test.operand, false) : 0;
  if (test.kind === "binary") return leastIfBinary(test.left, test.operator, test.right, holds);
  const both = [test.left, test.right].map((each) => leastCountIfTest(each, holds));
  return (test.kind === "and") === holds ? Math.max(...both) : Math.min(...both);
}

function leastIfWords(words: readonly Word[], holds: boolean): number {
  const [first, second, third] = words;
  if (!first || words.length > 4) return 0;
  if (literalText(first) === "!" && second) return leastIfWords(words.slice(1), !holds);
  if (!second) return holds ? positionIn(first, false) : 0;
  if (!third) return literalText(first) === (holds ? "-n" : "-z") ? positionIn(second, true) : 0;
  // An unquoted word that vanishes makes the test fail, whatever its operator.
  const mayVanish = !holds && positionIn(first, true) === 0 && plainParameter(first)?.name !== "#";
  return words.length === 3 && !mayVanish ? leastIfBinary(first, literalText(second) ?? "", third, holds) : 0;
}

function leastIfCalculated(node: Arithmetic, holds: boolean): number {
  const isCount = (each: Arithmetic): boolean =>
    each.kind === "expanded" && plainParameter(each.word)?.name === "#";
  if (node.kind === "unary" && node.operator === "!") return leastIfCalculated(node.operand, !holds);
  if (node.kind !== "binary") return Number(holds && isCount(node));
  return isCount(node.left) && node.right.kind === "number"
    ? leastIfCompared(node.operator, Number(node.right.value), holds)
    : 0;
}

export function leastCountIf(node: Command, holds: boolean): number {
  if (node.kind === "test") return leastCountIfTest(node.expression, holds);
  if (node.kind === "arithmetic") return leastIfCalculated(node.expression, holds);
  if (node.kind === "pipeline")
    return node.stages.length === 1 ? leastCountIf(node.stages[0] as Command, holds !== node.negated) : 0;
  const name = commandName(node);
  if (node.kind !== "simple" || (name !== "[" && name !== "test")) return 0;
  return leastIfWords(node.words.slice(1, name === "[" ? -1 : undefined), holds);
}
