/** A stream of awk's records, and closures that work on one of them. */
import { IT } from "../../../src/engine/patterns/where.js";
import type { Block, Expr, PathMember } from "../../../src/nu/ast.js";
import {
  assign,
  bare,
  call,
  closure,
  isExpr,
  member,
  pipe,
  stagesOf,
  variable,
} from "../../../src/nu/build.js";
import { printInline } from "../../../src/nu/print.js";
import { nu } from "../../../src/nu/template.js";
import { transform } from "../../../src/nu/walk.js";
import type { Expr as AwkExpr } from "../../../src/syntax/awk/ast.js";
import { isVariable, spelling } from "../../../src/syntax/awk/build.js";
import { hasStreamTest } from "../../../src/syntax/awk/simplify/idioms.js";
import { namesRead, namesWritten, readsIn, type Steps, when } from "../../../src/syntax/awk/steps.js";
import { RECORD_NAME } from "../../../src/syntax/awk/walk.js";
import { COLUMNS, type Context, FIELDS, LINE, ROW } from "../compile/context.js";
import { testOf } from "../compile/expressions.js";
import { splitFields, splitIntoColumns, splitRecord, takeFirstColumn } from "../compile/record.js";
import { mentionCount } from "../tidy/liveness.js";
import { withValue } from "../tidy/prune.js";
import { tidy } from "../tidy/tidy.js";

export interface Rows {
  readonly expr: Expr;
  /** Each row is the record's text, a row of `enumerate`, the list of its fields, a record of them, or one field that stands in for it. */
  readonly shape: "line" | "numbered" | "fields" | "columns" | "value";
  /** No record has been dropped, so a row's position is NR. */
  readonly isComplete?: boolean;
  /** The first column alone, where that needs no table. */
  readonly firstColumn?: Expr | undefined;
  /** There is at least one row. */
  readonly isFilled?: boolean;
}

/** Writes the code for some work on rows, once that work is known to fit. */
export type OnRows<Code> = (rows: Rows) => Code;

const PARAMETERS = { line: LINE, numbered: ROW, fields: FIELDS, columns: COLUMNS, value: "#value" } as const;

export function allRecords(expr: Expr): Rows {
  return { expr, shape: "line", isComplete: true };
}

/** Some of the rows, as a stage leaves them. */
export function filtered({ expr, shape }: Rows, stage: Expr): Rows {
  return { expr: pipe(expr, stage), shape };
}

/** Steps that read nothing but an expression, for the questions that are asked of steps. */
export function reading(expr: AwkExpr): Steps {
  return [when(expr, [])];
}

export function numbered(rows: Rows): Rows {
  return rows.shape === "line" ? { ...rows, expr: nu`${rows.expr} | enumerate`, shape: "numbered" } : rows;
}

export function numberedFor(rows: Rows, steps: Steps): Rows {
  return namesRead(steps).has("NR") ? numbered(rows) : rows;
}

/** Splits each line once, where several stages need the fields and none needs more than those. */
export function splitFor(context: Context, rows: Rows, stages: readonly Steps[]): Rows {
  const needsLine = (node: AwkExpr): boolean =>
    isVariable(node, "NR") ||
    (node.kind === "field" && (node.index.kind !== "number" || node.index.value < 1));
  const all = stages.flat();
  const users = stages.filter((steps) => namesRead(steps).has(RECORD_NAME));
  if (rows.shape !== "line" || readsIn(all).some(needsLine) || namesWritten(all).has(RECORD_NAME))
    return rows;
  const needsList = (node: AwkExpr): boolean =>
    isVariable(node, "NF") || (node.kind === "call" && node.name === "record-fields");
  // The exact style has a faster way to take one field.
  const used = new Set(readsIn(all).flatMap((node) => (node.kind === "field" ? [spelling(node.index)] : [])));
  const isTable =
    used.size > (context.call.idiomatic ? 0 : 1) && !readsIn(all).some(needsList) && !hasStreamTest(all);
  const columns = isTable ? splitIntoColumns(context) : undefined;
  if (columns) {
    const first = used.size === 1 ? takeFirstColumn(context) : undefined;
    return {
      ...rows,
      expr: pipe(rows.expr, columns),
      shape: "columns",
      firstColumn: first && pipe(rows.expr, first),
    };
  }
  if (users.length < 2 || hasStreamTest(all)) return rows;
  context.dropsLines = true;
  return {
    ...rows,
    expr: mapped(context, rows, [splitRecord(context, context.variable(LINE))]),
    shape: "fields",
  };
}

export function rowName(context: Context, { shape }: Rows): string {
  return context.variable(PARAMETERS[shape]).name;
}

/** Statements that set the record's variables from a row. */
function unpackRow(context: Context, rows: Rows): Block {
  if (rows.shape === "line") return splitFields(context);
  if (rows.shape === "fields" || rows.shape === "columns") return [];
  const row = variable(rowName(context, rows));
  if (rows.shape === "value") return [assign(context.variable(LINE), row)];
  return [
    assign(context.variable(LINE), nu`${row}.item`),
    assign(context.variable("NR"), nu`${row}.index + 1`),
    ...splitFields(context),
  ];
}

