/** `<(...)` and `>(...)` where a file name is needed: a temporary file stands in for the pipe. */
import type { Single } from "../../src/engine/argument.js";
import { collect, isolate } from "../../src/engine/commands/isolation.js";
import { type Context, nested, warn } from "../../src/engine/context.js";
import { traced } from "../../src/engine/dispatch.js";
import { type Flow, toStream } from "../../src/engine/flow.js";
import { flowSource, sharedSource } from "../../src/engine/input.js";
import { settle } from "../../src/engine/settle.js";
import { newSink, stdoutOf, withErrorsPiped, withInput, write } from "../../src/engine/streams.js";
import { temporary } from "../../src/engine/temporaries.js";
import type { Value } from "../../src/engine/value.js";
import { processRule } from "../../src/engine/words/rules.js";
import { May } from "../../src/model/traits.js";
import type { Expr, Statement } from "../../src/nu/ast.js";
import { after, bare, closure, declare } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import type { ProcessSubstitution } from "../../src/syntax/bash/ast.js";
import { asCommand } from "../../src/syntax/bash/groups.js";

/** The output of `<(...)`, whose failure is not that of the command which reads it. */
export function processOutput(part: ProcessSubstitution, outer: Context): Flow {
  const context = { ...nested(outer), rule: processRule.id };

  const { body, output, raises } = collect(asCommand(part.body), context, "pipe", false);
  if (output.kind === "line")
    return { ...output, value: { ...output.value, expr: after(body, output.value.expr) } };
  const flow: Flow = {
    ...output,
    expr: traced(after(body, output.expr), context),
    ...(output.kind === "bytes" && output.external ? { external: "ignored" } : {}),
  };
  if (!raises) return flow;
  const quiet = raises.messages.kind === "null";
  if (flow.kind === "bytes") {
    const text = nu`text-of ${quiet && bare("--quiet")} ${closure([], [withErrorsPiped(toStream(flow))])}`;
    return { kind: "bytes", expr: traced(text, context) };
  }
  const expr = quiet
    ? nu`try { ${flow.expr} } catch { [] }`
    : nu`try { ${flow.expr} } catch { report-error; [] }`;
  return { kind: flow.kind, expr: traced(expr, context) };
}

/** A program would be handed the file itself, and could tell: gzip records its time. */
function throughPipe(file: Expr): Flow {
  return { kind: "bytes", expr: nu`open --raw ${file} | collect`, piped: true };
}

export function processSubstitution(
  part: ProcessSubstitution,
  outer: Context,
): Value & Pick<Single, "temporaryFile" | "content" | "spareFile"> {
  const context = { ...outer, rule: processRule.id };
  const file = temporary(context, "file");
  const create: Statement[] = [traced(declare("let", file.name, nu`mktemp --tmpdir`), context)];
  const remove: Statement[] = [nu`rm --permanent ${file}`];
  const value = { expr: file, type: "string", traits: May.holdNonDigit, temporaryFile: true } as const;
  if (part.direction === ">") {
    const stdout = stdoutOf(context);
    if (stdout.kind === "routed" && stdout.into)
      warn(
        context,
        "this process runs after the whole command, and its output is neither piped nor captured",
      );
    const source = sharedSource(flowSource(throughPipe(file)), context.site.opened?.get(part), {
      ...context,
      setup: context.cleanup,
    });
    const inner = { ...nested(context), streams: withInput(context.streams, 0, source) };
    const reader = settle(isolate(asCommand(part.body), inner), inner).body;
    context.setup.push(...create);
    context.cleanup.push(...reader, ...remove);
    return value;
  }
  const flow = processOutput(part, context);
  create.push(...write(flow, { ...newSink("null"), kind: "file", path: file, truncate: false }));
  context.setup.push(...create);
  context.cleanup.push(...remove);
  const spareFile = (): void => {
    for (const [list, added] of [
      [context.setup, create],
      [context.cleanup, remove],
    ] as const)
      list.splice(list.indexOf(added[0] as Statement), added.length);
  };
  return { ...value, content: () => flow, spareFile };
}
