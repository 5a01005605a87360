/** The operators of `${name...}` that change one text. */
import { integerOf } from "../../src/engine/arithmetic/expression.js";
import { type Context, orRefuse, refuse } from "../../src/engine/context.js";
import type { ShellOptions } from "../../src/engine/patterns/shell-pattern.js";
import { shellReplace, shellTest, shellTrim } from "../../src/engine/patterns/shell.js";
import { assume, isIdiomatic } from "../../src/engine/style.js";
import { isCheap } from "../../src/engine/temporaries.js";
import { asText, intValue, literal, textValue, type Value } from "../../src/engine/value.js";
import { isOn } from "../../src/engine/variables/options.js";
import { isScriptPath } from "../../src/engine/variables/special.js";
import { looksOfVariable } from "../../src/engine/words/assumed.js";
import { expandShellPattern } from "../../src/engine/words/expand.js";
import { ANY_TEXT, choicesOf, may, May, traitsOfPart } from "../../src/model/traits.js";
import { Looks } from "../../src/model/word-shapes.js";
import type { Expr } from "../../src/nu/ast.js";
import { bare, binary, bool, closure, ifElse, int, variable } from "../../src/nu/build.js";
import { printInline } from "../../src/nu/print.js";
import { nu } from "../../src/nu/template.js";
import type { ParameterOperation } from "../../src/syntax/bash/ast.js";

export function patternOptions(context: Context): ShellOptions {
  return { ignoreCase: isOn(context, "nocasematch"), extglob: context.point.isCertainlyOn("extglob") };
}

export function applyOperation(value: Value, operation: ParameterOperation, context: Context): Value {
  const text = asText(value);
  switch (operation.kind) {
    case "length":
      return intValue(
        text.kind === "string" ? int([...text.value].length) : nu`${text} | str length --chars`,
      );
    case "trim": {
      const piece = outerPiece(value, operation, context);
      if (piece) return piece;
      const { extglob } = patternOptions(context);
      const pattern = expandShellPattern(operation.pattern, context);
      const trimmed = shellTrim(value, pattern, operation.side, operation.longest, { extglob });
      return textValue(orRefuse(context, trimmed, text), traitsOfPart(value, operation.side !== "start"));
    }
    case "replace": {
      const pattern = expandShellPattern(operation.pattern, context);
      const replacement = expandShellPattern(operation.replacement, context);
      const traits = replacement.reduce((all, piece) => all | piece.value.traits, traitsOfPart(value));
      const replaced = shellReplace(value, pattern, operation.where, replacement, patternOptions(context));
      return textValue(orRefuse(context, replaced, text), traits);
    }
    case "slice": {
      const offset = integerOf(operation.offset, context);
      const length = operation.length && integerOf(operation.length, context);
      return textValue(
        isIdiomatic(context)
          ? plainSubstring(value, offset, length, context)
          : substring(text, offset, length),
        traitsOfPart(value),
      );
    }
    case "case":
      return textValue(changeCase(text, operation, context), value.traits);
    case "transform":
      return transform(value, operation.letter, context);
    default:
      return refuse(context, `the expansion ${operation.kind} does not apply here`, value);
  }
}

