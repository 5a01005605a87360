import { Declined } from "../../src/declined.js";
import { asList } from "../../src/engine/argument.js";
import { linesFlow } from "../../src/engine/flow.js";
import { readOperand } from "../../src/engine/operands.js";
import { parseOptions } from "../../src/engine/options.js";
import type { ToolRule } from "../../src/engine/tool.js";
import { may, May } from "../../src/model/traits.js";
import { nu } from "../../src/nu/template.js";
import { wholeNumber, withNumericValues } from "./arguments.js";
import { linesOf } from "./flows.js";

const OPTIONS = { count: "-n --head-count=", words: "-e --echo", range: "-i --input-range=" };
/** Shuffling a longer range to draw a few numbers would waste memory. */
const LONGEST_RANGE = 100_000;

export const shuf: ToolRule = {
  id: "text/shuf",
  summary: "`shuf` becomes `shuffle`, and one number from a range becomes `random int`.",
  explanation: "`shuffle` works on any list, and `first` then takes the sample.",
  commands: ["shuf"],
  translate(call) {
    const options = parseOptions(withNumericValues(call.args, "-n"), OPTIONS);
    if (options instanceof Declined) return options;
    const { operands } = options;
    const [limit, ...moreLimits] = options.values("count");
    const count = limit && wholeNumber(limit);
    if (count instanceof Declined) return count;
    const sample = nu`shuffle | ${count && nu`first ${count.expr}`}`;
    const raises = count?.raises ?? false;
    if (moreLimits.length > 0) return new Declined("it has several counts");
    if (options.has("range")) {
      const range = options.text("range") ?? "";
      if (range instanceof Declined) return range;
      const [from = 1, to = 0] = /^(\d{1,15})-(\d{1,15})$/.exec(range)?.slice(1).map(Number) ?? [];
      if (from > to || operands.length > 0) return new Declined("its range is not translated");
      if (limit?.known === "1")
        return { output: linesFlow(nu`[(random int ${from}..${to} | into string)]`), raises };
      if (to - from > LONGEST_RANGE) return new Declined("its range is too long to shuffle");
      return { output: linesFlow(nu`seq ${from} ${to} | ${sample} | into string`), raises };
    }
    if (options.has("words")) {
      if (operands.some((word) => may(word, May.holdNewline)))
        return new Declined("a word may hold a newline");
      return { output: linesFlow(nu`${asList(operands)} | ${sample}`), raises };
    }
    if (operands.length > 1) return new Declined("it takes one file");
    const inputs = readOperand(call, operands[0]);
    if (inputs instanceof Declined) return inputs;
    return { output: linesFlow(nu`${linesOf(inputs.flow)} | ${sample}`), raises: raises || inputs.raises };
  },
};
