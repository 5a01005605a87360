/** `read` and `mapfile` */
import type { Assignment, Word } from "../../src/bash/ast.js";
import { knownText } from "../../src/engine/argument.js";
import { type Context, report, warn } from "../../src/engine/context.js";
import { singleLine, toLines, toText } from "../../src/engine/flow.js";
import { parseOptions } from "../../src/engine/options.js";
import type { BuiltinRule } from "../../src/engine/program.js";
import { SUCCESS, succeeds, testStatus } from "../../src/engine/result.js";
import { decline } from "../../src/engine/rule.js";
import type { Source } from "../../src/engine/streams.js";
import { bind, temporary } from "../../src/engine/temporaries.js";
import { ANY_LINE, ANY_TEXT, asText, May, may, textValue, type Value } from "../../src/engine/value.js";
import type { Block, Expr } from "../../src/nu/ast.js";
import { bare, member, stagesOf, str } from "../../src/nu/build.js";
import { printInline } from "../../src/nu/print.js";
import { nu } from "../../src/nu/template.js";
import { numberOf } from "../arithmetic/numbers.js";
import { environmentOf } from "../commands/simple.js";
import { needFixedArguments } from "../functions/variants.js";
import { noteReader, queueFlag, takeInput } from "../streams/input.js";
import { assignList } from "../variables/arrays.js";
import { DEFAULT_IFS } from "../variables/knowledge.js";
import { assignByName } from "../variables/by-name.js";
import { expandWords } from "../words/expand.js";
import { separators } from "../words/segments.js";
import { isOneSeparator, splitText } from "../words/fields.js";

export interface ReadRequest {
  readonly source: Source;
  readonly names: readonly string[];
  readonly array: string | undefined;
  readonly ifs: Value;
  readonly raw: boolean;
  readonly silent: boolean;
  readonly delimiter: string;
  readonly prompt: Expr | undefined;
  readonly count: Expr | undefined;
}

const READ_OPTIONS = {
  raw: "-r",
  silent: "-s",
  edit: "-e",
  array: "-a=",
  delimiter: "-d=",
  prompt: "-p=",
  count: "-n=",
  exact: "-N=",
  timeout: "-t=",
  descriptor: "-u=",
};

function sourceAt(descriptor: string | undefined, context: Context): Source {
  return (
    context.streams.inputs.get(Number(descriptor ?? 0)) ??
    decline(`descriptor ${descriptor ?? 0} is not open here`)
  );
}

function delimiterOf(text: string | undefined): string {
  return text === undefined ? "\n" : text.charAt(0) || "\0";
}

export function readRequestOf(
  words: readonly Word[],
  prefix: readonly Assignment[],
  context: Context,
): ReadRequest {
  const options = parseOptions(expandWords(words, context), READ_OPTIONS, { stopAtOperand: true });
  if (options.operands.some((operand) => knownText(operand) === undefined)) needFixedArguments(context);
  const names = options.operands.map(
    (operand) => knownText(operand) ?? decline("the name of a variable is known only at run time"),
  );
  if (options.has("timeout")) warn(context, "the time limit of `read -t` is not kept");
  const [prompt, count] = [options.value("prompt"), options.value("exact") ?? options.value("count")];
  const ifs = options.has("exact")
    ? textValue(str(""))
    : (environmentOf(prefix, context).get("IFS") ?? separators(context));
  return {
    source: sourceAt(options.text("descriptor"), context),
    names,
    array: options.text("array"),
    ifs,
    raw: options.has("raw"),
    silent: options.has("silent"),
    delimiter: options.has("exact") ? "\0" : delimiterOf(options.text("delimiter")),
    prompt: prompt && asText(prompt),
    count: count && numberOf(context, count),
  };
}

/** Splits what was read, without its delimiter, over the variables. */
export function assignFields(line: Value, { names, array, ifs, raw }: ReadRequest, context: Context): Block {
  const text = asText(line);
  const escapes = !raw && may(line, May.holdBackslash);
  const flag = escapes && bare("--escapes");
  const traits = (line.traits & ~May.endInNewline) | May.beEmpty | May.holdNonDigit;
  const field = (expr: Expr, isLast: boolean): Value =>
    textValue(
      expr,
      isLast || escapes || ifs.known !== DEFAULT_IFS ? traits : traits & ~May.holdBlank & ~May.holdNewline,
    );
  if (array !== undefined)
    return assignList(context, array, [
      {
        kind: "several",
        expr: escapes ? nu`${text} | split-fields ${ifs.expr} --escapes` : splitText(text, ifs),
        traits: field(text, false).traits,
      },
    ]);
  const [first = "REPLY"] = names;
  if (
    names.length === 0 ||
    ifs.known === "" ||
    (names.length === 1 && ifs.known === DEFAULT_IFS) ||
    (names.length === 1 && ifs.known === "\n" && !may(line, May.holdNewline))
  ) {
    const unescaped = escapes ? nu`${text} | drop-backslashes` : text;
    const trims = names.length > 0 && ifs.known === DEFAULT_IFS && may(line, May.holdBlank);
    const trimmed = stagesOf(unescaped).filter((stage) => stage.kind !== "call" || stage.name !== "chomp");
    const value = field(trims ? nu`${trimmed} | str trim` : unescaped, true);
    return [
      ...assignByName(context, first, value),
      ...names.slice(1).flatMap((name) => assignByName(context, name, textValue(str("")))),
    ];
  }
  const fields = temporary(context, "fields");
  const split =
    ifs.known === DEFAULT_IFS && !escapes
      ? nu`${text} | split-into ${names.length}`
      : isOneSeparator(ifs) && !escapes
        ? nu`${text} | split-on ${ifs.expr} ${names.length}`
        : nu`${text} | split-fields ${ifs.expr} ${names.length} ${flag}`;
  const assignments = names.flatMap((name, index) =>
    name === "_" ? [] : assignByName(context, name, field(member(fields, index), index === names.length - 1)),
  );
  return [bind(fields, split), ...assignments];
}

