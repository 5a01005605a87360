/** The form in which grep's lines leave it. */
import { bytesFlow, type Flow, linesFlow, type Table } from "../../src/engine/flow.js";
import type { ToolCall, ToolResult } from "../../src/engine/tool.js";
import type { Block, Expr } from "../../src/nu/ast.js";
import { declare, variable } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { ownName } from "./names.js";
import type { Label, Search } from "./search.js";

export type Outcome = Omit<ToolResult, "raises" | "errorStatus">;

/** Gives a value a name if the status needs it too. */
export function kept(call: ToolCall, hint: string, value: Expr): { before: Block; value: Expr } {
  if (!call.statusObserved) return { before: [], value };
  const name = ownName(call, hint);
  return { before: [declare("let", name, value)], value: variable(name) };
}

export function asOutput({ options, report, asTable }: Search, lines: Expr, label?: Label): Flow | Table {
  const isListing = report === "matching" || report === "others";
  if (report !== "count" && options.has(isListing ? "nullNames" : "nullData"))
    return bytesFlow(nu`${lines} | each { $"($in)\u{0}" } | str join`);
  const hasColumns = !isListing && (label !== undefined || (options.has("numbered") && report !== "count"));
  return asTable && hasColumns ? { kind: "table", expr: lines } : linesFlow(lines);
}
