import { Declined } from "../../src/declined.js";
import {
  type Argument,
  asList,
  isSingle,
  knownText,
  single,
  type Single,
} from "../../src/engine/argument.js";
import {
  bytesFlow,
  type Flow,
  lineFlow,
  linesFlow,
  singleLine,
  type Table,
  viewOf,
} from "../../src/engine/flow.js";
import {
  fileAmong,
  filterResult,
  mayVanish,
  orStandardInput,
  quietFlag,
  readableFiles,
  readOperand,
} from "../../src/engine/operands.js";
import { type Options, parseOptions } from "../../src/engine/options.js";
import type { ToolCall, ToolResult, ToolRule } from "../../src/engine/tool.js";
import { joinValues, knownPrefix, literal, textValue, type Value } from "../../src/engine/value.js";
import { ANY_LINE } from "../../src/model/traits.js";
import type { Expr } from "../../src/nu/ast.js";
import { bare, closure, int, pipe, variable } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { OTHER_NUMBER_SHOWN, showsOtherNumber, wholeNumber, withNumericValues } from "./arguments.js";
import { isRandom, linesOf, rearrangeLines, toBinary } from "./flows.js";
import { countedRows, csvRows } from "./views.js";

const OPTIONS = {
  lines: "-n --lines=",
  bytes: "-c --bytes=",
  quiet: "-q --quiet --silent",
  verbose: "-v --verbose",
};
const UNITS: Readonly<Record<string, number>> = {
  b: 512,
  k: 1024,
  K: 1024,
  kB: 1e3,
  KB: 1e3,
  M: 2 ** 20,
  MB: 1e6,
};

interface Portion {
  readonly command: "first" | "drop" | "last" | "skip";
  readonly count: Expr;
  readonly inBytes: boolean;
  readonly raises: boolean;
}

export const head: ToolRule = {
  id: "text/head",
  summary: "`head` becomes `first`, or `drop` for a negative count.",
  explanation:
    "`first` takes items from a list or bytes from a binary, and stops the stages before it once it has enough.",
  commands: ["head"],
  translate: translatePortion,
};

export const tail: ToolRule = {
  id: "text/tail",
  summary: "`tail` becomes `last`, and `tail -n +N` becomes `skip`.",
  explanation:
    "`tail -n +2` starts at the second line, which is `skip 1`: Nushell counts what it leaves out.",
  commands: ["tail"],
  translate: translatePortion,
};

function translatePortion(call: ToolCall): ToolResult | Declined {
  const [first, ...rest] = withNumericValues(call.args, "-n", "-c").flatMap((word) => asCount(call, word));
  const isOldStart = call.name === "tail" && /^\+\d+$/.test(knownText(first) ?? "") && rest.length <= 1;
  const args = [...(isOldStart ? [single(literal("-n"))] : []), ...(first ? [first] : []), ...rest];
  const options = parseOptions(args, OPTIONS, { numeric: "lines" });
  if (options instanceof Declined) return options;
  if (options.given.some(({ value }) => value && showsOtherNumber(call, value))) return OTHER_NUMBER_SHOWN;
  const portion = readPortion(call.name, options);
  if (portion instanceof Declined) return portion;
  const { operands } = options;
  const headers = options.last("quiet", "verbose");
  if (operands.length > 1 || !operands.every(isSingle) || headers === "verbose")
    return fromFiles(call, operands, portion, headers);
  const inputs = readOperand(call, operands[0]);
  if (inputs instanceof Declined) return inputs;
  const output = take(call, inputs.flow, portion);
  if (output instanceof Declined) return output;
  return { output, raises: inputs.raises || portion.raises };
}

/** In `head -$n`, the variable holds a number. */
function asCount(call: ToolCall, word: Argument): Argument[] {
  const [dash, count, extra] = isSingle(word) ? word.pieces : [];
  const isCount = dash?.known === "-" && count && count.known === undefined && !extra;
  return isCount && call.assume("well-formed-data") ? [single(literal("-n")), single(count)] : [word];
}

