import { Declined } from "../../src/declined.js";
import { parseOptions } from "../../src/engine/options.js";
import type { ToolRule } from "../../src/engine/tool.js";
import type { Expr } from "../../src/nu/ast.js";
import { closure, concat } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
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
    return mergeInputs(call, options.operands, {
      helper: "compare-sorted",
      show: showColumns(shown, delimiter),
    });
  },
};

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
