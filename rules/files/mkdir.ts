import { Declined } from "../../src/declined.js";
import { isSingle } from "../../src/engine/argument.js";
import { parseOptions } from "../../src/engine/options.js";
import { globOf, KEEP_PROGRAM, plainPaths } from "../../src/engine/paths.js";
import type { ToolRule } from "../../src/engine/tool.js";
import { nu } from "../../src/nu/template.js";

export const mkdir: ToolRule = {
  id: "files/mkdir",
  summary: "`mkdir -p` becomes `mkdir` where the paths are known to be ordinary.",
  explanation:
    "Nushell's `mkdir` always creates missing parents and accepts a folder that exists, like `mkdir -p`. " +
    "Without `-p` both are failures that a script may rely on, so the program stays. It also stays for a path " +
    "that could be empty or hold `..`, which Nushell reads in its own way. The idiomatic style keeps it " +
    "only where the script depends on that failure, or shows such a path.",
  commands: ["mkdir"],
  translate(call) {
    const options = parseOptions(call.args, { parents: "-p --parents" });
    if (options instanceof Declined) return KEEP_PROGRAM;
    const { operands } = options;
    // Without -p a folder that exists is a failure, which is how a script takes a lock.
    if (!options.has("parents") && (!call.idiomatic || call.failureMatters)) return KEEP_PROGRAM;
    if (!operands.every(isSingle) && (!call.idiomatic || operands.some(globOf))) return KEEP_PROGRAM;
    const paths = plainPaths(call, operands);
    return paths instanceof Declined ? paths : { before: [nu`mkdir ${paths}`], raises: true };
  },
};
