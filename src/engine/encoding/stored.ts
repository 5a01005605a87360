/**
 * `lines` and `to text` do not give back what they were given: they drop carriage returns, add a last newline and
 * replace what is not UTF-8. So a filter whose output must be right to the byte stays the tool that it is.
 */
import { Declined } from "../../declined.js";
import { FILTERS, isDevice } from "../../model/stored.js";
import type { Expr, Statement } from "../../nu/ast.js";
import { stagesOf } from "../../nu/build.js";
import { visit } from "../../nu/walk.js";
import type { Context } from "../context.js";
import type { Flow } from "../flow.js";
import { type Sink, stdoutOf } from "../streams.js";
import { assume } from "../style.js";
import type { ToolCall, ToolResult, ToolRule } from "../tool.js";
import { needsText, printsBinary, wordsOf } from "./commands.js";

const FILE_READERS = ["open", "read-files", "read-lines", "read-rest", "file-by-file"];

/** For the sinks of pipes and captures: whether what arrives there is stored. */
const collecting = new WeakMap<Sink, boolean>();

export function collectingSink(into: "capture" | "pipe", isStored: boolean): Sink & { kind: "routed" } {
  const sink = { kind: "routed", stream: "stdout", into, uses: 0 } as const;
  collecting.set(sink, isStored);
  return sink;
}

/** Whether standard output ends up in a file, or in a program that reads bytes. */
export function isOutputStored(context: Context): boolean {
  const sink = stdoutOf(context);
  if (sink.kind === "file") return sink.path.kind !== "string" || !isDevice(sink.path.value);
  if (sink.kind !== "routed" || sink.stream !== "stdout") return false;
  return collecting.get(sink) ?? context.unit.plan.isStored;
}

/** Searches all but strings and `skipped`. */
function holds(
  code: readonly Statement[],
  test: (node: Statement) => boolean,
  skipped: readonly Expr[] = [],
): boolean {
  let found = false;
  visit(code, (node) => {
    if (node.kind === "interpolation" || skipped.some((each) => each === node)) return false;
    return !(found ||= test(node));
  });
  return found;
}

function opensFile(node: Statement): boolean {
  return node.kind === "call" && FILE_READERS.includes(node.name);
}

/** Whether the bytes come from outside. The script's own text is UTF-8, and its rules see how it ends. */
function isForeign(input: Flow): boolean {
  if (input.kind !== "bytes") return false;
  if (input.external || input.expr.kind === "variable") return true;
  return holds([input.expr], (node) => node.kind === "external" || opensFile(node));
}

function altersForeignText({ before = [], output }: ToolResult, input: Flow | undefined): boolean {
  if (output?.kind === "line" && output.value.type === "int") return false;
  const code = [...before, ...(output ? [output.kind === "line" ? output.value.expr : output.expr] : [])];
  const given = input && input.kind !== "line" ? stagesOf(input.expr) : [];
  const isRead = (input !== undefined && isForeign(input)) || holds(code, opensFile, given);
  return isRead && holds(code, (node) => node.kind === "call" && makesText(node.name), given);
}

function isBinary(input: Flow | undefined): boolean {
  return (
    input?.kind === "bytes" &&
    holds([input.expr], (node) => node.kind === "external" && printsBinary(wordsOf(node)))
  );
}

function makesText(name: string): boolean {
  // Joining alone, as when `head` takes its lines from a shared input, changes nothing.
  return name === "lines" || name === "read-lines" || (needsText(name) && name !== "str join");
}

/** Applies a tool's rule, and declines if that would store text from outside in another form than it came in. */
export function translateExactly(rule: ToolRule, call: ToolCall, context: Context): ToolResult | Declined {
  if (!FILTERS.test(call.name) || !isOutputStored(context)) return rule.translate(call);
  let input: Flow | undefined;
  const result = rule.translate({ ...call, input: () => (input = call.input()) });
  if (result instanceof Declined) return result;
  if (altersForeignText(result, input) && (isBinary(input) || !assume(context, "well-formed-data")))
    return new Declined(
      "its output is stored or read as bytes, and Nushell's text commands change line ends and bytes that are not UTF-8",
    );
  return result;
}
