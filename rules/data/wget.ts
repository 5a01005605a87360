import { parseOptions } from "../../src/engine/options.js";
import { decline } from "../../src/engine/rule.js";
import type { ToolRule } from "../../src/engine/tool.js";
import { bare } from "../../src/nu/build.js";
import { onlyUrl, requestResult } from "./request.js";

const OPTIONS = { quiet: "-q --quiet", output: "-O --output-document=", insecure: "--no-check-certificate" };

export const wget: ToolRule = {
  id: "data/wget",
  summary: "With `--structured`, `wget -O` becomes `http get`.",
  explanation:
    "Like wget, `http get` follows redirects and fails for a status of 400 or more. It does not retry, and " +
    "it never chooses a file name: its result is a value, to pipe on or to `save`.",
  commands: ["wget"],
  translate(call) {
    if (!call.structured) decline("");
    const options = parseOptions(call.args, OPTIONS);
    const file = options.value("output") ?? decline("it chooses the name of the file itself");
    const flags = options.has("insecure") ? [bare("--insecure")] : [];
    return requestResult({
      method: "get",
      flags,
      url: onlyUrl(options.operands),
      file,
      errorStatus: 8,
      quiet: options.has("quiet"),
    });
  },
};
