/** awk's built-in functions, the operations that simplifying adds, and calls to the program's own functions. */
import { fileFlow } from "../../../src/engine/flow.js";
import { fileAmong } from "../../../src/engine/operands.js";
import { groupsStage, matchesStage } from "../../../src/engine/patterns/matches.js";
import { regexExpr } from "../../../src/engine/patterns/regex.js";
import type { BinaryOperator, Expr } from "../../../src/nu/ast.js";
import { binary, call, external, int, member, NULL, pipe, str, variable } from "../../../src/nu/build.js";
import { nu } from "../../../src/nu/template.js";
import type { Expr as AwkExpr, ExprOf } from "../../../src/syntax/awk/ast.js";
import { RECORD } from "../../../src/syntax/awk/build.js";
import { ARRAY, Kind, NUMERIC, only, resultOf } from "../../../src/syntax/awk/kinds.js";
import { inputFiles, inputRecords, recordsOf } from "../input.js";
import { arrayKeys, arrayLength, arrayName, sortedValues } from "./arrays.js";
import { type Context, FIELDS } from "./context.js";
import { compile, fromZero, intOf, numberOf, textOf } from "./expressions.js";
import { formatted } from "./format.js";
import { held, literalNumber, type Operand, stored, toAny } from "./operands.js";
import { filePath } from "./output.js";
import { matchedFields, regexOf, replacing, splitting } from "./patterns.js";

/** Arguments that are missing are caught before a builder runs. */
type Builder = (context: Context, ...args: AwkExpr[]) => Expr;

/** Commands that only a shell has. */
const SHELL_STATE = /^(\.|cd|command|eval|exec|exit|export|read|set|type|ulimit|umask|unset|wait)( |$)/;

function substring(context: Context, text: AwkExpr, from: AwkExpr, ...[count]: AwkExpr[]): Expr {
  const [start, length] = [intOf(context, from), count && intOf(context, count)];
  const subject = textOf(context, text);
  const [first, size] = [literalNumber(start), length ? literalNumber(length) : Infinity];
  if (first === undefined || size === undefined || size < 1) {
    // `skip` and `first` raise an error for a negative count.
    if ((first ?? 1) < 1 || (size ?? 1) < 1 || !context.assumesRows())
      return nu`${subject} | substr ${start} ${length}`;
    return nu`${subject} | split chars | ${first !== 1 && nu`skip ${fromZero(context, from)}`} | ${length && nu`first ${length}`} | str join`;
  }
  if (first >= 1 && context.assumesRows()) {
    const range: Expr = {
      kind: "range",
      from: int(first - 1),
      to: length && int(first + size - 2),
      exclusive: false,
    };
    return nu`${subject} | str substring --grapheme-clusters ${range}`;
  }
  const skipping = first > 1 && nu`skip ${first - 1}`;
  return nu`${subject} | split chars | ${skipping} | ${length && nu`first ${length}`} | str join`;
}

function positionOf(context: Context, text: AwkExpr, part: AwkExpr): Expr {
  if (context.ignoresCase) return context.refuse("it uses index under IGNORECASE");
  const [subject, wanted] = [textOf(context, text), textOf(context, part)];
  return context.assumesRows()
    ? nu`(${subject} | str index-of --grapheme-clusters ${wanted}) + 1`
    : nu`${subject} | position-of ${wanted}`;
}

function generalSubstitution(
  context: Context,
  pattern: AwkExpr,
  replacement: AwkExpr,
  how: AwkExpr,
  subject: AwkExpr,
): Expr {
  const text = context.knownText(how) ?? "";
  if (!/^([gG]|[1-9]\d*$)/.test(text))
    return context.refuse("gensub is not told plainly which match to replace");
  const options = /^g/i.test(text) ? { all: true } : { occurrence: Number(text) };
  return pipe(textOf(context, subject), replacing(context, pattern, replacement, "gensub", options));
}

function wholeRange(context: Context, ...bounds: AwkExpr[]): Expr {
  const [from = int(0), to = int(0), by = int(1)] = bounds.map((bound) => numberOf(context, bound));
  if (literalNumber(by) !== 1) return nu`seq ${from} ${by} ${to}`;
  // A range counts down where its end is below its start.
  const rises = (literalNumber(from) ?? Infinity) <= (literalNumber(to) ?? -Infinity);
  return rises ? { kind: "range", from, to, exclusive: false } : nu`seq ${from} ${to}`;
}

function environmentValue(context: Context, key: AwkExpr): Expr {
  const name = context.knownText(key);
  if (name === undefined) return context.refuse("it reads a variable of ENVIRON that is named at run time");
  if (/^(PATH|AWKPATH|AWKLIBPATH|_)$/i.test(name)) context.refuse(`it reads ${name} from ENVIRON`);
  return (
    context.call.environment(name) ?? nu`${member(variable("env"), name, true)} | default "" | into string`
  );
}

/** The words of a shell command, where it is one program with plain arguments. */
export function commandWords(context: Context, command: AwkExpr): string[] {
  const text = context.knownText(command) ?? "";
  const isPlain = /^[\w./][\w./+-]*( +[\w./+%:=,-]+)*$/.test(text) && !SHELL_STATE.test(text);
  return isPlain ? text.split(/ +/) : context.refusals.refuse("it runs a shell command", []);
}

function commandLines(context: Context, command: AwkExpr): Expr {
  const [name = "", ...words] = commandWords(context, command);
  const output = nu`do --ignore-errors { ${external(str(name), words.map(str))} }`;
  return nu`${recordsOf(context, { kind: "bytes", expr: output, external: "ignored" })} | default []`;
}

