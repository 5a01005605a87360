import { Declined } from "../../src/declined.js";
import { toStream } from "../../src/engine/flow.js";
import { parseOptions } from "../../src/engine/options.js";
import { isOrdinary, KEEP_PROGRAM } from "../../src/engine/paths.js";
import type { ToolRule } from "../../src/engine/tool.js";
import { asText, knownPrefix } from "../../src/engine/value.js";
import { bare, pipe } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";

export const tee: ToolRule = {
  id: "text/tee",
  summary: "`tee FILE >/dev/null` becomes `save`; otherwise the program stays.",
  explanation:
    "Nushell's `tee { save FILE }` loses the output as well when it cannot write the file, where the program " +
    "passes it on. `save` needs `--force` to overwrite a file.",
  commands: ["tee"],
  translate(call) {
    const options = parseOptions(call.args, { append: "-a --append" });
    if (options instanceof Declined) return KEEP_PROGRAM;
    const [file, ...others] = options.operands.filter(({ known }) => known !== "/dev/null");
    if (!file) return { output: call.input(), raises: false };
    if (others.length > 0 || !isOrdinary(file) || knownPrefix(file).startsWith("/dev/")) return KEEP_PROGRAM;
    // The program passes its input on even if it cannot write the file.
    if (call.destination !== "nowhere") return KEEP_PROGRAM;
    const save = nu`save ${bare(options.has("append") ? "--append" : "--force")} ${asText(file)}`;
    const flow = call.input();
    // As the last stage, the program also hides the failure of the one before it.
    if (flow.kind === "bytes" && flow.external) return KEEP_PROGRAM;
    return { before: [pipe(toStream(flow), save)], raises: true };
  },
};
