import { Declined } from "../../src/declined.js";
import { bytesFlow, type Flow, linesFlow, toLines, toText } from "../../src/engine/flow.js";
import type { ToolCall, ToolRule } from "../../src/engine/tool.js";
import { pipe, stagesOf } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { exactStages, wholeTextStages, wrapsLines } from "./exact.js";
import { type Invocation, readInvocation } from "./invocation.js";
import { frameOf } from "./rows.js";
import { readSource, type Source, statusOf } from "./source.js";
import { pipelineOf } from "./stages.js";
import { allSteps, joinsLines, type Step } from "./steps.js";

function printsSeveralLines(step: Step): boolean {
  if (!("output" in step) || step.output.kind !== "text") return false;
  return step.output.text.kind !== "string" || step.output.text.value.includes("\n");
}

function byLines(call: ToolCall, { flow }: Source, { steps, spliced }: Invocation): Flow | Declined {
  const leavesRanges = call.idiomatic && call.destination === "terminal" && !call.structured;
  const lines = pipelineOf(toLines(flow), steps, { ...frameOf(call, spliced), leavesRanges });
  if (lines instanceof Declined) return lines;
  if (!joinsLines(steps) && !allSteps(steps).some(printsSeveralLines)) return linesFlow(lines);
  const isReadAsList = call.destination === "pipe" || call.structured;
  return isReadAsList ? linesFlow(nu`${lines} | split row "\n"`) : bytesFlow(nu`${lines} | to text`);
}

function exactly(flow: Flow, { steps, spliced, nullData }: Invocation): Flow | Declined {
  const [text, stages] = [toText(flow), exactStages(steps, { scope: spliced }, nullData)];
  if (stages instanceof Declined) return stages;
  // On a stream, `split row` would first split it into lines.
  const mustCollect = text.kind !== "string" && stages[0]?.kind === "call" && stages[0].name === "split row";
  return bytesFlow(pipe(mustCollect ? nu`${text} | collect` : text, ...stages));
}

function outputOf(call: ToolCall, source: Source, invocation: Invocation): Flow | Declined {
  const { flow, needsBytes } = source;
  if (needsBytes === "certainly") return exactly(flow, invocation);
  // Between a file and its end, the shortest form is also the exact one.
  const isWholeFile = flow.kind === "bytes" && flow.file && call.destination !== "pipe" && !call.structured;
  const prefersBytes =
    needsBytes === "possibly" ||
    (isWholeFile && invocation.files.length > 0 && wholeTextStages(invocation.steps));
  const exact = prefersBytes ? exactly(flow, invocation) : undefined;
  if (!exact || exact instanceof Declined) return byLines(call, source, invocation);
  const isLong = exact.kind === "bytes" && wrapsLines(stagesOf(exact.expr));
  return isLong && call.assume("well-formed-data") ? byLines(call, source, invocation) : exact;
}

export const sedPipeline: ToolRule = {
  id: "sed/pipeline",
  summary: "A sed script becomes a pipeline of `str replace`, `where`, `skip`, `first` and `each`.",
  explanation:
    "`lines` turns the text into a list, and each sed command becomes a stage. `str replace` edits every " +
    "string of a list; `where` is `d`, or `p` under `-n`; `skip`, `first` and `take until` are line numbers " +
    "and `q`. A command that applies to some lines only is an `if` inside `each`. Where that needs a line's " +
    "position, `enumerate` or a small helper first makes rows, whose `index` counts from 0.",
  commands: ["sed", "gsed"],
  translate(call) {
    const invocation = readInvocation(call, ({ inPlace }) => !inPlace);
    if (invocation instanceof Declined) return invocation;
    const source = readSource(call, invocation);
    if (source instanceof Declined) return source;
    const output = outputOf(call, source, invocation);
    if (output instanceof Declined) return output;
    return {
      before: invocation.before,
      output,
      ...statusOf(source),
      ...(invocation.mayReject && { raises: true }),
    };
  },
};
