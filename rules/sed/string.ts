import { Declined } from "../../src/declined.js";
import { bytesFlow, type Flow, lineFlow, linesFlow, singleLine } from "../../src/engine/flow.js";
import type { ToolCall, ToolResult, ToolRule } from "../../src/engine/tool.js";
import { asText, textValue, type Value } from "../../src/engine/value.js";
import { ANY_LINE, ANY_TEXT, May } from "../../src/model/traits.js";
import type { Expr } from "../../src/nu/ast.js";
import { bool, int, pipe } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { ownName } from "../grep/names.js";
import type { Place } from "./conditions.js";
import { plainEdits, wholeTextStages } from "./exact.js";
import { type Invocation, readInvocation } from "./invocation.js";
import { codeOf, isOneString, leavesOf, listOf, outcomeOf } from "./outcomes.js";
import { frameOf } from "./rows.js";
import { pipelineOf } from "./stages.js";
import { hasOutput, joinsLines, type Step } from "./steps.js";

const SEVERAL_LINES = ANY_TEXT | May.endInNewline;

function flowOf(result: Expr, isOneString: boolean, steps: readonly Step[]): Flow {
  const holdsNewlines = joinsLines(steps) || hasOutput(steps, "text");
  if (isOneString) return lineFlow(textValue(result, holdsNewlines ? SEVERAL_LINES : ANY_LINE));
  return holdsNewlines ? bytesFlow(nu`${result} | to text`) : linesFlow(result);
}

function onOneLine(
  value: Value,
  { steps, before, mayReject }: Invocation,
  call: ToolCall,
): ToolResult | Declined {
  const place: Place = { line: asText(value), counter: { expr: int(1), start: 1 }, last: bool(true) };
  const outcome = outcomeOf(steps, place, () => ownName(call, "text"));
  if (outcome instanceof Declined) return outcome;
  const isOne = leavesOf(outcome).every(isOneString);
  const body = codeOf(outcome, (items) => (isOne ? items.map(({ expr }) => expr) : [listOf(items)]));
  const output = flowOf(nu`${body.slice(-1)}`, isOne, steps);
  return { before: [...before, ...body.slice(0, -1)], output, raises: mayReject };
}

/** A value that may hold several lines stays one value under a script that only edits. */
function onEachLine(value: Value, { steps, spliced }: Invocation, call: ToolCall): Flow | Declined {
  const whole = wholeTextStages(steps);
  if (!plainEdits(steps) || (call.destination === "pipe" && !whole)) return new Declined("");
  if (whole) return lineFlow(textValue(pipe(asText(value), ...whole), SEVERAL_LINES));
  const lines = pipelineOf(nu`${asText(value)} | split row "\n"`, steps, frameOf(call, spliced));
  return lines instanceof Declined ? lines : lineFlow(textValue(nu`${lines} | str join "\n"`, SEVERAL_LINES));
}

export const sedString: ToolRule = {
  id: "sed/string",
  summary: '`echo "$x" | sed ...` becomes `str replace` on the value.',
  explanation:
    "Nushell's string commands work on a value, so nothing has to be printed and read back. `str replace` " +
    "takes plain text unless it is given `--regex`, and `--all` is sed's `g`. Its regexes are like those of " +
    "`sed -E`, and its replacement says `$1` for `\\1` and `$0` for `&`. sed works line by line, so a value " +
    "that may hold several lines is split first wherever that matters.",
  commands: ["sed", "gsed"],
  translate(call) {
    const invocation = readInvocation(
      call,
      ({ files, inPlace, nullData }) =>
        files.length === 0 && !inPlace && !nullData && call.input().kind === "line",
    );
    if (invocation instanceof Declined) return invocation;
    const input = call.input();
    if (input.kind !== "line") return new Declined("");
    if (singleLine(input)) return onOneLine(input.value, invocation, call);
    const output = onEachLine(input.value, invocation, call);
    return output instanceof Declined
      ? output
      : { before: invocation.before, output, raises: invocation.mayReject };
  },
};
