/** Patterns that are partly known only at run time. */
import { Declined } from "../../declined.js";
import { may, May } from "../../model/traits.js";
import type { Expr } from "../../nu/ast.js";
import { binary, call, concat, pipe } from "../../nu/build.js";
import { type Node, RegexError } from "../../syntax/regex/ast.js";
import type { TextParts } from "../../syntax/regex/facts.js";
import type { SourcePiece } from "../../syntax/regex/read/scanner.js";
import { asText, type Value, withoutConversion } from "../value.js";

/** A part of a word. A quoted one matches only itself; the text of any other is pattern syntax. */
export interface PatternPiece {
  readonly value: Value;
  readonly quoted: boolean;
}

/** The regex syntax's own error as a refusal. */
export function orDeclined<Result>(compute: () => Result): Result | Declined {
  try {
    return compute();
  } catch (error) {
    if (error instanceof RegexError) return new Declined(`the pattern ${error.message}`);
    throw error;
  }
}

/** Undefined in place of a `RegexError`. */
export function unlessRejected<Result>(compute: () => Result): Result | undefined {
  const result = orDeclined(compute);
  return result instanceof Declined ? undefined : result;
}

/** Whether the value is certain to hold none of the `special` characters, which are all operators. */
export function isFreeOf(value: Value, special: RegExp): boolean {
  return value.known === undefined ? !may(value, May.holdOperator) : !special.test(value.known);
}

/** Written in the script itself, so that there is no variable to keep. */
export function isWrittenOut(value: Value): value is Value & { known: string } {
  return value.known !== undefined && (value.expr.kind === "string" || value.expr.kind === "int");
}

/** With `keepVariables`, a variable that is known to be plain text is a hole too. */
function sourceOf(
  pieces: readonly PatternPiece[],
  isText: (value: Value) => boolean,
  keepVariables: boolean,
): SourcePiece[] {
  return pieces.map(({ value, quoted }, hole) => {
    const isHole = keepVariables && !isWrittenOut(value) && (quoted || isText(value));
    if (isHole || value.known === undefined) return { hole };
    return quoted ? { quoted: value.known } : value.known;
  });
}

/**
 * The tree, in which a hole has the number of its piece. Undefined if the syntax is known only at run time.
 * `isText` says that an unquoted value has no operator.
 */
export function parsePieces(
  pieces: readonly PatternPiece[],
  isText: (value: Value) => boolean,
  parse: (source: readonly SourcePiece[]) => Node,
): Node | undefined {
  const unknown = pieces.filter(({ value }) => value.known === undefined);
  if (unknown.some(({ value, quoted }) => !quoted && !isText(value))) return undefined;
  const tree = unlessRejected(() => parse(sourceOf(pieces, isText, true)));
  return tree ?? (unknown.length === 0 ? parse(sourceOf(pieces, isText, false)) : undefined);
}

export function piped(value: Value, command: string): Expr {
  return pipe(asText(value), call(command));
}

function addends(piece: string | Expr): readonly (string | Expr)[] {
  const isSum = typeof piece !== "string" && piece.kind === "binary" && piece.operator === "+";
  return isSum ? [...addends(piece.left), ...addends(piece.right)] : [piece];
}

/** One string of texts and string expressions. A lone expression stays as it is. */
export function joinText(pieces: readonly (string | Expr)[], style?: "regex"): Expr {
  const parts = pieces.filter((piece) => piece !== "");
  const [only] = parts;
  if (
    parts.length === 1 &&
    typeof only === "object" &&
    only.kind !== "string" &&
    only.kind !== "interpolation"
  )
    return only;
  const joined = concat(parts.map((part) => (typeof part === "string" ? part : withoutConversion(part))));
  return style && (joined.kind === "string" || joined.kind === "interpolation")
    ? { ...joined, style }
    : joined;
}

/** Like `joinText`, but with `+` where an interpolation would need every parenthesis and backslash escaped. */
export function joinRegex(pieces: readonly (string | Expr)[]): Expr {
  const runs: (string | Expr)[][] = [];
  const isText = (piece: string | Expr | undefined): boolean =>
    typeof piece === "string" || piece?.kind === "string";
  for (const piece of pieces.flatMap(addends).filter((piece) => piece !== "")) {
    const last = runs.at(-1);
    if (last && isText(last[0]) && isText(piece)) last.push(piece);
    else runs.push([piece]);
  }
  const operands = runs.map((run) => joinText(run, "regex"));
  const hasParenthesis = operands.some((operand) => operand.kind === "string" && operand.value.includes("("));
  return hasParenthesis
    ? operands.reduce((sum, next) => binary(sum, "+", next))
    : joinText(operands, "regex");
}

export function fillHoles(
  parts: TextParts,
  holes: readonly Value[],
  fill: (value: Value) => Expr,
): (string | Expr)[] {
  return parts.map((part) => {
    if (typeof part === "string") return part;
    const value = holes[part];
    if (!value) throw new RangeError(`A pattern has no value for hole ${part}`);
    return fill(value);
  });
}

export const REGEX_SPECIAL = /[\\^$.|?*+()[\]{}]/;

/** A regex that matches only the value's text. */
export function escapedForRegex(value: Value): Expr {
  return isFreeOf(value, REGEX_SPECIAL) ? asText(value) : piped(value, "str escape-regex");
}
