/** How bash's printf reads one argument for one conversion. */
import { Declined } from "../../src/declined.js";
import type { Single } from "../../src/engine/argument.js";
import { asText, intValue, knownPrefix, literal, textValue, type Value } from "../../src/engine/value.js";
import { ANY_LINE, isNumeral, May, may } from "../../src/model/traits.js";
import type { Expr } from "../../src/nu/ast.js";
import { bare, concat, int, partsOf } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { type Conversion, convert, convertText, operandType } from "./conversion.js";
import { type Expanded, expandEscapes } from "./escapes.js";

const INTEGER = /^\s*([-+]?)(0[xX][\da-fA-F]+|0[0-7]*|[1-9]\d*)$/;
const FLOAT = /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
/** Past this, bash's long double shows other digits than a float does. */
const MOST_DECIMALS = 12;

export function formatArgument(
  conversion: Conversion,
  argument: Single,
  isIdiomatic: boolean,
): Expanded | Declined {
  const { letter, width, precision } = conversion;
  const type = operandType(letter);
  if (type === "string") return formatText(conversion, argument);
  if (type === "float" && typeof precision === "number" && precision > MOST_DECIMALS)
    return new Declined("bash computes so many decimals with a wider float");
  const operand = type === "int" ? readInt(argument) : readFloat(argument);
  if (operand instanceof Declined) return operand;
  // The idiomatic style takes a number that comes as text for a count, unless the script shows a sign.
  const isUnseen = isIdiomatic && argument.type !== "int" && !may(argument, May.beOption);
  const isNatural = type === "int" && (isUnseen || !may(argument, May.beNegative));
  const expr = convert(conversion, operand, "bytes", isNatural);
  if (expr instanceof Declined) return expr;
  const traits =
    May.holdNonDigit | (width === undefined && !conversion.flags.includes(" ") ? 0 : May.holdBlank);
  const isPlain = expr === operand && precision === undefined;
  return { value: isPlain ? intValue(expr, false) : textValue(expr, traits), stops: "no" };
}

function formatText(conversion: Conversion, argument: Single): Expanded | Declined {
  const { letter, width } = conversion;
  const text = letter === "b" ? expandEscapes(argument.pieces, "argument") : readText(letter, argument);
  if (text instanceof Declined) return text;
  const { value, stops } = text;
  const precision = letter === "c" ? undefined : conversion.precision;
  if (width === undefined && precision === undefined) return { value, stops };
  const expr = convertText({ ...conversion, precision }, asText(value), "bytes");
  return { value: textValue(expr, value.traits | May.beEmpty | May.holdBlank | May.holdNonDigit), stops };
}

function readText(letter: string, argument: Value): Expanded | Declined {
  if (letter === "s") return { value: argument, stops: "no" };
  if (letter === "c") return { value: firstCharacter(argument), stops: "no" };
  if (letter !== "q") return new Declined(`the conversion %${letter} is not translated`);
  return { value: textValue(nu`${asText(argument)} | backslash-quote`, ANY_LINE), stops: "no" };
}

function firstCharacter(argument: Value): Value {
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

export function readInt(argument: Value): Expr | Declined {
  if (argument.type === "int") return argument.expr;
  const known = argument.known === undefined ? undefined : knownInt(argument.known);
  if (known !== undefined && known !== BigInt.asIntN(64, known))
    return new Declined("a number is beyond 64 bits");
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

function readFloat(argument: Value): Expr | Declined {
  if (argument.type === "int" || isDecimal(argument)) {
    const whole = readInt(argument);
    return whole instanceof Declined ? whole : nu`${whole} | into float`;
  }
  if (/^\s*[-+]?(inf|nan|0x.*[.p])/i.test(argument.known ?? ""))
    return new Declined("a number is not a decimal one");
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
