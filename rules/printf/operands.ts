/** How bash's printf reads one argument for one conversion. */
import { accepted, decline } from "../../src/declined.js";
import type { Single } from "../../src/engine/argument.js";
import { asText, intValue, knownPrefix, literal, textValue, type Value } from "../../src/engine/value.js";
import { ANY_LINE, isNumeral, May, may } from "../../src/model/traits.js";
import type { Expr } from "../../src/nu/ast.js";
import { bare, concat, int, partsOf } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { type Conversion, convert, operandType } from "./conversion.js";
import { type Expanded, expandEscapes } from "./escapes.js";

const INTEGER = /^\s*([-+]?)(0[xX][\da-fA-F]+|0[0-7]*|[1-9]\d*)$/;
const FLOAT = /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
/** Past this, bash's long double shows other digits than a float does. */
const MOST_DECIMALS = 12;

export function formatArgument(conversion: Conversion, argument: Single): Expanded {
  const { letter, width, precision } = conversion;
  const type = operandType(letter);
  if (type === "string") return formatText(conversion, argument);
  if (type === "float" && typeof precision === "number" && precision > MOST_DECIMALS)
    decline("bash computes so many decimals with a wider float");
  const operand = type === "int" ? readInt(argument) : readFloat(argument);
  const expr = accepted(convert(conversion, operand, "bytes"));
  const traits =
    May.holdNonDigit | (width === undefined && !conversion.flags.includes(" ") ? 0 : May.holdBlank);
  const isPlain = expr === operand && precision === undefined;
  return { value: isPlain ? intValue(expr, false) : textValue(expr, traits), stops: "no" };
}

function formatText(conversion: Conversion, argument: Single): Expanded {
  const { letter, width } = conversion;
  const { value, stops }: Expanded =
    letter === "b"
      ? expandEscapes(argument.pieces, "argument")
      : { value: readText(letter, argument), stops: "no" };
  const precision = letter === "c" ? undefined : conversion.precision;
  if (width === undefined && precision === undefined) return { value, stops };
  const expr = accepted(convert({ ...conversion, precision, letter: "s" }, asText(value), "bytes"));
  return { value: textValue(expr, value.traits | May.beEmpty | May.holdBlank | May.holdNonDigit), stops };
}

function readText(letter: string, argument: Value): Value {
  if (letter === "s") return argument;
  if (letter === "q") return textValue(nu`${asText(argument)} | backslash-quote`, ANY_LINE);
  if (letter !== "c") decline(`the conversion %${letter} is not translated`);
  if (argument.expr.kind === "string") return literal(Array.from(argument.expr.value)[0] ?? "\0");
  const first = nu`${asText(argument)} | str substring 0..0`;
  return textValue(may(argument, May.beEmpty) ? nu`${first} | default --empty "\0"` : first, argument.traits);
}

/** The number that a known argument spells, if it is a valid one. */
function knownInt(text: string): bigint | undefined {
  if (/^["']/.test(text)) return BigInt(text.codePointAt(1) ?? 0);
  if (text === "") return 0n;
  const [, sign, digits] = INTEGER.exec(text) ?? [];
  if (digits === undefined) return undefined;
  const size = BigInt(digits.replace(/^0(?=\d)/, "0o"));
  return sign === "-" ? -size : size;
}

export function readInt(argument: Value): Expr {
  if (argument.type === "int") return argument.expr;
  const known = argument.known === undefined ? undefined : knownInt(argument.known);
  if (known !== undefined && known !== BigInt.asIntN(64, known)) decline("a number is beyond 64 bits");
  if (known !== undefined && argument.expr.kind === "string") return int(known);
  if (isDecimal(argument)) return nu`${argument.expr} | into int`;
  if (!isCharacterCode(argument)) return nu`${asText(argument)} | parse-int`;
  const [quote, ...rest] = partsOf(argument.expr);
  if (typeof quote !== "string") return nu`${argument.expr} | parse-int`;
  return nu`${concat([quote.slice(1), ...rest])} | code-point`;
}

function isCharacterCode(argument: Value): boolean {
  return /^["']/.test(knownPrefix(argument));
}

function isDecimal(argument: Value): boolean {
  return argument.known === undefined
    ? !may(argument, May.beEmpty | May.holdNonDigit)
    : isNumeral(argument.known);
}

function readFloat(argument: Value): Expr {
  if (argument.type === "int" || isDecimal(argument)) return nu`${readInt(argument)} | into float`;
  if (/^\s*[-+]?(inf|nan|0x.*[.p])/i.test(argument.known ?? "")) decline("a number is not a decimal one");
  // A final 5 can be a tie, which the helper rounds as bash does.
  if (!/^-?\d{1,9}\.\d{0,8}[1-46-9]$/.test(argument.known ?? ""))
    return nu`${asText(argument)} | parse-float`;
  return argument.expr.kind === "string"
    ? { kind: "float", value: Number(argument.known) }
    : nu`${argument.expr} | into float`;
}

/** A bool that says that printf takes the argument for a valid number; undefined where it surely does. */
export function validNumber(letter: string, argument: Value): Expr | undefined {
  const type = operandType(letter);
  if (type === "string" || argument.type === "int" || isDecimal(argument) || isCharacterCode(argument))
    return undefined;
  if (argument.known === undefined)
    return nu`${asText(argument)} | is-number ${type === "int" && bare("--whole")}`;
  const isValid = knownInt(argument.known) !== undefined || (type === "float" && FLOAT.test(argument.known));
  return isValid ? undefined : nu`false`;
}
