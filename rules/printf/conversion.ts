/**
 * One printf conversion, such as `%-8.2f`, applied to a Nushell value. Shared by every printf dialect.
 *
 * - `splitFormat(format)` gives literal texts and `Specification`s. Resolve backslash escapes separately.
 * - `operandType(letter)` says what to turn the argument into first: a string, an int or a float.
 * - `convert(conversion, operand, unit)` gives an expression to put in an interpolation: a string, or an
 *   int for a plain `%d`. A `Conversion` is a `Specification` in which each `*` is replaced by an int
 *   expression. `unit` is what widths count: bytes in bash, characters in awk. `isNatural`: it is never negative.
 *
 * The letters are `s d i u o x X f F e E g G`; make `%c` a string and pass `s`. Anything else declines.
 * `convertText` is `convert` for `%s`, which never declines.
 */
import { Declined } from "../../src/declined.js";
import type { Expr } from "../../src/nu/ast.js";
import { bare, int, str } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";

export interface Conversion<Size = Expr> {
  readonly flags: string;
  readonly width: number | Size | undefined;
  readonly precision: number | Size | undefined;
  readonly letter: string;
}

type Unit = "bytes" | "characters";

/** A size that is a string is `*`, or a `PLACEHOLDER` that the caller put into the format. */
export interface Specification extends Conversion<string> {
  /** The text in the parentheses of bash's `%(...)T`. */
  readonly timeFormat: string | undefined;
}

/** Stands in a format for a piece that is known only at run time: a lone surrogate, which no text holds. */
export const PLACEHOLDER = /[\ud800-\udbff]/u;

const SIZE = String.raw`\d+|\*|${PLACEHOLDER.source}`;
const PIECE = new RegExp(
  String.raw`[^%]+|%%|%([-+ #0']*)(${SIZE})?(?:\.(${SIZE}|))?[hlLjzt]*(?:\(([^)]*)\))?([a-zA-Z]?)`,
  "gu",
);

export function splitFormat(format: string): (string | Specification)[] | Declined {
  const pieces: (string | Specification)[] = [];
  for (const [text, flags, width, precision, timeFormat, letter] of format.matchAll(PIECE)) {
    if (flags === undefined) pieces.push(text === "%%" ? "%" : text);
    else if (!letter) return new Declined("its format has an incomplete conversion");
    else pieces.push({ flags, width: readSize(width), precision: readSize(precision), letter, timeFormat });
  }
  return pieces;
}

function readSize(text: string | undefined): number | string | undefined {
  return text !== undefined && /^\d*$/.test(text) ? Number(text) : text;
}

export function operandType(letter: string): "string" | "int" | "float" {
  if ("diuoxX".includes(letter)) return "int";
  return "fFeEgG".includes(letter) ? "float" : "string";
}

export function convertText(conversion: Omit<Conversion, "letter">, text: Expr, unit: Unit): Expr {
  return align(conversion, truncate(text, conversion.precision, unit), unit === "bytes");
}

export function convert(
  conversion: Conversion,
  operand: Expr,
  unit: Unit,
  isNatural = false,
): Expr | Declined {
  const { flags, letter, precision } = conversion;
  if (letter === "s") return convertText(conversion, operand, unit);
  const isInt = operandType(letter) === "int";
  const digits = isInt ? convertInt(conversion, operand) : convertFloat(conversion, operand);
  if (digits instanceof Declined) return digits;
  const sign = "uoxX".includes(letter) ? undefined : ["+", " "].find((flag) => flags.includes(flag));
  const signed = sign ? nu`${digits} | into string | str replace --regex '^(?!-)' ${sign}` : digits;
  const padsWithZeros = flags.includes("0") && !flags.includes("-") && !(isInt && precision !== undefined);
  if (!padsWithZeros || conversion.width === undefined) return align(conversion, signed, false);
  // A negative int fills two columns by itself.
  const isPlain = !sign && !flags.includes("#") && (isNatural || (isInt && conversion.width === 2));
  return zeroPad(signed, conversion.width, isPlain);
}

