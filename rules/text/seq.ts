import { Declined, mapOrDecline } from "../../src/declined.js";
import { type Argument, isSingle, knownText, type Single } from "../../src/engine/argument.js";
import { bytesFlow, type Flow, lineFlow, linesFlow } from "../../src/engine/flow.js";
import { type Options, parseOptions } from "../../src/engine/options.js";
import type { ToolCall, ToolRule } from "../../src/engine/tool.js";
import { asText, knownPrefix, textValue } from "../../src/engine/value.js";
import { May } from "../../src/model/traits.js";
import type { Expr } from "../../src/nu/ast.js";
import { closure, concat, int, variable } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { convert, operandType, splitFormat, zeroPad } from "../printf/conversion.js";
import { asOneWord, OTHER_NUMBER_SHOWN, showsOtherNumber, wholeNumber } from "./arguments.js";

const OPTIONS = { separator: "-s --separator=", equalWidth: "-w --equal-width", format: "-f --format=" };
type SeqOptions = Options<keyof typeof OPTIONS>;
/** Nushell's `seq` computes with floats, which are exact for this many digits. */
const DECIMAL = /^-?\d{1,12}(\.\d{1,3})?$|^-?\d{1,3}\.\d{1,12}$|^-?\.\d{1,12}$/;

interface Sequence {
  /** A list of ints: the numbers times 10 to the power of `decimals`. */
  readonly numbers: Expr;
  readonly range?: Expr | undefined;
  readonly decimals: number;
  readonly isFilled: boolean;
  readonly raises: boolean;
}

export const seq: ToolRule = {
  id: "text/seq",
  summary: "`seq` becomes Nushell's `seq`, or a range in a `for` loop.",
  explanation:
    "A range such as `1..$n` counts down when its end is below its start, where seq gives nothing. So a range is " +
    "used only where both ends are known, and Nushell's own `seq` elsewhere.",
  commands: ["seq"],
  translate(call) {
    const count = countOptionWords(call.args);
    const options = parseOptions(call.args.slice(0, count), OPTIONS);
    if (options instanceof Declined) return options;
    const bounds = call.args.slice(count).map(asOneWord);
    if (bounds.length < 1 || bounds.length > 3) return new Declined("it needs one to three numbers");
    if (bounds.some((bound) => showsOtherNumber(call, bound))) return OTHER_NUMBER_SHOWN;
    const sequence = bounds.some(({ known }) => known?.includes(".")) ? fractions(bounds) : integers(bounds);
    if (sequence instanceof Declined) return sequence;
    const label = labelOf(sequence.decimals, bounds, options);
    if (label instanceof Declined) return label;
    return { output: written(call, sequence, label, options), raises: sequence.raises };
  },
};

/** A negative number is no option. */
function countOptionWords(args: readonly Argument[]): number {
  let count = 0;
  for (let word = args[0]; word && isSingle(word) && /^-[^\d.]/.test(knownPrefix(word)); word = args[count])
    count += /^(-w?[sf]|--separator|--format)$/.test(knownText(word) ?? "") ? 2 : 1;
  return count;
}

function sequenceOf(numbers: readonly Expr[]): Pick<Sequence, "numbers" | "range" | "isFilled"> | Declined {
  const [first, step, last] = [
    numbers.length > 1 ? numbers[0] : int(1),
    numbers.length > 2 ? numbers[1] : undefined,
    numbers.at(-1),
  ];
  if (step?.kind === "int" && step.value === 0n) return new Declined("its step is 0");
  const stride = step ?? int(1);
  const isFilled =
    first?.kind === "int" &&
    last?.kind === "int" &&
    stride.kind === "int" &&
    (last.value - first.value) * stride.value >= 0;
  return {
    numbers: nu`seq ${first} ${step} ${last}`,
    range: isFilled && stride.value === 1n ? nu`${first}..${last}` : undefined,
    isFilled,
  };
}

function integers(bounds: readonly Single[]): Sequence | Declined {
  if (bounds.some(({ known }) => known !== undefined && !/^(?!-0)-?\d{1,15}$/.test(known)))
    return new Declined("a number is too large or not a plain decimal one");
  const numbers = mapOrDecline(bounds, wholeNumber);
  if (numbers instanceof Declined) return numbers;
  const sequence = sequenceOf(numbers.map(({ expr }) => expr));
  if (sequence instanceof Declined) return sequence;
  return { ...sequence, decimals: 0, raises: numbers.some(({ raises }) => raises) };
}

