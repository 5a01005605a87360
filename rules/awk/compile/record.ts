/** The current record, kept as a line and a list of fields. Each is updated whenever the other changes. */
import type { Block, Expr } from "../../../src/nu/ast.js";
import { assign, binary, ifElse, int, list, member, pipe } from "../../../src/nu/build.js";
import { nu } from "../../../src/nu/template.js";
import type { Expr as AwkExpr } from "../../../src/syntax/awk/ast.js";
import { isNumber, isSame, isVariable, string } from "../../../src/syntax/awk/build.js";
import { Kind, only } from "../../../src/syntax/awk/kinds.js";
import { namesWritten, readsIn, stepsIn, usesRecord, wholeScript } from "../../../src/syntax/awk/steps.js";
import { RECORD_NAME } from "../../../src/syntax/awk/walk.js";
import { type Context, FIELDS, LINE } from "./context.js";
import { fromZero, intOf, textOf } from "./expressions.js";
import { EMPTY, type Operand } from "./operands.js";
import { matchedFields, separatorArguments, splitting } from "./patterns.js";

/** More empty fields than this are not written out. */
const MOST_PADDING = 5;

/** Whether the program can tell no fields from one empty field. */
function countsFields({ script }: Context): boolean {
  const all = wholeScript(script);
  const reads = readsIn(all);
  const fields = [...reads, ...stepsIn(all).flatMap((step) => (step.kind === "assign" ? [step.target] : []))];
  const lastFields = fields.filter((node) => node.kind === "field" && isVariable(node.index, "NF"));
  return fields.filter((node) => isVariable(node, "NF")).length > lastFields.length;
}

function fixedWidths(context: Context, widths: string | undefined): Expr {
  const groups = (widths ?? "")
    .trim()
    .split(/[ \t]+/)
    .map((width) => {
      const [, skipped, size] = /^(?:(\d+):)?([1-9]\d*|\*)$/.exec(width) ?? [];
      if (!size) context.refuse("its FIELDWIDTHS is not a list of widths");
      return `${skipped ? `.{0,${skipped}}` : ""}(.${size === "*" ? "+" : `{1,${size}}`})?`;
    });
  return nu`parse --regex ${{ kind: "string", value: `(?s)^${groups.join("")}`, style: "regex" }} | first | values | compact`;
}

/** In paragraph mode, a newline also ends a field where FS is a single character. */
function fieldSeparator(context: Context): AwkExpr {
  const separator = context.settings.valueOf("FS");
  if (context.knownText(context.settings.valueOf("RS")) !== "") return separator;
  const text = context.knownText(separator);
  if (text === undefined)
    return context.refusals.refuse("FS is known only at run time, in paragraph mode", separator);
  return text.length === 1 && text !== " " ? string(`[${text.replace(/[\]\\^-]/, "\\$&")}\n]`) : separator;
}

export function splitRecord(context: Context, line: Expr): Expr {
  const { settings } = context;
  if (settings.splitter === "FPAT") return matchedFields(context, line, settings.valueOf("FPAT"));
  if (settings.splitter === "FIELDWIDTHS")
    return pipe(line, fixedWidths(context, context.knownText(settings.valueOf("FIELDWIDTHS"))));
  return pipe(line, splitting(context, fieldSeparator(context), countsFields(context)));
}

function knownSeparator(context: Context): string | undefined {
  const { settings } = context;
  return settings.splitter === "FS" ? context.knownText(settings.valueOf("FS")) : undefined;
}

/** Whether NF is not 0, asked of the line itself. */
export function hasFields(context: Context): Expr | undefined {
  const separator = knownSeparator(context);
  if (
    separator === undefined ||
    context.dropsLines ||
    namesWritten(wholeScript(context.script)).has(RECORD_NAME)
  )
    return undefined;
  const line = context.variable(LINE);
  if (separator !== " ") return nu`${line} != ""`;
  return context.assumesRows() ? nu`${line} =~ '\S'` : nu`${line} =~ '[^ \t\n]'`;
}

/** Twice as fast as making the whole table. */
export function takeFirstColumn(context: Context): Expr | undefined {
  return knownSeparator(context) === " " && context.assumesRows()
    ? nu`parse --regex '^\s*(?<word>\S*)' | get word`
    : undefined;
}

/** The stages that make a table of lines, with a column for each field. */
export function splitIntoColumns(context: Context): Expr | undefined {
  const separator = knownSeparator(context);
  if (!separator || context.holdsNewlines) return undefined;
  if (separator === " ")
    return context.assumesRows()
      ? nu`str trim | split column --regex '\s+'`
      : nu`split column --regex '[ \t]+' --collapse-empty`;
  const given = context.settings.valueOf("FS");
  const isCharacter = Array.from(separator).length === 1;
  return nu`split column ${isCharacter ? textOf(context, given) : separatorArguments(context, given)}`;
}

/** `split row` gives a part even for empty text. Before the first record, though, there is no list yet. */
function alwaysHasField(context: Context): boolean {
  const separator = knownSeparator(context);
  if (!separator || countsFields(context) || usesRecord(wholeScript({ ...context.script, main: [] })))
    return false;
  return separator !== " " || context.assumesRows();
}

