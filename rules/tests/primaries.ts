/** The single tests that `[`, `test` and `[[` share. */
import { compare } from "../../src/engine/arithmetic/expression.js";
import { type Context, refuse } from "../../src/engine/context.js";
import { stderrOf, stdinOf, stdoutOf } from "../../src/engine/streams.js";
import { assume, isIdiomatic } from "../../src/engine/style.js";
import { hoist } from "../../src/engine/temporaries.js";
import { asCertainInt, asText, type Value, withoutEmptyDefault } from "../../src/engine/value.js";
import { isOn } from "../../src/engine/variables/options.js";
import { isScriptPath } from "../../src/engine/variables/special.js";
import { looksEmpty } from "../../src/engine/words/assumed.js";
import { may, May } from "../../src/model/traits.js";
import type { BinaryOperator, Expr } from "../../src/nu/ast.js";
import { and, bare, binary, bool, not, pipe, stagesOf, str } from "../../src/nu/build.js";
import { printInline } from "../../src/nu/print.js";
import { nu } from "../../src/nu/template.js";
import { isPresent } from "../words/fallback.js";
import { lookUpByName } from "../words/indirect.js";
import { fileTest } from "./files.js";
import { isSystem } from "./system.js";

export const COMPARISONS: Readonly<Record<string, BinaryOperator>> = {
  "-eq": "==",
  "-ne": "!=",
  "-lt": "<",
  "-le": "<=",
  "-gt": ">",
  "-ge": ">=",
};
export const UNARY = /^-[abcdefghknoprstuvwxzGLNORS]$/;
export const BINARY = /^(==?|!=|<|>|-(eq|ne|lt|le|gt|ge|nt|ot|ef))$/;

function isTerminal(descriptor: string | undefined, context: Context): Expr {
  if (descriptor === undefined)
    return refuse(context, "the descriptor is known only at run time", bool(false));
  const { kind } = { 0: stdinOf(context), 1: stdoutOf(context), 2: stderrOf(context) }[descriptor] ?? {};
  return kind === "stdin" || kind === "stdout" || kind === "stderr"
    ? nu`is-terminal ${bare(`--${kind}`)}`
    : bool(false);
}

export function isNotEmpty(value: Value): Expr {
  if (value.expr.kind === "string") return bool(value.expr.value !== "");
  if (value.expr.kind === "if") {
    // `${name+set}`
    const [then, otherwise] = [value.expr.then, value.expr.otherwise ?? []].map(([only, ...more]) =>
      only?.kind === "string" && more.length === 0 ? only.value : undefined,
    );
    if (then && otherwise === "") return value.expr.condition;
  }
  return nu`${withoutEmptyDefault(asText(value))} | is-not-empty`;
}

export function unaryTest(operator: string, value: Value, context: Context): Expr {
  switch (operator) {
    case "-n":
      return isNotEmpty(value);
    case "-z":
      return not(isNotEmpty(value));
    case "-t":
      return isTerminal(value.known, context);
    case "-o":
      return value.known === undefined
        ? refuse(context, "the option is known only at run time", bool(false))
        : bool(isOn(context, value.known));
    case "-v": {
      const subject = lookUpByName(value, context, "presence");
      return "one" in subject ? isPresent(subject.one, false) : nu`${subject.all.expr} | is-not-empty`;
    }
    case "-R":
      return refuse(context, "the test -R is not translated", bool(false));
    default:
      return fileTest(operator, value, context);
  }
}

/** `${text:0:2}` against two characters. */
function startsWith(expr: Expr, start: string): Expr | undefined {
  const stages = stagesOf(expr);
  const { length } = [...start];
  const cuts = [
    `split chars | first ${length} | str join`,
    `str substring --grapheme-clusters 0..<${length}`,
    `str substring 0..<${start.length}`,
  ];
  const count = [3, 1].find(
    (each) =>
      stages.length > each &&
      cuts.includes(
        stages
          .slice(-each)
          .map((stage) => printInline(stage))
          .join(" | "),
      ),
  );
  return count !== undefined && length > 0
    ? binary(pipe(stages[0] as Expr, ...stages.slice(1, -count)), "starts-with", str(start))
    : undefined;
}

export function isEqual(left: Value, right: Value): Expr {
  // `$BASH_SOURCE` against `$0` asks whether the script is run and not sourced.
  if (isScriptPath(left.expr) && isScriptPath(right.expr)) return bool(true);
  const special =
    right.expr.kind === "string"
      ? (isSystem(left, [{ value: right, quoted: true }]) ?? startsWith(left.expr, right.expr.value))
      : undefined;
  if (special) return special;
  const [typed, other] = left.type === "string" ? [right, left] : [left, right];
  const text = other.expr.kind === "string" ? other.expr.value : undefined;
  if (typed.type === "bool" && (text === "true" || text === "false"))
    return text === "true" ? typed.expr : not(typed.expr);
  const number =
    typed.type === "int" && (other.type === "int" || text !== undefined) ? asCertainInt(other) : undefined;
  if (number) return compare(typed.expr, "==", number);
  if (left.expr.kind === "string" && right.expr.kind === "string")
    return bool(left.expr.value === right.expr.value);
  const isOptional = withoutEmptyDefault(left.expr) !== left.expr;
  if (isOptional && right.expr.kind === "string" && right.expr.value === "") return not(isNotEmpty(left));
  const plain = (value: Value, against: Value): Expr =>
    may(against, May.beEmpty) ? asText(value) : withoutEmptyDefault(asText(value));
  return binary(plain(left, right), "==", plain(right, left));
}

/** Only an operand that the script itself doubts is checked first. Any other is an error if it is no number. */
function comparePlainly(left: Value, operator: BinaryOperator, right: Value, context: Context): Expr {
  const checks = new Map<string, Expr>();
  const [first, second] = [left, right].map((value) => {
    const certain = asCertainInt(value);
    if (certain) return certain;
    const isDoubted = stderrOf(context).kind === "null" || looksEmpty(value, context);
    const text = isDoubted ? hoist(context, asText(value), "value") : asText(value);
    if (stderrOf(context).kind === "null") checks.set(printInline(text), nu`${text} =~ '^[-+]?\d+$'`);
    else if (isDoubted) checks.set(printInline(text), nu`${withoutEmptyDefault(text)} | is-not-empty`);
    else assume(context, "well-formed-data");
    return nu`${withoutEmptyDefault(text)} | into int`;
  }) as [Expr, Expr];
  const isSame = operator === "==" && checks.size > 0 && printInline(first) === printInline(second);
  return and(...checks.values(), isSame ? bool(true) : compare(first, operator, second));
}

/** `[` takes only decimal integers, and is false for anything else. */
export function compareIntegers(left: Value, operator: BinaryOperator, right: Value, context: Context): Expr {
  const quiet = stderrOf(context).kind === "null" && bare("--quiet");
  if (isIdiomatic(context)) return comparePlainly(left, operator, right, context);
  const operands = [left, right].map((value) => asCertainInt(value));
  const [first, second] = [left, right].map(
    (value, index) => operands[index] ?? nu`${asText(value)} | test-int ${quiet}`,
  ) as [Expr, Expr];
  const isCertain = !operands.includes(undefined);
  if (isCertain || operator !== "!=") return compare(first, operator, second);
  const difference = second.kind === "int" && second.value === 0n ? first : binary(first, "-", second);
  return nu`(${difference} | math abs) > 0`;
}
