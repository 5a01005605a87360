import { Declined, mapOrDecline } from "../../src/declined.js";
import { linesFlow } from "../../src/engine/flow.js";
import { filterResult, readLines } from "../../src/engine/operands.js";
import { parseOptions } from "../../src/engine/options.js";
import type { ToolRule } from "../../src/engine/tool.js";
import type { Expr } from "../../src/nu/ast.js";
import { bare, binary, closure, concat, int, variable } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { substitute } from "../../src/nu/walk.js";
import { convert } from "../printf/conversion.js";
import { numberOption } from "./arguments.js";
import { linesOf } from "./flows.js";

const OPTIONS = {
  body: "-b --body-numbering=",
  format: "-n --number-format=",
  width: "-w --number-width=",
  separator: "-s --number-separator=",
  start: "-v --starting-line-number=",
  step: "-i --line-increment=",
};
const NUMBER = /^-?\d{1,9}$/;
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
    const options = parseOptions(call.args, OPTIONS, { known: ["body", "format", "separator"] });
    if (options instanceof Declined) return options;
    const body = options.text("body") ?? "t";
    const flags = FLAGS.get(options.text("format") ?? "rn");
    const separator = options.text("separator") ?? "\t";
    const width = numberOption(options, "width", NUMBER) ?? 6;
    if (width instanceof Declined) return width;
    if (!/^[at]$/.test(body) || flags === undefined || width < 1 || /[^\t -~]/.test(separator))
      return new Declined("its numbering style is not translated");
    const digits = convert(
      { flags, width: width > 1 ? width : undefined, precision: undefined, letter: "d" },
      variable("n"),
      "bytes",
    );
    if (digits instanceof Declined) return digits;
    const settings = mapOrDecline(["start", "step"] as const, (name) => {
      const number = numberOption(options, name, NUMBER);
      return typeof number === "number" ? [bare(`--${name}`), number] : number;
    });
    if (settings instanceof Declined) return settings;
    const inputs = readLines(call, options.operands);
    if (body === "a" && !options.has("step") && call.assume("well-formed-data")) {
      const start = Number(options.value("start")?.known ?? 1);
      const line = variable("line");
      const [number = digits] = substitute([digits], "n", nu`${line}.index + ${start}`) as Expr[];
      const label = closure([line.name], [concat([number, separator, nu`${line}.item`])]);
      const numbered = nu`${linesOf(inputs.flow)} | enumerate | each ${label}`;
      return filterResult(inputs, linesFlow(numbered));
    }
    if (body === "t" && !call.scriptHolds(/\\:/) && call.assume("well-formed-data")) {
      const [start = 1, step = 1] = [options.value("start"), options.value("step")].map((value) =>
        Number(value?.known ?? 1),
      );
      const [line, count] = [variable("line"), variable("n")];
      const next = binary(count, step < 0 ? "-" : "+", int(Math.abs(step)));
      const [numbered, blank] = [concat([digits, separator, line]), " ".repeat(width + separator.length)];
      const each = nu`generate ${closure(
        [line.name, count.name],
        [
          nu`if ${line} =~ '^(\\:){1,3}$' { error make "nl's sections are not translated" }`,
          nu`if ${line} == "" { {out: ${blank}, next: ${count}} } else { {out: ${numbered}, next: ${next}} }`,
        ],
      )} ${start}`;
      // Only `print` raises an error that travels in a stream.
      const checked = call.destination !== "terminal" && nu`collect`;
      return filterResult(inputs, linesFlow(nu`${linesOf(inputs.flow)} | ${each} | ${checked}`));
    }
    const label = closure(["n"], [concat([digits, separator])]);
    const lines = nu`${linesOf(inputs.flow)} | number-lines ${body === "a" && bare("--all")} ${settings} ${label}`;
    return filterResult(inputs, linesFlow(lines));
  },
};
