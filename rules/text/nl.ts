import { accepted, decline } from "../../src/declined.js";
import { linesFlow } from "../../src/engine/flow.js";
import { filterResult, readLines } from "../../src/engine/operands.js";
import { parseOptions } from "../../src/engine/options.js";
import type { ToolRule } from "../../src/engine/tool.js";
import { bare, closure, concat, variable } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { convert } from "../printf/conversion.js";
import { linesOf } from "./flows.js";

const OPTIONS = {
  body: "-b --body-numbering=",
  format: "-n --number-format=",
  width: "-w --number-width=",
  separator: "-s --number-separator=",
  start: "-v --starting-line-number=",
  step: "-i --line-increment=",
};
/** The printf flags that each number format stands for. */
const FLAGS: ReadonlyMap<string, string> = new Map([
  ["rn", ""],
  ["ln", "-"],
  ["rz", "0"],
]);

export const nl: ToolRule = {
  id: "text/nl",
  summary: "`nl` becomes the `number-lines` helper, with a closure that writes each label.",
  explanation:
    "nl leaves empty lines without a number, so `enumerate` is not enough: the helper keeps its own count.",
  commands: ["nl"],
  translate(call) {
    const options = accepted(parseOptions(call.args, OPTIONS));
    const number = (name: "width" | "start" | "step"): number | undefined => {
      const text = accepted(options.text(name));
      if (text !== undefined && !/^-?\d{1,9}$/.test(text)) decline(`the number ${text} is invalid`);
      return text === undefined ? undefined : Number(text);
    };
    const body = accepted(options.text("body")) ?? "t";
    const flags = FLAGS.get(accepted(options.text("format")) ?? "rn");
    const separator = accepted(options.text("separator")) ?? "\t";
    const width = number("width") ?? 6;
    if (!/^[at]$/.test(body) || flags === undefined || width < 1 || /[^\t -~]/.test(separator))
      decline("its numbering style is not translated");
    const digits = accepted(
      convert(
        { flags, width: width > 1 ? width : undefined, precision: undefined, letter: "d" },
        variable("n"),
        "bytes",
      ),
    );
    const settings = (["start", "step"] as const).map(
      (name) => options.has(name) && [bare(`--${name}`), number(name)],
    );
    const inputs = readLines(call, options.operands);
    const label = closure(["n"], [concat([digits, separator])]);
    const lines = nu`${linesOf(inputs.flow)} | number-lines ${body === "a" && bare("--all")} ${settings} ${label}`;
    return filterResult(inputs, linesFlow(lines));
  },
};
