/** Bash's printf format, which may have variables spliced into it, and one pass over it. */
import { accepted, decline } from "../../src/declined.js";
import { type Single, single } from "../../src/engine/argument.js";
import type { ToolCall } from "../../src/engine/tool.js";
import { joinValues, literal, type Value } from "../../src/engine/value.js";
import { isNumeral, may, May } from "../../src/model/traits.js";
import type { Expr } from "../../src/nu/ast.js";
import { PLACEHOLDER, type Specification, splitFormat } from "./conversion.js";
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

export function readFormat(word: Single): Format {
  if (word.pieces.length > MOST_PLACEHOLDERS) decline("its format has too many pieces");
  const spliced: Value[] = [];
  let text = "";
  for (const piece of word.pieces) {
    text += isInlined(piece, text)
      ? piece.known
      : String.fromCharCode(FIRST_PLACEHOLDER + spliced.push(piece) - 1);
  }
  const parts = accepted(splitFormat(text));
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
  return format.spliced[placeholder.charCodeAt(0) - FIRST_PLACEHOLDER] ?? decline("its format is not text");
}

function piecesOf(format: Format, text: string): Value[] {
  return text
    .split(new RegExp(`(${PLACEHOLDER.source})`, "u"))
    .map((piece, index) => (index % 2 === 1 ? splicedValue(format, piece) : literal(piece)));
}

/** The text between conversions. A variable is expanded alone, unless an escape leads into it. */
function plainText(format: Format, text: string): Value[] {
  const pieces = piecesOf(format, text);
  const isJoined = new RegExp(String.raw`\\(\d{0,2}|[xuU]\w*)${PLACEHOLDER.source}`, "u").test(text);
  return (isJoined ? [pieces] : pieces.map((piece) => [piece])).map(
    (run) => expandEscapes(run, "format").value,
  );
}

/** One pass over the format. Arguments that are missing count as empty. */
export function applyFormat(call: ToolCall, format: Format, args: readonly Single[]): Pass {
  const pending = args.toReversed();
  const next = (): Single => pending.pop() ?? single(literal(""));
  const readSize = (size: number | string | undefined): number | Expr | undefined => {
    if (typeof size !== "string") return size;
    const number = readInt(size === "*" ? next() : splicedValue(format, size));
    return number.kind === "int" && number.value >= 0 ? Number(number.value) : number;
  };
  const pieces: Value[] = [];
  const checks: Expr[] = [];
  for (const part of format.parts) {
    if (typeof part === "string") {
      pieces.push(...plainText(format, part));
      continue;
    }
    const conversion = { ...part, width: readSize(part.width), precision: readSize(part.precision) };
    if (typeof conversion.precision === "object" && conversion.precision.kind === "int")
      conversion.precision = undefined;
    if (part.letter === "T" && part.timeFormat !== undefined) {
      pieces.push(formatTime(call, conversion, joinValues(piecesOf(format, part.timeFormat)), pending.pop()));
      continue;
    }
    const argument = next();
    if (part.letter === "c" && (argument.known?.charCodeAt(0) ?? 0) > 127)
      call.warn("bash's %c writes only the first byte of this character");
    const { value, stops } = formatArgument(conversion, argument);
    const check = validNumber(part.letter, argument);
    pieces.push(value);
    if (check) checks.push(check);
    if (stops === "yes") return { pieces, checks, stops: true };
  }
  return { pieces, checks, stops: false };
}
