/** awk's regular expressions, and the functions that search and split with them. */
import { Declined } from "../../../src/declined.js";
import { matchesStage } from "../../../src/engine/patterns/matches.js";
import {
  readRegex,
  type Regex,
  regexExpr,
  regexFacts,
  regexLiteral,
  type RegexPiece,
} from "../../../src/engine/patterns/regex.js";
import {
  assumedPlain,
  readReplacement,
  type ReplaceOptions,
  replaceStage,
} from "../../../src/engine/patterns/replace.js";
import { textValue } from "../../../src/engine/value.js";
import { ANY_TEXT, May } from "../../../src/model/traits.js";
import type { Expr } from "../../../src/nu/ast.js";
import { bare, call, declare, pipe } from "../../../src/nu/build.js";
import { nu } from "../../../src/nu/template.js";
import type { Expr as AwkExpr } from "../../../src/syntax/awk/ast.js";
import { partsOf, string } from "../../../src/syntax/awk/build.js";
import { INTEGER, only } from "../../../src/syntax/awk/kinds.js";
import { isConstant } from "../../../src/syntax/awk/simplify/constants.js";
import { EMPTY } from "../../../src/syntax/regex/ast.js";
import type { Context } from "./context.js";
import { textOf } from "./expressions.js";

function piecesOf(context: Context, node: AwkExpr): RegexPiece[] {
  return partsOf(context.resolved(node)).map((part) => {
    const shell = part.kind === "hole" ? context.invocation.holes[part.index] : undefined;
    const traits = only(context.kinds.of(part), INTEGER) ? May.beOption : ANY_TEXT;
    return shell ?? context.knownText(part) ?? textValue(textOf(context, part), traits);
  });
}

export function regexOf(context: Context, node: AwkExpr): Regex {
  const pattern = node.kind === "regex" ? node.pattern : node;
  const options = {
    dialect: "awk",
    ignoreCase: context.ignoresCase,
    newlines: context.holdsNewlines,
    idiomatic: context.call.idiomatic,
  } as const;
  const regex = context.refusals.unwrap(readRegex(piecesOf(context, pattern), options), {
    tree: EMPTY,
    holes: [],
    options,
  });
  if (!regex.runTime) return regex;
  if (regex.isSpliced) context.call.assume("well-formed-data");
  context.failsMidway = true;
  if (!isConstant(context.resolved(pattern))) return regex;
  if (regex.isSpliced) return regex;
  const name = context.variable(`#regex:${JSON.stringify(pattern).replace(/[#.]/g, "_")}`);
  if (!context.prologue.some((each) => each.kind === "declare" && each.name === name.name))
    context.prologue.push(declare("let", name.name, regex.runTime));
  return { ...regex, runTime: name };
}

export function replacing(
  context: Context,
  pattern: AwkExpr,
  replacement: AwkExpr,
  dialect: "awk" | "gensub",
  options: ReplaceOptions,
): Expr {
  const regex = regexOf(context, pattern);
  const substitute = readReplacement(assumedPlain(context.call, piecesOf(context, replacement)), dialect);
  return context.unwrap(
    substitute instanceof Declined ? substitute : replaceStage(regex, substitute, options),
  );
}

/** The arguments of `split row` for a separator of several characters, or a regex. */
export function separatorArguments(context: Context, separator: AwkExpr): Expr[] {
  const text = context.knownText(separator.kind === "regex" ? separator.pattern : separator);
  // awk takes no empty match for a separator.
  const regex = regexOf(
    context,
    text && /^(\[[^\]]+\]|\\?.)\*$/.test(text) ? string(`${text.slice(0, -1)}+`) : separator,
  );
  if (regexFacts(regex).canMatchEmpty) context.refuse("its separator can match empty text");
  const plain = regexLiteral(regex);
  return plain ? [plain] : [bare("--regex"), context.unwrap(regexExpr(regex, "extent"))];
}

/** The stage that splits text as FS does. Unless `isCounted`, empty text may give one empty field. */
export function splitting(context: Context, separator: AwkExpr, isCounted: boolean): Expr {
  const isRegex = separator.kind === "regex";
  const text = context.knownText(isRegex ? separator.pattern : separator);
  if (text === "") return call("split chars");
  if (text === " " && !isRegex) {
    if (!context.assumesRows()) return call("fields");
    return isCounted ? nu`split row --regex '\s+' | compact --empty` : nu`str trim | split row --regex '\s+'`;
  }
  if (text === undefined && !isRegex) {
    if (context.ignoresCase) context.refuse("its separator is known only at run time, under IGNORECASE");
    return call("awk-split", textOf(context, separator));
  }
  const isCharacter = !isRegex && Array.from(text ?? "").length === 1;
  const args = isCharacter ? [textOf(context, separator)] : separatorArguments(context, separator);
  return call(isCounted && !context.assumesRows() ? "split-at" : "split row", ...args);
}

/** The matches as fields: an empty text has none, whatever the pattern. */
export function matchedFields(context: Context, text: Expr, pattern: AwkExpr): Expr {
  const quoted = quotedFields(context.knownText(pattern.kind === "regex" ? pattern.pattern : pattern) ?? "");
  const regex = regexOf(context, pattern);
  const matches = pipe(text, quoted ?? context.unwrap(matchesStage(regex)));
  return regexFacts(regex).canMatchEmpty ? nu`if ${text} == "" { [] } else { ${matches} }` : matches;
}

/**
 * The usual pattern for CSV, `[^,]*|"[^"]*"`, counts on the longer alternative winning. The quoted one is the
 * longer exactly when it holds the separator.
 */
function quotedFields(pattern: string): Expr | undefined {
  const plain = pattern.replace(/\(([^()]*)\)/g, "$1").replaceAll('\\"', '"');
  const [, quotedFirst, bareOption, separator, quotedLast] =
    /^("\[\^"\][*+]"\|)?(\[\^([,;:\t ])\][*+])(\|"\[\^"\][*+]")?$/.exec(plain) ?? [];
  if (!quotedFirst && !quotedLast) return undefined;
  const value = `(?<field>"[^"${separator}]*${separator}[^"]*"|${bareOption})`;
  return nu`parse --regex ${{ kind: "string", value, style: "regex" }} | get field`;
}
