import { Declined, mapOrDecline } from "../../src/declined.js";
import type { Single } from "../../src/engine/argument.js";
import { type Flow, lineFlow, linesFlow, singleLine } from "../../src/engine/flow.js";
import { filterResult, type Inputs, readLines } from "../../src/engine/operands.js";
import { type Options, parseOptions } from "../../src/engine/options.js";
import type { ToolCall, ToolResult, ToolRule } from "../../src/engine/tool.js";
import { asText, intValue, textValue } from "../../src/engine/value.js";
import { may, May } from "../../src/model/traits.js";
import type { Expr } from "../../src/nu/ast.js";
import { bare, concat, int, partsOf, str } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { checkLocale, wholeNumber, withNumericValues } from "./arguments.js";
import { editLines, endsInCall, type LineEdit, linesOf } from "./flows.js";
import { csvRows } from "./views.js";

const OPTIONS = {
  fields: "-f --fields=",
  bytes: "-b -c --bytes --characters=",
  delimiter: "-d --delimiter=",
  outputDelimiter: "--output-delimiter=",
  complement: "--complement",
  onlyDelimited: "-s --only-delimited",
};
type CutOptions = Options<keyof typeof OPTIONS>;

/** Counted from 1, with both ends included. `to` may be Infinity. */
interface Span {
  readonly from: number;
  readonly to: number;
}

const MOST_LISTED = 8;

export const cut: ToolRule = {
  id: "text/cut",
  summary: "`cut` becomes `split row` for fields and `str substring` for columns.",
  explanation:
    "Nushell counts from 0 where cut counts from 1. cut prints a line without the delimiter whole, and an empty " +
    "field where the line is too short; the forms chosen here do the same.",
  commands: ["cut"],
  translate(call) {
    const options =
      checkLocale(call) ?? parseOptions(withNumericValues(call.args, "-f", "-c", "-b"), OPTIONS);
    if (options instanceof Declined) return options;
    const [list, ...more] = [...options.values("fields"), ...options.values("bytes")];
    if (!list || more.length > 0) return new Declined("it needs exactly one list");
    if (options.has("bytes") && options.has("delimiter", "onlyDelimited"))
      return new Declined("-d and -s need -f");
    const inputs = readLines(call, options.operands);
    if (list.known === undefined) return cutAtRunTime(call, inputs, list, options);
    const spans = readSpans(list.known, options.has("complement"));
    if (spans instanceof Declined) return spans;
    if (options.has("bytes")) {
      const edit = pickBytes(spans, options);
      return edit instanceof Declined ? edit : filterResult(inputs, editLines(call, inputs.flow, edit));
    }
    const rows = options.value("delimiter")?.known === "," ? csvRows(call, inputs.flow) : undefined;
    if (rows && spans.length > 0 && spans.every(({ to }) => to <= 20))
      return filterResult(inputs, {
        kind: "table",
        expr: nu`${rows} | select --optional ${columnsOf(spans)} | headers`,
      });
    const word = firstWord(inputs.flow, spans, options);
    if (word) return filterResult(inputs, word);
    const edit =
      checkDelimiter(options) ?? plainFields(call, inputs.flow, spans, options) ?? pickFields(spans, options);
    if (edit instanceof Declined) return edit;
    return filterResult(inputs, editLines(call, delimited(inputs.flow, options), edit));
  },
};

function readSpan(item: string): Span | undefined {
  const [, from, dash, to] = /^(\d{0,9})(-?)(\d{0,9})$/.exec(item) ?? [];
  const span = { from: Number(from || 1), to: dash ? Number(to || Infinity) : Number(from) };
  return !(from || to) || (!dash && to) || span.from < 1 || span.to < span.from ? undefined : span;
}

export function readSpans(list: string, complement: boolean): Span[] | Declined {
  const written = list.split(/[, \t]/).map(readSpan);
  if (!written.every((span) => span !== undefined)) return new Declined(`the list ${list} is invalid`);
  const spans: Span[] = [];
  for (const span of written.toSorted((one, other) => one.from - other.from)) {
    const last = spans.at(-1);
    if (last && span.from <= last.to) spans[spans.length - 1] = { ...last, to: Math.max(last.to, span.to) };
    else spans.push(span);
  }
  if (!complement) return spans;
  return [{ from: 0, to: 0 }, ...spans]
    .map((span, index) => ({ from: span.to + 1, to: (spans[index]?.from ?? Infinity) - 1 }))
    .filter(({ from, to }) => from <= to && from !== Infinity);
}

