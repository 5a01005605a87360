/** The single tests that `[`, `test` and `[[` share. */
import { single } from "../../src/engine/argument.js";
import { compare } from "../../src/engine/arithmetic/expression.js";
import { type Context, refuse } from "../../src/engine/context.js";
import { hasManyDots, outline, UNKNOWN } from "../../src/engine/paths.js";
import { stderrOf, stdinOf, stdoutOf } from "../../src/engine/streams.js";
import { assume, isIdiomatic } from "../../src/engine/style.js";
import { hoist, isCheap, sharing } from "../../src/engine/temporaries.js";
import { asCertainInt, asPath, asText, type Value, withoutEmptyDefault } from "../../src/engine/value.js";
import { isOn } from "../../src/engine/variables/options.js";
import { isScriptPath } from "../../src/engine/variables/special.js";
import { looksEmpty } from "../../src/engine/words/assumed.js";
import { choicesOf, may, May } from "../../src/model/traits.js";
import type { BinaryOperator, Expr } from "../../src/nu/ast.js";
import { and, bare, binary, bool, concat, not, pipe, stagesOf, str } from "../../src/nu/build.js";
import { printInline } from "../../src/nu/print.js";
import { nu } from "../../src/nu/template.js";
import { isPresent } from "../words/fallback.js";
import { lookUpByName } from "../words/indirect.js";
import { isSystem } from "./system.js";

export const COMPARISONS: Readonly<Record<string, BinaryOperator>> = {
  "-eq": "==",
  "-ne": "!=",
  "-lt": "<",
  "-le": "<=",
  "-gt": ">",
  "-ge": ">=",
};
export const UNARY = /^-[abcdefghknoprstuvwxzGLNORS]$/;
export const BINARY = /^(==?|!=|<|>|-(eq|ne|lt|le|gt|ge|nt|ot|ef))$/;

/** Only the system can tell such things as whether a file may be written, without trying it. */
function byProgram(...words: readonly Expr[]): Expr {
  return nu`(^test ${words} | complete).exit_code == 0`;
}

function shapeOf(value: Value): string {
  return outline(single(value));
}

/** `path type` would follow no link at the end of `link/`, nor see through the one that led to `.`. */
function isPlainName(value: Value): boolean {
  return !may(value, May.startWithTilde | May.holdDots) && /[^./\0]$/.test(shapeOf(value));
}

/** With a final slash, only a folder or a link to one exists. */
function existsAsFolder(value: Value): Expr {
  return nu`${concat([asText(value), shapeOf(value).endsWith("/") ? "" : "/"])} | path exists`;
}

function leadsTo(type: "file" | "dir", path: Expr): Expr {
  return nu`(${path} | path expand | path type) == ${bare(type)}`;
}

/** Nushell's own commands, which expand `~` and fail on a path that goes through a file. */
function plainFileTest(operator: string, value: Value, context: Context): Expr | undefined {
  const path = asText(value);
  if (!isCheap(path) && /^-[ds]$/.test(operator))
    return sharing(
      context,
      path,
      (expr) => plainFileTest(operator, { ...value, expr, type: "string" }, context) as Expr,
    );
  switch (operator) {
    case "-e":
    case "-a":
      return nu`${path} | path exists`;
    case "-f":
      return leadsTo("file", path);
    case "-d":
      // An empty path expands to the current folder.
      if (may(value, May.beEmpty)) return and(binary(path, "!=", str("")), leadsTo("dir", path));
      return shapeOf(value).endsWith(UNKNOWN) ? leadsTo("dir", path) : existsAsFolder(value);
    case "-s":
      return nu`(${path} | path exists) and (ls --directory (${path} | path expand)).0.size > 0b`;
    case "-L":
    case "-h":
      return nu`(${path} | path type) == symlink`;
    default:
      return undefined;
  }
}

function fileTest(operator: string, value: Value, context: Context): Expr {
  const path = asText(value);
  if (isIdiomatic(context) && !choicesOf(value)?.some((text) => hasManyDots(text) || text.startsWith("~"))) {
    const test = plainFileTest(operator, value, context);
    if (test && may(value, May.startWithTilde | May.holdDots)) assume(context, "ordinary-names");
    return test ?? byProgram(bare(operator), path);
  }
  const isOrdinary = !may(value, May.startWithTilde | May.holdDots | May.beEmpty);
  switch (choicesOf(value)?.some(hasManyDots) || shapeOf(value).endsWith("/.") ? undefined : operator) {
    case "-e":
    case "-a":
      return may(value, May.startWithTilde | May.holdDots)
        ? nu`is-present ${path}`
        : nu`${path} | path exists`;
    case "-f":
      return isOrdinary && choicesOf(value)?.every((text) => !text.includes("/"))
        ? leadsTo("file", path)
        : nu`is-file ${path}`;
    case "-d":
      return isOrdinary ? existsAsFolder(value) : nu`is-dir ${path}`;
    case "-s":
      return nu`has-content ${path}`;
    case "-L":
    case "-h":
      return isPlainName(value) ? nu`is-link ${path}` : byProgram(bare(operator), path);
    case "-x":
      return nu`is-executable ${path}`;
    default:
      return byProgram(bare(operator === "-a" ? "-e" : operator), path);
  }
}

function isTerminal(descriptor: string | undefined, context: Context): Expr {
  if (descriptor === undefined)
    return refuse(context, "the descriptor is known only at run time", bool(false));
  const { kind } = { 0: stdinOf(context), 1: stdoutOf(context), 2: stderrOf(context) }[descriptor] ?? {};
  return kind === "stdin" || kind === "stdout" || kind === "stderr"
    ? nu`is-terminal ${bare(`--${kind}`)}`
    : bool(false);
}

