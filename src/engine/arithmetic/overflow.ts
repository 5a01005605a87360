/** Bash's integers wrap around, and Nushell's overflow is an error. Between constants, the result is worked out here. */
import type { Expr } from "../../nu/ast.js";
import { int } from "../../nu/build.js";

const OPERATIONS: Readonly<Record<string, (left: bigint, right: bigint) => bigint>> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "**": (left, right) => left ** (right < 0n || right > 200n ? 0n : right),
  "bit-shl": (left, right) => left << (right & 63n),
};

function exactValue(expr: Expr): bigint | undefined {
  if (expr.kind === "int") return expr.value;
  return expr.kind === "binary" ? exactResult(expr.operator, expr.left, expr.right) : undefined;
}

function exactResult(operator: string, left: Expr, right: Expr): bigint | undefined {
  const second = exactValue(right);
  const first = second === undefined ? undefined : exactValue(left);
  return first === undefined || second === undefined ? undefined : OPERATIONS[operator]?.(first, second);
}

export function wrappedConstant(operator: string, left: Expr, right: Expr): Expr | undefined {
  const exact = exactResult(operator === "<<" ? "bit-shl" : operator, left, right);
  return exact === undefined || exact === BigInt.asIntN(64, exact)
    ? undefined
    : int(BigInt.asIntN(64, exact));
}
