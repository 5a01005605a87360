/** What the text tools need to know about a flow, and ways to work on its lines. */
import { Declined } from "../../src/declined.js";
import {
  bytesFlow,
  type Flow,
  knownContent,
  lineFlow,
  linesFlow,
  singleLine,
  toLines,
  toText,
} from "../../src/engine/flow.js";
import { isLive } from "../../src/engine/stages.js";
import type { ToolCall } from "../../src/engine/tool.js";
import { asText, textValue } from "../../src/engine/value.js";
import { ANY_LINE, ANY_TEXT } from "../../src/model/traits.js";
import type { Expr, Statement } from "../../src/nu/ast.js";
import { closure, list, partsOf, pipe, stagesOf, str } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { contains } from "../../src/nu/walk.js";

/** A change to one line, as pipeline stages. `takesLists`: the stages also work on a whole list. */
export interface LineEdit {
  readonly stages: Expr;
  readonly takesLists: boolean;
}

export function endsInCall(expr: Expr, ...names: readonly string[]): boolean {
  const last = stagesOf(expr).at(-1);
  return last?.kind === "call" && names.includes(last.name);
}

/** Whether the script itself made this text, and may have left its last line without a newline. */
export function isRagged(flow: Flow): boolean {
  if (flow.kind !== "bytes" || flow.file || flow.external || isLive(flow)) return false;
  const source = stagesOf(flow.expr).findLast((stage) => !endsInCall(stage, "tee")) ?? flow.expr;
  const last = partsOf(source).at(-1);
  if (typeof last === "string") return /[^\n]$|\r\n/.test(last);
  return flow.view?.shape !== "lines" && !endsInCall(source, "open", "to text", "read-files");
}

function showsNoEnd(node: Statement): boolean {
  if (node.kind === "string") return /^\/dev\/(u?random|zero)$/.test(node.value);
  if (node.kind === "pipeline") return node.stages[0]?.kind === "range" && node.stages[0].to === undefined;
  if (node.kind !== "external" || node.command.kind !== "string") return false;
  const words = [node.command, ...node.args]
    .map((word) => (word.kind === "string" ? word.value : ""))
    .join(" ");
  return /^yes\b|\b(tail|journalctl|logs)\b.* (-\w*[fF]\b|--follow)/.test(words);
}

/** Whether it comes from a source that never ends, such as `yes`, with nothing on the way to cut it short. */
export function isEndless(flow: Flow): boolean {
  if (flow.kind === "line") return false;
  const isCut = (node: Statement): boolean =>
    (node.kind === "call" && node.name === "first") ||
    (node.kind === "external" && node.command.kind === "string" && /^(head|dd)$/.test(node.command.value));
  return contains(flow.expr, showsNoEnd) && !contains(flow.expr, isCut);
}

/** Whether it is the raw output of a random device, which is not text. */
export function isRandom(flow: Flow): boolean {
  if (flow.kind !== "bytes") return false;
  const isEncoder = (node: Statement): boolean =>
    (node.kind === "call" && /^(encode|hash) /.test(node.name)) ||
    (node.kind === "external" &&
      node.command.kind === "string" &&
      !/^(head|dd|cat)$/.test(node.command.value));
  const isDevice = (node: Statement): boolean =>
    node.kind === "string" && /\/dev\/u?random$/.test(node.value);
  return contains(flow.expr, isDevice) && !contains(flow.expr, isEncoder);
}

/** The exact text, for commands that wait for its end. */
export function wholeText(flow: Flow): Expr | Declined {
  if (isEndless(flow)) return new Declined("its input has no end");
  return toText(flow);
}

export function toBinary(flow: Flow): Expr {
  return flow.kind === "bytes" && flow.external ? toText(flow) : nu`${toText(flow)} | into binary`;
}

/** Like `toLines`, but it keeps the CRs that the script itself wrote. */
export function linesOf(flow: Flow): Expr {
  const text = flow.kind === "bytes" ? knownContent(flow) : undefined;
  return text?.includes("\r") ? list(text.replace(/\n$/, "").split("\n").map(str)) : toLines(flow);
}

/** Applies an edit to every line. A single line stays a string. */
export function editLines(call: ToolCall, flow: Flow, { stages, takesLists }: LineEdit): Flow {
  const only = singleLine(flow);
  if (only) return lineFlow(textValue(pipe(asText(only), stages), ANY_LINE));
  if (flow.kind === "line" && call.destination === "capture" && call.idiomatic) {
    const each = takesLists ? stages : nu`each ${closure([], [stages])}`;
    return lineFlow(textValue(nu`${toLines(flow)} | ${each} | str join "\n"`, ANY_TEXT));
  }
  if (flow.kind === "line" && call.destination === "capture")
    return lineFlow(textValue(nu`${asText(flow.value)} | per-line ${closure([], [stages])}`));
  return linesFlow(pipe(linesOf(flow), takesLists ? stages : nu`each ${closure([], [stages])}`));
}

/** Selects or reorders lines, and leaves a missing last newline missing. */
export function rearrangeLines(flow: Flow, stages: Expr): Flow {
  return isRagged(flow)
    ? bytesFlow(nu`${toText(flow)} | raw-lines | ${stages} | str join`)
    : linesFlow(pipe(toLines(flow), stages));
}