export function zeroPad(number: Expr | undefined, width: number | Expr, hasNoSign: boolean): Expr {
  if (number?.kind === "int" && number.value >= 0 && typeof width === "number")
    return str(String(number.value).padStart(width, "0"));
  return hasNoSign
    ? nu`${number} | fill --alignment right --character 0 --width ${width}`
    : nu`${number} | zero-pad ${width}`;
}

function truncate(text: Expr, precision: Conversion["precision"], unit: Unit): Expr {
  if (precision === undefined) return text;
  if (precision === 0) return str("");
  if (unit === "characters") return nu`${text} | split chars | first ${precision} | str join`;
  return nu`${text} | str substring 0..<${precision}`;
}

function align({ flags, width }: Omit<Conversion, "letter">, text: Expr, countsBytes: boolean): Expr {
  if (width === undefined) return text;
  const isLeft = flags.includes("-");
  if (typeof width !== "number") {
    if (text.kind === "string" && text.value === "") return nu`"" | fill --width (${width} | math abs)`;
    const padded = countsBytes ? text : nu`${text} | into string`;
    return isLeft ? nu`${padded} | pad-right (${width} | math abs)` : nu`${padded} | pad ${width}`;
  }
  if ((text.kind === "string" || text.kind === "int") && width <= 40) {
    const value = String(text.value);
    const length = countsBytes ? Buffer.byteLength(value) : Array.from(value).length;
    const blanks = " ".repeat(Math.max(0, width - length));
    return str(isLeft ? value + blanks : blanks + value);
  }
  if (countsBytes && !(text.kind === "string" && /^[ -~]*$/.test(text.value)))
    return isLeft ? nu`${text} | pad-right ${width}` : nu`${text} | pad-left ${width}`;
  return isLeft ? nu`${text} | fill --width ${width}` : nu`${text} | fill --alignment right --width ${width}`;
}

function convertInt({ flags, letter, precision }: Conversion, number: Expr): Expr | Declined {
  if (precision === 0) return new Declined("a precision of 0 for an integer is not translated");
  const digits = intDigits(letter, number);
  const padded =
    precision === undefined
      ? digits
      : nu`${digits} | into string | str replace --regex '\w+' { zero-pad ${precision} }`;
  if (!flags.includes("#") || "diu".includes(letter)) return padded;
  return letter === "o"
    ? nu`${padded} | str replace --regex '^(?!0)' "0"`
    : nu`${padded} | str replace --regex '^(?!0+$)' ${`0${letter}`}`;
}

function intDigits(letter: string, number: Expr): Expr {
  const column = { o: "octal", x: "lowerhex", X: "upperhex" }[letter];
  if (column) return nu`${number} | format number --no-prefix | get ${bare(column)}`;
  if (letter !== "u") return number;
  return number.kind === "int" ? unsignedLiteral(number.value) : nu`${number} | unsigned`;
}

function unsignedLiteral(value: bigint): Expr {
  return value < 0 ? str(String(BigInt.asUintN(64, value))) : int(value);
}

function convertFloat({ flags, letter, precision = 6 }: Conversion, number: Expr): Expr | Declined {
  if (operandType(letter) !== "float") return new Declined(`the conversion %${letter} is not translated`);
  if (flags.includes("#")) return new Declined(`the flag # of %${letter} is not translated`);
  if (letter === "f" || letter === "F") return nu`${number} | into string --decimals ${precision}`;
  if (typeof precision === "number" && precision > 17) return new Declined(`%${letter} has too many digits`);
  const text =
    letter.toLowerCase() === "e"
      ? nu`${number} | scientific ${precision}`
      : nu`${number} | significant ${precision === 0 ? 1 : precision}`;
  return letter === letter.toLowerCase() ? text : nu`${text} | str uppercase`;
}
