import { Declined } from "../../src/declined.js";
import { type Argument, asList, isSingle, knownText, single } from "../../src/engine/argument.js";
import { bytesFlow, type Flow, lineFlow } from "../../src/engine/flow.js";
import type { ToolCall, ToolRule } from "../../src/engine/tool.js";
import {
  asText,
  joinValues,
  literal,
  textValue,
  type Value,
  withoutEmptyDefault,
} from "../../src/engine/value.js";
import { May } from "../../src/model/traits.js";
import type { Expr } from "../../src/nu/ast.js";
import { call as command, concat, pipe, stagesOf } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { expandEscapes } from "./escapes.js";
import { takenAsPlain } from "./plain.js";

const OPTION = /^-[neE]+$/;

export const echo: ToolRule = {
  id: "printf/echo",
  summary: "`echo` becomes `print`, or just the string where it is piped or captured.",
  explanation:
    "Nushell's own `echo` returns a value and prints nothing, so text for the terminal goes through `print`. " +
    "Double-quoted Nushell strings understand `\\n` and `\\e` already, so `-e` needs the `unescape` helper only " +
    "where a variable may hold a backslash.",
  commands: ["echo"],
  translate(call) {
    const output = echoed(call);
    return output instanceof Declined ? output : { output, raises: false };
  },
};

function echoed(call: ToolCall): Flow | Declined {
  const args = call.args.flatMap(revealOptions);
  const firstWord = args.findIndex((argument) => !OPTION.test(knownText(argument) ?? ""));
  const count = firstWord < 0 ? args.length : firstWord;
  if (args[count]?.choices?.some((choice) => OPTION.test(choice)))
    return new Declined("its first word can be an option at run time");
  const flags = args.slice(0, count).map(knownText).join("");
  const hasEscapes = /e[^E]*$/.test(flags);
  const pieces = joinWords(
    args.slice(count).map((word) => (hasEscapes ? takenAsPlain(call, word, May.holdBackslash) : word)),
  );
  const endsLine = !flags.includes("n");
  if (!hasEscapes) return written(joinValues(pieces), endsLine);
  const expanded = expandEscapes(pieces, "echo");
  if (expanded instanceof Declined) return expanded;
  const { value, stops } = expanded;
  if (stops !== "maybe" || !endsLine || call.destination === "capture")
    return written(value, endsLine && stops !== "yes");
  const line = expandEscapes([...pieces, literal("\n")], "echo");
  return line instanceof Declined ? line : written(line.value, false);
}

function written(value: Value, endsLine: boolean): Flow {
  return endsLine ? lineFlow(value) : bytesFlow(asText(value));
}

function revealOptions(argument: Argument): Argument[] {
  if (isSingle(argument) || !argument.known || !OPTION.test(argument.known[0] ?? "")) return [argument];
  return argument.known.map((word) => single(literal(word)));
}

/** The pieces of the words, with a space between words. */
function joinWords(words: readonly Argument[]): Value[] {
  if (words.length > 1 && words.some((word) => !isSingle(word) && !word.nonEmpty)) return [joinList(words)];
  return words.flatMap((word, index) => [
    ...(index > 0 ? [literal(" ")] : []),
    ...(isSingle(word) ? wordPieces(word, word.pieces) : [joinList([word])]),
  ]);
}

/** A word without escapes stays whole, which keeps its type and its style. */
function wordPieces(word: Value, pieces: readonly Value[]): readonly Value[] {
  return word.traits & May.holdBackslash ? pieces : [word];
}

/** Words that are split anyway, among plain ones, can be split as one text. */
function splitTogether(words: readonly Argument[]): Expr | undefined {
  const splitters = new Set<string>();
  const texts = words.map((word) => {
    if (isSingle(word))
      return /^[^\s*?[\\]+( [^\s*?[\\]+)*$/.test(word.known ?? "") ? asText(word) : undefined;
    const last = stagesOf(word.expr).at(-1);
    if (last?.kind !== "call" || !/^(split|expand)-words$/.test(last.name) || !word.unsplit) return undefined;
    splitters.add(last.name);
    return withoutEmptyDefault(word.unsplit.expr);
  });
  const [splitter, other] = splitters;
  if (words.length < 2 || splitter === undefined || other !== undefined) return undefined;
  const pieces = texts.flatMap((text) => (text ? [" ", text] : []));
  return texts.includes(undefined) ? undefined : pipe(concat(pieces.slice(1)), command(splitter));
}

function joinList(words: readonly Argument[]): Value {
  const [only] = words;
  // A value that is one word or none prints the same either way.
  const [start, next] = only?.kind === "several" && words.length === 1 ? stagesOf(only.expr) : [];
  const isOneWord =
    start?.kind === "list" &&
    next?.kind === "call" &&
    next.name === "compact" &&
    only?.expr.kind === "pipeline" &&
    only.expr.stages.length === 2;
  if (isOneWord && only.kind === "several" && only.unsplit) return only.unsplit;
  const spaced = May.beEmpty | May.holdBlank | May.holdNonDigit;
  const traits = words.reduce<number>((all, word) => all | word.traits, spaced);
  return textValue(nu`${splitTogether(words) ?? asList(words)} | str join " "`, traits);
}
