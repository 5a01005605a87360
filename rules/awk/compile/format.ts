/** awk's `printf` and `sprintf`. */
import type { Expr } from "../../../src/nu/ast.js";
import { concat, str } from "../../../src/nu/build.js";
import { nu } from "../../../src/nu/template.js";
import type { Expr as AwkExpr } from "../../../src/syntax/awk/ast.js";
import { string } from "../../../src/syntax/awk/build.js";
import { Kind, NUMERIC, only, STRING } from "../../../src/syntax/awk/kinds.js";
import {
  convert,
  convertText,
  operandType,
  type Specification,
  splitFormat,
} from "../../printf/conversion.js";
import type { Context } from "./context.js";
import { compile, intOf, textOf } from "./expressions.js";
import { toFloat, toPart } from "./operands.js";

function character(context: Context, node: AwkExpr): Expr {
  const kinds = context.kinds.of(node);
  if (node.kind === "number" && node.value >= 1 && node.value < 0xd800)
    return str(String.fromCodePoint(Math.trunc(node.value)));
  if (only(kinds, NUMERIC)) return nu`char --integer ${intOf(context, node)}`;
  if (!only(kinds, STRING & ~Kind.input))
    context.refuse("%c is given a value that could be a number or a string");
  return nu`${textOf(context, node)} | split chars | get 0? | default "\u{0}"`;
}

function conversion(context: Context, specification: Specification, next: () => AwkExpr): Expr {
  const size = (written: number | string | undefined): number | Expr | undefined =>
    typeof written === "string" ? intOf(context, next()) : written;
  const sized = {
    ...specification,
    width: size(specification.width),
    precision: size(specification.precision),
  };
  const node = next();
  const { letter } = specification;
  if (letter === "c")
    return convertText({ ...sized, precision: undefined }, character(context, node), "characters");
  const type = operandType(letter);
  if (type === "string") return context.unwrap(convert(sized, textOf(context, node), "characters"));
  return context.unwrap(
    convert(
      sized,
      type === "int" ? intOf(context, node) : toFloat(context, compile(context, node)),
      "characters",
    ),
  );
}

/** gawk's `%2$s` names its argument. Gives the format without those numbers, and the arguments in order. */
function inOrder(format: string, args: readonly AwkExpr[]): [string, (AwkExpr | undefined)[]] {
  const ordered: (AwkExpr | undefined)[] = [];
  const plain = format.replace(/%%|%(\d+)\$/g, (whole, position?: string) =>
    position === undefined ? whole : (ordered.push(args[Number(position) - 1]), "%"),
  );
  return [plain, ordered.length > 0 ? ordered : [...args]];
}

/** The formatted text, without the last `dropped` characters of the format. */
export function formatted(context: Context, [format, ...args]: readonly AwkExpr[], dropped = 0): Expr {
  const written = format && context.knownText(format);
  if (written === undefined) return context.refuse("its printf format is known only at run time");
  const [plain, pending] = inOrder(written.slice(0, written.length - dropped), args);
  const next = (): AwkExpr =>
    pending.shift() ?? context.refusals.refuse("printf has too few arguments", string(""));
  const pieces = context.refusals.unwrap(splitFormat(plain), []);
  const parts = pieces.map((piece) => {
    if (typeof piece === "string") return piece;
    const isBare = piece.letter === "s" && piece.width === undefined && piece.precision === undefined;
    return isBare && pieces.length > 1
      ? toPart(context, compile(context, next()))
      : conversion(context, piece, next);
  });
  const [only] = pieces;
  const [first] = parts;
  if (pieces.length > 1 || typeof only !== "object" || typeof first !== "object" || first.kind === "int")
    return concat(parts);
  if (/^%[di]$/.test(plain)) return nu`${first} | into string`;
  return operandType(only.letter) === "int" ? concat(parts) : first;
}
