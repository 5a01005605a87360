/** Compiles awk's expressions, which by now have no effects. */
import { regexTest } from "../../../src/engine/patterns/regex.js";
import { asText } from "../../../src/engine/value.js";
import type { Expr } from "../../../src/nu/ast.js";
import { and, binary, concat, ifElse, int, not, NULL, or, str } from "../../../src/nu/build.js";
import { nu } from "../../../src/nu/template.js";
import type { Expr as AwkExpr, ExprOf } from "../../../src/syntax/awk/ast.js";
import { Kind, NUMERIC, only, STRING } from "../../../src/syntax/awk/kinds.js";
import { element, hasElement } from "./arrays.js";
import { compileCall } from "./calls.js";
import { type Context, FIELDS } from "./context.js";
import {
  held,
  numberLiteral,
  type Operand,
  toAny,
  toBool,
  toInt,
  toNumber,
  toPart,
  toText,
} from "./operands.js";
import { calculation, comparison, nonZero } from "./operators.js";
import { regexOf } from "./patterns.js";
import { field } from "./record.js";

export function textOf(context: Context, node: AwkExpr): Expr {
  if (node.kind !== "conditional") return toText(context, compile(context, node));
  return choice(context, node, (branch) => textOf(context, branch));
}

export function numberOf(context: Context, node: AwkExpr): Expr {
  return toNumber(context, compile(context, node));
}

export function intOf(context: Context, node: AwkExpr): Expr {
  return toInt(context, compile(context, node));
}

export function testOf(context: Context, node: AwkExpr): Expr {
  if (node.kind === "conditional") return choice(context, node, (branch) => testOf(context, branch));
  return nonZero(context, node) ?? toBool(context, compile(context, node));
}

/** Joins the texts of several values into one string. */
export function joinedText(context: Context, nodes: readonly AwkExpr[]): Expr {
  const [only] = nodes;
  if (only && nodes.length === 1) return textOf(context, only);
  return concat(
    nodes.map((node) =>
      node.kind === "conditional" ? textOf(context, node) : toPart(context, compile(context, node)),
    ),
  );
}

function choice(context: Context, node: ExprOf<"conditional">, convert: (branch: AwkExpr) => Expr): Expr {
  return ifElse(testOf(context, node.test), [convert(node.then)], [convert(node.otherwise)]);
}

function conditional(context: Context, node: ExprOf<"conditional">, kinds: number): Expr {
  if (only(kinds, NUMERIC)) return choice(context, node, (branch) => numberOf(context, branch));
  return only(kinds, STRING)
    ? textOf(context, node)
    : choice(context, node, (branch) => toAny(context, compile(context, branch)));
}

function read(context: Context, name: string, kinds: number): Operand {
  if (name === "NF") return { expr: nu`${context.variable(FIELDS)} | length`, kinds };
  return only(kinds, Kind.unset)
    ? { expr: NULL, kinds: Kind.unset }
    : held(context, name, context.variable(name), kinds);
}

function hole(context: Context, index: number): Expr {
  const value = context.invocation.holes[index];
  if (!value) return context.refuse("a shell value is missing");
  return value.type === "int" ? value.expr : asText(value);
}

function test(context: Context, node: ExprOf<"not" | "logical" | "compare" | "matches" | "in">): Expr {
  switch (node.kind) {
    case "not":
      return not(testOf(context, node.operand));
    case "logical":
      return (node.operator === "&&" ? and : or)(testOf(context, node.left), testOf(context, node.right));
    case "compare":
      return comparison(context, node);
    case "matches":
      return regexTest(textOf(context, node.subject), regexOf(context, node.pattern));
    case "in":
      return hasElement(context, node);
  }
}

export function compile(context: Context, node: AwkExpr): Operand {
  const kinds = context.kinds.of(node);
  switch (node.kind) {
    case "number":
      return { expr: numberLiteral(context, node.value), kinds };
    case "string":
      return { expr: str(node.value), kinds };
    case "hole":
      return { expr: hole(context, node.index), kinds };
    case "variable":
      return read(context, node.name, kinds);
    case "field":
      return { ...field(context, node.index), kinds };
    case "element":
      return { expr: element(context, node), kinds };
    case "sign": {
      const value = numberOf(context, node.operand);
      return { expr: node.operator === "+" ? value : binary(int(-1), "*", value), kinds };
    }
    case "arithmetic":
      return { expr: calculation(context, node), kinds };
    case "concat":
      return { expr: joinedText(context, node.parts), kinds };
    case "conditional":
      return { expr: conditional(context, node, kinds), kinds };
    case "call":
      return compileCall(context, node, kinds);
    case "regex":
    case "assign":
    case "increment":
    case "getline":
      return { expr: context.refuse("it has an effect where none is translated"), kinds };
    default:
      return { expr: test(context, node), kinds, isBool: true };
  }
}

/** `position - 1`, for Nushell's lists, which count from 0. */
export function fromZero(context: Context, position: AwkExpr): Expr {
  const index = intOf(context, position);
  if (index.kind === "int") return int(index.value - 1n);
  const isSum = index.kind === "binary" && (index.operator === "+" || index.operator === "-");
  if (!isSum || index.right.kind !== "int") return binary(index, "-", int(1));
  const offset = (index.operator === "+" ? index.right.value : -index.right.value) - 1n;
  return offset === 0n
    ? index.left
    : binary(index.left, offset < 0 ? "-" : "+", int(offset < 0 ? -offset : offset));
}
