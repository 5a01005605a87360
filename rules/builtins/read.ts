/** `read` and `mapfile` */
import { Declined } from "../../src/declined.js";
import { knownText } from "../../src/engine/argument.js";
import { numberOf } from "../../src/engine/arithmetic/numbers.js";
import { type Context, report, warn } from "../../src/engine/context.js";
import { bytesFlow, singleLine, toLines, toText } from "../../src/engine/flow.js";
import { markRead, queued, queueFlag, takeInput } from "../../src/engine/input.js";
import { parseOptions } from "../../src/engine/options.js";
import type { BuiltinRule } from "../../src/engine/program.js";
import { codeStatus, type Outcome, succeeds, SUCCESS, testStatus } from "../../src/engine/result.js";
import { isLive } from "../../src/engine/stages.js";
import type { Source } from "../../src/engine/streams.js";
import { assume } from "../../src/engine/style.js";
import { bind, temporary } from "../../src/engine/temporaries.js";
import { literal, textValue, type Value } from "../../src/engine/value.js";
import { assignList } from "../../src/engine/variables/arrays.js";
import { expandWords } from "../../src/engine/words/expand.js";
import { traitsOfRecord } from "../../src/model/builtins/read.js";
import { ANY_LINE, ANY_TEXT, May, may } from "../../src/model/traits.js";
import { DEFAULT_IFS } from "../../src/model/variables.js";
import type { Expr } from "../../src/nu/ast.js";
import { bare, declare, list, member, spread, str } from "../../src/nu/build.js";
import { printInline } from "../../src/nu/print.js";
import { nu } from "../../src/nu/template.js";
import { assignFields } from "./read-fields.js";
import { isTested, readByInput } from "./read-prompt.js";
import { delimiterOf, isTerminal, type ReadRequest, readRequestOf, sourceAt } from "./read-request.js";

/** A here-string or here-document, which cannot hold a NUL, so that `read -d ''` takes all of it and fails. */
function writtenText(source: Source): Value | undefined {
  const text = source.kind === "flow" && source.flow.kind !== "lines" ? toText(source.flow) : undefined;
  const isWritten = text?.kind === "string" || text?.kind === "interpolation";
  return isWritten && !printInline(text).includes("\\u{0}")
    ? textValue(text, ANY_TEXT | May.endInNewline)
    : undefined;
}

function readsLine({ delimiter, count }: ReadRequest): boolean {
  return delimiter === "\n" && !count;
}

function hasKnownEscapes({ source, raw }: ReadRequest): boolean {
  const given = source.kind === "flow" && source.flow.kind === "line" ? source.flow.value.known : undefined;
  return !raw && given !== undefined && given.includes("\\");
}

function warnOfEscapes(request: ReadRequest, context: Context): void {
  const cutsAtBackslash = !request.raw && request.ifs.known?.includes("\\");
  if (cutsAtBackslash || (hasKnownEscapes(request) && !readsLine(request)))
    warn(context, "a backslash does not protect the next character while this input is cut; use `read -r`");
}

/** The line that `read` gets from a value, if no helper is needed to find it. */
function firstLine(request: ReadRequest): Value | undefined {
  const { source, raw } = request;
  if (source.kind !== "flow" || !readsLine(request)) return undefined;
  const only = hasKnownEscapes(request) ? undefined : singleLine(source.flow);
  if (only) return only;
  const isPlain = source.flow.kind === "line" && (raw || !may(source.flow.value, May.holdBackslash));
  return isPlain ? textValue(nu`${toLines(source.flow)} | first`, ANY_LINE) : undefined;
}

function readValue(request: ReadRequest, context: Context): Outcome | undefined {
  const line = firstLine(request);
  if (line) return succeeds(assignFields(line, request, context));
  const { source, delimiter, count, raw } = request;
  const whole = delimiter === "\0" && !count && raw ? writtenText(source) : undefined;
  return whole && { body: assignFields(whole, request, context), status: { kind: "known", code: 1 } };
}

/** The only `read` of a file, a program or the script's input leaves nothing that another command could miss. */
function readFirstLine(request: ReadRequest, context: Context): Outcome | undefined {
  const { source, prompt, silent, timeout } = request;
  const isAlone =
    source.kind === "stdin"
      ? !context.unit.plan.variant && context.program.plan.inputs.hasOneReader(context.site.input)
      : source.kind === "flow" && !isTerminal(source);
  const isPlain = readsLine(request) && !prompt && !silent && !timeout && !firstLine(request);
  if (!isAlone || !isPlain || isTested(context)) return undefined;
  if (!assume(context, "well-formed-data")) return undefined;
  const lines = toLines(source.kind === "flow" ? source.flow : bytesFlow(nu`open --raw /dev/stdin`));

  const line = nu`${lines} | first | ${context.site.errexit === "on" ? nu`default { exit 1 }` : nu`default ""`}`;
  return succeeds(assignFields(textValue(line, ANY_LINE), request, context));
}

function flag(name: string, value: Expr | undefined): Expr[] {
  return value ? [bare(name), value] : [];
}

function helperCall(request: ReadRequest): Expr {
  const { source, delimiter, count, prompt, silent, raw, timeout, initial } = request;
  const from = queueFlag(source);
  const flags = [
    ...flag("--prompt", prompt),
    ...(silent ? [bare("--silent")] : []),
    ...flag("--timeout", timeout),
  ];
  if (!readsLine(request)) return nu`read-until ${delimiter} ${from} ${flag("--count", count)} ${flags}`;
  const all = [...from, ...flags, ...flag("--initial", initial)];
  return raw ? nu`read-line ${all}` : nu`read-continued ${all}`;
}

