/**
 * Nushell's own tables in a pipeline, under `--idiomatic --structured`. A program such as `ps` gives its text
 * with the table attached. A stage that understands the table attaches its own, and the last one shows it. If
 * any stage does not, the text is what is left, so the pipeline is made of the programs throughout.
 */
import type { Expr } from "../nu/ast.js";
import { and, bare, external, partsOf, pipe, str } from "../nu/build.js";
import { nu } from "../nu/template.js";
import { type Argument, asItems } from "./argument.js";
import { type Bytes, type Column, type Flow, type Rows, type Table, toStream } from "./flow.js";
import { readsRow } from "./patterns/where.js";
import type { ToolCall } from "./tool.js";

const PLAIN_NAME = /^[a-z_]\w*$/i;
/** A file whose header cannot be read is taken to have no more columns than this. */
const MOST_COLUMNS = 40;

export function worksOnTables(call: ToolCall): boolean {
  return call.structured && call.idiomatic;
}

/** The table behind a flow, for a stage that splits lines at `separator`, or at blanks without one. */
export function rowsOf(call: ToolCall, flow: Flow, separator?: string): Rows | undefined {
  if (!worksOnTables(call) || flow.kind !== "bytes") return undefined;
  const rows = flow.rows ?? (flow.file && rowsOfFile(call, flow.file));
  return separator === undefined || rows?.separator === separator ? rows : undefined;
}

function rowsOfFile(call: ToolCall, file: Expr): Rows | undefined {
  const ending = partsOf(file).at(-1);
  const format = typeof ending === "string" ? /\.([ct]sv)$/.exec(ending)?.[1] : undefined;
  if (!format) return undefined;
  const separator = format === "csv" ? "," : "\t";
  const text = file.kind === "string" ? call.readFile(file.value) : undefined;
  const names = text?.slice(0, text.search(/\r?\n|$/)).split(separator);
  if (names?.every((name) => PLAIN_NAME.test(name)) && new Set(names).size === names.length)
    return { expr: nu`open ${file}`, fields: names.map(anyColumn), separator, hasHeader: true };
  const parse = format === "csv" ? nu`from csv --noheaders` : nu`from tsv --noheaders`;
  const fields = Array.from({ length: MOST_COLUMNS }, (_, index) => anyColumn(`column${index}`));
  return { expr: nu`open --raw ${file} | ${parse}`, fields, separator, hasHeader: false };
}

function anyColumn(name: string): Column {
  return { name, type: "any" };
}

/** The column, as `get`, `select` and `sort-by` take it. */
export function columnName({ name }: Column): Expr {
  return bare(name);
}

/** The same table after more stages that keep its columns. */
export function withStages(rows: Rows, ...stages: readonly Expr[]): Rows {
  return { ...rows, expr: pipe(rows.expr, ...stages) };
}

/**
 * The output of a command that has made `rows`: the table at the terminal, and otherwise the program's own text.
 * `input` is the flow that it read, and `args` are its words without the file that gave that flow.
 */
export function rowsOutput(
  call: ToolCall,
  rows: Rows,
  input?: Flow,
  args: readonly Argument[] = call.args,
): Bytes | Table {
  if (call.destination === "terminal") return { kind: "table", expr: rows.expr };
  const program = external(str(call.name), asItems(args));
  return { kind: "bytes", expr: input ? pipe(toStream(input), program) : program, external: "counted", rows };
}

/** Whether the output can be a table, or go on to a stage that may want one. */
export function passesRows(call: ToolCall): boolean {
  return worksOnTables(call) && (call.destination === "terminal" || call.destination === "pipe");
}

/** In `where`, a comparison can start with a column's bare name. */
export function byColumns(condition: Expr): Expr {
  if (condition.kind !== "binary" || condition.operator === "or") return condition;
  const { left, right } = condition;
  if (condition.operator === "and") return and(byColumns(left), byColumns(right));
  const [step, more] = left.kind === "member" && readsRow(left) ? left.path : [];
  const name = step && !more && !step.optional ? String(step.key) : "";
  return PLAIN_NAME.test(name) && !/^(true|false|null|not|nan|inf|infinity)$/i.test(name)
    ? { ...condition, left: bare(name) }
    : condition;
}

export function showsTable(call: ToolCall): boolean {
  return call.structured && call.destination === "terminal";
}
