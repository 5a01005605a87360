/** awk's arithmetic and comparisons. */
import type { Expr } from "../../../src/nu/ast.js";
import { binary, int, not } from "../../../src/nu/build.js";
import { nu } from "../../../src/nu/template.js";
import type { Expr as AwkExpr, Comparison, ExprOf } from "../../../src/syntax/awk/ast.js";
import { argumentsOf, isNumber, isVariable, MIRRORED } from "../../../src/syntax/awk/build.js";
import { ARRAY, Kind, NATURAL, NUMERIC, only } from "../../../src/syntax/awk/kinds.js";
import type { Context } from "./context.js";
import { compile, numberOf, textOf } from "./expressions.js";
import {
  EMPTY,
  isNumeric,
  literalNumber,
  type Operand,
  TEXTUAL,
  toAny,
  toFloat,
  toNumber,
  toText,
} from "./operands.js";
import { hasFields } from "./record.js";

/** `isOnlyTested`: nothing matters but whether the result is 0, so its sign may be wrong. */
export function calculation(context: Context, node: ExprOf<"arithmetic">, isOnlyTested = false): Expr {
  const { operator } = node;
  const [left, right] = [numberOf(context, node.left), numberOf(context, node.right)];
  if ((operator === "/" || operator === "%") && !literalNumber(right)) context.failsMidway = true;
  if (operator === "^") {
    const isReal = context.kinds.of(node) === Kind.real;
    return binary(isReal ? toFloat(context, compile(context, node.left)) : left, "**", right);
  }
  if (operator === "+" && isNumber(node.right, 0)) return left;
  if (operator !== "%") return binary(left, operator, right);
  const signsAgree = only(context.kinds.numeric(node.left) | context.kinds.numeric(node.right), NATURAL);
  return signsAgree || isOnlyTested ? binary(left, "mod", right) : nu`${left} | remainder ${right}`;
}

/** Whether a number is not 0, where Nushell has a more direct way to say so. */
export function nonZero(context: Context, node: AwkExpr): Expr | undefined {
  if (node.kind === "arithmetic" && node.operator === "%")
    return binary(calculation(context, node, true), "!=", int(0));
  const [text, part] = argumentsOf(node, "index");
  if (text && part && !context.ignoresCase) {
    const [subject, wanted] = [textOf(context, text), textOf(context, part)];
    return context.call.idiomatic ? binary(subject, "has", wanted) : nu`${subject} | str contains ${wanted}`;
  }
  const [subject, pattern] = argumentsOf(node, "match-start");
  if (subject && pattern) return compile(context, { kind: "matches", subject, pattern }).expr;
  const [measured] = argumentsOf(node, "length");
  if (measured && !(context.kinds.of(measured) & ARRAY))
    return nu`${textOf(context, measured)} | is-not-empty`;
  if (!measured && !isVariable(node, "NF")) return undefined;
  const direct = measured ? undefined : hasFields(context);
  if (direct) return direct;
  const { expr } = measured
    ? compile(context, measured)
    : compile(context, { kind: "call", name: "record-fields", args: [] });
  return nu`${expr} | is-not-empty`;
}

function directTest(context: Context, { left, operator, right }: ExprOf<"compare">): Expr | undefined {
  const [text, part] = argumentsOf(left, "index");
  if (text && part && operator === "==" && isNumber(right, 1) && !context.ignoresCase)
    return binary(textOf(context, text), "starts-with", textOf(context, part));
  const asksNonZero = operator === "!=" || (operator === ">" && only(context.kinds.of(left), NATURAL));
  const test = isNumber(right, 0) && (asksNonZero || operator === "==") ? nonZero(context, left) : undefined;
  return test && (asksNonZero ? test : not(test));
}

/** Nushell takes numbers within 2e-16 for equal, so a limit as small as `1e-50` is compared by its ratio. */
function compareNumbers(left: Expr, operator: Comparison, right: Expr): Expr {
  const limit = literalNumber(right) ?? 0;
  return limit > 0 && limit < 1e-12
    ? binary(binary(left, "/", right), operator, int(1))
    : binary(left, operator, right);
}

export function comparison(context: Context, node: ExprOf<"compare">): Expr {
  const { operator } = node;
  if (node.left.kind === "number" && node.right.kind !== "number")
    return comparison(context, { ...node, left: node.right, operator: MIRRORED[operator], right: node.left });
  const direct = directTest(context, node);
  if (direct) return direct;
  const [left, right] = [compile(context, node.left), compile(context, node.right)];
  const isEquality = operator === "==" || operator === "!=";
  if (left.isBool && isEquality && (isNumber(node.right, 0) || isNumber(node.right, 1)))
    return (operator === "==") === isNumber(node.right, 1) ? left.expr : not(left.expr);
  if (isNumeric(left) && isNumeric(right))
    return compareNumbers(toNumber(context, left), operator, toNumber(context, right));
  if (context.ignoresCase) context.refuse("it compares strings under IGNORECASE");
  const areTexts =
    only(left.kinds, TEXTUAL) ||
    only(right.kinds, TEXTUAL) ||
    only(left.kinds | right.kinds, TEXTUAL | Kind.unset);
  if (!areTexts) return byAppearance(context, left, operator, right);
  // A missing field is null, which differs from any text that is written out, as "" does.
  const isWrittenOut = isEquality && right.expr.kind === "string" && right.expr.value !== "";
  return binary(
    isWrittenOut && left.missing === EMPTY ? left.expr : toText(context, left),
    operator,
    toText(context, right),
  );
}

/** Input compares as a number where it looks like one, which only the running program can tell. */
function byAppearance(context: Context, left: Operand, operator: Comparison, right: Operand): Expr {
  if ((left.kinds | right.kinds) & (Kind.text | Kind.rounded))
    context.refuse("it compares a value that is a string at some times and a number at others");
  const isEquality = operator === "==" || operator === "!=";
  if (context.assumesNumbers()) {
    const convert = isEquality && !((left.kinds | right.kinds) & NUMERIC) ? toText : toNumber;
    return compareNumbers(convert(context, left), operator, convert(context, right));
  }
  // The helper takes null for 0, and "" sorts below any number: above 0, both give the same answer.
  const limit = literalNumber(right.expr) ?? -1;
  const ignoresMissing =
    left.missing === EMPTY && (limit > 0 || (limit === 0 && (operator === ">" || operator === "<=")));
  return binary(
    nu`${ignoresMissing ? left.expr : toAny(context, left)} | compare ${toAny(context, right)}`,
    operator,
    int(0),
  );
}
