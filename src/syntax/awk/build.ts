/** Constructors and tests for awk's expressions. */
import type { Arithmetic, Comparison, Expr, ExprOf } from "./ast.js";

export function number(value: number): Expr {
  return { kind: "number", value };
}

export function string(value: string): Expr {
  return { kind: "string", value };
}

export function variable(name: string): ExprOf<"variable"> {
  return { kind: "variable", name };
}

export const RECORD: ExprOf<"field"> = { kind: "field", index: number(0) };

export function call(name: string, ...args: readonly Expr[]): Expr {
  return { kind: "call", name, args };
}

export function not(operand: Expr): Expr {
  return { kind: "not", operand };
}

/** The opposite of a test whose value is never used as a number. */
export function opposite(test: Expr): Expr {
  return test.kind === "not" ? test.operand : not(test);
}

export function arithmetic(left: Expr, operator: Arithmetic, right: Expr): Expr {
  return { kind: "arithmetic", operator, left, right };
}

export function compare(left: Expr, operator: Comparison, right: Expr): Expr {
  return { kind: "compare", operator, left, right };
}

export function logical(left: Expr, operator: "&&" | "||", right: Expr): Expr {
  return { kind: "logical", operator, left, right };
}

/** Always a string, even of one part. */
export function concat(pieces: readonly Expr[]): Expr {
  const parts: Expr[] = [];
  for (const part of pieces.flatMap(partsOf)) {
    const last = parts.at(-1);
    if (part.kind === "string" && last?.kind === "string")
      parts.splice(-1, 1, string(last.value + part.value));
    else if (part.kind !== "string" || part.value !== "") parts.push(part);
  }
  const [first = string("")] = parts;
  return parts.length <= 1 && first.kind === "string" ? first : { kind: "concat", parts };
}

export function partsOf(expr: Expr): readonly Expr[] {
  return expr.kind === "concat" ? expr.parts : [expr];
}

export function joined(items: readonly Expr[], separator: Expr): Expr {
  return concat(items.flatMap((item, index) => (index === 0 ? [item] : [separator, item])));
}

export function conjuncts(test: Expr): Expr[] {
  return test.kind === "logical" && test.operator === "&&"
    ? [...conjuncts(test.left), ...conjuncts(test.right)]
    : [test];
}

export function isNumber(expr: Expr | undefined, value: number): boolean {
  return expr?.kind === "number" && expr.value === value;
}

export function isVariable(expr: Expr | undefined, name: string): boolean {
  return expr?.kind === "variable" && expr.name === name;
}

export function isRecord(expr: Expr): boolean {
  return expr.kind === "field" && isNumber(expr.index, 0);
}

/** The arguments of a call to `name`; none for any other expression. */
export function argumentsOf(expr: Expr | undefined, name: string): readonly Expr[] {
  return expr?.kind === "call" && expr.name === name ? expr.args : [];
}

/** The same for expressions that are written alike. */
export function spelling(expr: Expr): string {
  return JSON.stringify(expr, (key, value: unknown) =>
    key === "isSet" || key === "written" ? undefined : value,
  );
}

export function isSame(one: Expr, other: Expr): boolean {
  return spelling(one) === spelling(other);
}

export const MIRRORED: Readonly<Record<Comparison, Comparison>> = {
  "<": ">",
  "<=": ">=",
  "==": "==",
  "!=": "!=",
  ">": "<",
  ">=": "<=",
};
