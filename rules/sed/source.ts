/** The input of a sed that is not editing in place. */
import { Declined } from "../../src/declined.js";
import { type Argument, isSingle } from "../../src/engine/argument.js";
import type { Flow } from "../../src/engine/flow.js";
import { type Inputs, readLines } from "../../src/engine/operands.js";
import { isLive } from "../../src/engine/stages.js";
import type { ToolCall, ToolResult } from "../../src/engine/tool.js";
import { partsOf, stagesOf } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import type { Invocation } from "./invocation.js";

export interface Source extends Inputs {
  /** Whether `lines` would lose something that the script can be seen to have. */
  readonly needsBytes: "certainly" | "possibly" | "no";
}

export function lossByLines(flow: Flow, destination: ToolCall["destination"]): Source["needsBytes"] {
  if (flow.kind !== "bytes" || flow.file || flow.external || isLive(flow)) return "no";
  const parts = partsOf(flow.expr);
  if (parts.some((part) => typeof part === "string" && part.includes("\r"))) return "certainly";
  const last = parts.at(-1);
  if (destination === "capture") return "no";
  if (typeof last === "string") return last === "" || last.endsWith("\n") ? "no" : "certainly";
  const stage = stagesOf(flow.expr).at(-1);
  return stage?.kind === "call" && stage.name === "to text" ? "no" : "possibly";
}

export function isOneFile(files: readonly Argument[]): boolean {
  return files.length <= 1 && files.every(isSingle);
}

export function readSource(call: ToolCall, invocation: Invocation): Source | Declined {
  const { files, nullData, mentionsReturn } = invocation;

  const inputs = readLines(call, files);
  if (!nullData && !mentionsReturn)
    return { ...inputs, needsBytes: lossByLines(inputs.flow, call.destination) };
  if (!isOneFile(files)) return new Declined("carriage returns and NULs are kept only from a single input");
  return { ...inputs, needsBytes: "certainly" };
}

/** sed gives 2 for an input that it cannot read. */
export function statusOf({ raises, allRead }: Inputs): Pick<ToolResult, "raises" | "errorStatus" | "status"> {
  return { raises, errorStatus: 2, ...(allRead && { status: { code: nu`if ${allRead} { 0 } else { 2 }` } }) };
}
