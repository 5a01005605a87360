/** `exec`: with a command it ends the script, and without one it redirects the rest. */
import { Declined } from "../../src/declined.js";
import { asItems, asList, isSingle, knownText } from "../../src/engine/argument.js";
import { type Context, nested, report, warn } from "../../src/engine/context.js";
import { exitIsCaught, exitShell, noteExit } from "../../src/engine/exits.js";
import type { BuiltinCall, BuiltinRule } from "../../src/engine/program.js";
import { asCode, type Continuation, type Result, succeeds } from "../../src/engine/result.js";
import { settle } from "../../src/engine/settle.js";
import {
  NULL_DEVICE,
  type Sink,
  stderrOf,
  stdinOf,
  stdoutOf,
  type Streams,
  withOutput,
} from "../../src/engine/streams.js";
import { expandWords } from "../../src/engine/words/expand.js";
import { execWords } from "../../src/model/builtins/index.js";
import { lastingExecs } from "../../src/model/conditional-exec.js";
import { lateDescriptors, outputsSetBy } from "../../src/model/descriptors.js";
import { sourceOf } from "../../src/model/outline.js";
import { isWellKnown } from "../../src/model/programs.js";
import type { Block, Expr, Statement } from "../../src/nu/ast.js";
import { assign, str } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import type { Command, Word } from "../../src/syntax/bash/ast.js";
import { literalText } from "../../src/syntax/bash/words.js";
import { invokeWords } from "../commands/simple.js";
import { lateSink } from "../streams/descriptors.js";
import { releases } from "../streams/locks.js";
import { applyRedirects, openFiles } from "../streams/redirects.js";

function pathOf(sink: Sink, context: Context): Expr {
  sink.uses++;
  if (sink.kind === "file") return sink.path;
  if (sink.kind === "null") return NULL_DEVICE;
  if ((sink.kind === "routed" ? sink.stream : sink.kind) === "stderr")
    warn(
      context,
      "this descriptor is written to by name, so under `script 2> log` its output can be overwritten; start the script with `2>> log`",
    );
  if (sink.kind !== "routed") return str(`/dev/${sink.kind}`);
  sink.isWrittenByName = true;
  return sink.stream === "stdout" ? nu`output-file` : str("/dev/stderr");
}

/** Stores where the descriptors lead that are used beyond the block of the `exec`. */
function storeLate(node: Command, opened: Streams, context: Context): { body: Block; streams: Streams } {
  const body: Statement[] = [];
  let streams = opened;
  for (const descriptor of outputsSetBy(node)) {
    const sink = opened.outputs.get(descriptor);
    if (!sink || !lateDescriptors(context.fragment).has(descriptor)) continue;
    const late = lateSink(descriptor);
    body.push(assign(late.path, pathOf(sink, context)));
    streams = withOutput(streams, descriptor, late);
  }
  return { body, streams };
}

function redirectRest({ node }: BuiltinCall, outer: Context): Result | Declined {
  const cleanup: Statement[] = [];
  const context = { ...outer, cleanup };
  const redirected = applyRedirects(node, context, true);
  if (redirected instanceof Declined) return redirected;
  const changesStandard =
    [1, 2].some((each) => redirected.streams.outputs.get(each) !== outer.streams.outputs.get(each)) ||
    redirected.streams.inputs.get(0) !== outer.streams.inputs.get(0);
  if (changesStandard && !outer.site.isOutermost && !lastingExecs.has(node.redirects))
    warn(
      context,
      "this redirection holds only to the end of its block, where bash keeps it after that; move the `exec` to the top level",
    );
  const late = storeLate(node, redirected.streams, context);
  const rest: Continuation = (inner, translateRest) => {
    const { body, status } = translateRest({ ...inner, streams: late.streams });
    return {
      body:
        cleanup.length > 0
          ? [{ kind: "try", body, finally: { kind: "closure", parameters: [], body: cleanup } }]
          : body,
      status,
    };
  };
  return { ...succeeds([...releases(node, outer), ...openFiles(redirected, context), ...late.body]), rest };
}

/** Nushell's `exec` takes no redirections, and knows nothing of subshells or of the script's neighbours. */
function canReplaceProcess([first]: readonly Word[], { node }: BuiltinCall, context: Context): boolean {
  const { options, rules } = context.program;
  const name = first ? sourceOf(context, first) : "";
  const isProgram =
    name === '"$@"' || (/^\w[\w-]*$/.test(name) && !rules.tools.some((rule) => rule.commands.includes(name)));
  const streams = [stdinOf(context), stdoutOf(context), stderrOf(context)].map(({ kind }) => kind);
  const isAlone =
    !options.module && !options.convertedName && !context.shell.parent && !exitIsCaught(context);
  return isProgram && isAlone && node.assignments.length === 0 && streams.join() === "stdin,stdout,stderr";
}

/** The program takes over the process, so that signals reach it, as a container's entry point needs. */
function replaceProcess(words: readonly Word[], context: Context): Result {
  const args = expandWords(words, context);
  const name = knownText(args[0]);
  if (name !== undefined && !isWellKnown(name)) context.program.needs.unknownProgram = true;
  const command = nu`exec ${asItems(args)}`;
  if (!args.some((argument) => isSingle(argument) || argument.nonEmpty))
    return succeeds([nu`if (${asList(args)} | is-not-empty) { ${command} }`]);
  noteExit(context);
  return succeeds([command]);
}

export const execRule: BuiltinRule = {
  id: "builtin/exec",
  summary: "`exec` stays `exec`, or redirects the commands that follow",
  explanation:
    "Nushell cannot reopen its own standard streams, so after `exec >log` each later command writes to the file by itself. `exec program` replaces the process as in bash; with redirections, the program is run and the script ends with its status.",
  commands: ["exec"],
  translate(call, context) {
    const words = execWords(call.words);
    if (words.length === 0) return redirectRest(call, context);

    if (literalText(call.words[0] as Word) === "-a")
      report(context, "note", "Nushell cannot give a program another name, so `-a` is dropped");
    const invocation = { prefix: call.node.assignments, node: call.node, skipFunctions: true };
    if (context.site.form === "finalExit") return invokeWords(words, invocation, context);
    if (canReplaceProcess(words, call, context)) return replaceProcess(words, context);
    if (context.shell.use.traps > 0)
      warn(
        context,
        "the exit trap runs after this program, where bash drops it; remove the trap with `trap - EXIT` first",
      );
    // The caller of a function could catch an error.
    const inner: Context = nested(context, context.unit.plan.variant ? "code" : "exit");
    const result = invokeWords(words, invocation, inner);
    if (result instanceof Declined) return result;
    const { body, status } = settle(result, inner);
    return succeeds([...body, ...exitShell(context, asCode(status))]);
  },
};
