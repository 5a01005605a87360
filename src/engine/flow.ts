/** What travels between the stages of a pipeline, and the conversions at the edges. */
import { may, May } from "../model/traits.js";
import type { Expr } from "../nu/ast.js";
import { call, closure, concat, list, pipe, stagesOf } from "../nu/build.js";
import { nu } from "../nu/template.js";
import { asText, textValue, type Value, withoutConversion } from "./value.js";

/** The exact bytes: a string, a binary or a byte stream. */
export interface Bytes {
  readonly kind: "bytes";
  readonly expr: Expr;
  /** The path of the file that `expr` merely opens. */
  readonly file?: Expr;
  /** In the original, that file arrives through a pipe, so a program cannot see its size. */
  readonly piped?: boolean;
  /**
   * `expr` ends in an external program. Nushell trims a newline from such a stream when it collects it, and
   * sees its failure only in some places, so convert it with the functions below. `ignored`: as in bash,
   * its failure must not count.
   */
  readonly external?: "ignored" | "counted";
  /** Under `pipefail`, Nushell is left to notice the failure of a program before the last. */
  readonly countsUpstream?: boolean;
  /** Bits of `May` for the text without its final newline, where more is known than for any text. */
  readonly traits?: number | undefined;
  /** The same data as a Nushell table. Read it with `rowsOf`. */
  readonly rows?: Rows | undefined;
  readonly view?: View;
}

export interface Column {
  readonly name: string;
  /** `any` is a cell of a CSV file, which is a number if it looks like one. */
  readonly type: "string" | "int" | "float" | "filesize" | "datetime" | "any";
}

/** A table that stands for lines of text. */
export interface Rows {
  readonly expr: Expr;
  /** The column for each field of a line, where there is one. */
  readonly fields: readonly (Column | undefined)[];
  /** What separates the fields, if not blanks. */
  readonly separator?: string | undefined;
  /** The column that a search of whole lines is meant for, such as the `name` of `ls`. */
  readonly subject?: string | undefined;
  /** The text starts with a line that is no row of the table. */
  readonly hasHeader: boolean;
}

/** A list or stream of strings, each of which stands for a line with its newline. */
export interface Lines {
  readonly kind: "lines";
  readonly expr: Expr;
  /** A richer form of the same data, which a later rule may build on in place of parsing text again. */
  readonly view?: View;
}

/** Rules agree among themselves on the shapes, such as counted rows or NUL-separated names. */
export interface View {
  readonly shape: string;
  readonly expr: Expr;
}

/** One value and then a newline, as `echo` writes. */
export interface Line {
  readonly kind: "line";
  readonly value: Value;
}

/** Any Nushell value for display. Only under `--structured`, and only at the terminal. */
export interface Table {
  readonly kind: "table";
  readonly expr: Expr;
}

export type Flow = Bytes | Lines | Line;

export function bytesFlow(expr: Expr): Bytes {
  return { kind: "bytes", expr };
}

export function linesFlow(expr: Expr, view?: View): Lines {
  return view ? { kind: "lines", expr, view } : { kind: "lines", expr };
}

export function lineFlow(value: Value): Line {
  return { kind: "line", value };
}

export function fileFlow(path: Expr): Bytes {
  return { kind: "bytes", expr: nu`open --raw ${path}`, file: path };
}

export function expressionOf(flow: Flow | Table): Expr {
  return flow.kind === "line" ? flow.value.expr : flow.expr;
}

/** The flow with the same change made to each form of it. */
export function mapFlow(flow: Flow, change: (expr: Expr) => Expr): Flow {
  if (flow.kind === "line") return lineFlow({ ...flow.value, expr: change(flow.value.expr) });
  const view = flow.view && { view: { ...flow.view, expr: change(flow.view.expr) } };
  if (flow.kind === "lines") return { ...flow, expr: change(flow.expr), ...view };
  const file = flow.file && { file: change(flow.file) };
  const rows = flow.rows && { ...flow.rows, expr: change(flow.rows.expr) };
  return { ...flow, expr: change(flow.expr), rows, ...view, ...file };
}