/** The tidy body of a closure over the rows. `more` are its further parameters. */
export function rowBody(context: Context, rows: Rows, block: Block, more: readonly string[] = []): Block {
  const bound = [rowName(context, rows), ...more.map((name) => context.variable(name).name)];
  return tidy(context, onRow(context, rows, block), { bound, passing: more });
}

/** The block, reading its record from a row. */
export function onRow(context: Context, rows: Rows, block: Block): Block {
  if (rows.shape !== "columns") return [...unpackRow(context, rows), ...block];
  const [fields, row] = [context.variable(FIELDS), context.variable(COLUMNS)];
  return transform(block, {
    expr(node) {
      const isField =
        node.kind === "member" && node.target.kind === "variable" && node.target.name === fields.name;
      const [step] = isField ? node.path : [];
      return step ? member(row, `column${step.key}`, step.optional) : node;
    },
  });
}

/** The column that a body gives, and what it then does to it. */
function columnOf(body: Block, name: string): { column: PathMember; stages: readonly Expr[] } | undefined {
  const [only, more] = body;
  const [first, ...stages] = only && !more && isExpr(only) ? stagesOf(only) : [];
  const isColumn = first?.kind === "member" && first.target.kind === "variable" && first.target.name === name;
  const [column] = isColumn && mentionCount(body, name) === 1 ? first.path : [];
  return column && { column, stages };
}

/** `get`, with the stages that can take the whole column. */
function wholeColumn(rows: Rows, body: Block, name: string): Expr | undefined {
  const found = rows.shape === "columns" ? columnOf(body, name) : undefined;
  if (!found) return undefined;
  const { column } = found;
  // `into string` makes empty text of each null in a list.
  const stages = found.stages.flatMap((stage) => {
    const text = printInline(stage);
    if (text === "as-number") return [...(column.optional ? [call("into string")] : []), call("as-numbers")];
    return text === 'default ""' ? call("into string") : stage;
  });
  if (
    !stages.every(
      (stage) => takesLists(stage) || /^(into string|into float|as-numbers)$/.test(printInline(stage)),
    )
  )
    return undefined;
  const taken = column.key === "column0" && rows.firstColumn;
  return pipe(
    taken || nu`${rows.expr} | get ${bare(`${column.key}${column.optional ? "?" : ""}`)}`,
    ...stages,
  );
}

/** The stages that a body applies to its parameter, if it does nothing else with it. */
function stagesOn(body: Block, name: string): readonly Expr[] | undefined {
  const [only, more] = body;
  const [first, ...stages] = only && !more && isExpr(only) ? stagesOf(only) : [];
  return first?.kind === "variable" && first.name === name && mentionCount(body, name) === 1
    ? stages
    : undefined;
}

/** A closure of a tidy body, without a parameter if the row is only piped on or not used at all. */
export function closureOf(name: string, body: Block): Expr {
  const [first, ...rest] = stagesOn(body, name) ?? [];
  return first
    ? closure([], [pipe(first, ...rest)])
    : closure(mentionCount(body, name) > 0 ? [name] : [], body);
}

export function rowClosure(context: Context, rows: Rows, block: Block): Expr {
  return closureOf(rowName(context, rows), rowBody(context, rows, block));
}

/** These commands treat each string of a list by itself. */
function takesLists(stage: Expr): boolean {
  return (
    stage.kind === "call" &&
    /^str (replace|uppercase|lowercase|substring)$/.test(stage.name) &&
    !stage.args.some(({ kind }) => kind === "closure")
  );
}

/** The list of what a tidy body gives for each row. */
export function eachOf(context: Context, rows: Rows, body: Block): Expr {
  const name = rowName(context, rows);
  const stages = stagesOn(body, name);
  if (stages && (stages.length === 0 || (rows.shape === "line" && stages.every(takesLists))))
    return pipe(rows.expr, ...stages);
  const column = wholeColumn(rows, body, name);
  if (column) return column;
  const [only] = body;
  const isItem =
    body.length === 1 && rows.shape === "numbered" && only?.kind === "member" && only.path[0]?.key === "item";
  return isItem ? nu`${rows.expr} | get item` : nu`${rows.expr} | each ${closureOf(name, body)}`;
}

export function mapped(context: Context, rows: Rows, block: Block): Expr {
  return eachOf(context, rows, rowBody(context, rows, block));
}

export function grouped(context: Context, rows: Rows, key: Block): Expr {
  const name = rowName(context, rows);
  const body = rowBody(context, rows, key);
  const found = rows.shape === "columns" ? columnOf(body, name) : undefined;
  const isColumn = found?.stages.every((stage) => printInline(stage) === 'default ""');
  if (found && isColumn && (!found.column.optional || context.assumesRows()))
    return nu`${rows.expr} | group-by ${bare(String(found.column.key))}`;
  return stagesOn(body, name)?.length === 0
    ? nu`${rows.expr} | group-by`
    : nu`${rows.expr} | group-by ${closureOf(name, body)}`;
}

export function where(context: Context, rows: Rows, test: AwkExpr): Rows {
  const name = rowName(context, rows);
  const body = rowBody(context, rows, [testOf(context, test)]);
  const [condition, more] = withValue(body, name, IT);
  const isPlain = condition && !more && isExpr(condition) && condition.kind !== "if";
  return filtered(rows, call("where", isPlain ? { kind: "rowCondition", condition } : closure([name], body)));
}
