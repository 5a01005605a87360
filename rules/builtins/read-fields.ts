/** Splits what `read` has read over its variables. */
import type { Context } from "../../src/engine/context.js";
import { assume, isIdiomatic } from "../../src/engine/style.js";
import { bind, temporary } from "../../src/engine/temporaries.js";
import { asText, textValue, type Value } from "../../src/engine/value.js";
import { assignList } from "../../src/engine/variables/arrays.js";
import { assignByName } from "../../src/engine/variables/by-name.js";
import { isOneSeparator, splitText } from "../../src/engine/words/fields.js";
import { traitsOfField } from "../../src/model/builtins/read.js";
import { may, May } from "../../src/model/traits.js";
import { DEFAULT_IFS } from "../../src/model/variables.js";
import type { Block, Expr } from "../../src/nu/ast.js";
import { bare, int, member, stagesOf, str } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import type { ReadRequest } from "./read-request.js";

export interface Cut {
  /** Blanks at the ends of the line must go first. */
  readonly trims: boolean;
  readonly args: readonly Expr[];
}

export function hasEscapes(line: Value, { raw }: ReadRequest): boolean {
  return !raw && may(line, May.holdBackslash);
}

/** The last field takes the rest of the line, and the others lose its separators. */
function fieldOf(expr: Expr, line: Value, request: ReadRequest, isLast: boolean): Value {
  return textValue(expr, traitsOfField(line, request.ifs, isLast, hasEscapes(line, request)));
}

function assignArray(array: string, line: Value, request: ReadRequest, context: Context): Block {
  const text = asText(line);
  const expr = hasEscapes(line, request)
    ? nu`${text} | split-fields ${request.ifs.expr} --escapes`
    : splitText(text, request.ifs);
  const { traits } = fieldOf(text, line, request, false);
  return assignList(context, array, [{ kind: "several", expr, traits }]);
}

export function isOneField(line: Value, { names, ifs }: ReadRequest): boolean {
  if (names.length === 0 || ifs.known === "") return true;
  const cutsNothing = ifs.known === DEFAULT_IFS || (ifs.known === "\n" && !may(line, May.holdNewline));
  return names.length === 1 && cutsNothing;
}

function assignWhole(line: Value, request: ReadRequest, context: Context): Block {
  const { names, ifs } = request;
  const [first = "REPLY", ...others] = names;
  const unescaped = hasEscapes(line, request) ? nu`${asText(line)} | drop-backslashes` : asText(line);
  const trims = names.length > 0 && ifs.known === DEFAULT_IFS && may(line, May.holdBlank);
  const trimmed = stagesOf(unescaped).filter((stage) => stage.kind !== "call" || stage.name !== "chomp");
  const value = fieldOf(trims ? nu`${trimmed} | str trim` : unescaped, line, request, true);
  return [
    ...assignByName(context, first, value),
    ...others.flatMap((name) => assignByName(context, name, textValue(str("")))),
  ];
}

/** The arguments with which `split row` or `split column` cuts the line as `read` does, if they can. */
export function cutOf(line: Value, request: ReadRequest, context: Context): Cut | undefined {
  const { names, ifs } = request;
  if (hasEscapes(line, request)) return undefined;
  if (ifs.known === DEFAULT_IFS) {
    const blanks = isIdiomatic(context) ? nu`'\s+'` : nu`'[ \t\n]+'`;
    return { trims: true, args: [bare("--regex"), bare("--number"), int(names.length), blanks] };
  }
  // The last field loses a separator at the end of the line, and a run of tabs or spaces is one separator.
  if (isOneSeparator(ifs) && (names.at(-1) === "_" || assume(context, "well-formed-data")))
    return { trims: false, args: [bare("--number"), int(names.length), ifs.expr] };
  return /^[ \t]$/.test(ifs.known ?? "") && assume(context, "well-formed-data")
    ? {
        trims: ifs.known === " ",
        args: [bare("--regex"), bare("--number"), int(names.length), blanksOf(ifs)],
      }
    : undefined;
}

function blanksOf({ known }: Value): Expr {
  return known === " " ? nu`' +'` : nu`'\t+'`;
}

function splitByHelper(line: Value, request: ReadRequest): Expr {
  const { names, ifs } = request;
  const [text, escapes] = [asText(line), hasEscapes(line, request)];
  if (!escapes && isOneSeparator(ifs)) return nu`${text} | split-on ${ifs.expr} ${names.length}`;
  if (escapes && ifs.known === DEFAULT_IFS) return nu`${text} | read-words ${names.length}`;
  return nu`${text} | split-fields ${ifs.expr} ${names.length} ${escapes && bare("--escapes")}`;
}

/** Gives each variable the field at its position. */
export function assignEach(
  line: Value,
  request: ReadRequest,
  context: Context,
  fieldAt: (index: number) => Expr,
): Block {
  return request.names.flatMap((name, index) => {
    const isLast = index === request.names.length - 1;
    return name === "_" ? [] : assignByName(context, name, fieldOf(fieldAt(index), line, request, isLast));
  });
}

function assignSplit(line: Value, request: ReadRequest, context: Context): Block {
  const fields = temporary(context, "fields");
  const cut = cutOf(line, request, context);
  const split = cut
    ? nu`${asText(line)} | ${cut.trims && nu`str trim`} | split row ${cut.args}`
    : splitByHelper(line, request);
  const fieldAt = (index: number): Expr =>
    cut && index > 0 ? nu`${member(fields, index, true)} | default ""` : member(fields, index);
  return [bind(fields, split), ...assignEach(line, request, context, fieldAt)];
}

/** `line` is what was read, without its delimiter. */
export function assignFields(line: Value, request: ReadRequest, context: Context): Block {
  if (request.array !== undefined) return assignArray(request.array, line, request, context);
  return isOneField(line, request)
    ? assignWhole(line, request, context)
    : assignSplit(line, request, context);
}
