/** Numbers and locales, as the text tools take them. */
import { Declined } from "../../src/declined.js";
import { type Argument, isSingle, knownText, type Single, single } from "../../src/engine/argument.js";
import type { Options } from "../../src/engine/options.js";
import type { ToolCall } from "../../src/engine/tool.js";
import { asCertainInt, asText, literal, textValue, type Value } from "../../src/engine/value.js";
import type { Expr } from "../../src/nu/ast.js";
import { int } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";

/** An int. Text that turns out to be no integer raises an error. */
export interface WholeNumber {
  readonly expr: Expr;
  readonly raises: boolean;
}

export function wholeNumber(value: Value): WholeNumber | Declined {
  const certain = asCertainInt(value);
  if (certain) return { expr: certain, raises: false };
  if (value.known === undefined) return { expr: nu`${asText(value)} | whole-number`, raises: true };
  if (!/^-?\d{1,18}$/.test(value.known)) return new Declined(`the number ${value.known} is not translated`);
  return { expr: int(BigInt(value.known)), raises: false };
}

const OTHER_NUMBER = String.raw`["']?(\+\d|\d*\.\d|\d+[kKMG])`;

/** Whether the script gives a count a value such as `+3`, `0.5` or `1M`, which only the program can read. */
export function showsOtherNumber(call: ToolCall, value: Value): boolean {
  if (value.known !== undefined || asCertainInt(value)) return false;
  const name = value.source?.name;
  return (
    new RegExp(String.raw`\$\{\w+:?-${OTHER_NUMBER}`).test(call.source) ||
    (name !== undefined &&
      call.scriptHolds(new RegExp(String.raw`\b${name}(:?=|="?\$\{\w+:?[-=]|:-)${OTHER_NUMBER}`)))
  );
}

export const OTHER_NUMBER_SHOWN = new Declined("its number may have a sign, a fraction or a unit");

/** For a word that must be a number: splitting it could only drop its blanks, or make the tool fail. */
export function asOneWord(argument: Argument): Single {
  if (isSingle(argument)) return argument;
  if (argument.unsplit) return single(argument.unsplit);
  const [only, ...more] = argument.known ?? [];
  if (only !== undefined && more.length === 0) return single(literal(only));
  return single(textValue(nu`${argument.expr} | str join " "`));
}

/** Takes the word after each of these options as one word. */
export function withNumericValues(args: readonly Argument[], ...options: readonly string[]): Argument[] {
  return args.map((argument, index) =>
    options.includes(knownText(args[index - 1]) ?? "") ? asOneWord(argument) : argument,
  );
}

const LOCALE_VARIABLES = ["LC_ALL", "LC_CTYPE", "LANG", "LC_COLLATE", "LC_NUMERIC"];

/** Accepts a prefix such as `LC_ALL=C`, and declines any other locale. */
export function checkLocale(call: ToolCall): Declined | undefined {
  const isPlain = LOCALE_VARIABLES.map((name) => call.environment(name)).every(
    (locale) => !locale || (locale.kind === "string" && /^(C|POSIX|C\.utf-?8)$/i.test(locale.value)),
  );
  return isPlain ? undefined : new Declined("it runs in another locale than C");
}

/** Whether such a prefix makes characters single bytes. */
export function hasByteLocale(call: ToolCall): boolean {
  const locale = call.environment("LC_ALL") ?? call.environment("LC_CTYPE") ?? call.environment("LANG");
  return locale?.kind === "string" && /^(C|POSIX)$/.test(locale.value);
}

/** The value of an option that must be a known number of this form, if it is given. */
export function numberOption<Name extends string>(
  options: Options<Name>,
  name: Name,
  form: RegExp,
): number | undefined | Declined {
  const text = options.text(name);
  if (typeof text !== "string") return text;
  return form.test(text) ? Number(text) : new Declined(`the number ${text} is invalid`);
}
