/** How paths reach Nushell's file commands without changing their meaning. */
import { Declined } from "../declined.js";
import { choicesOf, may, May } from "../model/traits.js";
import type { Expr } from "../nu/ast.js";
import { bare, partsOf } from "../nu/build.js";
import { nu } from "../nu/template.js";
import { type Argument, asItems, asList, isSingle, type Single } from "./argument.js";
import { asGlob } from "./patterns/own-glob.js";
import type { ToolCall, ToolResult } from "./tool.js";
import { asPath, type Value } from "./value.js";

/** Stands for a piece that is known only at run time. */
export const UNKNOWN = "\0";

/** A word's text, with `UNKNOWN` for the pieces that could be anything. */
export function outline(word: Single): string {
  return word.known ?? word.pieces.map(pieceOutline).join("");
}

function pieceOutline(piece: Value): string {
  if (piece.known !== undefined) return piece.known;
  if (!may(piece, May.holdNonDigit | May.beEmpty)) return "0";
  if (isEnvironment(piece.expr, "HOME")) return "/home";
  return partsOf(piece.expr)
    .map((part) => (typeof part === "string" ? part : UNKNOWN))
    .join("");
}

export function isEnvironment(expr: Expr, ...names: readonly string[]): boolean {
  if (expr.kind !== "member" || expr.target.kind !== "variable" || expr.target.name !== "env") return false;
  return expr.path.length === 1 && names.includes(String(expr.path[0]?.key));
}

/** Nushell reads `...` as `../..`, so it has no way to name such a file. */
export function hasManyDots(path: string): boolean {
  return /(^|\/)\.{3,}(\/|$)/.test(path);
}

/** Leaves the program in place. That is the right translation, so it needs no note. */
export const KEEP_PROGRAM = new Declined("");

export const NO_OPERAND = new Declined("it has no operand");

/** Nushell reads the path as the system does: it is not empty, has no `~` or `..`, and does not end in `.`. */
export function isOrdinary(operand: Argument): operand is Single {
  if (!isSingle(operand) || may(operand, May.startWithTilde | May.holdDots)) return false;
  // Only the paths that the system gives, and values such as those of `mktemp` and `date`, are no patterns.
  if (!choicesOf(operand) && may(operand, May.beEmpty | May.bePattern)) return false;
  return (choicesOf(operand) ?? [outline(operand)]).every((path) => !/^$|(^|\/)\.\/*$/.test(path));
}

/** The pattern for Nushell's file commands, which pass over hidden names only in the last part of a path. */
export function globOf(operand: Argument): Expr | undefined {
  const pattern = isSingle(operand) ? undefined : operand.pattern;
  const text = pattern
    ? partsOf(pattern)
        .filter((part) => typeof part === "string")
        .join("")
    : "";
  return pattern && !/[*?[].*\//.test(text) ? asGlob(pattern) : undefined;
}

function showsOddName(operand: Argument): boolean {
  if (may(operand, May.holdDots | May.endInNewline)) return true;
  const texts = isSingle(operand)
    ? (choicesOf(operand) ?? [outline(operand).replaceAll(UNKNOWN, "x")])
    : operand.known;
  return texts?.some((text) => /^$|^[-~]|\p{Cc}/u.test(text)) ?? false;
}

/** The operands for Nushell's file commands in the idiomatic style, unless the script shows a name that they misread. */
export function plainPaths(call: ToolCall, operands: readonly Argument[]): Expr[] | Declined {
  if (operands.length === 0 || operands.some(showsOddName)) return KEEP_PROGRAM;
  if (!operands.every(isOrdinary) && !call.assume("ordinary-names")) return KEEP_PROGRAM;
  return operands.flatMap((operand) => globOf(operand) ?? asItems([operand]));
}

export function mayBeNone(operands: readonly Argument[]): boolean {
  return operands.every((operand) => !isSingle(operand) && !operand.nonEmpty && !operand.known?.length);
}

/** The operands as a list, which raises if there turn out to be none. */
export function requiredList(operands: readonly Argument[]): Expr {
  return mayBeNone(operands) ? nu`${asList(operands)} | required` : asList(operands);
}

export function onlyOperand(operands: readonly Argument[]): Single | undefined {
  const [first] = operands;
  return first && operands.length === 1 && isSingle(first) ? first : undefined;
}

/** The long flags whose values are true. */
export function flags(wanted: Readonly<Record<string, boolean>>): Expr[] {
  return Object.entries(wanted).flatMap(([name, isWanted]) => (isWanted ? [bare(`--${name}`)] : []));
}

/** `--quiet`, for a helper that reports on standard error, where the script discards that. */
export function quietFlag(call: ToolCall): Expr[] {
  return flags({ quiet: call.quiet });
}

/** The operands as a list, or the current folder if there turn out to be none. */
export function listOrHere(operands: readonly Argument[]): Expr {
  return mayBeNone(operands) ? nu`${asList(operands)} | default --empty ["."]` : asList(operands);
}

export function allExist(operands: readonly Argument[]): Expr {
  const only = onlyOperand(operands);
  return only
    ? nu`${asPath(only)} | path exists --no-symlink`
    : nu`${asList(operands)} | all { exact-path $in | path exists --no-symlink }`;
}

/** bash creates an output file before the program starts, so a listing of its folder includes it. */
export function listingAfterRedirection(call: ToolCall, result: ToolResult): ToolResult {
  const { before = [], output, ...rest } = result;
  if (call.destination !== "file" || !output || output.kind === "table") return result;
  return { ...rest, before: [...before, ...call.write(output)] };
}