function isPositive(context: Context, index: AwkExpr): boolean {
  if (index.kind === "number") return index.value >= 1;
  if (index.kind === "hole") return Number(context.knownText(index)) >= 1;
  if (index.kind === "variable") return context.positive.has(index.name);
  const isSum = index.kind === "arithmetic" && index.operator === "+";
  return isSum && only(context.kinds.of(index), Kind.count) && isPositive(context, index.right);
}

/** The `n` of `NF + n` or `NF - n`. */
function offsetFromLast(index: AwkExpr): number | undefined {
  if (isVariable(index, "NF")) return 0;
  if (index.kind !== "arithmetic" || !isVariable(index.left, "NF") || index.right.kind !== "number")
    return undefined;
  const { value } = index.right;
  if (!Number.isInteger(value) || !"+-".includes(index.operator)) return undefined;
  return index.operator === "+" ? value : -value;
}

export function field(context: Context, index: AwkExpr): Pick<Operand, "expr" | "missing"> {
  const [line, fields] = [context.variable(LINE), context.variable(FIELDS)];
  if (isNumber(index, 0)) return { expr: line };
  if (isNumber(index, 1) && alwaysHasField(context)) return { expr: member(fields, 0) };
  if (index.kind === "number" && index.value >= 1 && index.value < 2 ** 31)
    return { expr: member(fields, Math.trunc(index.value) - 1, true), missing: EMPTY };
  const offset = offsetFromLast(index);
  // With no fields, $NF is $0, which may be blanks.
  if (offset === 0)
    return { expr: nu`${fields} | last`, missing: alwaysHasField(context) ? undefined : line };
  if (isPositive(context, index))
    return { expr: nu`${fields} | get --optional ${fromZero(context, index)}`, missing: EMPTY };
  context.failsMidway = true;
  if (offset !== undefined && offset < 0 && context.assumesRows())
    return { expr: nu`${fields} | drop ${offset < -1 && -offset} | last`, missing: line };
  if (offset !== undefined && offset < 0)
    return { expr: nu`[${line} ...${fields}] | reverse | get ${-offset}` };
  return { expr: nu`[${line} ...${fields}] | get --optional ${intOf(context, index)}`, missing: EMPTY };
}

export function storeRecord(context: Context, text: Expr): Block {
  return [assign(context.variable(LINE), text), ...splitFields(context)];
}

export function splitFields(context: Context): Block {
  const usesFields = (node: AwkExpr): boolean =>
    isVariable(node, "NF") || (node.kind === "field" && !isNumber(node.index, 0));
  const all = wholeScript(context.script);
  const isUsed =
    readsIn(all).some(usesFields) ||
    stepsIn(all).some((step) => step.kind === "assign" && usesFields(step.target));
  return isUsed ? [assign(context.variable(FIELDS), splitRecord(context, context.variable(LINE)))] : [];
}

function storeFields(context: Context, stage: Expr | undefined): Block {
  const fields = context.variable(FIELDS);
  const separator = textOf(context, context.settings.valueOf("OFS"));
  return [
    ...(stage ? [assign(fields, pipe(fields, stage))] : []),
    assign(context.variable(LINE), nu`${fields} | str join ${separator}`),
  ];
}

function plainResizing(context: Context, count: AwkExpr): Expr | undefined {
  const offset = offsetFromLast(count) ?? 0;
  if (offset < 0 && context.assumesRows()) return nu`drop ${offset < -1 && -offset}`;
  if (
    count.kind !== "number" ||
    !Number.isInteger(count.value) ||
    count.value < 1 ||
    count.value > MOST_PADDING
  )
    return undefined;
  return nu`append ${list(Array.from({ length: count.value }, () => EMPTY))} | first ${count.value}`;
}

export function storeFieldCount(context: Context, count: AwkExpr): Block {
  context.failsMidway ||= count.kind !== "number" || count.value < 0;
  return storeFields(context, plainResizing(context, count) ?? nu`resize ${intOf(context, count)}`);
}

export function storeField(context: Context, index: AwkExpr, value: AwkExpr): Block {
  if (value.kind === "call" && value.name === "same-field") {
    const fields = context.variable(FIELDS);
    return [
      assign(
        fields,
        nu`${fields} | set-field ${fromZero(context, index)} ${textOf(context, { kind: "field", index })}`,
      ),
    ];
  }
  const text = textOf(context, value);
  if (isNumber(index, 0)) return storeRecord(context, text);
  const isUnchanged = isNumber(index, 1) && isSame(value, { kind: "field", index }) && !countsFields(context);
  if (isNumber(index, 1)) return storeFields(context, isUnchanged ? undefined : nu`upsert 0 ${text}`);
  const offset = offsetFromLast(index);
  if (offset === 0 || offset === 1)
    return storeFields(context, offset === 0 ? nu`drop | append ${text}` : nu`append ${text}`);
  const position = fromZero(context, index);
  const store = storeFields(
    context,
    context.assumesRows() ? nu`upsert ${position} ${text}` : nu`set-field ${position} ${text}`,
  );
  if (isPositive(context, index)) return store;
  context.failsMidway = true;
  return [ifElse(binary(intOf(context, index), "==", int(0)), storeRecord(context, text), store)];
}
