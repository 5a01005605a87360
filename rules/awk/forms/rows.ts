/** A stream of awk's records, and closures that work on one of them. */
import type { Expr as AwkExpr } from "../../../src/syntax/awk/ast.js";
import { isVariable } from "../../../src/syntax/awk/build.js";
import { namesRead, namesWritten, readsIn, type Steps, when } from "../../../src/syntax/awk/steps.js";
import { RECORD_NAME } from "../../../src/syntax/awk/walk.js";
import type { Block, Expr } from "../../../src/nu/ast.js";
import { assign, call, closure, isExpr, pipe, stagesOf, variable } from "../../../src/nu/build.js";
import { nu } from "../../../src/nu/template.js";
import { IT } from "../../../src/engine/patterns/where.js";
import { type Context, FIELDS, LINE, ROW } from "../compile/context.js";
import { testOf } from "../compile/expressions.js";
import { splitFields, splitRecord } from "../compile/record.js";
import { mentionCount } from "../tidy/liveness.js";
import { withValue } from "../tidy/prune.js";
import { tidy } from "../tidy/tidy.js";

export interface Rows {
  readonly expr: Expr;
  /** Each row is the record's text, a row of `enumerate`, the list of its fields, or one field that stands in for it. */
  readonly shape: "line" | "numbered" | "fields" | "value";
  /** No record has been dropped, so a row's position is NR. */
  readonly isComplete?: boolean;
  /** There is at least one row. */
  readonly isFilled?: boolean;
}

const PARAMETERS = { line: LINE, numbered: ROW, fields: FIELDS, value: "#value" } as const;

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
  if (
    rows.shape !== "line" ||
    users.length < 2 ||
    readsIn(all).some(needsLine) ||
    namesWritten(all).has(RECORD_NAME)
  )
    return rows;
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
export function unpackRow(context: Context, rows: Rows): Block {
  if (rows.shape === "line" || rows.shape === "fields")
    return rows.shape === "line" ? splitFields(context) : [];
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
  return tidy(context, [...unpackRow(context, rows), ...block], { bound, passing: more });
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
    /^str (replace|uppercase|lowercase)$/.test(stage.name) &&
    !stage.args.some(({ kind }) => kind === "closure")
  );
}

/** The list of what a tidy body gives for each row. */
export function eachOf(context: Context, rows: Rows, body: Block): Expr {
  const name = rowName(context, rows);
  const stages = stagesOn(body, name);
  if (stages && (stages.length === 0 || (rows.shape === "line" && stages.every(takesLists))))
    return pipe(rows.expr, ...stages);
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
