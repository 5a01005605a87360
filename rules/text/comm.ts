import { Declined } from "../../src/declined.js";
import { type Argument, isSingle } from "../../src/engine/argument.js";
import { linesFlow } from "../../src/engine/flow.js";
import { readOperand } from "../../src/engine/operands.js";
import { parseOptions } from "../../src/engine/options.js";
import type { ToolCall, ToolResult, ToolRule } from "../../src/engine/tool.js";
import type { Expr } from "../../src/nu/ast.js";
import { closure, concat, variable } from "../../src/nu/build.js";
import { nu, nuBlock } from "../../src/nu/template.js";
import { endsInCall, linesOf } from "./flows.js";
import { mergeInputs } from "./merging.js";

const OPTIONS = { left: "-1", right: "-2", both: "-3", delimiter: "--output-delimiter=" };
const COLUMNS = ["left", "right", "both"] as const;
type Column = (typeof COLUMNS)[number];

export const comm: ToolRule = {
  id: "text/comm",
  summary: "`comm` becomes a filter over the pairs that the `compare-sorted` helper makes.",
  explanation:
    "Each pair has a `left` and a `right` line, and one of them is null where only one file has it. This keeps " +
    "comm's handling of repeated lines, and takes linear time where `where $it in $other` would not.",
  commands: ["comm"],
  translate(call) {
    const options = parseOptions(call.args, OPTIONS, { known: ["delimiter"] });
    if (options instanceof Declined) return options;
    const delimiter = options.text("delimiter") ?? "\t";
    if (/^$|\n/.test(delimiter)) return new Declined("its delimiter is empty or a newline");
    const shown = COLUMNS.filter((column) => !options.has(column));
    const plain = call.idiomatic && asFilter(call, options.operands, shown);
    if (plain) return plain;
    return mergeInputs(call, options.operands, {
      helper: "compare-sorted",
      show: showColumns(shown, delimiter),
    });
  },
};

/** One column as a test of membership, which is exact where the lines that it filters are distinct. */
function asFilter(
  call: ToolCall,
  operands: readonly Argument[],
  shown: readonly Column[],
): ToolResult | undefined {
  const [left, right, extra] = operands;
  if (shown.length !== 1 || extra || !left || !right || !isSingle(left) || !isSingle(right)) return undefined;
  const [subject, other] = shown[0] === "right" ? [right, left] : [left, right];
  const [kept, known] = [readOperand(call, subject), readOperand(call, other)];
  if (kept.flow.kind !== "lines" || !endsInCall(kept.flow.expr, "uniq")) return undefined;
  const others = variable(call.freshName("others"));
  const filter = shown[0] === "both" ? nu`where $it in ${others}` : nu`where $it not-in ${others}`;
  const before = nuBlock`let ${others} = ${linesOf(known.flow)}`;
  return { before, output: linesFlow(nu`${kept.flow.expr} | ${filter}`), raises: true };
}

function showColumns(shown: readonly Column[], delimiter: string): Expr {
  if (shown.length === 0) return nu`first 0`;
  if (shown.join() === "left") return nu`where $it.right == null | get left`;
  if (shown.join() === "right") return nu`where $it.left == null | get right`;
  if (shown.join() === "both") return nu`where $it.left == $it.right | get left`;
  const [left, right, both] = COLUMNS.map((column) => {
    if (!shown.includes(column)) return nu`null`;
    const line = column === "right" ? nu`$pair.right` : nu`$pair.left`;
    const indent = delimiter.repeat(shown.indexOf(column));
    return indent ? concat([indent, line]) : line;
  });
  const choice = nu`if $pair.right == null { ${left} } else if $pair.left == null { ${right} } else { ${both} }`;
  return nu`each ${closure(["pair"], [choice])}`;
}
