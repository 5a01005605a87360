import { Declined } from "../../src/declined.js";
import { bytesFlow, type Flow, linesFlow, toLines, toText } from "../../src/engine/flow.js";
import { filterResult, readInputs } from "../../src/engine/operands.js";
import { type Options, parseOptions } from "../../src/engine/options.js";
import type { ToolRule } from "../../src/engine/tool.js";
import type { Expr } from "../../src/nu/ast.js";
import { nu } from "../../src/nu/template.js";
import { isRagged, wholeText } from "./flows.js";
import { csvRows } from "./views.js";

const OPTIONS = {
  number: "-n --number",
  numberFilled: "-b --number-nonblank",
  squeeze: "-s --squeeze-blank",
  ends: "-E --show-ends",
  tabs: "-T --show-tabs",
  control: "-v --show-nonprinting",
  controlAndEnds: "-e",
  controlAndTabs: "-t",
  all: "-A --show-all",
  unbuffered: "-u",
};
type CatOptions = Options<keyof typeof OPTIONS>;

export const cat: ToolRule = {
  id: "text/cat",
  summary: "`cat` becomes `open --raw`, or disappears where it only passes text on.",
  explanation:
    "Without `--raw`, `open` would parse the file by its extension. A heredoc is just a string in Nushell, so " +
    "`cat <<EOF` needs no command. Several files go through a helper that skips an unreadable one, as cat does.",
  commands: ["cat"],
  translate(call) {
    const options = parseOptions(call.args, OPTIONS);
    if (options instanceof Declined) return options;
    const inputs = readInputs(call, options.operands);
    const { flow } = inputs;
    if (options.given.some(({ name }) => name !== "unbuffered")) {
      const output = marked(flow, options);
      return output instanceof Declined ? output : filterResult(inputs, output);
    }
    const rows = csvRows(call, flow);
    if (rows) return filterResult(inputs, { kind: "table", expr: nu`${rows} | headers` });
    if (flow.kind !== "bytes" || !flow.file || call.destination !== "pipe") return filterResult(inputs, flow);
    return filterResult(inputs, { ...flow, piped: true });
  },
};

function marked(flow: Flow, options: CatOptions): Flow | Declined {
  const isOnlyNumbered = options.given.every(({ name }) => name === "number");
  if (isOnlyNumbered && !isRagged(flow)) return linesFlow(numbered(toLines(flow)));
  let text = isOnlyNumbered ? toText(flow) : wholeText(flow);
  if (text instanceof Declined) return text;
  if (options.has("control", "controlAndEnds", "controlAndTabs", "all")) text = nu`${text} | show-control`;
  if (options.has("tabs", "controlAndTabs", "all")) text = nu`${text} | str replace --all "\t" "^I"`;
  if (options.has("squeeze")) text = nu`${text} | str replace --all --regex '(^\n|\n\n)\n+' '$1'`;
  if (options.has("numberFilled")) text = nu`${text} | number-filled`;
  else if (options.has("number")) text = nu`${numbered(nu`${text} | raw-lines`)} | str join`;
  if (options.has("ends")) text = nu`${text} | str replace --all "\r\n" "^M\n"`;
  if (options.has("ends", "controlAndEnds", "all")) text = nu`${text} | str replace --all "\n" "$\n"`;
  return bytesFlow(text);
}

function numbered(lines: Expr): Expr {
  return nu`${lines} | enumerate | each {|line| $"($line.index + 1 | fill --alignment right --width 6)\t($line.item)" }`;
}
