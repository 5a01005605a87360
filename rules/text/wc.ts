import { Declined } from "../../src/declined.js";
import { type Argument, asList, isSingle } from "../../src/engine/argument.js";
import {
  type Flow,
  lineFlow,
  linesFlow,
  singleLine,
  toLines,
  toText,
  viewOf,
} from "../../src/engine/flow.js";
import {
  fileAmong,
  filterResult,
  isStandardInput,
  mayVanish,
  quietFlag,
  readableFiles,
  readOperand,
} from "../../src/engine/operands.js";
import { parseOptions } from "../../src/engine/options.js";
import { isCheap } from "../../src/engine/temporaries.js";
import { showsTable } from "../../src/engine/rows.js";
import type { ToolCall, ToolResult, ToolRule } from "../../src/engine/tool.js";
import { asText, intValue, textValue } from "../../src/engine/value.js";
import { ANY_LINE } from "../../src/model/traits.js";
import type { Expr } from "../../src/nu/ast.js";
import { closure, concat, int, pipe, record, variable } from "../../src/nu/build.js";
import { nu, nuBlock } from "../../src/nu/template.js";
import { checkLocale, hasByteLocale } from "./arguments.js";
import { isRagged, toBinary } from "./flows.js";

/** In the order in which wc prints them. */
const OPTIONS = {
  lines: "-l --lines",
  words: "-w --words",
  characters: "-m --chars",
  bytes: "-c --bytes",
  width: "-L --max-line-length",
};
type Count = keyof typeof OPTIONS;
/** The width of wc's columns when it cannot know the size of its input beforehand. */
const PIPE_WIDTH = 7;

export const wc: ToolRule = {
  id: "text/wc",
  summary: "`wc` becomes `length`, or a count of newlines, words or bytes.",
  explanation:
    "The count is an int, ready for arithmetic. `wc -l` counts newline characters, so text that may lack its last " +
    "one goes through `count-lines`; for a list, `length` is enough.",
  commands: ["wc"],
  translate(call) {
    const options = parseOptions(call.args, OPTIONS);
    if (options instanceof Declined) return options;
    const declined = checkLocale(call);
    if (declined) return declined;
    const chosen = (Object.keys(OPTIONS) as Count[]).filter((count) => options.has(count));
    const counts: Count[] = chosen.length > 0 ? chosen : ["lines", "words", "bytes"];
    const mayCountBytes =
      hasByteLocale(call) || ["LC_ALL", "LC_CTYPE", "LANG"].some((name) => call.scriptSets(name));
    if (mayCountBytes && options.has("characters", "width"))
      return new Declined("its count depends on the locale that is set");
    const { operands } = options;
    const [operand] = operands;
    if (operands.length > 1 || (operand && !isSingle(operand))) return countFiles(call, operands, counts);
    if (operand?.temporaryFile) return new Declined("it names a pipe");
    const { flow, raises } = readOperand(call, operand);
    const name = operand ? [" ", asText(operand)] : [];
    const [only, ...more] = counts;
    if (!only || more.length > 0) return { ...countSeveral(call, flow, counts, name), raises };
    const number = countOne(call, flow, only);
    return {
      output: lineFlow(operand ? textValue(concat([number, ...name]), ANY_LINE) : intValue(number)),
      raises,
    };
  },
};

function counter(count: Count): Expr {
  if (count === "lines") return nu`count-lines`;
  if (count === "words") return nu`count-words`;
  if (count === "characters") return nu`str length --chars`;
  return count === "bytes" ? nu`into binary | bytes length` : nu`collect | longest-line`;
}

function countOne(call: ToolCall, flow: Flow, count: Count): Expr {
  if (count === "words" && flow.kind === "line") return pipe(asText(flow.value), counter(count));
  if (count === "words" && flow.kind === "lines") return nu`${flow.expr} | parse --regex '(\S+)' | length`;
  if (count === "bytes") return nu`${toBinary(flow)} | bytes length`;
  if (count !== "lines") return pipe(toText(flow), counter(count));
  if (singleLine(flow) && isCheap(toText(flow))) return int(1);
  if (flow.kind === "bytes" && (isRagged(flow) || !call.assume("well-formed-data")))
    return pipe(
      toText(flow),
      call.idiomatic ? nu`into binary | bytes split "\n" | skip | length` : counter(count),
    );
  return nu`${viewOf(flow, "counts") ?? viewOf(flow, "integers") ?? toLines(flow)} | length`;
}

function countSeveral(
  call: ToolCall,
  flow: Flow,
  counts: readonly Count[],
  name: readonly (string | Expr)[],
): Omit<ToolResult, "raises"> {
  const text = variable(call.freshName("text"));
  const before = nuBlock`let ${text} = ${toText(flow)}`;
  if (showsTable(call))
    return { before, output: { kind: "table", expr: record(countColumns(call, text, counts)) } };
  const isPath =
    flow.kind === "bytes" &&
    flow.file &&
    !(flow.file.kind === "string" && flow.file.value.startsWith("/dev/"));
  const width =
    isPath && !flow.piped
      ? nu`${text} | into binary | bytes length | into string | str length`
      : int(PIPE_WIDTH);
  const numbers = counts.map((count) => pipe(text, counter(count)));
  const row = nu`[${numbers}] | fill --alignment right --width ${width} | str join " "`;
  return { before, output: lineFlow(textValue(name.length > 0 ? concat([row, ...name]) : row, ANY_LINE)) };
}

function countColumns(call: ToolCall, text: Expr, counts: readonly Count[]): [string, Expr][] {
  const counterOf = (count: Count): Expr =>
    count === "lines" && call.idiomatic ? nu`lines | length` : counter(count);
  return counts.map((count) => [count, pipe(text, counterOf(count))]);
}

function countFiles(
  call: ToolCall,
  operands: readonly Argument[],
  counts: readonly Count[],
): ToolResult | Declined {
  if (
    mayVanish(operands) ||
    operands.some((each) => isStandardInput(each) || (isSingle(each) && each.temporaryFile))
  )
    return new Declined("it may read files or a pipe");
  const files = readableFiles(operands, call.quiet);
  if (files instanceof Declined) return files;
  const { paths, allRead } = files;
  const file = variable("file");
  const content = fileAmong(operands, file).expr;
  if (showsTable(call)) {
    const row = record([["file", file], ...countColumns(call, content, counts)]);
    return {
      output: {
        kind: "table",
        expr: nu`${call.idiomatic ? asList(operands) : paths} | each ${closure(["file"], [row])}`,
      },
      raises: call.idiomatic,
    };
  }
  if (counts.includes("width")) return new Declined("-L is translated for one file only");
  const counters = counts.map((count) => closure([], [counter(count)]));
  return filterResult(
    { raises: false, allRead },
    linesFlow(nu`count-files ${quietFlag(call.quiet)}  ${asList(operands)} ${counters}`),
  );
}
