/**
 * `lines` and `to text` do not give back what they were given: they drop carriage returns, add a last newline and
 * replace what is not UTF-8. So a filter whose output must be right to the byte stays the tool that it is.
 */
import type { Command, ProcessSubstitution, SimpleCommand } from "../../src/bash/ast.js";
import { forEachCommand } from "../../src/bash/walk.js";
import { literalText } from "../../src/bash/words.js";
import type { Context } from "../../src/engine/context.js";
import { hasRule } from "../../src/engine/dispatch.js";
import { BYTE_READERS, needsText } from "../../src/engine/encoding/commands.js";
import type { Flow } from "../../src/engine/flow.js";
import { decline } from "../../src/engine/rule.js";
import { type Sink, stdoutOf } from "../../src/engine/streams.js";
import type { ToolCall, ToolResult, ToolRule } from "../../src/engine/tool.js";
import type { Expr, Statement } from "../../src/nu/ast.js";
import { stagesOf } from "../../src/nu/build.js";
import { visit } from "../../src/nu/walk.js";

const FILTERS =
  /^([ef]?grep|g?sed|[gmn]?awk|sort|uniq|cut|tr|tac|rev|nl|paste|join|comm|shuf|head|tail|cat)$/;
/** What they print is not their input. */
const SUMMARIES = /^(wc|jq|xargs|bc|read|mapfile|readarray)$/;
const FILE_READERS = ["open", "read-files", "read-lines", "read-rest", "file-by-file"];

/** For the sinks of pipes and captures: whether what arrives there is stored. */
const collecting = new WeakMap<Sink, boolean>();

export function collectingSink(into: "capture" | "pipe", isStored: boolean): Sink & { kind: "routed" } {
  const sink = { kind: "routed", stream: "stdout", into, uses: 0 } as const;
  collecting.set(sink, isStored);
  return sink;
}

function isDevice(path: string | undefined): boolean {
  return path?.startsWith("/dev/") ?? false;
}

/** Whether standard output ends up in a file, or in a program that reads bytes. */
export function isOutputStored(context: Context): boolean {
  const sink = stdoutOf(context);
  if (sink.kind === "file") return sink.path.kind !== "string" || !isDevice(sink.path.value);
  if (sink.kind !== "routed" || sink.stream !== "stdout") return false;
  return collecting.get(sink) ?? context.unit.facts.has(`output-stored:${context.unit.id}`);
}

/** A program's name and arguments, each undefined if it is known only at run time. */
type Words = readonly (string | undefined)[];

function wordsOf({ words }: SimpleCommand): Words {
  const texts = words.map(literalText);
  const start = texts.findIndex((text) => !/^(sudo|command|exec|env|nice|-.*)$/.test(text ?? ""));
  return texts.slice(Math.max(start, 0));
}

function readsBytes([program, ...args]: Words): boolean {
  // A program of the user's own may be anything.
  if (program === undefined || program.startsWith(".")) return true;
  const name = program.replace(/.*\//, "");
  const options = args.filter((word) => word?.startsWith("-")).join(" ");
  if (name === "wc") return options === "" || /(^| )-\w*c|--bytes/.test(options);
  if (name === "head" || name === "tail") return /(^| )-c|--bytes/.test(options);
  if (name === "cat") return /(^| )-\w*[Avet]|--show/.test(options);
  if (name === "tee") return args.some((word) => !word?.startsWith("-") && !isDevice(word));
  return BYTE_READERS.has(name);
}

function savesOutput(command: Command): boolean {
  return (
    "redirects" in command &&
    command.redirects.some(
      ({ operator, descriptor = 1, target }) =>
        /^&?>[>|]?$/.test(operator) && descriptor === 1 && !isDevice(literalText(target)),
    )
  );
}

/** Whether a stage, or a command in it or in a function that it calls, needs its input to the byte. */
function needsBytes(stage: Command, context: Context): boolean {
  const pending = new Set([stage]);
  let found = false;
  for (const root of pending) {
    forEachCommand(root, (command) => {
      // Its `read` takes the input, and the commands of its body get none.
      if (command.kind === "while") return false;
      if (command.kind !== "simple" || command.words.length === 0) return true;
      const words = wordsOf(command);
      const definitions = context.program.outline.functions.get(words[0] ?? "");
      for (const { node } of definitions ?? []) pending.add(node.body);
      const saves = FILTERS.test(words[0] ?? "") && savesOutput(command);
      found ||= definitions === undefined && (saves || readsBytes(words));
      return false;
    });
  }
  return found;
}

/** Whether what goes into these stages of a pipeline is stored, or is read as bytes. */
export function storesInput(stages: readonly Command[], context: Context): boolean {
  for (const stage of stages) {
    if (needsBytes(stage, context)) return true;
    if (stage.kind === "simple" && SUMMARIES.test(wordsOf(stage)[0] ?? "")) return false;
    if (savesOutput(stage)) return true;
  }
  return isOutputStored(context);
}

/** Whether a `<(...)` is written to a file for a program, or is read as bytes. */
export function isGivenToProgram({ range }: ProcessSubstitution, context: Context): boolean {
  let words: Words = [];
  forEachCommand(context.fragment.body, (command) => {
    if (command.range.start > range.start || command.range.end < range.end) return false;
    words = command.kind === "simple" ? wordsOf(command) : [];
    return true;
  });
  const [name = ""] = words;
  if (words.length === 0 || context.program.outline.functions.has(name)) return false;
  return readsBytes(words) || !hasRule(context, name);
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

function makesText(name: string): boolean {
  // Joining alone, as when `head` takes its lines from a shared input, changes nothing.
  return name === "lines" || name === "read-lines" || (needsText(name) && name !== "str join");
}

/** Applies a tool's rule, and declines if that would store text from outside in another form than it came in. */
export function translateExactly(rule: ToolRule, call: ToolCall, context: Context): ToolResult {
  if (!FILTERS.test(call.name) || !isOutputStored(context)) return rule.translate(call);
  let input: Flow | undefined;
  const result = rule.translate({ ...call, input: () => (input = call.input()) });
  if (altersForeignText(result, input))
    decline(
      "its output is stored or read as bytes, and Nushell's text commands change line ends and bytes that are not UTF-8",
    );
  return result;
}
