/** Splits what `read` has read over its variables. */
import type { Context } from "../../src/engine/context.js";
import { bind, temporary } from "../../src/engine/temporaries.js";
import { asText, textValue, type Value } from "../../src/engine/value.js";
import { assignList } from "../../src/engine/variables/arrays.js";
import { assignByName } from "../../src/engine/variables/by-name.js";
import { isOneSeparator, splitText } from "../../src/engine/words/fields.js";
import { traitsOfField } from "../../src/model/builtins/read.js";
import { may, May } from "../../src/model/traits.js";
import { DEFAULT_IFS } from "../../src/model/variables.js";
import type { Block, Expr } from "../../src/nu/ast.js";
import { bare, member, stagesOf, str } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import type { ReadRequest } from "./read-request.js";

function hasEscapes(line: Value, { raw }: ReadRequest): boolean {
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

function isOneField(line: Value, { names, ifs }: ReadRequest): boolean {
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

function splitting(line: Value, request: ReadRequest): Expr {
  const { names, ifs } = request;
  const [text, escapes] = [asText(line), hasEscapes(line, request)];
  if (!escapes && ifs.known === DEFAULT_IFS) return nu`${text} | split-into ${names.length}`;
  if (!escapes && isOneSeparator(ifs)) return nu`${text} | split-on ${ifs.expr} ${names.length}`;
  return nu`${text} | split-fields ${ifs.expr} ${names.length} ${escapes && bare("--escapes")}`;
}

function assignEach(line: Value, request: ReadRequest, context: Context): Block {
  const fields = temporary(context, "fields");
  const assignments = request.names.flatMap((name, index) => {
    const field = fieldOf(member(fields, index), line, request, index === request.names.length - 1);
    return name === "_" ? [] : assignByName(context, name, field);
  });
  return [bind(fields, splitting(line, request)), ...assignments];
}

/** `line` is what was read, without its delimiter. */
export function assignFields(line: Value, request: ReadRequest, context: Context): Block {
  if (request.array !== undefined) return assignArray(request.array, line, request, context);
  return isOneField(line, request) ? assignWhole(line, request, context) : assignEach(line, request, context);
}
