/** The narrow view of a command that a tool's rule works with. */
import { type Argument, isSingle, knownText } from "../../src/engine/argument.js";
import { type Context, nested, refuse, report } from "../../src/engine/context.js";
import { isOutputStored } from "../../src/engine/encoding/stored.js";
import type { Flow } from "../../src/engine/flow.js";
import { takeInput } from "../../src/engine/input.js";
import { sealed } from "../../src/engine/polish/guards.js";
import { OWN_COMMAND } from "../../src/engine/polish/usage.js";
import { asCondition, isSuccess, type Outcome, succeeds, SUCCESS } from "../../src/engine/result.js";
import { settle } from "../../src/engine/settle.js";
import { stderrOf, stdoutOf, withInput, write } from "../../src/engine/streams.js";
import { assume, isIdiomatic } from "../../src/engine/style.js";
import { temporary } from "../../src/engine/temporaries.js";
import type { InnerInput, ToolCall } from "../../src/engine/tool.js";
import { asText } from "../../src/engine/value.js";
import { sourceOf } from "../../src/model/outline.js";
import { shows } from "../../src/model/search.js";
import { nu } from "../../src/nu/template.js";
import { runExternal } from "./external.js";
import type { Environment } from "./simple.js";
import { failureMatters, isTested, toleratesFailure } from "./tool-status.js";
import { destinationOf } from "./tool-result.js";
import { runProgram } from "./tool.js";

/** A command that the tool runs, as `xargs` does. */
function runInner(
  words: readonly Argument[],
  context: Context,
  want: Context["want"],
  input?: InnerInput,
): Outcome {
  const [head, ...args] = words;
  // The command may run many times, so it must not be the one that empties an output file.
  stdoutOf(context).uses++;
  stderrOf(context).uses++;
  for (const sink of context.streams.outputs.values()) if (sink.kind === "file") sink.uses++;
  const inner: Context = {
    ...nested(context, want),
    // Its failure is the tool's, which is settled in its own place.
    shell: { ...context.shell, parent: undefined },
    setup: [],
    cleanup: [],
    streams: withInput(context.streams, 0, { kind: input === "empty" ? "null" : "stdin" }),
  };
  const name = knownText(head);
  if (!head || !isSingle(head))
    return refuse(context, "the command that it runs is known only at run time", succeeds());
  const result =
    name === undefined
      ? runExternal(asText(head), args, new Map(), inner)
      : runProgram(name, args, new Map(), inner);
  const fails = !isSuccess(result.status);
  const { body, status } = settle(result, want === "exit" && fails ? { ...inner, want: "test" } : inner);
  const raising =
    want === "exit" && fails
      ? [
          nu`if not ${asCondition({ body, status })} { error make --unspanned ${`${name ?? "the command"} failed`} }`,
        ]
      : body;
  return { body: [...inner.setup, ...raising], status: want === "exit" ? SUCCESS : status };
}

function innerOutput(words: readonly Argument[], context: Context, input?: InnerInput): Flow | undefined {
  const name = knownText(words[0]);
  if (name === undefined) return undefined;
  const streams = withInput(context.streams, 0, { kind: input === "empty" ? "null" : "stdin" });
  const inner: Context = { ...nested(context, "ignore"), setup: [], cleanup: [], streams };
  const { body, output, sink } = runProgram(name, words.slice(1), new Map(), inner);
  const isAlone = body.length + inner.setup.length + inner.cleanup.length === 0;
  return isAlone && output?.kind !== "table" && (!sink || sink === stdoutOf(context)) ? output : undefined;
}

/** `set -e` is off inside `$(...)`, but the assignment around it fails with its last command. */
function failsAssignment(context: Context): boolean {
  const isLast = context.want === "exit" && destinationOf(context) === "capture";
  return isLast && shows(context.program.sources.script, /\b(set|sh) +(-\w+ +)*(-\w*e|-o +errexit)/);
}

export function toolCall(
  name: string,
  args: readonly Argument[],
  environment: Environment,
  read: Set<string>,
  context: Context,
): ToolCall {
  const { program } = context;
  return {
    name,
    args,
    environment(key) {
      const value = environment.get(key);
      read.add(key);
      return value && asText(value);
    },
    source: sourceOf(context, context),
    scriptSets: (key) => program.plan.sets(key),
    quiet: stderrOf(context).kind === "null",
    input: () => takeInput(context),
    destination: destinationOf(context),
    statusObserved: context.want !== "ignore",
    statusTested: isTested(context),
    failureMatters: failureMatters(context) || failsAssignment(context),
    toleratesFailure: toleratesFailure(context),
    storesOutput: isOutputStored(context),
    scriptHolds: (pattern) => shows(context.program.sources.script, pattern),
    outputOf: (words, input) => innerOutput(words, context, input),
    structured: program.options.structured ?? false,
    idiomatic: isIdiomatic(context),
    assume: (assumption) => assume(context, assumption),
    write: (flow, stream) => write(flow, stream === "stderr" ? stderrOf(context) : stdoutOf(context)),
    freshName: (hint) => temporary(context, hint).name,
    define(hint, build) {
      const own = `${OWN_COMMAND}${hint}${OWN_COMMAND}${context.unit.plan.id}@${context.program.needs.definitions++}`;
      context.log.push(...build(own));
      return own;
    },
    run: (words, input) => sealed(runInner(words, context, "exit", input).body),
    attempt: (words, input) => runInner(words, context, "ignore", input).body,
    succeeds: (words, input) => asCondition(runInner(words, context, "test", input)),
    readFile: (path) => program.options.readFile?.(path),
    warn: (message) => report(context, "warning", message),
    note: (message) => report(context, "note", message),
  };
}