/** A here-string or here-document, which cannot hold a NUL, so that `read -d ''` takes all of it and fails. */
function writtenText(source: Source): Value | undefined {
  const text = source.kind === "flow" && source.flow.kind !== "lines" ? toText(source.flow) : undefined;
  const isWritten = text?.kind === "string" || text?.kind === "interpolation";
  return isWritten && !printInline(text).includes("\\u{0}")
    ? textValue(text, ANY_TEXT | May.endInNewline)
    : undefined;
}

export const readRule: BuiltinRule = {
  id: "builtin/read",
  summary: "`read` becomes `read-line`, or splits a value directly",
  explanation:
    "`input` works only at a terminal, and opening standard input reads ahead. The `read-line` helper uses `input` at a terminal, and otherwise keeps the lines that were not asked for yet. Reading from a here-string needs no input at all: the value is split.",
  commands: ["read"],
  translate({ words, node }, context) {
    const request = readRequestOf(words, node.assignments, context);
    const { source, delimiter, count, prompt, silent, raw } = request;
    const isLine = delimiter === "\n" && !count;
    const given = source.kind === "flow" && source.flow.kind === "line" ? source.flow.value.known : undefined;
    const hasEscapes = !raw && given?.includes("\\");
    const only = source.kind === "flow" && isLine && !hasEscapes ? singleLine(source.flow) : undefined;
    if ((hasEscapes && !isLine) || (!raw && request.ifs.known?.includes("\\"))) {
      warn(context, "a backslash does not protect the next character while this input is cut; use `read -r`");
    }
    const isFirstLine =
      source.kind === "flow" &&
      source.flow.kind === "line" &&
      isLine &&
      (raw || !may(source.flow.value, May.holdBackslash));
    noteReader(context, source, "piecewise");
    if (only) return succeeds(assignFields(only, request, context));
    const whole = delimiter === "\0" && !count && raw ? writtenText(source) : undefined;
    if (whole) return { body: assignFields(whole, request, context), status: { kind: "known", code: 1 } };
    if (isFirstLine)
      return succeeds(
        assignFields(textValue(nu`${toLines(source.flow)} | first`, ANY_LINE), request, context),
      );
    if (source.kind === "stdin")
      report(
        context,
        "note",
        "from a pipe, this reads ahead: a program that is run later does not get the rest of the input",
      );
    const handle = queueFlag(source);
    const flags = [prompt && nu`[--prompt ${prompt}]`, silent && nu`[--silent]`].flatMap((each) =>
      each && each.kind === "list" ? each.items : [],
    );
    const reading =
      isLine && raw
        ? nu`read-line ${handle} ${flags}`
        : isLine
          ? nu`read-continued ${handle} ${flags}`
          : nu`read-until ${delimiter} ${handle} ${count && [bare("--count"), count]} ${flags}`;
    const chunk = temporary(context, "text");
    const line = isLine ? nu`${chunk} | chomp` : member(chunk, "text");
    const body = [
      bind(chunk, reading),
      ...assignFields(textValue(line, isLine ? ANY_LINE : ANY_TEXT), request, context),
    ];
    return { body, status: testStatus(isLine ? nu`${chunk} ends-with "\n"` : member(chunk, "complete")) };
  },
};

export const mapfileRule: BuiltinRule = {
  id: "builtin/mapfile",
  summary: "`mapfile` becomes `lines`",
  explanation:
    "A list of lines is Nushell's ordinary way to hold text, so the array is just the value of the pipeline.",
  commands: ["mapfile", "readarray"],
  translate({ words }, context) {
    const options = parseOptions(expandWords(words, context), {
      trim: "-t",
      count: "-n=",
      skip: "-s=",
      delimiter: "-d=",
      descriptor: "-u=",
    });
    const [name = "MAPFILE"] = options.operands.map(
      (operand) => knownText(operand) ?? decline("the name of the array is known only at run time"),
    );
    const flow = takeInput(context, sourceAt(options.text("descriptor"), context));
    const delimiter = delimiterOf(options.text("delimiter"));
    const isTrimmed = options.has("trim") || delimiter === "\0";
    const records =
      delimiter === "\n" && isTrimmed
        ? toLines(flow)
        : nu`${toText(flow)} | split-after ${delimiter} ${!isTrimmed && bare("--keep")}`;
    const [skip, count] = [options.value("skip"), options.text("count")];
    const expr = nu`${records} | ${skip && nu`skip ${numberOf(context, skip)}`} | ${Number(count ?? 0) > 0 && nu`first ${Number(count)}`}`;
    const traits = delimiter === "\n" && isTrimmed ? ANY_LINE : ANY_TEXT | (isTrimmed ? 0 : May.endInNewline);
    return { body: assignList(context, name, [{ kind: "several", expr, traits }]), status: SUCCESS };
  },
};