/** Bash gives 128 and the number of SIGALRM when the time is up. */
const TIMED_OUT = 142;

function readStream(request: ReadRequest, context: Context): Outcome | Declined {
  if (request.initial && !readsLine(request))
    return new Declined("`-i` is kept only where a whole line is read");
  const chunk = temporary(context, "text");
  const [line, isComplete] = readsLine(request)
    ? [textValue(nu`${chunk} | chomp`, ANY_LINE), nu`${chunk} ends-with "\n"`]
    : [textValue(member(chunk, "text"), ANY_TEXT), member(chunk, "complete")];
  const body = [bind(chunk, helperCall(request)), ...assignFields(line, request, context)];
  const onlyPolls = request.timeout?.kind === "bare" && request.timeout.text === "0sec";
  if (!request.timeout || onlyPolls || context.want === "test" || context.want === "ignore")
    return { body, status: testStatus(isComplete) };
  const deadline = temporary(context, "deadline");
  return {
    body: [declare("let", deadline.name, nu`(date now) + ${request.timeout}`), ...body],
    status: codeStatus(
      nu`if ${isComplete} { 0 } else if (date now) < ${deadline} { 1 } else { ${TIMED_OUT} }`,
    ),
  };
}

/** An input that may never end cannot be queued whole. */
function asItComes(request: ReadRequest, context: Context): ReadRequest {
  const { source } = request;
  return source.kind === "flow" && isLive(source.flow)
    ? { ...request, source: queued(source, context) }
    : request;
}

function readWithOptions(request: ReadRequest, listed: Expr, context: Context): Outcome | Declined {
  const { source, raw, silent, prompt, count, timeout, delimiter, ifs, names, array } = request;
  if (count || timeout || delimiter !== "\n")
    return new Declined("some of its options are known only at run time");
  const written = [
    ...(raw ? [str("-r")] : []),
    ...(silent ? [str("-s")] : []),
    ...(prompt ? [str("-p"), prompt] : []),
  ];
  const trims = names.length === 1 && array === undefined && ifs.known === DEFAULT_IFS;
  const chunk = temporary(context, "text");
  const reading = nu`read-with ${list([...written, spread(listed)])} ${queueFlag(source)} ${trims && bare("--trim")}`;
  const fields = assignFields(
    textValue(member(chunk, "text"), ANY_TEXT),
    { ...request, raw: true, ifs: trims ? literal("") : ifs },
    context,
  );
  return { body: [bind(chunk, reading), ...fields], status: testStatus(member(chunk, "complete")) };
}

export const readRule: BuiltinRule = {
  id: "builtin/read",
  summary: "`read` becomes `read-line`, or splits a value directly",
  explanation:
    "`input` works only at a terminal, where it erases a prompt and ignores Ctrl-D, and opening standard input reads ahead. The `read-line` helper takes one line from a terminal, and otherwise keeps the lines that were not asked for yet. Reading from a here-string needs no input at all: the value is split.",
  commands: ["read"],
  translate({ words, node }, context) {
    const request = readRequestOf(words, node, context);
    if (request instanceof Declined) return request;
    warnOfEscapes(request, context);
    markRead(request.source);
    if (request.listed) return readWithOptions(asItComes(request, context), request.listed, context);
    const direct = readByInput(request, node, context) ?? readFirstLine(request, context);
    if (direct) return direct;
    if (request.source.kind === "stdin")
      report(
        context,
        "note",
        "from a pipe, this reads ahead: a program that is run later does not get the rest of the input",
      );
    return readValue(request, context) ?? readStream(asItComes(request, context), context);
  },
};

const MAPFILE_OPTIONS = { trim: "-t", count: "-n=", skip: "-s=", delimiter: "-d=", descriptor: "-u=" };

export const mapfileRule: BuiltinRule = {
  id: "builtin/mapfile",
  summary: "`mapfile` becomes `lines`",
  explanation:
    "A list of lines is Nushell's ordinary way to hold text, so the array is just the value of the pipeline.",
  commands: ["mapfile", "readarray"],
  translate({ words }, context) {
    const options = parseOptions(expandWords(words, context), MAPFILE_OPTIONS, {
      known: ["descriptor", "delimiter", "count"],
    });
    if (options instanceof Declined) return options;
    const names = options.operands.map(knownText);
    if (names.includes(undefined)) return new Declined("the name of the array is known only at run time");
    const [name = "MAPFILE"] = names;
    const source = sourceAt(options.text("descriptor"), context);
    if (source instanceof Declined) return source;
    const flow = takeInput(context, source);
    const delimiter = delimiterOf(options.text("delimiter"));
    const isTrimmed = options.has("trim") || delimiter === "\0";
    const records =
      delimiter === "\n" && isTrimmed
        ? toLines(flow)
        : nu`${toText(flow)} | split-after ${delimiter} ${!isTrimmed && bare("--keep")}`;
    const [skip, count] = [options.value("skip"), options.text("count")];
    const expr = nu`${records} | ${skip && nu`skip ${numberOf(context, skip)}`} | ${Number(count ?? 0) > 0 && nu`first ${Number(count)}`}`;
    const traits = traitsOfRecord(delimiter, isTrimmed);
    return { body: assignList(context, name, [{ kind: "several", expr, traits }]), status: SUCCESS };
  },
};