function fractions(bounds: readonly Single[]): Sequence | Declined {
  const texts = bounds.map(({ known = "" }) => known);
  if (!texts.every((text) => DECIMAL.test(text)))
    return new Declined("it mixes fractions with other numbers");
  if (texts.some((text) => /^-[0.]*$/.test(text))) return new Declined("a number is a negative zero");
  const decimals = Math.max(0, ...texts.slice(0, -1).map((text) => text.split(".")[1]?.length ?? 0));
  const scale = 10 ** decimals;
  const scaled = texts.map((text) => Number((Number(text) * scale).toPrecision(15)));
  const [first = scale, step = scale] = scaled.slice(0, -1);
  const last = scaled.at(-1) ?? 0;
  const end = step > 0 ? Math.floor(last) : Math.ceil(last);
  const sequence = sequenceOf([int(first), int(step), int(end)]);
  if (sequence instanceof Declined) return sequence;
  return { ...sequence, range: undefined, decimals, raises: false };
}

function written(call: ToolCall, sequence: Sequence, label: Expr | undefined, options: SeqOptions): Flow {
  const { numbers, range } = sequence;
  const lines = label ? nu`${numbers} | each ${closure([], [label])}` : nu`${numbers} | into string`;
  const separator = options.value("separator");
  if (!separator || separator.known === "\n")
    return linesFlow(lines, label ? undefined : { shape: "integers", expr: range ?? numbers });
  const text = nu`${label ? lines : numbers} | str join ${asText(separator)}`;
  if (!sequence.isFilled && call.destination !== "capture")
    return bytesFlow(nu`${text} | str replace --regex '(?s).+' "$0\n"`);
  const traits =
    (separator.traits & ~May.endInNewline) |
    May.beEmpty |
    May.holdNonDigit |
    (options.has("format") ? May.holdBlank | May.holdWildcard | May.holdPercent | May.holdBackslash : 0);
  return lineFlow(textValue(text, traits));
}

/** The text for the number `$in`, unless that is just the int. */
function labelOf(
  decimals: number,
  bounds: readonly Single[],
  options: SeqOptions,
): Expr | undefined | Declined {
  const number = decimals > 0 ? nu`$in / ${10 ** decimals}` : variable("in");
  const format = options.text("format");
  if (format instanceof Declined) return format;
  if (format !== undefined) {
    if (options.has("equalWidth")) return new Declined("-w and -f conflict");
    return formatted(format, number, decimals);
  }
  if (!options.has("equalWidth"))
    return decimals > 0 ? nu`${number} | into string --decimals ${decimals}` : undefined;
  if (bounds.some(({ known }) => known?.includes(".")))
    return new Declined("-w with fractions is not translated");
  const ends = bounds.filter((_, index) => bounds.length < 3 || index !== 1);
  if (ends.every(({ known }) => known !== undefined))
    return zeroPad(
      undefined,
      Math.max(...ends.map(({ known = "" }) => known.length)),
      !ends.some(({ known }) => known?.startsWith("-")),
    );
  return nu`zero-pad ([${ends.map(asText)}] | str length | math max)`;
}

function formatted(format: string, number: Expr, decimals: number): Expr | Declined {
  const parts = splitFormat(format);
  if (parts instanceof Declined) return parts;
  const [conversion, extra] = parts.filter((part) => typeof part !== "string");
  if (format.includes("\n") || !conversion || extra) return new Declined("its format is not translated");
  const { width, precision, letter } = conversion;
  if (typeof width === "string" || typeof precision === "string" || operandType(letter) !== "float")
    return new Declined("its format is invalid");
  const float =
    decimals === 0
      ? nu`${number} | into float`
      : nu`${number} | into string --decimals ${decimals} | parse-float`;
  const text = convert({ ...conversion, width, precision }, float, "bytes");
  if (text instanceof Declined) return text;
  return concat(parts.map((part) => (typeof part === "string" ? part : text)));
}
