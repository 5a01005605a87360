import { Declined } from "../../src/declined.js";
import {
  type Argument,
  asList,
  isSingle,
  knownText,
  type Single,
  single,
} from "../../src/engine/argument.js";
import { bytesFlow, type Flow, linesFlow, singleLine, toStream } from "../../src/engine/flow.js";
import type { ToolCall, ToolResult, ToolRule } from "../../src/engine/tool.js";
import { asText, knownPrefix, textValue, type Value } from "../../src/engine/value.js";
import { May } from "../../src/model/traits.js";
import type { Expr } from "../../src/nu/ast.js";
import { and, closure, member, variable } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { mentions } from "../../src/nu/walk.js";
import { checkBytes } from "./escapes.js";
import { applyFormat, type Format, mayHideConversion, readFormat } from "./format.js";
import { writtenText } from "./output.js";
import { takenAsPlain } from "./plain.js";

/** With more passes than this, a loop reads better than the text written out. */
const MOST_PASSES_WRITTEN_OUT = 3;

export const printf: ToolRule = {
  id: "printf/printf",
  summary: "`printf` becomes string interpolation.",
  explanation:
    'Nushell has no format strings: each conversion becomes a small pipeline inside `$"..."`, such as `fill` ' +
    "for a width or `into string --decimals` for `%.2f`. Where printf reuses its format for more arguments, " +
    "`each` does so in the open.",
  commands: ["printf"],
  translate(call) {
    const hasDashes = knownText(call.args[0]) === "--";
    const [written, ...given] = call.args.slice(hasDashes ? 1 : 0);
    const word =
      written && takenAsPlain(call, written, May.holdBackslash | (given.length === 0 ? May.holdPercent : 0));
    const args = knownText(word)?.includes("%b")
      ? given.map((each) => takenAsPlain(call, each, May.holdBackslash))
      : given;
    if (!word || !isSingle(word)) return new Declined("its format is unquoted or missing");
    if (!hasDashes && /^-./.test(knownPrefix(word))) return new Declined("its format reads as an option");
    const format = readFormat(word);
    if (format instanceof Declined) return format;
    if (mayHideConversion(format)) return unknownFormat(call, word, format.arity + args.length);
    if (format.arity === 0) return writtenOut(call, format, []);
    const isShort = args.length <= format.arity * MOST_PASSES_WRITTEN_OUT;
    if (args.every(isSingle) && (args.length <= format.arity || !listsLines(format, args)))
      if (isShort || args.some((argument) => needsOwnPass(format, argument)))
        return writtenOut(call, format, args);
    const output = repeated(call, format, args);
    return output instanceof Declined ? output : { output, raises: false };
  },
};

function unknownFormat(call: ToolCall, word: Single, argumentCount: number): ToolResult | Declined {
  if (argumentCount > 0) return new Declined("a variable in its format could hold a conversion");
  const declined = checkBytes(word.pieces, "format");
  if (declined) return declined;
  call.note(
    "printf still runs where a variable in its format holds a %; use %s to print the variable as it is",
  );
  return { output: bytesFlow(nu`${asText(word)} | as-format`), raises: false };
}

/** In a loop, nothing is known of an argument: not that it is invalid, nor that it ends the output. */
function needsOwnPass(format: Format, { known = "" }: Single): boolean {
  const letters = format.parts.map((part) => (typeof part === "string" ? "" : part.letter)).join("");
  return /[^sq]/.test(letters) && !/^-?[1-9]\d*(\.\d+)?$/.test(known) && known !== "";
}

function listsLines(format: Format, args: readonly Argument[]): boolean {
  const [first, second] = format.parts;
  const isLineFormat = typeof first === "object" && first.letter === "s" && second === "\\n";
  return isLineFormat && format.parts.length === 2 && args.length > 1;
}

function writtenOut(call: ToolCall, format: Format, args: readonly Single[]): ToolResult | Declined {
  const pieces: Value[] = [];
  const checks: Expr[] = [];
  for (let at = 0; at === 0 || at < args.length; at += format.arity || 1) {
    const pass = applyFormat(call, format, args.slice(at, at + format.arity));
    if (pass instanceof Declined) return pass;
    pieces.push(...pass.pieces);
    checks.push(...pass.checks);
    if (pass.stops) break;
  }
  return {
    output: writtenText(pieces),
    raises: false,
    ...(checks.length > 0 && !call.idiomatic && { status: { test: and(...checks) } }),
  };
}

function repeated(call: ToolCall, format: Format, args: readonly Argument[]): Flow | Declined {
  const mayBeNone = args.every(
    (argument) => !isSingle(argument) && !argument.nonEmpty && !argument.known?.length,
  );
  const words = mayBeNone ? nu`${asList(args)} | default --empty [""]` : asList(args);
  const traits = args.reduce((all, argument) => all | argument.traits, mayBeNone ? May.beEmpty : 0);
  const isTaken = (name: string): boolean => format.spliced.some((value) => mentions([value.expr], name));
  let name = format.arity === 1 ? "item" : "row";
  while (isTaken(name)) name += "_";
  const pass = applyFormat(call, format, passArguments(variable(name), format.arity, traits));
  if (pass instanceof Declined) return pass;
  const flow = writtenText(pass.pieces);
  const line = singleLine(flow);
  const [counted] = args.flatMap((each) =>
    args.length === 1 && !isSingle(each) && each.integers ? [each.integers] : [],
  );
  const body = line ? asText(line) : toStream(flow);
  const isUsed = mentions([body], name);
  const rounds = counted && !isUsed && !mayBeNone ? counted : words;
  const passes = format.arity === 1 ? rounds : nu`${words} | chunks ${format.arity}`;
  if (flow.kind === "line" && flow.value.expr.kind === "variable" && flow.value.expr.name === name)
    return line ? linesFlow(words) : bytesFlow(nu`${words} | to text`);
  const each = nu`${passes} | each ${closure(isUsed ? [name] : [], [body])}`;
  return line ? linesFlow(each) : bytesFlow(nu`${each} | str join`);
}

function passArguments(item: Expr, arity: number, traits: number): Single[] {
  if (arity === 1) return [single(textValue(item, traits))];
  return Array.from({ length: arity }, (_, index) =>
    index === 0
      ? single(textValue(member(item, 0), traits))
      : single(textValue(nu`${member(item, index, true)} | default ""`, traits | May.beEmpty)),
  );
}
