/** What awk prints. Until the program's form is settled, each print is a mark: a call that no command has. */
import type { Block, Expr, Statement } from "../../../src/nu/ast.js";
import { assign, call, concat, str } from "../../../src/nu/build.js";
import { nu, nuBlock } from "../../../src/nu/template.js";
import type { Expr as AwkExpr } from "../../../src/syntax/awk/ast.js";
import { argumentsOf, concat as joined, partsOf, string } from "../../../src/syntax/awk/build.js";
import { INTEGER, only } from "../../../src/syntax/awk/kinds.js";
import type { StepOf } from "../../../src/syntax/awk/steps.js";
import { subexpressions } from "../../../src/syntax/awk/walk.js";
import { type Context, OPEN_FILES } from "./context.js";
import { joinedText, numberOf, textOf } from "./expressions.js";
import { formatted } from "./format.js";

/**
 * - `line`, `int`: one line, given without its newline
 * - `passage`: the same, but it may hold further newlines
 * - `text`: exactly this text
 * - `lines`: a list of lines
 */
const SHAPES = ["line", "int", "passage", "text", "lines"] as const;

export interface Printed {
  readonly shape: (typeof SHAPES)[number];
  readonly expr: Expr;
  readonly stream?: "stderr" | undefined;
}

export function printMark({ shape, expr, stream }: Printed): Expr {
  return call(`#print ${shape} ${stream ?? ""}`, expr);
}

export function printedBy(node: Statement | undefined): Printed | undefined {
  const [mark, name, stream] = node?.kind === "call" ? node.name.split(" ") : [];
  const shape = mark === "#print" ? SHAPES.find((each) => each === name) : undefined;
  const [expr] = node?.kind === "call" ? node.args : [];
  return shape && expr && { shape, expr, stream: stream ? "stderr" : undefined };
}

const RUN_MARK = "#run";

/** Runs a program, which may print too. */
export function runMark(words: readonly string[]): Expr {
  return call(RUN_MARK, ...words.map(str));
}

export function runBy(node: Statement): string[] | undefined {
  const isRun = node.kind === "call" && node.name === RUN_MARK;
  return isRun ? node.args.flatMap((word) => (word.kind === "string" ? word.value : [])) : undefined;
}

/** The exact text of one print. */
export function exactText({ shape, expr }: Printed): Expr {
  return shape === "text" ? expr : concat([expr, "\n"]);
}

function printed(context: Context, text: AwkExpr): Printed {
  const [format, ...args] = argumentsOf(text, "sprintf");
  const parts = partsOf(format ? string(context.knownText(format) ?? "") : text);
  const last = parts.at(-1);
  const endsLine = last?.kind === "string" && last.value.endsWith("\n");
  if (!endsLine) return { shape: "text", expr: textOf(context, text) };
  const content = partsOf(joined([...parts.slice(0, -1), string(last.value.slice(0, -1))]));
  const hasNewlines =
    context.holdsNewlines ||
    [...content, ...args].flatMap((part) => subexpressions(part)).some((node) => context.bringsNewline(node));
  const shape = hasNewlines ? "passage" : "line";
  if (format) return { shape, expr: formatted(context, [format, ...args], 1) };
  const [first] = content;
  if (first && content.length === 1 && only(context.kinds.of(first), INTEGER))
    return { shape: "int", expr: numberOf(context, first) };
  return { shape, expr: joinedText(context, content) };
}

/** `save` and `path exists` would expand a `~`, and read `..` as mere text. */
export function filePath(context: Context, target: AwkExpr): Expr {
  const [known, text] = [context.knownText(target), textOf(context, target)];
  const isOrdinary = known === undefined ? context.call.assume("ordinary-names") : !/^~|\.\./.test(known);
  return isOrdinary ? text : call("exact-path", text);
}

export function compileOutput(context: Context, { text, redirect }: StepOf<"output">): Block {
  const content = printed(context, text);
  const target = redirect ? context.knownText(redirect.target) : "-";
  if (redirect?.operator === "|" && !/^cat +1?>&2$/.test(target ?? ""))
    context.refuse("it pipes its output to a shell command");
  if (redirect?.operator === "|" || target === "/dev/stderr")
    return [printMark({ ...content, stream: "stderr" })];
  if (!redirect || target === "-" || target === "/dev/stdout") return [printMark(content)];
  if (target?.startsWith("/dev/") && target !== "/dev/null") context.refuse("it writes to a device");
  context.failsMidway = true;
  const [path, open] = [context.variable("#target"), context.variable(OPEN_FILES)];
  const emptying = nu`if ${path} not-in ${open} { "" | save --force ${path}; ${open} = ${open} | append ${path} }`;
  return nuBlock`
    ${assign(path, filePath(context, redirect.target))}
    ${redirect.operator === ">" && emptying}
    ${exactText(content)} | save --append ${path}`;
}
