/** A bash string at run time: the Nushell that computes it, and what is known of it beforehand. */
import {
  ANY_TEXT,
  choicesOf,
  concatenated,
  type Description,
  isNumeral,
  May,
  may,
  traitsOfText,
} from "../model/traits.js";
import type { Expr } from "../nu/ast.js";
import { call, concat, int, partsOf, pipe, str } from "../nu/build.js";
import type { VariablePlan } from "../plan/variables.js";

export interface Value extends Description {
  readonly expr: Expr;
  /** The Nushell type of `expr`. An int or a bool stands for the text that it prints as. */
  readonly type: "string" | "int" | "bool";
  /** The value as arithmetic reads it, where that is simpler than parsing `expr`. */
  readonly integer?: Expr | undefined;
  /** The variable that `expr` reads. */
  readonly source?: VariablePlan | undefined;
}

export function literal(text: string): Value {
  return { expr: str(text), type: "string", traits: traitsOfText(text), known: text };
}

export function textValue(expr: Expr, traits: number = ANY_TEXT): Value {
  return expr.kind === "string" ? { ...literal(expr.value), expr } : { expr, type: "string", traits };
}

/** `natural` is false for the result of a calculation that can be negative. */
export function intValue(expr: Expr, natural = true): Value {
  const known = expr.kind === "int" ? String(expr.value) : undefined;
  return { expr, type: "int", traits: natural && !known?.startsWith("-") ? 0 : May.beNegative, known };
}

/** The value as a Nushell string. */
export function asText(value: Value): Expr {
  if (value.type === "string") return value.expr;
  const { expr } = value;
  return expr.kind === "int" || expr.kind === "bool"
    ? str(String(expr.value))
    : pipe(expr, call("into string"));
}

/** The value as a path for `save`, `o>` and the `path` commands, which expand `~` and read `..` as mere text. */
export function asPath(value: Value): Expr {
  if (may(value, May.holdDots)) return call("exact-path", asText(value));
  if (!may(value, May.startWithTilde)) return asText(value);
  const isRelative = knownPrefix(value) !== "" || choicesOf(value)?.every((text) => /^[^/]/.test(text));
  return isRelative ? concat(["./", asText(value)]) : call("exact-path", asText(value));
}

/** The value as a path for `open`, which leaves a `~` alone. */
export function asInputPath(value: Value): Expr {
  return may(value, May.holdDots | May.comeFromCaller) ? call("exact-path", asText(value)) : asText(value);
}

/** The value as a Nushell int, if it is certain to be a plain decimal one. */
export function asCertainInt(value: Value): Expr | undefined {
  if (value.type === "int") return value.expr;
  if (value.expr.kind === "string")
    return isNumeral(value.expr.value) ? int(BigInt(value.expr.value)) : undefined;
  const notNumber = (May.beEmpty | May.holdNonDigit) & ~May.beNegative;
  const certain = value.known === undefined ? !may(value, notNumber) : isNumeral(value.known);
  return certain ? pipe(value.expr, call("into int")) : undefined;
}

export function joinValues(values: readonly Value[]): Value {
  const parts = values.filter(({ expr }) => expr.kind !== "string" || expr.value !== "");
  const [first] = parts;
  if (!first) return literal("");
  if (parts.length === 1) return first;
  const expr = concat(parts.map((part) => withoutEmptyDefault(withoutConversion(part.expr))));
  return { ...concatenated(parts), expr, type: "string" };
}

/** Interpolation, `print` and externals turn a number into text by themselves. */
export function withoutConversion(expr: Expr): Expr {
  if (expr.kind !== "pipeline") return expr;
  const [first, second] = expr.stages;
  const converts = second?.kind === "call" && second.name === "into string" && second.args.length === 0;
  return first && converts && expr.stages.length === 2 && first.kind !== "external" ? first : expr;
}

/** The literal text that a value starts with. */
export function knownPrefix(value: Value): string {
  const [first] = partsOf(value.known ?? value.expr);
  return typeof first === "string" ? first : "";
}

/** The value without the default that only stands for "unset is empty", for where null does as well. */
export function withoutEmptyDefault(expr: Expr): Expr {
  const [first, second, ...more] = expr.kind === "pipeline" ? expr.stages : [];
  const [fallback, ...flags] = second?.kind === "call" && second.name === "default" ? second.args : [];
  return first && more.length + flags.length === 0 && fallback?.kind === "string" && fallback.value === ""
    ? first
    : expr;
}
