/** Prints commands and pipelines. */
import type { Expr, NodeOf } from "../ast.js";
import { isKeyword } from "../names.js";
import { printTrailingComment } from "./comments.js";
import { type Place, printExpression } from "./expressions.js";
import {
  type Context,
  type Doc,
  fill,
  group,
  ifBreak,
  indent,
  indentIfBreak,
  join,
  line,
  parenthesizedIfBroken,
  softline,
  spaced,
  willBreak,
} from "./layout.js";
import { contains } from "../walk.js";
import { isBareWord, quote } from "./quote.js";
import { printClosure } from "./statements.js";
import { isNegative, parenthesize, printValue } from "./values.js";

type Command = NodeOf<"call" | "external" | "redirected">;

/** With fewer words than this, a command gains nothing from several lines. */
const WORDS_TO_WRAP = 7;

const FLAG = /^--?[A-Za-z][\w-]*$/;

export function printCommand(node: Command, context: Context, place: Place): Doc {
  const words = printWords(node, context);
  const wraps =
    words.length >= WORDS_TO_WRAP &&
    !breaksInside(node) &&
    !argumentsOf(node).some((argument) => contains(argument, ({ kind }) => kind === "closure")) &&
    !isScoped(node) &&
    !errorPipe(node) &&
    !willBreak(words);
  if (!wraps) return spaced(words);
  const filled = indent(fill(join(line, keepFlagsWithValues(words, argumentsOf(node)))));
  return place === "parentheses" ? filled : parenthesizedIfBroken(filled);
}

/** In parentheses, what `use` and its like define would be lost. */
function isScoped(node: Command): boolean {
  return node.kind === "call" && isKeyword(node.name.replace(/ .*/, ""));
}

function argumentsOf(node: Expr): readonly Expr[] {
  if (node.kind === "redirected") return argumentsOf(node.command);
  return node.kind === "call" || node.kind === "external" ? node.args : [];
}

function errorPipe(node: Expr | undefined): string | undefined {
  return node?.kind === "redirected" ? node.pipe : undefined;
}

/** True when an argument has brackets of its own to break at. */
function breaksInside(node: Expr): boolean {
  return argumentsOf(node).some(({ kind }) => ["closure", "list", "record", "rowCondition"].includes(kind));
}

function isFlag(node: Expr | undefined): boolean {
  if (node?.kind === "bare") return FLAG.test(node.text);
  return node?.kind === "string" && FLAG.test(node.value);
}

function keepFlagsWithValues(words: readonly Doc[], args: readonly Expr[]): Doc[] {
  const chunks: Doc[] = [];
  words.forEach((word, index) => {
    const isValue = index <= args.length && isFlag(args[index - 2]) && !isFlag(args[index - 1]);
    chunks.push(isValue ? [chunks.pop() ?? "", " ", word] : word);
  });
  return chunks;
}

/** The command's name, then one word for each argument and each redirection. */
function printWords(node: Command, context: Context): Doc[] {
  if (node.kind === "call") {
    // `exec` reads its arguments as a program does, once the program is named.
    const isProgram = node.name === "exec" && node.args[0]?.kind === "string" && !isFlag(node.args[0]);
    const print = (arg: Expr): Doc =>
      isProgram && arg.kind === "string" && !/^-(h|-help)/.test(arg.value)
        ? printExternalWord(arg, context)
        : printArgument(arg, context);
    return [node.name, ...node.args.map(print)];
  }
  if (node.kind === "external") {
    const args = node.args.map((arg) => printExternalWord(arg, context));
    const caret = node.isBare ? "" : "^";
    const settings = (node.environment ?? []).map(({ name, value }) => [
      name,
      "=",
      printExternalWord(value, context),
      " ",
    ]);
    return [[settings, node.via ? `${node.via} ` : caret, printExternalName(node.command, context)], ...args];
  }
  const { command, redirections } = node;
  const isCommand = command.kind === "call" || command.kind === "external" || command.kind === "redirected";
  return [
    ...(isCommand
      ? context.tracer.markAll(command, printWords(command, context))
      : [printValue(command, context)]),
    ...redirections.map(({ operator, target }) => [
      operator,
      " ",
      printExternalWord(target, context, /^\/dev\/\w+$/),
    ]),
  ];
}

export function printArgument(node: Expr, context: Context): Doc {
  if (node.kind === "closure") return context.tracer.mark(node, printClosure(node, context, "{"));
  if (node.kind === "rowCondition") return printExpression(node, context, "inline");
  // It would be read as a flag.
  return isNegative(node) ? parenthesize(node, context) : printValue(node, context);
}

function printExternalName(node: Expr, context: Context): Doc {
  if (node.kind === "string") return printExternalWord(node, context, /^[^:,=]*$/);
  const isDirect = ["bare", "variable", "member", "interpolation"].includes(node.kind);
  return isDirect ? printValue(node, context) : parenthesize(node, context);
}

/** A string that is safe, and that `mayBeBare` matches, goes without quotes. */
function printExternalWord(node: Expr, context: Context, mayBeBare = /^/): Doc {
  if (node.kind === "null" || node.kind === "range") return parenthesize(node, context);
  if (node.kind !== "string" || node.style === "lines") return printValue(node, context);
  const isBare = isBareWord(node.value) && mayBeBare.test(node.value);
  return context.tracer.mark(node, isBare ? node.value : quote(node.value, node.style, context.quotes));
}

export function printPipeline({ stages }: NodeOf<"pipeline">, context: Context, place: Place): Doc {
  const printed = stages.map((stage, index) => [
    printStage(stage, context, index === 0),
    printTrailingComment(stage, errorPipe(stage) ? { ...context, oneLine: true } : context),
  ]);
  const last = printed.pop() ?? "";
  const head = printed.map((stage, index) => {
    // Nushell accepts no line break on either side of these pipes.
    const pipe = errorPipe(stages[index]);
    return [stage, pipe ? ` ${pipe} ` : [line, "| "]];
  });
  const hugsLast = willBreak(last) || (stages.length === 2 && stages.slice(1).some(breaksInside));
  if (!hugsLast) return place === "inline" ? parenthesizedIfBroken([head, last]) : group([head, last]);
  if (place !== "inline") return [group(head), last];
  const groupId = Symbol("pipeline");
  return [
    group([ifBreak("("), indent([softline, head])], { id: groupId }),
    indentIfBreak(last, { groupId }),
    ifBreak([softline, ")"], "", { groupId }),
  ];
}

function printStage(node: Expr, context: Context, isFirst: boolean): Doc {
  const isControl = node.kind === "if" || node.kind === "match";
  const isOperation = node.kind === "binary" || node.kind === "not";
  const needsParentheses = node.kind === "pipeline" || (isFirst && (isControl || isOperation));
  return needsParentheses ? parenthesize(node, context) : printExpression(node, context, "inline");
}