/** `${x##*.}` and `${x%%.*}` take the last or first piece between separators. */
function outerPiece(
  value: Value,
  { side, longest, pattern }: Extract<ParameterOperation, { kind: "trim" }>,
  context: Context,
): Value | undefined {
  const text = asText(value);
  const [part, ...others] = pattern.parts;
  const written = longest && part?.kind === "literal" && !part.quoted && others.length === 0 ? part.text : "";
  const separator = (side === "start" ? /^\*([^*?[\\(])$/ : /^([^*?[\\(])\*$/).exec(written)?.[1];
  if (separator === undefined) return undefined;
  const traits = traitsOfPart(value, side !== "start");
  if (written === "*/" && isScriptPath(text)) return textValue(nu`${text} | path basename`, value.traits);
  const name = value.source?.name;
  if (written === "*/" && isIdiomatic(context) && !(name && looksOfVariable(name, context) & Looks.dotted)) {
    assume(context, "ordinary-names");
    return textValue(nu`${text} | path basename`, traits);
  }
  return textValue(nu`${text} | split row ${separator} | ${side === "start" ? nu`last` : nu`first`}`, traits);
}

/** Values of these kinds are ASCII, in which a byte is a character. */
const ASCII_NAME = /(^|[_.])(sha1?|hash|commit|rev|version|date|time|timestamp)$/i;

function plainSubstring(value: Value, offset: Expr, length: Expr | undefined, context: Context): Expr {
  const text = asText(value);
  const choices = choicesOf(value);
  const isAscii = choices
    ? /^[ -~]*$/.test(choices.join(""))
    : !may(value, May.holdNonDigit) ||
      (ASCII_NAME.test(/^\$([\w.]+)$/.exec(printInline(text))?.[1] ?? "") &&
        assume(context, "well-formed-data"));
  const cut = (whole: Expr, from: Expr, to: Expr | undefined, exclusive = true): Expr =>
    nu`${whole} | str substring ${!isAscii && bare("--grapheme-clusters")} ${{ kind: "range", from, to, exclusive: exclusive && to !== undefined }}`;
  const isFromEnd = (expr: Expr): boolean => expr.kind === "int" && expr.value < 0n;
  if (!length || isFromEnd(length) || (offset.kind === "int" && offset.value === 0n))
    return cut(text, offset, length);
  if (isFromEnd(offset) || !isCheap(offset)) return cut(cut(text, offset, undefined), int(0), length);
  if (length.kind === "int" && length.value === 1n) return cut(text, offset, offset, false);
  return cut(
    text,
    offset,
    offset.kind === "int" && length.kind === "int"
      ? int(offset.value + length.value)
      : binary(offset, "+", length),
  );
}

/** `str substring` counts bytes, where bash counts characters. */
function substring(text: Expr, offset: Expr, length: Expr | undefined): Expr {
  const isCount = (expr: Expr): boolean => expr.kind === "int" && expr.value >= 0n;
  if (!isCount(offset) || (length && !isCount(length))) return nu`${text} | substring ${offset} ${length}`;
  const skips = offset.kind === "int" && offset.value > 0n;
  return nu`${text} | split chars | ${skips && nu`skip ${offset}`} | ${length && nu`first ${length}`} | str join`;
}

function changeCase(
  text: Expr,
  { to, all, pattern }: Extract<ParameterOperation, { kind: "case" }>,
  context: Context,
): Expr {
  const letter = variable("in");
  const [upper, lower] = [nu`str uppercase`, nu`str lowercase`];
  const isPlain = (!pattern || pattern.parts.length === 0) && to !== "toggle";
  if (isPlain && all) return nu`${text} | ${to === "upper" ? upper : lower}`;
  if (isPlain && to === "upper") return nu`${text} | str capitalize`;
  const changed =
    to === "toggle"
      ? nu`if $in == ($in | str lowercase) { $in | str uppercase } else { $in | str lowercase }`
      : nu`$in | ${to === "upper" ? upper : lower}`;
  const wanted = pattern?.parts.length
    ? orRefuse(context, shellTest(textValue(letter), expandShellPattern(pattern, context)), bool(false))
    : undefined;
  const change = closure([], [wanted ? ifElse(wanted, [changed], [letter]) : changed]);
  return all
    ? nu`${text} | str replace --all --regex '.' ${change}`
    : nu`${text} | str replace --regex '^.' ${change}`;
}

function transform(value: Value, letter: string, context: Context): Value {
  const cases = { U: ["upper", true], u: ["upper", false], L: ["lower", true] } as const;
  if (letter === "U" || letter === "u" || letter === "L") {
    const [to, all] = cases[letter];
    return applyOperation(value, { kind: "case", to, all, pattern: undefined }, context);
  }
  if (letter === "E") return textValue(nu`${asText(value)} | unescape-format`, ANY_TEXT);
  if (letter !== "Q") return refuse(context, `the operator @${letter} is not translated`, value);
  if (value.expr.kind === "string" && value.known === "") return literal("");
  return textValue(nu`${asText(value)} | single-quote`, ANY_TEXT);
}
