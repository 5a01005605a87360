/** What `comm` and `join` share: two sorted inputs, merged into pairs. */
import type { Argument } from "../../src/engine/argument.js";
import { linesFlow } from "../../src/engine/flow.js";
import { decline } from "../../src/engine/rule.js";
import type { ToolCall, ToolResult } from "../../src/engine/tool.js";
import type { Expr } from "../../src/nu/ast.js";
import { member, variable } from "../../src/nu/build.js";
import { nu, nuBlock } from "../../src/nu/template.js";
import { readLocale } from "./arguments.js";
import { linesOf } from "./flows.js";
import { isStandardInput, readOperand } from "./inputs.js";

/** `merge` gives a record of `pairs` and `sorted` for the two lists of lines, and `show` makes lines of the pairs. */
export function mergeInputs(
  call: ToolCall,
  operands: readonly Argument[],
  merge: (left: Expr, right: Expr) => Expr,
  show: Expr,
): ToolResult {
  readLocale(call);
  if (operands.length !== 2 || operands.every(isStandardInput)) decline("it needs two files");
  const left = readOperand(call, operands[0]);
  const right = readOperand(call, operands[1]);
  const merged = merge(linesOf(left.flow), linesOf(right.flow));
  const raises = left.raises || right.raises;
  if (!call.statusObserved) return { output: linesFlow(nu`${merged} | get pairs | ${show}`), raises };
  const name = variable(call.freshName("merged"));
  return {
    before: nuBlock`let ${name} = ${merged}`,
    output: linesFlow(nu`${member(name, "pairs")} | ${show}`),
    raises,
    status: { test: member(name, "sorted") },
  };
}
