/** awk's input: its operands, split into records as RS says. */
import { Declined } from "../../src/declined.js";
import { type Argument, asList, isSingle } from "../../src/engine/argument.js";
import { type Flow, toLines, toText } from "../../src/engine/flow.js";
import { fileAmong, isStandardInput, mayVanish, readOperand } from "../../src/engine/operands.js";
import { regexFor, splitAtEnds } from "../../src/engine/patterns/where.js";
import type { Expr, Statement } from "../../src/nu/ast.js";
import { nu } from "../../src/nu/template.js";
import { contains } from "../../src/nu/walk.js";
import { readsIn, wholeScript } from "../../src/syntax/awk/steps.js";
import { CARRIAGE_RETURN, type Context } from "./compile/context.js";
import { textOf } from "./compile/expressions.js";
import { separatorArguments } from "./compile/patterns.js";

function holdsCarriageReturn(node: Statement): boolean {
  if (node.kind === "string") return node.value.includes("\r");
  return (
    node.kind === "interpolation" &&
    node.parts.some((part) => typeof part === "string" && part.includes("\r"))
  );
}

/** `lines` drops a carriage return, which is wrong where the script itself deals with one. */
function keepsCarriageReturns(context: Context, flow: Flow): boolean {
  if (flow.kind === "lines") return false;
  const texts = [...readsIn(wholeScript(context.script)), context.settings.valueOf("FS")];
  return (
    context.invocation.inPlace !== undefined ||
    texts.some((node) => node.kind === "string" && CARRIAGE_RETURN.test(node.value)) ||
    (flow.kind === "bytes" && contains(flow.expr, holdsCarriageReturn))
  );
}

/** A regex for the separator at the end of the text, given the arguments of `split row`. */
function endingOf(args: readonly Expr[]): string | undefined {
  const separator = args.at(-1);
  if (separator?.kind !== "string") return undefined;
  if (args.length === 1) return regexFor(separator.value, false, true);
  return separator.value.includes("|") ? `(?:${separator.value})$` : `${separator.value}$`;
}

export function recordsOf(context: Context, flow: Flow): Expr {
  const separator = context.settings.valueOf("RS");
  const text = context.knownText(separator);
  if (text === undefined) return context.refuse("RS is known only at run time");
  if (text === "\n" && !keepsCarriageReturns(context, flow)) return toLines(flow);
  if (text === "")
    return context.assumesRows()
      ? nu`${toText(flow)} | str trim --char "\n" | split row --regex '\n{2,}'`
      : nu`${toText(flow)} | paragraphs`;
  if (/\^|\$/.test(text.replace(/\[\^|\\./g, "")) && text.length > 1) context.refuse("RS has an anchor");
  const args =
    Array.from(text).length === 1 ? [textOf(context, separator)] : separatorArguments(context, separator);
  const ending = endingOf(args);
  return ending && context.call.assume("well-formed-data")
    ? splitAtEnds(toText(flow), ending, args)
    : nu`${toText(flow)} | awk-records ${args}`;
}

export function operandRecords(context: Context, operand: Argument | undefined): Expr {
  const input = readOperand(context.call, operand);
  if (input instanceof Declined) return context.unwrap(input);
  const { flow, raises } = input;
  context.raises ||= raises;
  return context.input(recordsOf(context, flow));
}

/** The list of files, for a program that tells them apart. */
export function inputFiles(context: Context): Expr {
  const { files } = context.invocation;
  if (files.length === 0 || files.some(isStandardInput) || mayVanish(files))
    context.refuse("it tells its files apart, and one of them could be standard input");
  context.failsMidway = true;
  return asList(files);
}

export function hasOneInput(files: readonly Argument[]): boolean {
  return files.length <= 1 && files.every(isSingle);
}

/** The records of all operands. As in awk, a file that cannot be read ends it all. */
export function inputRecords(context: Context): Expr {
  const { files } = context.invocation;
  if (hasOneInput(files)) return operandRecords(context, files[0]);
  context.failsMidway = true;
  if (files.filter(isStandardInput).length > 1) context.refuse("it reads standard input twice");
  const fromFiles = (some: readonly Argument[]): Expr =>
    nu`${asList(some)} | each --flatten {|${context.variable("#path")}| ${recordsOf(context, fileAmong(some, context.variable("#path")))} }`;
  const fromInput = (): Expr => recordsOf(context, context.call.input());
  if (mayVanish(files))
    return context.input(
      nu`if (${asList(files)} | is-empty) { ${fromInput()} } else { ${fromFiles(files)} }`,
    );
  const at = files.findIndex(isStandardInput);
  if (at < 0) return context.input(fromFiles(files));
  const [before, after] = [files.slice(0, at), files.slice(at + 1)].map((some) =>
    some.length > 0 ? [fromFiles(some)] : [],
  );
  return context.input(
    [...(before ?? []), fromInput(), ...(after ?? [])].reduce((all, part) => nu`${all} | append ${part}`),
  );
}
