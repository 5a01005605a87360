/** What the options and operands of `read` ask for. */
import { Declined } from "../../src/declined.js";
import { isSingle, knownText } from "../../src/engine/argument.js";
import { numberOf } from "../../src/engine/arithmetic/numbers.js";
import { type Context, warn } from "../../src/engine/context.js";
import { bytesFlow, toText } from "../../src/engine/flow.js";
import { flowSource } from "../../src/engine/input.js";
import { parseOptions } from "../../src/engine/options.js";
import type { Source } from "../../src/engine/streams.js";
import { assume } from "../../src/engine/style.js";
import { opensTerminal, TERMINAL } from "../../src/engine/terminal.js";
import { asText, textValue, type Value } from "../../src/engine/value.js";
import { expandWords } from "../../src/engine/words/expand.js";
import { separators } from "../../src/engine/words/segments.js";
import { listedOptions } from "../../src/model/builtins/read.js";
import { UNKNOWN_NAME } from "../../src/model/effects.js";
import type { Expr } from "../../src/nu/ast.js";
import { bare, partsOf, str } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import type { SimpleCommand, Word } from "../../src/syntax/bash/ast.js";
import { literalText } from "../../src/syntax/bash/words.js";
import { environmentOf } from "../commands/simple.js";
import { notOpen } from "../streams/descriptors.js";

export interface ReadRequest {
  readonly source: Source;
  /** A list of further options, which are known only at run time. */
  readonly listed: Expr | undefined;
  readonly names: readonly string[];
  readonly array: string | undefined;
  readonly ifs: Value;
  readonly raw: boolean;
  readonly silent: boolean;
  readonly delimiter: string;
  readonly prompt: Expr | undefined;
  readonly count: Expr | undefined;
  /** A duration. */
  readonly timeout: Expr | undefined;
  /** The text that is there to edit at the start. */
  readonly initial: Expr | undefined;
}

const READ_OPTIONS = {
  raw: "-r",
  silent: "-s",
  edit: "-e",
  initial: "-i=",
  array: "-a=",
  delimiter: "-d=",
  prompt: "-p=",
  count: "-n=",
  exact: "-N=",
  timeout: "-t=",
  descriptor: "-u=",
};

export function sourceAt(descriptor: string | undefined, context: Context): Source | Declined {
  return context.streams.inputs.get(Number(descriptor ?? 0)) ?? notOpen(descriptor ?? 0);
}

export function delimiterOf(text: string | undefined): string {
  return text === undefined ? "\n" : text.charAt(0) || "\0";
}

export function isTerminal(source: Source): boolean {
  return source.kind === "flow" && source.flow.kind === "bytes" && opensTerminal(source.flow.expr);
}

function canBeTyped(source: Source): boolean {
  return source.kind === "stdin" || source.kind === "queue" || isTerminal(source);
}

/** `read <&1` and `read -u 2` reach the terminal where standard input is taken. */
function inputOf(
  { redirects }: SimpleCommand,
  descriptor: string | undefined,
  context: Context,
): Source | Declined {
  const copied = redirects.findLast((each) => each.operator === "<&" && (each.descriptor ?? 0) === 0);
  const number = descriptor ?? (copied && literalText(copied.target));
  return (number === "1" || number === "2") && !context.streams.inputs.has(Number(number))
    ? flowSource(bytesFlow(nu`open --raw ${TERMINAL}`))
    : sourceAt(descriptor, context);
}

function durationOf(seconds: Expr): Expr {
  return seconds.kind === "string" && /^\d{1,6}(\.\d{1,6})?$/.test(seconds.value)
    ? bare(`${Number(seconds.value)}sec`)
    : nu`(${seconds} | into float) * 1sec`;
}

function warnOfTimeout(seconds: string | undefined, source: Source, context: Context): void {
  if (Number(seconds) === 0)
    warn(
      context,
      "`read -t 0` only asks whether there is input, and this reads it; to tell a pipe from a terminal, use `[ -t 0 ]`",
    );
  else if (!isTerminal(source))
    warn(
      context,
      "the time limit of `read -t` is kept only at a terminal; run the writer under `timeout` instead",
    );
}

/** Text that the script itself writes with a backslash shows that the missing `-r` is meant. */
function ignoresBackslashes(source: Source, context: Context): boolean {
  const text = source.kind === "flow" && source.flow.kind !== "lines" ? toText(source.flow) : undefined;
  const isMeant = text && partsOf(text).some((part) => typeof part === "string" && part.includes("\\"));
  return !isMeant && assume(context, "well-formed-data");
}

export function readRequestOf(
  words: readonly Word[],
  node: SimpleCommand,
  context: Context,
): ReadRequest | Declined {
  const args = expandWords(words, context);
  const listed = listedOptions(args.map((each) => (isSingle(each) ? (each.known ?? "") : undefined)));
  const options = parseOptions(
    args.filter((_, index) => index !== listed),
    READ_OPTIONS,
    {
      stopAtOperand: true,
      known: ["descriptor", "array"],
    },
  );
  if (options instanceof Declined) return options;
  const names = options.operands.map(knownText);
  if (!names.every((name) => name !== undefined)) return new Declined(UNKNOWN_NAME);
  const source = inputOf(node, options.text("descriptor"), context);
  if (source instanceof Declined) return source;
  // `-N` reads past any delimiter.
  const delimiter = options.has("exact") ? "" : options.text("delimiter");
  if (delimiter instanceof Declined) return delimiter;
  const [prompt, count] = [options.value("prompt"), options.value("exact") ?? options.value("count")];
  const [timeout, initial] = [options.value("timeout"), options.value("initial")];
  if (timeout) warnOfTimeout(knownText(timeout), source, context);
  const ifs = options.has("exact")
    ? textValue(str(""))
    : (environmentOf(node.assignments, context).get("IFS") ?? separators(context));
  return {
    source,
    listed: listed < 0 ? undefined : args[listed]?.expr,
    names,
    array: options.text("array"),
    ifs,
    raw: options.has("raw") || ignoresBackslashes(source, context),
    silent: options.has("silent"),
    delimiter: delimiterOf(delimiter),
    prompt: prompt && asText(prompt),
    count: count && numberOf(context, count),
    timeout: timeout && canBeTyped(source) ? durationOf(asText(timeout)) : undefined,
    initial: initial && options.has("edit") ? asText(initial) : undefined,
  };
}
