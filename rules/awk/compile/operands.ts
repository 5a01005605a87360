/** awk's conversions between numbers, strings and truth, each written out only where the types need it. */
import type { Expr } from "../../../src/nu/ast.js";
import { binary, bool, int, str } from "../../../src/nu/build.js";
import { nu } from "../../../src/nu/template.js";
import {
  INTEGER,
  Kind,
  leadingNumber,
  looksNumeric,
  NUMERIC,
  only,
  STRING,
} from "../../../src/syntax/awk/kinds.js";
import { wholeScript } from "../../../src/syntax/awk/steps.js";
import { type Context, LINE } from "./context.js";
import { asFloat, makesFractions, roundedText } from "./numbers.js";

export interface Operand {
  readonly expr: Expr;
  readonly kinds: number;
  readonly isBool?: boolean;
  /** It is null for a missing field, which stands for this text. */
  readonly missing?: Expr | undefined;
  /** The variable whose typed storage it comes from: unset is then false, 0 or "", and not null. */
  readonly variable?: string;
}

export const EMPTY = str("");
export const TEXTUAL = Kind.word | Kind.text;

export function numberLiteral(context: Context, value: number): Expr {
  if (!Number.isFinite(value)) return context.refuse("a number is too large");
  return Number.isSafeInteger(value) ? int(value) : { kind: "float", value };
}

export function literalNumber(expr: Expr): number | undefined {
  return expr.kind === "int" || expr.kind === "float" ? Number(expr.value) : undefined;
}

function mayBeUnset({ kinds }: Operand): boolean {
  return (kinds & Kind.unset) !== 0;
}

function isNullWhenUnset(operand: Operand): boolean {
  return mayBeUnset(operand) && operand.variable === undefined;
}

export function isNumeric({ kinds }: Operand): boolean {
  return only(kinds, NUMERIC | Kind.unset);
}

/** These programs print a count before a name, and awk reads the count from the whole line. */
const COUNTERS = /\b(wc|du|uniq -\w*c)\b/;

function leadingWord(context: Context, text: Expr): Expr {
  const isLine = text.kind === "variable" && context.variables.get(text.name) === LINE;
  return isLine && context.call.scriptHolds(COUNTERS)
    ? nu`${text} | str trim | split row --regex '\s+' | first`
    : text;
}

export function toNumber(context: Context, operand: Operand): Expr {
  const { expr, kinds } = operand;
  if (expr.kind === "null") return int(0);
  if (expr.kind === "string") return numberLiteral(context, leadingNumber(expr.value));
  if (operand.isBool) {
    if (operand.variable !== undefined) context.need("number", operand.variable);
    return expr.kind === "bool" ? int(Number(expr.value)) : nu`${expr} | into int`;
  }
  if (kinds & Kind.rounded) context.refuse("it calculates with a field to which it assigned a fraction");
  if (!isNumeric(operand))
    return kinds & ~(Kind.word | Kind.unset) && context.assumesNumbers()
      ? asFloat(leadingWord(context, expr), mayBeUnset(operand))
      : nu`${expr} | as-number`;
  return isNullWhenUnset(operand) ? nu`${expr} | default 0` : expr;
}

export function toInt(context: Context, operand: Operand): Expr {
  const number = toNumber(context, operand);
  const value = literalNumber(number);
  if (value !== undefined) return numberLiteral(context, Math.trunc(value) + 0);
  return only(operand.kinds, INTEGER | Kind.unset) ? number : nu`${number} | into int`;
}

export function toFloat(context: Context, operand: Operand): Expr {
  const number = toNumber(context, operand);
  const value = literalNumber(number);
  if (value !== undefined) return { kind: "float", value };
  const isFloat =
    only(operand.kinds, Kind.real | STRING) || (operand.kinds & Kind.real && operand.variable !== undefined);
  return isFloat ? number : nu`${number} | into float`;
}

/** A number, a string, or null for unset. */
export function toAny(context: Context, operand: Operand): Expr {
  if (operand.variable !== undefined && mayBeUnset(operand)) context.need("null", operand.variable);
  if (operand.isBool) return toNumber(context, operand);
  return operand.missing ? nu`${operand.expr} | default ${operand.missing}` : operand.expr;
}

