/** Bash's printf format, which may have variables spliced into it, and one pass over it. */
import { Declined, mapOrDecline } from "../../src/declined.js";
import { type Single, single } from "../../src/engine/argument.js";
import type { ToolCall } from "../../src/engine/tool.js";
import { joinValues, literal, type Value } from "../../src/engine/value.js";
import { isNumeral, may, May } from "../../src/model/traits.js";
import type { Expr } from "../../src/nu/ast.js";
import { type Conversion, PLACEHOLDER, type Specification, splitFormat } from "./conversion.js";
import { expandEscapes } from "./escapes.js";
import { formatArgument, readInt, validNumber } from "./operands.js";
import { formatTime } from "./time.js";

const FIRST_PLACEHOLDER = 0xd800;
const MOST_PLACEHOLDERS = 0x400;

export interface Format {
  readonly parts: readonly (string | Specification)[];
  /** The variables, which placeholders in `parts` stand for. */
  readonly spliced: readonly Value[];
  /** How many arguments one pass takes. */
  readonly arity: number;
}

export interface Pass {
  readonly pieces: readonly Value[];
  /** Bools that hold if the numeric arguments are valid. */
  readonly checks: readonly Expr[];
  readonly stops: boolean;
}

export function readFormat(word: Single): Format | Declined {
  if (word.pieces.length > MOST_PLACEHOLDERS) return new Declined("its format has too many pieces");
  if (word.pieces.some(({ expr }) => expr.kind === "string" && PLACEHOLDER.test(expr.value)))
    return new Declined("its format is not text");
  const spliced: Value[] = [];
  let text = "";
  for (const piece of word.pieces) {
    text += isInlined(piece, text)
      ? piece.known
      : String.fromCharCode(FIRST_PLACEHOLDER + spliced.push(piece) - 1);
  }
  const parts = splitFormat(text);
  if (parts instanceof Declined) return parts;
  const specifications = parts.filter((part) => typeof part !== "string");
  const stars = specifications
    .flatMap(({ width, precision }) => [width, precision])
    .filter((size) => size === "*");
  return { parts, spliced, arity: specifications.length + stars.length };
}

/** A known variable gives way to its text where that is part of a conversion, other than a whole size. */
function isInlined(piece: Value, before: string): piece is Value & { known: string } {
  if (piece.known === undefined) return false;
  if (piece.expr.kind === "string" || piece.known.includes("%")) return true;
  return /%[^a-zA-Z%]*$|%\([^)]*$/.test(before) && !(isNumeral(piece.known) && /%[-+ #0]*$|\.$/.test(before));
}

/** Whether a variable outside the conversions could bring a conversion of its own. */
export function mayHideConversion(format: Format): boolean {
  return format.parts.some(
    (part) =>
      typeof part === "string" &&
      piecesOf(format, part).some((piece) => piece.known === undefined && may(piece, May.holdPercent)),
  );
}

function splicedValue(format: Format, placeholder: string): Value {
  return format.spliced[placeholder.charCodeAt(0) - FIRST_PLACEHOLDER] ?? literal(placeholder);
}

function piecesOf(format: Format, text: string): Value[] {
  return text
    .split(new RegExp(`(${PLACEHOLDER.source})`, "u"))
    .map((piece, index) => (index % 2 === 1 ? splicedValue(format, piece) : literal(piece)));
}

/** The text between conversions. A variable is expanded alone, unless an escape leads into it. */
function plainText(format: Format, text: string): Value[] | Declined {
  const pieces = piecesOf(format, text);
  const isJoined = new RegExp(String.raw`\\(\d{0,2}|[xuU]\w*)${PLACEHOLDER.source}`, "u").test(text);
  const runs = mapOrDecline(isJoined ? [pieces] : pieces.map((piece) => [piece]), (run) =>
    expandEscapes(run, "format"),
  );
  return runs instanceof Declined ? runs : runs.map(({ value }) => value);
}

/** Fills in the width and precision that come from an argument or a variable. */
function withSizes(format: Format, part: Specification, next: () => Single): Conversion | Declined {
  const readSize = (size: number | string | undefined): Conversion["width"] | Declined => {
    if (typeof size !== "string") return size;
    const number = readInt(size === "*" ? next() : splicedValue(format, size));
    if (number instanceof Declined) return number;
    return number.kind === "int" && number.value >= 0 ? Number(number.value) : number;
  };
  const width = readSize(part.width);
  if (width instanceof Declined) return width;
  const precision = readSize(part.precision);
  if (precision instanceof Declined) return precision;
  const isNegative = typeof precision === "object" && precision.kind === "int";
  return { ...part, width, precision: isNegative ? undefined : precision };
}

/** One pass over the format. Arguments that are missing count as empty. */
export function applyFormat(call: ToolCall, format: Format, args: readonly Single[]): Pass | Declined {
  const pending = args.toReversed();
  const next = (): Single => pending.pop() ?? single(literal(""));
  const pieces: Value[] = [];
  const checks: Expr[] = [];
  for (const part of format.parts) {
    if (typeof part === "string") {
      const text = plainText(format, part);
      if (text instanceof Declined) return text;
      pieces.push(...text);
      continue;
    }
    const conversion = withSizes(format, part, next);
    if (conversion instanceof Declined) return conversion;
    if (part.letter === "T" && part.timeFormat !== undefined) {
      const time = formatTime(call, conversion, joinValues(piecesOf(format, part.timeFormat)), pending.pop());
      if (time instanceof Declined) return time;
      pieces.push(time);
      continue;
    }
    const argument = next();
    if (part.letter === "c" && (argument.known?.charCodeAt(0) ?? 0) > 127)
      call.warn("bash's %c writes only the first byte of this character; use %s");
    const formatted = formatArgument(conversion, argument, call.idiomatic);
    if (formatted instanceof Declined) return formatted;
    const check = validNumber(part.letter, argument);
    pieces.push(formatted.value);
    if (check) checks.push(check);
    if (formatted.stops === "yes") return { pieces, checks, stops: true };
  }
  return { pieces, checks, stops: false };
}
