import { type Argument, knownText, type Single } from "../../src/engine/argument.js";
import { lineFlow } from "../../src/engine/flow.js";
import type { ToolResult, ToolRule } from "../../src/engine/tool.js";
import { asCertainInt, asText, intValue, textValue, type Value } from "../../src/engine/value.js";
import { accepted, decline } from "../../src/declined.js";
import { ANY_TEXT } from "../../src/model/traits.js";
import type { BinaryOperator, Expr } from "../../src/nu/ast.js";
import { binary, variable } from "../../src/nu/build.js";
import { nu, nuBlock } from "../../src/nu/template.js";
import { contains } from "../../src/nu/walk.js";
import { assertion, sequence } from "../../src/syntax/regex/ast.js";
import { orderedTree, printTree, readRegex, regexFacts } from "../../src/engine/patterns/regex.js";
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

export const expr: ToolRule = {
  id: "text/expr",
  summary: "`expr` becomes Nushell's own arithmetic, and its `:` becomes `parse --regex`.",
  explanation:
    "The result is an int that needs no subshell. Where the script reads the status, it is kept: expr fails when " +
    "its result is 0 or empty.",
  commands: ["expr"],
  translate(call): ToolResult {
    const value = new Calculation(call.args).read();
    const raises = contains(
      value.expr,
      (node) => node.kind === "call" && /^(whole-number|div|rem)$/.test(node.name),
    );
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

/** One method for each level of expr's precedence. */
class Calculation {
  private readonly pending: Argument[];

  constructor(args: readonly Argument[]) {
    this.pending = args.toReversed();
  }

  read(): Value {
    this.take("--");
    const value = this.comparison();
    return this.pending.length === 0 ? value : decline("its expression is not translated");
  }

  private take(...words: readonly string[]): string | undefined {
    const word = knownText(this.pending.at(-1));
    if (word === undefined || !words.includes(word)) return undefined;
    this.pending.pop();
    return word;
  }

  private comparison(): Value {
    const left = this.sum();
    const operator = COMPARISONS.get(this.take(...COMPARISONS.keys()) ?? "");
    if (!operator) return left;
    const [first, second] = [asCertainInt(left), asCertainInt(this.sum())];
    if (!first || !second) decline("it may compare text or numbers");
    return intValue(nu`${binary(first, operator, second)} | into int`);
  }

  private sum(): Value {
    let left = this.product();
    for (let sign = this.take("+", "-"); sign; sign = this.take("+", "-"))
      left = intValue(binary(numberOf(left), sign === "+" ? "+" : "-", numberOf(this.product())), false);
    return left;
  }

  private product(): Value {
    let left = this.match();
    for (let sign = this.take("*", "/", "%"); sign; sign = this.take("*", "/", "%")) {
      const [first, second] = [numberOf(left), numberOf(this.match())];
      if (sign === "*") left = intValue(binary(first, "*", second), false);
      else left = intValue(sign === "/" ? nu`div ${first} ${second}` : nu`rem ${first} ${second}`, false);
    }
    return left;
  }

  private match(): Value {
    const subject = this.operand();
    return this.take(":") ? matched(subject, this.word()) : subject;
  }

  private operand(): Value {
    if (this.take("length")) return intValue(nu`${asText(this.operand())} | str length --chars`);
    if (this.take("match")) return matched(this.operand(), this.word());
    if (this.take("substr"))
      return substring(this.operand(), numberOf(this.operand()), numberOf(this.operand()));
    if (!this.take("(")) return this.word();
    const inner = this.comparison();
    return this.take(")") ? inner : decline("its expression is not translated");
  }

  private word(): Single {
    if (this.take("index", "+", ")", "--help", "--version")) decline("its expression is not translated");
    return asOneWord(this.pending.pop() ?? decline("its expression is incomplete"));
  }
}

function numberOf(value: Value): Expr {
  return wholeNumber(value).expr;
}

function substring(text: Value, start: Expr, length: Expr): Value {
  if (start.kind !== "int" || length.kind !== "int" || start.value < 1 || length.value < 0)
    decline("the bounds of substr are not plain numbers");
  const skipped = start.value > 1 && nu`skip ${start.value - 1n}`;
  return textValue(nu`${asText(text)} | split chars | ${skipped} | first ${length} | str join`, ANY_TEXT);
}

/** What the first group holds, or without a group the length of the match at the start. */
function matched(subject: Value, pattern: Single): Value {
  if (pattern.known === undefined) decline("its pattern is known only at run time");
  const regex = accepted(readRegex([pattern.known], { dialect: "basic", newlines: true }));
  const anchored = printTree(regex, sequence([assertion("start"), accepted(orderedTree(regex, "groups"))]));
  if (regexFacts(regex).groupCount > 0)
    return textValue(
      nu`${asText(subject)} | parse --regex '${anchored}' | get capture0.0? | default ""`,
      ANY_TEXT,
    );
  return intValue(
    nu`${asText(subject)} | parse --regex '(${anchored})' | get capture0.0? | default "" | str length --chars`,
  );
}