function printsRounded(context: Context, operand: Operand): boolean {
  const isReal = (operand.kinds & Kind.real) !== 0 && isNumeric(operand);
  return (
    context.call.idiomatic &&
    isReal &&
    !makesFractions(wholeScript(context.script)) &&
    context.assumesNumbers()
  );
}

function rounded(context: Context, operand: Operand): Expr {
  const { variable } = operand;
  const isUnsetShown = mayBeUnset(operand) && (variable === undefined || !context.filled.has(variable));
  if (mayBeUnset(operand) && variable !== undefined) context.need("shown", variable);
  if (isUnsetShown) context.notes.add("a number that was never set prints as 0, where awk prints nothing");
  context.notes.add("a fraction prints with up to six decimals, where awk gives six digits in all");
  return roundedText(toNumber(context, operand));
}

/** For an interpolation, which writes ints and null properly by itself. */
export function toPart(context: Context, operand: Operand): Expr {
  const { expr, kinds, missing } = operand;
  if (expr.kind === "null") return EMPTY;
  if (!(kinds & NUMERIC)) return missing && missing !== EMPTY ? nu`${expr} | default ${missing}` : expr;
  if (printsRounded(context, operand)) return rounded(context, operand);
  const value = toAny(context, operand);
  const known = literalNumber(value);
  const isPlain =
    known !== undefined && (Number.isSafeInteger(known) || /^-?(?!0\.0000)[\d.]{3,7}$/.test(String(known)));
  if (isPlain) return str(String(known));
  return kinds & Kind.real ? nu`${value} | number-text` : value;
}

export function toText(context: Context, operand: Operand): Expr {
  const part = toPart(context, operand);
  if (part.kind === "string" || operand.kinds & Kind.real) return part;
  if (operand.kinds & NUMERIC) return nu`${part} | ${mayBeUnset(operand) && nu`default ""`} | into string`;
  return operand.missing === EMPTY || isNullWhenUnset(operand) ? nu`${part} | default ""` : part;
}

export function toBool(context: Context, operand: Operand): Expr {
  const { expr, kinds } = operand;
  if (operand.isBool) return expr;
  if (expr.kind === "string")
    return bool(
      expr.value !== "" && !(kinds & Kind.input && looksNumeric(expr.value) && Number(expr.value) === 0),
    );
  if (isNumeric(operand)) {
    const number = toNumber(context, operand);
    return literalNumber(number) === undefined
      ? binary(number, "!=", int(0))
      : bool(literalNumber(number) !== 0);
  }
  if (only(kinds, TEXTUAL | Kind.unset)) return nu`${expr} | is-not-empty`;
  if (kinds & (Kind.text | Kind.rounded))
    context.refuse("it tests a value that is a string at some times and a number at others");
  if (only(kinds, STRING | Kind.unset) && context.assumesNumbers())
    return nu`${toText(context, operand)} !~ '^([-+]?0+\.?0*)?$'`;
  return nu`${operand.missing ? toText(context, operand) : expr} | is-true`;
}

/** What a variable, a parameter or a function's result holds. */
export function held(context: Context, name: string, expr: Expr, kinds: number): Operand {
  const storage = context.storage(name);
  const isTyped = storage === "bool" || storage === "number" || storage === "string";
  return isTyped ? { expr, kinds, variable: name, isBool: storage === "bool" } : { expr, kinds };
}

/** A value in the form that `name` keeps. */
export function stored(context: Context, name: string, operand: Operand): Expr {
  switch (context.storage(name)) {
    case "bool":
      return toBool(context, operand);
    case "number":
      return context.kinds.named(name) & Kind.real ? toFloat(context, operand) : toNumber(context, operand);
    case "string":
      return toText(context, operand);
    case "record":
      return operand.kinds & Kind.map
        ? operand.expr
        : nu`${operand.expr} | by-position ${operand.kinds & Kind.fromZero ? 0 : 1}`;
    default:
      return toAny(context, operand);
  }
}
