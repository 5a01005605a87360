/** A bash string at run time: the Nushell that computes it, and what is known of it beforehand. */
import type { Expr } from "../nu/ast.js";
import { call, concat, int, partsOf, pipe, str } from "../nu/build.js";

/** What a value may be like. A clear bit is a guarantee, which lets rules emit plainer code. */
export const May = {
  beEmpty: 1,
  holdBlank: 2,
  /** Includes the bit of `bePattern`. */
  holdWildcard: 4 | 16384,
  /** Its wildcards could match other paths. Those in the name of the home or current folder are taken not to. */
  bePattern: 16384,
  holdNewline: 8,
  /** Only where the script itself shows it: other values are taken to end without one. */
  endInNewline: 16,
  /** The script itself gives it a value that starts with `-`. */
  beOption: 32,
  /** It comes from the script's caller, as an argument or an environment variable. */
  comeFromCaller: 64,
  /** Includes the bit of `holdOperator`, so that only text which was seen can be free of that. */
  holdNonDigit: 128 | 1024,
  holdBackslash: 256,
  holdPercent: 512,
  /** A character that means something in a regex or its replacement. */
  holdOperator: 1024,
  /** An int that can be below zero. */
  beNegative: 1024,
  /** It is `$!`, which is a job's number in Nushell and no process id. */
  beJob: 2048,
  /** It is what a finished loop left in its variable. Only the analysis sees this bit. */
  beLeftByLoop: 4096,
  /** It is an argument of the script, so it can be the name of any of its functions. */
  beScriptArgument: 8192 | 32768,
  /** It can be the script's first argument, where callers put `--help` and other options. */
  beFirstArgument: 32768,
  startWithTilde: 65536,
  /** The script itself shows a part of a path that is `..` or more dots, or a final `/.`. */
  holdDots: 131072,
} as const;

/** The traits of one line of unknown text. */
export const ANY_LINE =
  May.beEmpty |
  May.holdBlank |
  May.holdWildcard |
  May.holdNonDigit |
  May.holdBackslash |
  May.holdPercent |
  May.startWithTilde;
/** The traits of a path that the system gives, such as the current folder. */
export const GIVEN_PATH = ANY_LINE & ~May.beEmpty & ~May.bePattern & ~May.startWithTilde;

/** The traits of text about which nothing is known. */
export const ANY_TEXT = ANY_LINE | May.holdNewline;

export interface Value {
  readonly expr: Expr;
  /** The Nushell type of `expr`. An int or a bool stands for the text that it prints as. */
  readonly type: "string" | "int" | "bool";
  /** Bits of `May`. */
  readonly traits: number;
  /** The text, where it is known at translation time. `expr` may still be a variable. */
  readonly known?: string | undefined;
  /** Every text that it can be, where there are only a few. */
  readonly choices?: readonly string[] | undefined;
  /** The value as arithmetic reads it, where that is simpler than parsing `expr`. */
  readonly integer?: Expr | undefined;
  /** The analysis key of the variable that `expr` reads. */
  readonly source?: string | undefined;
}

const TRAIT_TESTS: readonly (readonly [RegExp, number])[] = [
  [/^$/, May.beEmpty],
  [/[ \t\n]/, May.holdBlank],
  [/[*?[]|[+@!]\(/, May.holdWildcard],
  [/\n/, May.holdNewline],
  [/\n$/, May.endInNewline],
  [/^[ \t]*-./, May.beOption],
  [/\D|^0./, May.holdNonDigit & ~May.holdOperator],
  [/[\\^$.|?*+()[\]{}&]/, May.holdOperator],
  [/\\/, May.holdBackslash],
  [/%/, May.holdPercent],
  [/^~/, May.startWithTilde],
  [/(^|\/)\.{2,}(\/|$)|\/\.$/, May.holdDots],
];

export function traitsOfText(text: string): number {
  return TRAIT_TESTS.reduce((traits, [pattern, trait]) => (pattern.test(text) ? traits | trait : traits), 0);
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

export function may(value: { readonly traits: number }, traits: number): boolean {
  return (value.traits & traits) !== 0;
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

/** Whether Nushell prints the int that `text` spells as that same text. */
export function isNumeral(text: string): boolean {
  return /^(0|-?[1-9]\d{0,17})$/.test(text);
}

/** The value as a Nushell int, if it is certain to be a plain decimal one. */
export function asCertainInt(value: Value): Expr | undefined {
  if (value.type === "int") return value.expr;
  if (value.expr.kind === "string")
    return isNumeral(value.expr.value) ? int(BigInt(value.expr.value)) : undefined;
  const certain =
    value.known === undefined ? !may(value, May.beEmpty | May.holdNonDigit) : isNumeral(value.known);
  return certain ? pipe(value.expr, call("into int")) : undefined;
}

export function joinValues(values: readonly Value[]): Value {
  const parts = values.filter(({ expr }) => expr.kind !== "string" || expr.value !== "");
  const [first] = parts;
  if (!first) return literal("");
  if (parts.length === 1) return first;
  const expr = concat(parts.map((part) => withoutEmptyDefault(withoutConversion(part.expr))));
  if (parts.every((part) => part.known !== undefined))
    return { ...literal(parts.map((part) => part.known).join("")), expr };
  const positional =
    May.beEmpty |
    May.endInNewline |
    May.beOption |
    May.comeFromCaller |
    May.beScriptArgument |
    May.startWithTilde;
  const leading = parts.slice(0, parts.findIndex((part) => !may(part, May.beEmpty)) + 1 || undefined);
  const traits =
    parts.reduce<number>((all, part) => all | (part.traits & ~positional), May.holdNonDigit) |
    (parts.every((part) => may(part, May.beEmpty)) ? May.beEmpty : 0) |
    (first.traits & (May.beOption | May.comeFromCaller | May.beScriptArgument)) |
    (leading.some((part) => may(part, May.startWithTilde)) ? May.startWithTilde : 0) |
    (first.known === "-" ? May.beOption : 0) |
    ((parts.at(-1)?.traits ?? 0) & May.endInNewline);
  return { expr, type: "string", traits, choices: joinChoices(parts) };
}

export function choicesOf(value: Pick<Value, "known" | "choices">): readonly string[] | undefined {
  return value.known === undefined ? value.choices : [value.known];
}

function joinChoices(parts: readonly Value[]): readonly string[] | undefined {
  let joined = [""];
  for (const choices of parts.map(choicesOf)) {
    if (!choices || choices.length * joined.length > 24) return undefined;
    joined = joined.flatMap((start) => choices.map((choice) => start + choice));
  }
  return joined;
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
