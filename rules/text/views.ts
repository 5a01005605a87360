/** The richer forms of data that the text tools hand to each other, and their tables under `--structured`. */
import { type Flow, type Lines, linesFlow, type Table } from "../../src/engine/flow.js";
import { showsTable } from "../../src/engine/rows.js";
import type { ToolCall } from "../../src/engine/tool.js";
import type { Expr } from "../../src/nu/ast.js";
import { partsOf } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";

/** The output of `uniq -c`. */
export function countedRows(call: ToolCall, rows: Expr): Lines | Table {
  if (showsTable(call)) return { kind: "table", expr: rows };
  const text = nu`${rows} | each {|row| $"($row.count | fill --alignment right --width 7) ($row.value)" }`;
  return linesFlow(text, { shape: "counts", expr: rows });
}

/** The file's rows, header first, where it is named `.csv` and a table is wanted. */
export function csvRows(call: ToolCall, flow: Flow): Expr | undefined {
  if (!showsTable(call) || call.idiomatic || flow.kind !== "bytes" || !flow.file) return undefined;
  const ending = partsOf(flow.file).at(-1);
  if (typeof ending !== "string" || !/\.csv$/i.test(ending)) return undefined;
  return nu`${flow.expr} | from csv --noheaders --flexible`;
}
