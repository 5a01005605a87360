import { Declined } from "../../src/declined.js";
import { asList, isSingle } from "../../src/engine/argument.js";
import { lineFlow, linesFlow, toText } from "../../src/engine/flow.js";
import { fileAmong, filterResult, mayVanish, readableFiles, readOperand } from "../../src/engine/operands.js";
import { parseOptions } from "../../src/engine/options.js";
import type { ToolRule } from "../../src/engine/tool.js";
import { asText, textValue } from "../../src/engine/value.js";
import { ANY_LINE } from "../../src/model/traits.js";
import { concat, variable } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";

export const checksum: ToolRule = {
  id: "text/checksum",
  summary: "`md5sum` and `sha256sum` become `hash md5` and `hash sha256`.",
  explanation: "`hash` gives only the digest, so there is no file name to cut off afterwards.",
  commands: ["md5sum", "sha256sum"],
  translate(call) {
    const options = parseOptions(call.args, { binary: "-b --binary", text: "-t --text" });
    if (options instanceof Declined) return options;
    const hash = call.name === "md5sum" ? nu`hash md5` : nu`hash sha256`;
    const gap = options.last("binary", "text") === "binary" ? " *" : "  ";
    const { operands } = options;
    const [operand] = operands;
    if (
      mayVanish(operands) ||
      operands.some((each) => isSingle(each) && (each.temporaryFile || /[\\\n\r]/.test(each.known ?? "")))
    )
      return new Declined("its file names are not plain ones");
    if (operands.length > 1 || (operand && !isSingle(operand))) {
      const files = readableFiles(operands, call.quiet);
      if (files instanceof Declined) return files;
      const { paths, allRead } = files;
      const isPlain = !call.quiet && call.assume("stop-on-failure");
      const file = variable("file");
      const content = fileAmong(operands, file).expr;
      const lines = nu`${isPlain ? asList(operands) : paths} | each {|${file}| $"(${content} | ${hash})${gap}(${file})" }`;
      return filterResult(isPlain ? { raises: true } : { raises: false, allRead }, linesFlow(lines));
    }
    const { flow, raises } = readOperand(call, operand);
    const line = concat([nu`${toText(flow)} | ${hash}`, gap, operand ? asText(operand) : "-"]);
    return { output: lineFlow(textValue(line, ANY_LINE)), raises };
  },
};
