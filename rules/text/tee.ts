import { isSingle } from "../../src/engine/argument.js";
import { bytesFlow, type Flow, lineFlow, toStream } from "../../src/engine/flow.js";
import { parseOptions } from "../../src/engine/options.js";
import { decline } from "../../src/engine/rule.js";
import type { ToolCall, ToolResult, ToolRule } from "../../src/engine/tool.js";
import { asText, knownPrefix } from "../../src/engine/value.js";
import type { Expr } from "../../src/nu/ast.js";
import { bare, pipe, variable } from "../../src/nu/build.js";
import { nu, nuBlock } from "../../src/nu/template.js";

export const tee: ToolRule = {
  id: "text/tee",
  summary: "`tee FILE` becomes `tee { save FILE }`, or a plain `save` for a string.",
  explanation:
    "Nushell's `tee` hands a copy of the stream to a closure, which can do anything with it. `save` needs " +
    "`--force` to overwrite a file.",
  commands: ["tee"],
  translate(call) {
    const options = parseOptions(call.args, { append: "-a --append" });
    const mode = bare(options.has("append") ? "--append" : "--force");
    const saves = options.operands.flatMap((file): Expr[] => {
      if (!isSingle(file)) decline("its files are known only at run time");
      if (file.known === "/dev/null") return [];
      if (knownPrefix(file).startsWith("/dev/")) decline("it writes to a device");
      return [nu`save ${mode} ${asText(file)}`];
    });
    const flow = call.input();
    if (saves.length === 0) return { output: flow, raises: false };
    if (flow.kind === "line" || (flow.kind === "bytes" && !flow.external && !flow.file))
      return { ...saveValue(call, flow, saves), raises: true };
    const expr = pipe(toStream(flow), ...saves.map((save) => nu`tee { ${save} }`));
    return {
      output: flow.kind === "bytes" && flow.external ? { ...flow, expr } : bytesFlow(expr),
      raises: true,
    };
  },
};

/** Nushell's `tee` does not wait for its closure when it is given a value, so a value is saved in a step of its own. */
function saveValue(call: ToolCall, flow: Flow, saves: readonly Expr[]): Omit<ToolResult, "raises"> {
  const [only, ...more] = saves;
  const text = toStream(flow);
  if (only && more.length === 0 && call.destination === "nowhere") return { before: [pipe(text, only)] };
  const name = variable(call.freshName("text"));
  const kept = flow.kind === "line" ? lineFlow({ ...flow.value, expr: name }) : bytesFlow(name);
  const copies = saves.map((save) => pipe(toStream(kept), save));
  return {
    before: nuBlock`let ${name} = ${flow.kind === "line" ? flow.value.expr : text}; ${copies}`,
    output: kept,
  };
}
