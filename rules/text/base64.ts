import { Declined } from "../../src/declined.js";
import { bytesFlow, lineFlow, knownContent } from "../../src/engine/flow.js";
import { readOperand } from "../../src/engine/operands.js";
import { parseOptions } from "../../src/engine/options.js";
import type { ToolRule } from "../../src/engine/tool.js";
import { textValue } from "../../src/engine/value.js";
import { May } from "../../src/model/traits.js";
import { nu } from "../../src/nu/template.js";
import { wholeText } from "./flows.js";

export const base64: ToolRule = {
  id: "text/base64",
  summary: "`base64` becomes `encode base64` or `decode base64`.",
  explanation:
    "The Unix tool breaks its output into lines of 76 characters and Nushell's does not, so a replacement adds " +
    "the breaks. Decoding gives a binary, which has to be decoded again to become text.",
  commands: ["base64"],
  translate(call) {
    const options = parseOptions(
      call.args,
      { decode: "-d -D --decode", wrap: "-w --wrap=" },
      { known: ["wrap"] },
    );
    if (options instanceof Declined) return options;
    const wrap = options.text("wrap") ?? "76";
    if (options.operands.length > 1 || !/^(0|[1-9]\d{0,2})$/.test(wrap))
      return new Declined("its arguments are not translated");
    const inputs = readOperand(call, options.operands[0]);
    if (inputs instanceof Declined) return inputs;
    const { flow, raises } = inputs;
    if (options.has("decode") && call.quiet)
      return new Declined(
        "its errors are discarded, and Nushell gives nothing for input that is valid only in part",
      );
    const text = wholeText(flow);
    if (text instanceof Declined) return text;
    if (options.has("decode"))
      return {
        output: bytesFlow(nu`${text} | str replace --all --regex '\n|=[=\n]*$' "" | decode base64 --nopad`),
        raises: true,
      };
    const encoded = nu`${text} | encode base64`;
    const size = Buffer.byteLength(knownContent(flow) ?? "");
    const isOneLine =
      wrap === "0" ? call.destination === "capture" : size > 0 && Math.ceil(size / 3) * 4 <= Number(wrap);
    if (isOneLine) return { output: lineFlow(textValue(encoded, May.beEmpty | May.holdNonDigit)), raises };
    const wrapped = wrap !== "0" && nu`str replace --all --regex '.{1,${wrap}}' "$0\n"`;
    return { output: bytesFlow(nu`${encoded} | ${wrapped}`), raises };
  },
};
