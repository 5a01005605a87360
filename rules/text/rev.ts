import { Declined } from "../../src/declined.js";
import { bytesFlow, toText } from "../../src/engine/flow.js";
import { filterResult, readLines } from "../../src/engine/operands.js";
import { parseOptions } from "../../src/engine/options.js";
import type { ToolRule } from "../../src/engine/tool.js";
import { nu } from "../../src/nu/template.js";
import { editLines, isRagged } from "./flows.js";

export const rev: ToolRule = {
  id: "text/rev",
  summary: "`rev` becomes `str reverse`.",
  explanation: "Most `str` commands take one string or a list of them, so no loop is needed for the lines.",
  commands: ["rev"],
  translate(call) {
    const options = parseOptions(call.args, {});
    if (options instanceof Declined) return options;
    const inputs = readLines(call, options.operands);
    const output = isRagged(inputs.flow)
      ? bytesFlow(nu`${toText(inputs.flow)} | str replace --all --regex '.+' { str reverse }`)
      : editLines(call, inputs.flow, { stages: nu`str reverse`, takesLists: true });
    return filterResult(inputs, output);
  },
};
