/** Prints the Nushell tree. Parentheses, quotes and line breaks are decided here and nowhere else. */
import type { Block, Expr } from "./ast.js";
import { type Context, hardline, render } from "./print/layout.js";
import { printStatements } from "./print/statements.js";
import { type Printed, Tracer } from "./print/trace.js";

export { UnprintableError } from "./print/quote.js";
export type { Printed };

const WIDTH = 100;

export function print(body: Block, width = WIDTH): Printed {
  const context = newContext(false);
  const statements = printStatements(body, context);
  return context.tracer.extract(statements.length === 0 ? "" : render([statements, hardline], width));
}

/** One line without comments, for messages and explanations. */
export function printInline(expr: Expr): string {
  const context = newContext(true);
  return context.tracer.extract(render(printStatements([expr], context), Infinity)).code;
}

function newContext(oneLine: boolean): Context {
  return { oneLine, quotes: "", displacedComments: [], tracer: new Tracer() };
}