function rangeOf({ from, to }: Span, offset: number): Expr {
  return {
    kind: "range",
    from: int(from + offset),
    to: to === Infinity ? undefined : int(to + offset),
    exclusive: false,
  };
}

function columnsOf(spans: readonly Span[]): Expr[] {
  return spans.flatMap(({ from, to }) =>
    Array.from({ length: to - from + 1 }, (_, at) => bare(`column${from + at - 1}`)),
  );
}

function pickBytes(spans: readonly Span[], options: CutOptions): LineEdit | Declined {
  const [only, ...more] = spans;
  if (only && more.length === 0) return { stages: nu`str substring ${rangeOf(only, -1)}`, takesLists: true };
  const parts = spans.map((span) => nu`$in | str substring ${rangeOf(span, -1)}`);
  const between = outputDelimiter(options);
  if (between instanceof Declined) return between;
  const stages = between ? nu`[${parts}] | compact --empty | str join ${between}` : concat(parts);
  return { stages: spans.length === 0 ? nu`str substring 0..<0` : stages, takesLists: false };
}

function outputDelimiter(options: CutOptions): Expr | undefined | Declined {
  const between = options.value("outputDelimiter");
  if (between?.known === "") return str("\0");
  if (between && may(between, May.holdNewline)) return new Declined("its output delimiter may be a newline");
  return between && asText(between);
}

function checkDelimiter(options: CutOptions): Declined | undefined {
  const isOneByte = /^[^\n\x80-\uffff]?$/.test(options.value("delimiter")?.known ?? "");
  return isOneByte ? undefined : new Declined("its delimiter is a newline or not one byte");
}

function delimiterOf(options: CutOptions): Expr {
  const delimiter = options.value("delimiter");
  if (delimiter?.known === "") return str("\0");
  return delimiter ? asText(delimiter) : str("\t");
}

function delimited(flow: Flow, options: CutOptions): Flow {
  if (!options.has("onlyDelimited")) return flow;
  return linesFlow(nu`${linesOf(flow)} | where ${delimiterOf(options)} in $it`);
}

/** For rows that have their columns. The exact forms for the start of a line are as short. */
function plainFields(
  call: ToolCall,
  flow: Flow,
  spans: readonly Span[],
  options: CutOptions,
): LineEdit | undefined {
  const [first, second] = spans;
  const between = outputDelimiter(options);
  if (!first || !call.idiomatic || between instanceof Declined) return undefined;
  const isExact = !second && (first.from === 1 || (first.from === 2 && first.to === Infinity && !between));
  // One value, such as a version, often has fewer parts than the script asks for. So has a line of words.
  const isProse = options.value("delimiter")?.known === " ";
  if (isExact || (singleLine(flow) && !second && first.to === 2)) return undefined;
  if ((isProse || flow.kind === "line") && !second && first.to === 2)
    return {
      stages: nu`split column ${delimiterOf(options)} --number 3 | each {|row| $row.column1? | default $row.column0 }`,
      takesLists: true,
    };
  if (spans.some(({ from, to }) => second && to !== Infinity && to - from > MOST_LISTED)) return undefined;
  call.assume("well-formed-data");
  const delimiter = delimiterOf(options);
  const split = nu`split row ${delimiter}`;
  if (!second && first.from === first.to) {
    const index = first.from - 1;
    if (flow.kind === "line")
      return { stages: nu`${split} | get --optional ${index} | default ""`, takesLists: false };
    return {
      stages: nu`split column ${delimiter} --number ${index + 2} | get ${bare(`column${index}`)}`,
      takesLists: true,
    };
  }
  const joined = nu`str join ${between ?? delimiter}`;
  // A line that lacks the column is an error, where `slice` would give nothing.
  if (!second && first.to === Infinity && !between && !isProse && flow.kind !== "line") {
    const column = bare(`column${first.from - 1}`);
    return { stages: nu`split column ${delimiter} --number ${first.from} | get ${column}`, takesLists: true };
  }
  if (!second) return { stages: nu`${split} | slice ${rangeOf(first, -1)} | ${joined}`, takesLists: false };
  const last = spans.at(-1) ?? first;
  const isKept = (index: number): boolean => spans.some(({ from, to }) => index + 1 >= from && index < to);
  const indexes = Array.from({ length: last.to === Infinity ? last.from : last.to }, (_, index) => index);
  const picked =
    last.to === Infinity
      ? nu`drop nth ${indexes.filter((index) => !isKept(index)).map(int)}`
      : nu`select ${indexes.filter(isKept).map(int)}`;
  return { stages: nu`${split} | ${picked} | ${joined}`, takesLists: false };
}

