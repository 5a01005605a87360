import { Declined } from "../../src/declined.js";
import { type Argument, knownText, type Single } from "../../src/engine/argument.js";
import { lineFlow } from "../../src/engine/flow.js";
import { orderedTree, printTree, readRegex, regexFacts } from "../../src/engine/patterns/regex.js";
import type { ToolResult, ToolRule } from "../../src/engine/tool.js";
import { asCertainInt, asText, intValue, textValue, type Value } from "../../src/engine/value.js";
import { ANY_TEXT } from "../../src/model/traits.js";
import type { BinaryOperator, Expr, Statement } from "../../src/nu/ast.js";
import { binary, variable } from "../../src/nu/build.js";
import { nu, nuBlock } from "../../src/nu/template.js";
import { contains } from "../../src/nu/walk.js";
import { assertion, sequence } from "../../src/syntax/regex/ast.js";
import { asOneWord, wholeNumber } from "./arguments.js";

const COMPARISONS: ReadonlyMap<string, BinaryOperator> = new Map([
  ["=", "=="],
  ["==", "=="],
  ["!=", "!="],
  ["<", "<"],
  ["<=", "<="],
  [">", ">"],
  [">=", ">="],
]);

const NOT_TRANSLATED = new Declined("its expression is not translated");

export const expr: ToolRule = {
  id: "text/expr",
  summary: "`expr` becomes Nushell's own arithmetic, and its `:` becomes `parse --regex`.",
  explanation:
    "The result is an int that needs no subshell. Where the script reads the status, it is kept: expr fails when " +
    "its result is 0 or empty.",
  commands: ["expr"],
  translate(call): ToolResult | Declined {
    const value = new Calculation(call.args).read();
    if (value instanceof Declined) return value;
    const raises = contains(value.expr, mayRaise);
    if (!call.statusObserved) return { output: lineFlow(value), raises, errorStatus: 2 };
    const result = variable(call.freshName("result"));
    return {
      before: nuBlock`let ${result} = ${value.expr}`,
      output: lineFlow({ ...value, expr: result }),
      raises,
      errorStatus: 2,
      status: { test: value.type === "int" ? nu`${result} != 0` : nu`${result} !~ '^(-?0+)?$'` },
    };
  },
};

function mayRaise(node: Statement): boolean {
  if (node.kind !== "call") return false;
  const divisor = node.args[1];
  return /^(div|rem)$/.test(node.name)
    ? divisor?.kind !== "int" || divisor.value === 0n
    : node.name === "whole-number";
}

/** One method for each level of expr's precedence. */
class Calculation {
  private readonly pending: Argument[];

  constructor(args: readonly Argument[]) {
    this.pending = args.toReversed();
  }

  read(): Value | Declined {
    this.take("--");
    const value = this.comparison();
    return value instanceof Declined || this.pending.length === 0 ? value : NOT_TRANSLATED;
  }

  private take(...words: readonly string[]): string | undefined {
    const word = knownText(this.pending.at(-1));
    if (word === undefined || !words.includes(word)) return undefined;
    this.pending.pop();
    return word;
  }

  private comparison(): Value | Declined {
    const left = this.sum();
    if (left instanceof Declined) return left;
    const operator = COMPARISONS.get(this.take(...COMPARISONS.keys()) ?? "");
    if (!operator) return left;
    const right = this.sum();
    if (right instanceof Declined) return right;
    const [first, second] = [asCertainInt(left), asCertainInt(right)];
    if (!first || !second) return new Declined("it may compare text or numbers");
    return intValue(nu`${binary(first, operator, second)} | into int`);
  }

  private sum(): Value | Declined {
    return this.arithmetic(["+", "-"], () => this.product());
  }

  private product(): Value | Declined {
    return this.arithmetic(["*", "/", "%"], () => this.match());
  }

  private arithmetic(signs: readonly string[], operand: () => Value | Declined): Value | Declined {
    let left = operand();
    for (let sign = this.take(...signs); sign; sign = this.take(...signs)) {
      const first = numberOf(left);
      if (first instanceof Declined) return first;
      const second = numberOf(operand());
      if (second instanceof Declined) return second;
      left = intValue(calculated(first, sign, second), false);
    }
    return left;
  }

  private match(): Value | Declined {
    const subject = this.operand();
    return this.take(":") ? this.matchOf(subject) : subject;
  }

  private matchOf(subject: Value | Declined): Value | Declined {
    if (subject instanceof Declined) return subject;
    const pattern = this.word();
    return pattern instanceof Declined ? pattern : matched(subject, pattern);
  }

  private operand(): Value | Declined {
    if (this.take("length")) {
      const text = this.operand();
      return text instanceof Declined ? text : intValue(nu`${asText(text)} | str length --chars`);
    }
    if (this.take("match")) return this.matchOf(this.operand());
    if (this.take("substr")) return this.substr();
    if (!this.take("(")) return this.word();
    const inner = this.comparison();
    return inner instanceof Declined || this.take(")") ? inner : NOT_TRANSLATED;
  }

  private substr(): Value | Declined {
    const text = this.operand();
    if (text instanceof Declined) return text;
    const start = numberOf(this.operand());
    if (start instanceof Declined) return start;
    const length = numberOf(this.operand());
    return length instanceof Declined ? length : substring(text, start, length);
  }

  private word(): Single | Declined {
    if (this.take("index", "+", ")", "--help", "--version")) return NOT_TRANSLATED;
    const word = this.pending.pop();
    return word ? asOneWord(word) : new Declined("its expression is incomplete");
  }
}

function numberOf(value: Value | Declined): Expr | Declined {
  const number = value instanceof Declined ? value : wholeNumber(value);
  return number instanceof Declined ? number : number.expr;
}

function calculated(first: Expr, sign: string, second: Expr): Expr {
  if (sign === "+" || sign === "-" || sign === "*") return binary(first, sign, second);
  return sign === "/" ? nu`div ${first} ${second}` : nu`rem ${first} ${second}`;
}

function substring(text: Value, start: Expr, length: Expr): Value | Declined {
  if (start.kind !== "int" || length.kind !== "int" || start.value < 1 || length.value < 0)
    return new Declined("the bounds of substr are not plain numbers");
  const skipped = start.value > 1 && nu`skip ${start.value - 1n}`;
  return textValue(nu`${asText(text)} | split chars | ${skipped} | first ${length} | str join`, ANY_TEXT);
}

/** What the first group holds, or without a group the length of the match at the start. */
function matched(subject: Value, pattern: Single): Value | Declined {
  if (pattern.known === undefined) return new Declined("its pattern is known only at run time");
  const regex = readRegex([pattern.known], { dialect: "basic", newlines: true });
  if (regex instanceof Declined) return regex;
  const tree = orderedTree(regex, "groups");
  if (tree instanceof Declined) return tree;
  const anchored = printTree(regex, sequence([assertion("start"), tree]));
  if (regexFacts(regex).groupCount > 0)
    return textValue(
      nu`${asText(subject)} | parse --regex '${anchored}' | get capture0.0? | default ""`,
      ANY_TEXT,
    );
  return intValue(
    nu`${asText(subject)} | parse --regex '(${anchored})' | get capture0.0? | default "" | str length --chars`,
  );
}