function fileLines(context: Context, file: AwkExpr): Expr {
  if (/^(-|\/dev\/.*)$/.test(context.knownText(file) ?? "")) context.refuse("getline reads from a device");
  return nu`try { ${recordsOf(context, fileFlow(filePath(context, file)))} } catch { [] }`;
}

function printedText(context: Context, value: AwkExpr, format: AwkExpr): Expr {
  const kinds = context.kinds.of(value);
  if (!(kinds & Kind.real) || context.knownText(format) === "%.6g") return textOf(context, value);
  if (!only(kinds, NUMERIC)) context.refuse("it prints a value that may be a number under OFMT");
  return nu`if ${numberOf(context, value)} mod 1 == 0 { ${textOf(context, value)} } else { ${formatted(context, [format, value])} }`;
}

const piping =
  (operand: (context: Context, node: AwkExpr) => Expr, name: string): Builder =>
  (context, value) =>
    pipe(operand(context, value), call(name));

/** Nushell raises an error where awk gives NaN. */
const partial =
  (name: string): Builder =>
  (context, value) => ((context.failsMidway = true), pipe(numberOf(context, value), call(name)));

const bitwise =
  (operator: BinaryOperator): Builder =>
  (context, first, second, ...rest) =>
    [second, ...rest].reduce(
      (all, next) => binary(all, operator, intOf(context, next)),
      intOf(context, first),
    );

const BUILDERS: Readonly<Record<string, Builder>> = {
  length: (context, value) =>
    context.kinds.of(value) & ARRAY
      ? arrayLength(context, arrayName(context, value))
      : nu`${textOf(context, value)} | str length --chars`,
  substr: substring,
  index: positionOf,
  tolower: piping(textOf, "str lowercase"),
  toupper: piping(textOf, "str uppercase"),
  sprintf: (context, ...args) => formatted(context, args),
  gensub: generalSubstitution,
  int: intOf,
  sqrt: partial("math sqrt"),
  log: partial("math ln"),
  exp: piping(numberOf, "math exp"),
  sin: piping(numberOf, "math sin"),
  cos: piping(numberOf, "math cos"),
  atan2: (context, rise, run) => nu`atan2 ${numberOf(context, rise)} ${numberOf(context, run)}`,
  rand: () => nu`random float`,
  systime: () => nu`date now | format date %s | into int`,
  and: bitwise("bit-and"),
  or: bitwise("bit-or"),
  xor: bitwise("bit-xor"),
  lshift: bitwise("bit-shl"),
  rshift: bitwise("bit-shr"),
  "replace-first": (context, text, pattern, replacement) =>
    pipe(textOf(context, text), replacing(context, pattern, replacement, "awk", {})),
  "replace-all": (context, text, pattern, replacement) =>
    pipe(textOf(context, text), replacing(context, pattern, replacement, "awk", { all: true })),
  "count-matches": (context, text, pattern) =>
    nu`${textOf(context, text)} | ${context.unwrap(matchesStage(regexOf(context, pattern)))} | length`,
  "match-text": (context, text, pattern) =>
    nu`${textOf(context, text)} | ${context.unwrap(matchesStage(regexOf(context, pattern)))} | get 0? | default ""`,
  "match-groups": (context, text, pattern) =>
    nu`${textOf(context, text)} | ${context.unwrap(groupsStage(regexOf(context, pattern)))} | get 0? | default {} | values`,
  "match-start": (context, text, pattern) =>
    nu`${textOf(context, text)} | locate ${context.unwrap(regexExpr(regexOf(context, pattern), "extent"))} | get start`,
  "match-length": (context, text, pattern) =>
    nu`${textOf(context, text)} | locate ${context.unwrap(regexExpr(regexOf(context, pattern), "extent"))} | get length`,
  "split-text": (context, text, separator) =>
    pipe(textOf(context, text), splitting(context, separator, true)),
  "split-matches": (context, text, pattern) => matchedFields(context, textOf(context, text), pattern),
  "array-keys": (context, array, order) =>
    arrayKeys(context, arrayName(context, array), context.knownText(order) ?? "of its own"),
  "sorted-keys": (context, array) => arrayKeys(context, arrayName(context, array), "@ind_str_asc"),
  "sorted-values": (context, array) => sortedValues(context, arrayName(context, array)),
  "whole-range": wholeRange,
  "record-fields": (context) => context.variable(FIELDS),
  "environment-value": environmentValue,
  "print-text": printedText,
  "file-lines": fileLines,
  "file-exists": (context, file) => nu`${filePath(context, file)} | path exists`,
  "is-set": (context, value) => binary(toAny(context, compile(context, value)), "!=", NULL),
  "command-lines": commandLines,
  "input-text": (context, line) =>
    compile(context, line.kind === "element" ? { ...line, isSet: true } : line).expr,
  "input-records": (context) => inputRecords(context),
  "input-files": inputFiles,
  "file-records": (context, file) =>
    recordsOf(context, fileAmong(context.invocation.files, textOf(context, file))),
};

/** Stands for a function of the program's until its command has a name. */
export function functionMark(name: string): string {
  return `#function ${name}`;
}

export function compileCall(context: Context, { name, args }: ExprOf<"call">, kinds: number): Operand {
  const own = context.script.functions.find((definition) => definition.name === name);
  if (own) {
    const values = own.parameters.map((parameter, at) =>
      stored(context, parameter, compile(context, args[at] ?? RECORD)),
    );
    return held(context, resultOf(name), call(functionMark(name), ...values), kinds);
  }
  const build = Object.hasOwn(BUILDERS, name) ? BUILDERS[name] : undefined;
  if (!build) return { expr: context.refuse(`the function ${name} is not translated`), kinds };
  if (args.length + 1 < build.length)
    return { expr: context.refuse(`the function ${name} lacks an argument`), kinds };
  return { expr: build(context, ...args), kinds, isBool: kinds === Kind.bit };
}
