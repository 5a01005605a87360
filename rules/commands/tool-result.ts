/** Fits what a tool's rule gives to the place of its command. */
import type { Context } from "../../src/engine/context.js";
import { isOutputStored } from "../../src/engine/encoding/stored.js";
import { bytesFlow, mapFlow, toStream } from "../../src/engine/flow.js";
import { isIdiomatic } from "../../src/engine/style.js";
import { after } from "../../src/nu/build.js";
import { codeStatus, type Result, SUCCESS, testStatus } from "../../src/engine/result.js";
import { newSink, stderrOf, stdoutOf } from "../../src/engine/streams.js";
import type { ToolCall, ToolResult } from "../../src/engine/tool.js";

export function destinationOf(context: Context): ToolCall["destination"] {
  const sink = stdoutOf(context);
  if (sink.kind === "routed") return sink.into ?? "pipe";
  if (sink.kind === "file") return "file";
  return sink.kind === "null" ? "nowhere" : "terminal";
}

export function asResult(
  { before = [], output, raises, errorStatus, quiet, status }: ToolResult,
  context: Context,
): Result {
  const shown =
    context.program.options.structured &&
    destinationOf(context) === "terminal" &&
    output !== undefined &&
    (output.kind === "lines" || output.kind === "table");
  const raising = raises
    ? { messages: quiet ? newSink("null") : stderrOf(context), status: errorStatus }
    : undefined;
  if (shown)
    return {
      body: before,
      output: { kind: "table", expr: output.expr },
      raises: raising,
      status: context.want === "test" || context.want === "code" ? statusOf(status, context) : SUCCESS,
    };
  // A later stage creates its file before its input is read, so all that can fail must be a part of that input.
  const isFolded =
    raises &&
    status === undefined &&
    destinationOf(context) === "pipe" &&
    isOutputStored(context) &&
    !isIdiomatic(context);
  if (
    isFolded &&
    output &&
    output.kind !== "table" &&
    before.length > 0 &&
    before.every(({ kind }) => kind === "declare")
  )
    return {
      body: [],
      output: mapFlow(output.kind === "line" ? bytesFlow(toStream(output)) : output, (expr) =>
        after(before, expr),
      ),
      raises: raising,
      status: SUCCESS,
    };
  // A status that nobody asked for may repeat the output's own pipeline, with the programs in it.
  const isDropped = output !== undefined && context.want === "ignore";
  return { body: before, output, raises: raising, status: isDropped ? SUCCESS : statusOf(status, context) };
}

function statusOf(status: ToolResult["status"], context: Context): Result["status"] {
  if (status === undefined) return SUCCESS;
  if (status === "found") return { kind: "found" };
  if ("code" in status) return codeStatus(status.code);
  return status.exactCode && context.want !== "test" ? codeStatus(status.exactCode) : testStatus(status.test);
}
