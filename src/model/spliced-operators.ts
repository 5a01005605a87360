/** Calculations such as `$a $op $b`, whose operators come from variables. */
import { Declined } from "../declined.js";
import type { Arithmetic, Parameter, Word } from "../syntax/bash/ast.js";
import type { Sources } from "./sources.js";
import { MOST_CHOICES } from "./traits.js";

const OPERATOR = /^\s*([-+*/%&|^<>,]|\*\*|<<|>>|[<>=!]=|&&|\|\|)\s*$/;
const COMMON_OPERATORS = ["+", "-", "*", "/", "%", "**"];

/** The calculation for one choice of operators, with the text that it was read from. */
export interface Calculation {
  readonly operators: readonly string[];
  readonly text: string;
  readonly tree: Arithmetic;
}

export interface SplicedOperators {
  readonly holes: readonly Parameter[];
  readonly calculations: readonly Calculation[];
  /** The script does not show which operators a variable can hold. */
  readonly isOpen: boolean;
}

type Values = (name: string) => readonly string[] | null;

/** The variables that follow an operand. One that touches it is more digits, unless it is known to be an operator. */
function holesOf({ parts }: Word, valuesOf: Values): Parameter[] {
  const holes: Parameter[] = [];
  let before = "";
  for (const part of parts) {
    const isHole =
      part.kind === "parameter" &&
      !part.operation &&
      !part.index &&
      !part.indirect &&
      /[\w)\]]\s*$/.test(before) &&
      (/\s$/.test(before) || valuesOf(part.name)?.some((value) => OPERATOR.test(value)) === true);
    if (isHole) holes.push(part);
    const standIn = isHole ? "+" : "0";
    before += part.kind === "literal" ? part.text : standIn;
  }
  return holes;
}

/** `source` is the text that the word was parsed from. */
export function splicedOperators(
  word: Word,
  source: string,
  valuesOf: Values,
  sources: Sources,
): SplicedOperators | undefined {
  const holes = word.parts.length > 1 ? holesOf(word, valuesOf) : [];
  if (holes.length === 0) return undefined;
  let choices: (readonly string[])[] = [[]];
  for (const { name } of holes) {
    const operators = valuesOf(name)?.filter((value) => OPERATOR.test(value)) ?? COMMON_OPERATORS;
    choices = choices.flatMap((start) => operators.map((operator) => [...start, operator]));
    if (choices.length === 0 || choices.length > MOST_CHOICES) return undefined;
  }
  const calculations: Calculation[] = [];
  for (const operators of choices) {
    const text = word.parts
      .map((part) =>
        part.kind === "literal"
          ? part.text
          : (operators[holes.indexOf(part as Parameter)] ?? source.slice(part.range.start, part.range.end)),
      )
      .join("");
    const tree = sources.arithmeticOf(text);
    if (tree instanceof Declined || tree.kind === "unparsed") return undefined;
    calculations.push({ operators, text, tree });
  }
  return {
    holes,
    calculations,
    isOpen: holes.some(({ name }) => !valuesOf(name)?.every((value) => OPERATOR.test(value))),
  };
}
