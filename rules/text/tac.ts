import { Declined } from "../../src/declined.js";
import { asList, isSingle } from "../../src/engine/argument.js";
import { bytesFlow, linesFlow } from "../../src/engine/flow.js";
import { fileAmong, filterResult, mayVanish, readableFiles, readOperand } from "../../src/engine/operands.js";
import { parseOptions } from "../../src/engine/options.js";
import type { ToolRule } from "../../src/engine/tool.js";
import { variable } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { rearrangeLines, wholeText } from "./flows.js";

export const tac: ToolRule = {
  id: "text/tac",
  summary: "`tac` becomes `lines | reverse`.",
  explanation: "`lines` turns text into a list, and `reverse` works on any list.",
  commands: ["tac"],
  translate(call) {
    const options = parseOptions(call.args, { separator: "-s --separator=", before: "-b --before" });
    if (options instanceof Declined) return options;
    const { operands } = options;
    if (operands.length > 1 || !operands.every(isSingle)) {
      if (options.given.length > 0 || mayVanish(operands))
        return new Declined("it reads several files with options");
      if (call.assume("well-formed-data")) {
        const lines = nu`${asList(operands)} | each --flatten { open --raw $in | lines | reverse }`;
        return { output: linesFlow(lines), raises: true };
      }
      const files = readableFiles(operands, call.quiet);
      if (files instanceof Declined) return files;
      const { paths, allRead } = files;
      const file = variable("file");
      const content = fileAmong(operands, file).expr;
      const text = nu`${paths} | each --flatten {|${file}| ${content} | raw-lines | reverse } | str join`;
      return filterResult({ raises: false, allRead }, bytesFlow(text));
    }
    const inputs = readOperand(call, operands[0]);
    if (inputs instanceof Declined) return inputs;
    if (options.given.length === 0) return filterResult(inputs, rearrangeLines(inputs.flow, nu`reverse`));
    const separator = options.text("separator") ?? "\n";
    if (separator instanceof Declined) return separator;
    if (!/^[\0-\x7f]?$/.test(separator)) return new Declined("its separator is longer than one byte");
    const code = `\\x${(separator.codePointAt(0) ?? 0).toString(16).padStart(2, "0")}`;
    const boundary = options.has("before") ? `(?=${code})` : `(?<=${code})`;
    const whole = wholeText(inputs.flow);
    if (whole instanceof Declined) return whole;
    const text = nu`(${whole} | collect) | split row --regex '${boundary}' | reverse | str join`;
    return filterResult(inputs, bytesFlow(text));
  },
};
