import { Declined } from "../../src/declined.js";
import { asItems } from "../../src/engine/argument.js";
import { parseOptions } from "../../src/engine/options.js";
import { areOrdinary, KEEP_PROGRAM } from "../../src/engine/paths.js";
import type { ToolRule } from "../../src/engine/tool.js";
import { nu } from "../../src/nu/template.js";

export const mkdir: ToolRule = {
  id: "files/mkdir",
  summary: "`mkdir -p` becomes `mkdir` where the paths are known to be ordinary.",
  explanation:
    "Nushell's `mkdir` always creates missing parents and accepts a folder that exists, like `mkdir -p`. " +
    "Without `-p` both are failures that a script may rely on, so the program stays. It also stays for a path " +
    "that could be empty or hold `..`, which Nushell reads in its own way.",
  commands: ["mkdir"],
  translate(call) {
    const options = parseOptions(call.args, { parents: "-p --parents" });
    if (options instanceof Declined || !options.has("parents") || !areOrdinary(options.operands))
      return KEEP_PROGRAM;
    return { before: [nu`mkdir ${asItems(options.operands)}`], raises: true };
  },
};
