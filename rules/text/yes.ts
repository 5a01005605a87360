import { Declined } from "../../src/declined.js";
import { asList, isSingle } from "../../src/engine/argument.js";
import { bytesFlow, linesFlow } from "../../src/engine/flow.js";
import { parseOptions } from "../../src/engine/options.js";
import type { ToolRule } from "../../src/engine/tool.js";
import { asText, literal } from "../../src/engine/value.js";
import { may, May } from "../../src/model/traits.js";
import { nu } from "../../src/nu/template.js";

export const yes: ToolRule = {
  id: "text/yes",
  summary: "`yes` becomes an endless range mapped to one text.",
  explanation:
    "`1..` has no end, and `each` is lazy: it makes lines only as long as the next stage asks for them.",
  commands: ["yes"],
  translate(call) {
    const options = parseOptions(call.args, {});
    if (options instanceof Declined) return options;
    const { operands } = options;
    if (!operands.every(isSingle) || call.destination !== "pipe")
      return new Declined("it feeds no pipe, or its words are unquoted");
    const text =
      operands.length > 1 ? nu`${asList(operands)} | str join " "` : asText(operands[0] ?? literal("y"));
    const lines = nu`1.. | each { ${text} }`;
    const isOneLine = operands.every((word) => !may(word, May.holdNewline));
    return { output: isOneLine ? linesFlow(lines) : bytesFlow(nu`${lines} | to text`), raises: false };
  },
};
