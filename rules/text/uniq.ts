import { Declined, mapOrDecline } from "../../src/declined.js";
import { type Flow, linesFlow, type Table, viewOf } from "../../src/engine/flow.js";
import { readOperand } from "../../src/engine/operands.js";
import { type Options, parseOptions } from "../../src/engine/options.js";
import type { ToolCall, ToolRule } from "../../src/engine/tool.js";
import type { Expr } from "../../src/nu/ast.js";
import { bare, pipe, stagesOf } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { checkLocale, numberOption } from "./arguments.js";
import { linesOf } from "./flows.js";
import { countedRows } from "./views.js";

const OPTIONS = {
  count: "-c --count",
  repeated: "-d --repeated",
  allRepeated: "-D",
  unique: "-u --unique",
  ignoreCase: "-i --ignore-case",
  skipFields: "-f --skip-fields=",
  skipBytes: "-s --skip-chars=",
  width: "-w --check-chars=",
  group: "--group",
};
type UniqOptions = Options<keyof typeof OPTIONS>;

export const uniq: ToolRule = {
  id: "text/uniq",
  summary: "`uniq` becomes `uniq` after a sort, and `chunk-by` otherwise.",
  explanation:
    "Nushell's `uniq` drops every repeat, where the Unix one drops only adjacent repeats. They agree on sorted " +
    "input; for other input, `chunk-by` groups the runs of equal lines.",
  commands: ["uniq"],
  translate(call) {
    const options = checkLocale(call) ?? parseOptions(call.args, OPTIONS);
    if (options instanceof Declined) return options;
    if (options.operands.length > 1) return new Declined("it writes to a file that it names");
    const modes = (["count", "repeated", "unique", "allRepeated", "group"] as const).filter((name) =>
      options.has(name),
    );
    if (options.has("allRepeated", "group") && modes.length > 1) return new Declined("its options conflict");
    const inputs = readOperand(call, options.operands[0]);
    if (inputs instanceof Declined) return inputs;
    const { flow, raises } = inputs;
    const key = keyStages(options, call.idiomatic);
    if (key instanceof Declined) return key;
    const sorted =
      key.length === 0 && !options.has("allRepeated", "group") ? viewOf(flow, "sorted") : undefined;
    const output = sorted
      ? fromSorted(call, sorted, options)
      : fromRuns(call, nu`${linesOf(flow)} | chunk-by { ${keyOf(key)} }`, options);
    return output instanceof Declined ? output : { output, raises };
  },
};

function keyOf([first = nu`$in`, ...rest]: readonly Expr[]): Expr {
  return pipe(first, ...rest);
}

function keyStages(options: UniqOptions, isPlain: boolean): Expr[] | Declined {
  const numbers = mapOrDecline(["skipFields", "skipBytes", "width"] as const, (name) =>
    numberOption(options, name, /^\d{1,9}$/),
  );
  if (numbers instanceof Declined) return numbers;
  const [fields, bytes = 0, width] = numbers;
  const part = width === undefined ? nu`bytes at ${bytes}..` : nu`bytes at ${bytes}..<${bytes + width}`;
  return [
    ...(fields ? [nu`str replace --regex '^([ \t]*[^ \t]*){${fields}}' ""`] : []),
    ...(options.has("ignoreCase")
      ? [isPlain ? nu`str lowercase` : nu`str replace --all --regex '[A-Z]+' { str lowercase }`]
      : []),
    ...(bytes > 0 || width !== undefined ? [nu`into binary | ${part}`] : []),
  ];
}

function fromSorted(call: ToolCall, lines: Expr, options: UniqOptions): Flow | Table | Declined {
  if (options.has("repeated") && options.has("unique")) return new Declined("its options conflict");
  const filter = options.has("repeated") ? bare("--repeated") : options.has("unique") && bare("--unique");
  if (options.has("count")) return countedRows(call, nu`${lines} | uniq --count ${filter}`);
  const last = stagesOf(lines).at(-1);
  const isDistinct = !filter && last?.kind === "call" && last.name === "uniq";
  const distinct = isDistinct ? lines : nu`${lines} | uniq ${filter}`;
  return linesFlow(distinct, { shape: "sorted", expr: distinct });
}

function fromRuns(call: ToolCall, runs: Expr, options: UniqOptions): Flow | Table {
  if (options.has("group")) return linesFlow(nu`${runs} | each { prepend "" } | flatten | skip`);
  const repeated = options.has("repeated", "allRepeated") && nu`where ($it | length) > 1`;
  const kept = nu`${runs} | ${repeated} | ${options.has("unique") && nu`where ($it | length) == 1`}`;
  if (options.has("count"))
    return countedRows(call, nu`${kept} | each {|run| {value: $run.0, count: ($run | length)} }`);
  return linesFlow(options.has("allRepeated") ? nu`${kept} | flatten` : nu`${kept} | each { first }`);
}