export function isNotEmpty(value: Value): Expr {
  if (value.expr.kind === "string") return bool(value.expr.value !== "");
  if (value.expr.kind === "if") {
    // `${name+set}`
    const [then, otherwise] = [value.expr.then, value.expr.otherwise ?? []].map(([only, ...more]) =>
      only?.kind === "string" && more.length === 0 ? only.value : undefined,
    );
    if (then && otherwise === "") return value.expr.condition;
  }
  return nu`${withoutEmptyDefault(asText(value))} | is-not-empty`;
}

export function unaryTest(operator: string, value: Value, context: Context): Expr {
  switch (operator) {
    case "-n":
      return isNotEmpty(value);
    case "-z":
      return not(isNotEmpty(value));
    case "-t":
      return isTerminal(value.known, context);
    case "-o":
      return value.known === undefined
        ? refuse(context, "the option is known only at run time", bool(false))
        : bool(isOn(context, value.known));
    case "-v": {
      const subject = lookUpByName(value, context, "presence");
      return "one" in subject ? isPresent(subject.one, false) : nu`${subject.all.expr} | is-not-empty`;
    }
    case "-R":
      return refuse(context, "the test -R is not translated", bool(false));
    default:
      return fileTest(operator, value, context);
  }
}

/** `${text:0:2}` against two characters. */
function startsWith(expr: Expr, start: string): Expr | undefined {
  const stages = stagesOf(expr);
  const { length } = [...start];
  const cuts = [
    `split chars | first ${length} | str join`,
    `str substring --grapheme-clusters 0..<${length}`,
    `str substring 0..<${start.length}`,
  ];
  const count = [3, 1].find(
    (each) =>
      stages.length > each &&
      cuts.includes(
        stages
          .slice(-each)
          .map((stage) => printInline(stage))
          .join(" | "),
      ),
  );
  return count !== undefined && length > 0
    ? binary(pipe(stages[0] as Expr, ...stages.slice(1, -count)), "starts-with", str(start))
    : undefined;
}

export function isEqual(left: Value, right: Value): Expr {
  // `$BASH_SOURCE` against `$0` asks whether the script is run and not sourced.
  if (isScriptPath(left.expr) && isScriptPath(right.expr)) return bool(true);
  const special =
    right.expr.kind === "string"
      ? (isSystem(left, [{ value: right, quoted: true }]) ?? startsWith(left.expr, right.expr.value))
      : undefined;
  if (special) return special;
  const [typed, other] = left.type === "string" ? [right, left] : [left, right];
  const text = other.expr.kind === "string" ? other.expr.value : undefined;
  if (typed.type === "bool" && (text === "true" || text === "false"))
    return text === "true" ? typed.expr : not(typed.expr);
  const number =
    typed.type === "int" && (other.type === "int" || text !== undefined) ? asCertainInt(other) : undefined;
  if (number) return compare(typed.expr, "==", number);
  if (left.expr.kind === "string" && right.expr.kind === "string")
    return bool(left.expr.value === right.expr.value);
  const plain = (value: Value, against: Value): Expr =>
    may(against, May.beEmpty) ? asText(value) : withoutEmptyDefault(asText(value));
  return binary(plain(left, right), "==", plain(right, left));
}

/** Only an operand that the script itself doubts is checked first. Any other is an error if it is no number. */
function comparePlainly(left: Value, operator: BinaryOperator, right: Value, context: Context): Expr {
  const checks = new Map<string, Expr>();
  const [first, second] = [left, right].map((value) => {
    const certain = asCertainInt(value);
    if (certain) return certain;
    const isDoubted = stderrOf(context).kind === "null" || looksEmpty(value, context);
    const text = isDoubted ? hoist(context, asText(value), "value") : asText(value);
    if (stderrOf(context).kind === "null") checks.set(printInline(text), nu`${text} =~ '^[-+]?\d+$'`);
    else if (isDoubted) checks.set(printInline(text), nu`${withoutEmptyDefault(text)} | is-not-empty`);
    else assume(context, "well-formed-data");
    return nu`${withoutEmptyDefault(text)} | into int`;
  }) as [Expr, Expr];
  const isSame = operator === "==" && checks.size > 0 && printInline(first) === printInline(second);
  return and(...checks.values(), isSame ? bool(true) : compare(first, operator, second));
}

/** `[` takes only decimal integers, and is false for anything else. */
export function compareIntegers(left: Value, operator: BinaryOperator, right: Value, context: Context): Expr {
  const quiet = stderrOf(context).kind === "null" && bare("--quiet");
  if (isIdiomatic(context)) return comparePlainly(left, operator, right, context);
  const operands = [left, right].map((value) => asCertainInt(value));
  const [first, second] = [left, right].map(
    (value, index) => operands[index] ?? nu`${asText(value)} | test-int ${quiet}`,
  ) as [Expr, Expr];
  const isCertain = !operands.includes(undefined);
  if (isCertain || operator !== "!=") return compare(first, operator, second);
  const difference = second.kind === "int" && second.value === 0n ? first : binary(first, "-", second);
  return nu`(${difference} | math abs) > 0`;
}

export function compareFiles(left: Value, operator: string, right: Value, context: Context): Expr {
  if (operator === "-ef" || isIdiomatic(context))
    return byProgram(asText(left), bare(operator), asText(right));
  const [newer, older] = operator === "-nt" ? [left, right] : [right, left];
  return nu`is-newer ${asPath(newer)} ${asPath(older)}`;
}
