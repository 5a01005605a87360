import { Declined } from "../../src/declined.js";
import { isSingle } from "../../src/engine/argument.js";
import { toStream } from "../../src/engine/flow.js";
import { parseOptions } from "../../src/engine/options.js";
import { KEEP_PROGRAM, plainPaths } from "../../src/engine/paths.js";
import { isCheap } from "../../src/engine/temporaries.js";
import type { ToolCall, ToolResult, ToolRule } from "../../src/engine/tool.js";
import { asText, knownPrefix } from "../../src/engine/value.js";
import type { Expr } from "../../src/nu/ast.js";
import { bare, pipe } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";

export const tee: ToolRule = {
  id: "text/tee",
  summary: "`tee FILE >/dev/null` becomes `save`; otherwise the program stays.",
  explanation:
    "Nushell's `tee { save FILE }` loses the output as well when it cannot write the file, where the program " +
    "passes it on. `save` needs `--force` to overwrite a file. The idiomatic style uses `tee { save FILE }` " +
    "after a program.",
  commands: ["tee"],
  translate(call) {
    const options = parseOptions(call.args, { append: "-a --append" });
    if (options instanceof Declined) return KEEP_PROGRAM;
    const [file, ...others] = options.operands.filter(({ known }) => known !== "/dev/null");
    if (!file) return { output: call.input(), raises: false };
    if (
      others.length > 0 ||
      !isSingle(file) ||
      plainPaths(call, [file]) instanceof Declined ||
      knownPrefix(file).startsWith("/dev/")
    )
      return KEEP_PROGRAM;
    const save = nu`save ${bare(options.has("append") ? "--append" : "--force")} ${asText(file)}`;
    // The program passes its input on even if it cannot write the file.
    if (call.destination !== "nowhere") return call.idiomatic ? copied(call, save) : KEEP_PROGRAM;
    const flow = call.input();
    // As the last stage, the program also hides the failure of the one before it.
    if (flow.kind === "bytes" && flow.external) return KEEP_PROGRAM;
    return { before: [pipe(toStream(flow), save)], raises: true };
  },
};

function copied(call: ToolCall, save: Expr): ToolResult | Declined {
  const flow = call.input();
  if (flow.kind === "line" && isCheap(flow.value.expr) && call.assume("stop-on-failure"))
    return { before: [pipe(toStream(flow), save)], output: flow, raises: true };
  // Nushell waits for the closure only after a program's output, and otherwise can end with the file unwritten.
  if (flow.kind !== "bytes" || !flow.external || !call.assume("stop-on-failure")) return KEEP_PROGRAM;
  return {
    output: { kind: "bytes", expr: nu`${flow.expr} | tee { ${save} }`, external: flow.external },
    raises: true,
  };
}