function pickFields(spans: readonly Span[], options: CutOptions): LineEdit | Declined {
  const delimiter = delimiterOf(options);
  const between = outputDelimiter(options);
  if (between instanceof Declined) return between;
  const [{ from, to } = { from: 0, to: 0 }] = spans.length === 1 ? spans : [];
  const split = nu`split row ${delimiter}`;
  const edit = (stages: Expr): LineEdit => ({ stages, takesLists: false });
  if (from === 1 && to === 1) return edit(nu`${split} | first`);
  if (from === 1)
    return edit(nu`${split} | ${to !== Infinity && nu`first ${to}`} | str join ${between ?? delimiter}`);
  if (from === 2 && to === 2) return edit(nu`${split} | first 2 | last`);
  if (from === 2 && to === Infinity && !between) return edit(nu`split row --number 2 ${delimiter} | last`);
  if (from > 2 && from === to) return edit(nu`cut-field ${delimiter} ${from}`);
  const ranges = spans.map((span) => rangeOf(span, 0));
  return edit(nu`cut-fields ${delimiter} ${ranges} ${between && [bare("--join"), between]}`);
}

/** `md5sum | cut -d' ' -f1` is just the digest, and likewise a count from `wc`. */
function firstWord(flow: Flow, spans: readonly Span[], options: CutOptions): Flow | undefined {
  const line = singleLine(flow);
  if (!line || spans.length !== 1 || spans[0]?.to !== 1 || options.value("delimiter")?.known !== " ")
    return undefined;
  const [word, rest] = partsOf(line.expr);
  if (typeof word !== "object" || typeof rest !== "string" || !rest.startsWith(" ")) return undefined;
  if (endsInCall(word, "hash md5", "hash sha256")) return lineFlow(textValue(word, May.holdNonDigit));
  return endsInCall(word, "count-lines", "count-words", "bytes length", "length")
    ? lineFlow(intValue(word))
    : undefined;
}

/** A list with variables in it, where each of them is one number. */
function cutAtRunTime(
  call: ToolCall,
  inputs: Inputs,
  list: Single,
  options: CutOptions,
): ToolResult | Declined {
  const shape = list.pieces.map((piece) => (piece.expr.kind === "string" ? piece.expr.value : "#")).join("");
  const [, start = "", dash, end = ""] = /^(\d*|#)(-?)(\d*|#)$/.exec(shape) ?? [];
  const variables = list.pieces.filter((piece) => piece.expr.kind !== "string");
  if (dash === undefined || (!dash && (end ? start : !start)) || options.has("complement", "outputDelimiter"))
    return new Declined("its list is known only at run time");
  if (!dash && variables.some((value) => value.type !== "int" && may(value, May.holdNonDigit)))
    return new Declined("its list is known only at run time");
  const numbers = mapOrDecline(variables, wholeNumber);
  if (numbers instanceof Declined) return numbers;
  const declined = checkDelimiter(options);
  if (declined) return declined;
  const from = start === "#" || !dash ? numbers[0]?.expr : int(Number(start || 1));
  const writtenEnd = /\d/.test(end) ? int(Number(end)) : undefined;
  const to = end === "#" || !dash ? numbers.at(-1)?.expr : writtenEnd;
  const edit = pickBetween(from, to, dash !== "", options);
  const raises = inputs.raises || numbers.some((number) => number.raises);
  return filterResult({ ...inputs, raises }, editLines(call, delimited(inputs.flow, options), edit));
}

function pickBetween(
  from: Expr | undefined,
  to: Expr | undefined,
  isRange: boolean,
  options: CutOptions,
): LineEdit {
  const less = (bound: Expr | undefined): Expr | undefined =>
    bound && (bound.kind === "int" ? int(bound.value - 1n) : nu`${bound} - 1`);
  const range = (first: Expr | undefined, last: Expr | undefined): Expr => ({
    kind: "range",
    from: first,
    to: last,
    exclusive: false,
  });
  if (options.has("bytes"))
    return { stages: nu`str substring ${range(less(from), less(to))}`, takesLists: true };
  const delimiter = delimiterOf(options);
  const stages = isRange
    ? nu`cut-fields ${delimiter} ${range(from, to)}`
    : nu`cut-field ${delimiter} ${from}`;
  return { stages, takesLists: false };
}
