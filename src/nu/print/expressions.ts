/** Prints operators, and decides how an expression breaks in the place where it stands. */
import type { BinaryOperator, Expr, NodeOf } from "../ast.js";
import { precedence } from "../operators.js";
import { printCommand, printPipeline } from "./commands.js";
import { printIf, printMatch, printTry } from "./control.js";
import { type Context, type Doc, group, line, parenthesizedIfBroken } from "./layout.js";
import { type Compound, isCompound, isNegative, parenthesize, printValue } from "./values.js";

/**
 * A `statement` may break before a `|`. Anything may break in `parentheses` of its own.
 * `inline` code, such as a stage or the right side of `=`, brings parentheses when it breaks.
 */
export type Place = "statement" | "parentheses" | "inline";

const COMPARISON = precedence("==");

export function printExpression(node: Expr, context: Context, place: Place): Doc {
  return isCompound(node)
    ? context.tracer.mark(node, printCompound(node, context, place))
    : printValue(node, context);
}

function printCompound(node: Compound, context: Context, place: Place): Doc {
  switch (node.kind) {
    case "not":
      return ["not ", printValue(node.operand, context)];
    case "binary": {
      if (!isBreakable(node)) return printOperators(node, context, " ");
      const chain = printOperators(node, context, line);
      return place === "parentheses" ? group(chain) : parenthesizedIfBroken(chain);
    }
    case "rowCondition":
      return printRowCondition(node.condition, context);
    case "call":
    case "external":
    case "redirected":
      return printCommand(node, context, place);
    case "pipeline":
      return printPipeline(node, context, place);
    case "if":
      return printIf(node, context);
    case "match":
      return printMatch(node, context);
    case "try":
      return printTry(node, context);
  }
}

/** Operators need no parentheses after `if`, `while` and `where`. Commands do. */
export function printCondition(node: Expr, context: Context): Doc {
  const isOperation = node.kind === "binary" || node.kind === "not";
  if (startsLikeFlag(node)) return parenthesize(node, context);
  return isOperation ? printExpression(node, context, "inline") : printValue(node, context);
}

function startsLikeFlag(node: Expr): boolean {
  return node.kind === "binary" ? startsLikeFlag(node.left) : isNegative(node);
}

/** Outside parentheses, `where` reads a string or a bare word on the left of an operator as a column. */
function printRowCondition(node: Expr, context: Context): Doc {
  const left = leftOperands(node);
  if (node.kind === "binary" && left.some(({ kind }) => kind === "bare")) {
    return context.tracer.mark(node, printOperators(node, context, " "));
  }
  return left.some(({ kind }) => kind === "string")
    ? parenthesize(node, context)
    : printCondition(node, context);
}

function leftOperands(node: Expr): Expr[] {
  if (node.kind !== "binary") return [node];
  const hasOwnLeft = isLogical(node.operator) || node.right.kind === "binary";
  return [...leftOperands(node.left), ...(hasOwnLeft ? leftOperands(node.right) : [])];
}

function isLogical(operator: BinaryOperator): boolean {
  return precedence(operator) < precedence("not");
}

function isComparison(operator: BinaryOperator): boolean {
  return precedence(operator) === COMPARISON && operator !== "++";
}

/** A comparison, or an operation on a collection, reads better broken inside its operands. */
function isBreakable({ operator, left, right }: NodeOf<"binary">): boolean {
  if (isComparison(operator)) return false;
  return isLogical(operator) || ![left, right].some(({ kind }) => kind === "list" || kind === "record");
}

function printOperators(node: NodeOf<"binary">, context: Context, separator: Doc): Doc {
  const operand = (child: Expr, isLeft: boolean): Doc => {
    if (needsParentheses(child, node.operator, isLeft)) return parenthesize(child, context);
    if (child.kind === "not") return printExpression(child, context, "inline");
    if (child.kind !== "binary") return printValue(child, context);
    const continuesChain = precedence(child.operator) === precedence(node.operator);
    return context.tracer.mark(child, printOperators(child, context, continuesChain ? separator : " "));
  };
  return [operand(node.left, true), separator, `${node.operator} `, operand(node.right, false)];
}

/** Where precedence demands them, and where a reader would have to look it up. */
function needsParentheses(child: Expr, parent: BinaryOperator, isLeft: boolean): boolean {
  if (child.kind === "not") return !isLogical(parent);
  if (child.kind !== "binary") return parent === "**" && isLeft && isNegative(child);
  const { operator } = child;
  if (isLogical(operator)) return operator !== parent;
  if (isLogical(parent)) return false;
  if (precedence(operator) === precedence(parent)) {
    return !isLeft || operator === "**" || isComparison(operator) || isComparison(parent);
  }
  return (
    precedence(operator) < precedence(parent) || operator.startsWith("bit-") || parent.startsWith("bit-")
  );
}