function readPortion(name: string, options: Options<keyof typeof OPTIONS>): Portion | Declined {
  const unit = options.last("lines", "bytes") ?? "lines";
  const word = options.value(unit) ?? single(literal("10"));
  const sign = /^[-+]?/.exec(knownPrefix(word))?.[0] ?? "";
  const unsigned = sign ? withoutSign(word) : word;
  if (unsigned instanceof Declined) return unsigned;
  const number = wholeNumber(withoutUnit(unsigned));
  if (number instanceof Declined) return number;
  const { expr, raises } = number;
  const rest = { inBytes: unit === "bytes", raises };
  if (name === "head") return { command: sign === "-" ? "drop" : "first", count: expr, ...rest };
  if (sign !== "+") return { command: "last", count: expr, ...rest };
  const count =
    expr.kind === "int" ? int(expr.value > 0 ? expr.value - 1n : 0) : nu`[(${expr} - 1) 0] | math max`;
  return { command: "skip", count, ...rest };
}

function withoutSign(word: Single): Value | Declined {
  if (word.known !== undefined) return literal(word.known.slice(1));
  const [first, ...rest] = word.pieces;
  if (first?.known === undefined) return new Declined("its count is known only at run time");
  return joinValues([literal(first.known.slice(1)), ...rest]);
}

function withoutUnit(count: Value): Value {
  const [, digits, unit = ""] = /^(\d+)([a-zA-Z]+)$/.exec(count.known ?? "") ?? [];
  const factor = Object.hasOwn(UNITS, unit) ? UNITS[unit] : undefined;
  return factor ? literal(String(Number(digits) * factor)) : count;
}

function stageOf({ command, count }: Portion): Expr {
  return { kind: "call", name: command, args: [count] };
}

function take(call: ToolCall, flow: Flow, portion: Portion): Flow | Table | Declined {
  const { command, count } = portion;
  const stage = stageOf(portion);
  if (portion.inBytes) return bytesFlow(nu`${toBinary(flow)} | ${stage}`);
  if (isRandom(flow)) return new Declined("it reads lines of random bytes");
  // In `{ head -n 1; sort; } < file`, head leaves the other lines for the next command.
  if (
    command === "first" &&
    flow.kind === "bytes" &&
    flow.expr.kind === "call" &&
    flow.expr.name === "read-rest"
  )
    return bytesFlow(nu`0..<${count} | each { read-line ${flow.expr.args} } | str join`);
  const counts = viewOf(flow, "counts");
  if (counts) return countedRows(call, pipe(counts, stage));
  const rows = command === "first" ? csvRows(call, flow) : undefined;
  if (rows) return { kind: "table", expr: nu`${rows} | ${stage} | headers` };
  const keeps = (command === "first" || command === "last") && count.kind === "int" ? count.value : 0n;
  if (keeps > 0 && singleLine(flow)) return flow;
  const names = viewOf(flow, "names");
  if (names && call.destination === "pipe")
    return linesFlow(pipe(names, stage), { shape: "names", expr: pipe(names, stage) });
  if (call.destination !== "capture") return rearrangeLines(flow, stage);
  if (keeps !== 1n) return linesFlow(pipe(linesOf(flow), stage));
  return lineFlow(
    textValue(nu`${linesOf(flow)} | ${{ kind: "call", name: command, args: [] }} | default ""`, ANY_LINE),
  );
}

function fromFiles(
  call: ToolCall,
  written: readonly Argument[],
  portion: Portion,
  headers: string | undefined,
): ToolResult | Declined {
  const operands =
    mayVanish(written) && headers !== "verbose" ? orStandardInput(written, call.input()) : written;
  if (!operands?.length || mayVanish(operands)) return new Declined("it may read files or standard input");
  if (operands.some((operand) => isSingle(operand) && operand.temporaryFile))
    return new Declined("it names a pipe");
  if (headers === "quiet" && !portion.inBytes && !call.toleratesFailure && call.assume("well-formed-data")) {
    const lines = nu`${asList(operands)} | each --flatten { open --raw $in | lines | ${stageOf(portion)} }`;
    return { output: linesFlow(lines), raises: true };
  }
  const files = readableFiles(operands, call.quiet);
  if (files instanceof Declined) return files;
  const { paths, allRead } = files;
  const file = variable(call.freshName("file"));
  const content = fileAmong(operands, file).expr;
  const part = portion.inBytes
    ? nu`into binary | ${stageOf(portion)}`
    : nu`raw-lines | ${stageOf(portion)} | str join`;
  const text =
    headers === "quiet"
      ? nu`${paths} | each {|${file}| ${content} | ${part} } | join-data`
      : nu`file-by-file ${quietFlag(call.quiet)}  ${headers === "verbose" && bare("--headers")} ${asList(operands)} ${closure([], [part])}`;
  return filterResult({ raises: portion.raises, allRead }, bytesFlow(text));
}
