/** Prints the Nushell tree. Parentheses, quotes and line breaks are decided here and nowhere else. */
import type { Block, Expr } from "./ast.js";
import { type Context, hardline, render, renderLine } from "./print/layout.js";
import { printStatements } from "./print/statements.js";
import { MarkingTracer, NO_TRACER, type Printed, type Tracer } from "./print/trace.js";

export { UnprintableError } from "./print/quote.js";
export type { Printed };

const WIDTH = 100;

/** Tracing doubles the work and few callers want it, so the trace comes from a second printing, on demand. */
export function print(body: Block, width = WIDTH): Printed {
  let trace: Printed["trace"] | undefined;
  return {
    code: printLines(body, width, NO_TRACER),
    get trace() {
      return (trace ??= traceOf(body, width));
    },
  };
}

function traceOf(body: Block, width: number): Printed["trace"] {
  const tracer = new MarkingTracer();
  return tracer.extract(printLines(body, width, tracer));
}

function printLines(body: Block, width: number, tracer: Tracer): string {
  const statements = printStatements(body, newContext(false, tracer));
  return statements.length === 0 ? "" : render([statements, hardline], width);
}

/** One line without comments, for messages and explanations. */
export function printInline(expr: Expr): string {
  return renderLine(printStatements([expr], newContext(true, NO_TRACER)));
}

function newContext(oneLine: boolean, tracer: Tracer): Context {
  return { oneLine, quotes: "", displacedComments: [], tracer };
}
