/** What `comm` and `join` share: two sorted inputs, merged into pairs. */
import { Declined, mapOrDecline } from "../../src/declined.js";
import type { Argument } from "../../src/engine/argument.js";
import { linesFlow } from "../../src/engine/flow.js";
import { isStandardInput, readOperand } from "../../src/engine/operands.js";
import type { ToolCall, ToolResult } from "../../src/engine/tool.js";
import type { Expr, Statement } from "../../src/nu/ast.js";
import { declare, member, call as nuCall, variable } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { checkLocale } from "./arguments.js";
import { linesOf } from "./flows.js";

export interface Merge {
  /** The helper that gives a record of `pairs` and `sorted` for two lists. */
  readonly helper: string;
  /** Turns each file's lines into what the helper takes. */
  readonly prepare?: readonly [Expr, Expr];
  /** Turns the pairs into lines. */
  readonly show: Expr;
}

export function mergeInputs(
  call: ToolCall,
  operands: readonly Argument[],
  { helper, prepare, show }: Merge,
): ToolResult | Declined {
  const declined = checkLocale(call);
  if (declined) return declined;
  if (operands.length !== 2 || operands.every(isStandardInput)) return new Declined("it needs two files");
  const inputs = mapOrDecline(operands, (operand) => readOperand(call, operand));
  if (inputs instanceof Declined) return inputs;
  const before: Statement[] = [];
  const named = (hint: string, value: Expr): Expr => {
    const name = call.freshName(hint);
    before.push(declare("let", name, value));
    return variable(name);
  };

  const lists = inputs.map(({ flow }, side) =>
    named(side === 0 ? "left" : "right", nu`${linesOf(flow)} | ${prepare?.[side]}`),
  );
  const merged = nuCall(helper, ...lists);
  const raises = inputs.some((input) => input.raises);
  if (!call.statusObserved) return { before, output: linesFlow(nu`${merged} | get pairs | ${show}`), raises };
  const result = named("merged", merged);
  return {
    before,
    output: linesFlow(nu`${member(result, "pairs")} | ${show}`),
    raises,
    status: { test: member(result, "sorted") },
  };
}