/** A pipeline at the end of a closure does not report the failure of its earlier stages. */
export function ignoringUpstream(expr: Expr): Expr {
  return call("do", closure([], [expr]));
}

/** The value, where the flow is certain to be exactly one line. */
export function singleLine(flow: Flow): Value | undefined {
  return flow.kind === "line" && !may(flow.value, May.holdNewline) ? flow.value : undefined;
}

export function toLines(flow: Flow): Expr {
  if (flow.kind === "lines") return flow.expr;
  if (flow.kind === "bytes" && flow.view?.shape === "lines") return flow.view.expr;
  const only = singleLine(flow);
  if (only) return list([asText(only)]);
  // On a stream, `split row` would drop a CR and an empty last line.
  const last = flow.kind === "line" ? stagesOf(flow.value.expr).at(-1) : undefined;
  const isStream = last?.kind === "call" && last.name === "str join";
  if (flow.kind === "line") return nu`${asText(flow.value)} | ${isStream && nu`collect`} | split row "\n"`;
  const split = pipe(flow.expr, call("lines"));
  return flow.external === "ignored" ? ignoringUpstream(split) : split;
}

/** A program's output as a plain binary stream, from which collecting trims nothing. */
export function relayed(program: Expr): Expr {
  const last = stagesOf(program).at(-1);
  const isStream = (last?.kind === "redirected" ? last.command : last)?.kind === "external";
  return nu`${program} | ${!isStream && nu`into binary`} | bytes at 0..`;
}

/**
 * The exact content, safe to collect or to hand to string and binary commands. It may be a stream or a binary:
 * `encoding/convert.ts` decodes it if it reaches a command that needs text.
 */
export function toText(flow: Flow): Expr {
  if (flow.kind !== "bytes" || !flow.external) return toStream(flow);
  return flow.external === "ignored" ? ignoringUpstream(relayed(flow.expr)) : relayed(flow.expr);
}

/** The whole text as a string, for a variable. */
export function toDecoded(flow: Flow): Expr {
  return flow.kind === "bytes" && flow.external ? nu`${toText(flow)} | as-text` : toText(flow);
}

/** The exact bytes, for an external program or `save`. */
export function toStream(flow: Flow): Expr {
  if (flow.kind === "bytes") return flow.expr;
  return flow.kind === "lines"
    ? nu`${flow.expr} | to text`
    : concat([withoutConversion(flow.value.expr), "\n"]);
}

/** The content, give or take final newlines. */
function textToTrim(flow: Flow): Expr {
  if (flow.kind === "line") return asText(flow.value);
  return flow.kind === "bytes" && flow.external === "counted" ? flow.expr : toText(flow);
}

/** What `$(...)` makes of the flow: its text without the final newlines. */
export function toValue(flow: Flow): Value {
  if (flow.kind === "line" && !may(flow.value, May.endInNewline)) return flow.value;
  const text = textToTrim(flow);
  if (text.kind === "string") return textValue({ ...text, value: text.value.replace(/\n+$/, "") });
  if (text.kind === "interpolation") {
    const last = text.parts.at(-1);
    if (typeof last === "string" && /[^\n]/.test(last)) {
      return textValue({ ...text, parts: [...text.parts.slice(0, -1), last.replace(/\n+$/, "")] });
    }
  }
  return textValue(pipe(text, call("chomp")), flow.kind === "bytes" ? flow.traits : undefined);
}

/**
 * `sorted`: equal lines are adjacent. `counts`: rows of `value` and `count`. `integers`: the lines as ints.
 * `names`: each line is a path. `terminated`: the items, each of which a NUL ends.
 */
export type Shape = "sorted" | "counts" | "integers" | "names" | "terminated";

export function viewOf(flow: Flow, shape: Shape): Expr | undefined {
  return flow.kind !== "line" && flow.view?.shape === shape ? flow.view.expr : undefined;
}

/** The whole text, where it is known at translation time. */
export function knownContent(flow: Flow): string | undefined {
  if (flow.kind === "line") return flow.value.known === undefined ? undefined : `${flow.value.known}\n`;
  return flow.kind === "bytes" && flow.expr.kind === "string" ? flow.expr.value : undefined;
}
