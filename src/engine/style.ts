/** How a rule learns the style at its place, and records what it assumes there. */
import { assumedAt, type Assumption } from "../model/assumptions.js";

import type { Context } from "./context.js";

export function isIdiomatic({ program, range }: Context): boolean {
  return program.sources.isIdiomatic(range);
}

/** Whether the style allows the assumption. If so it is reported, so ask only when the answer changes the code. */
export function assume(context: Context, assumption: Assumption): boolean {
  if (!isIdiomatic(context) || context.program.options.withheld === `assume/${assumption}`) return false;
  context.log.push(assumedAt(assumption, context.range));
  return true;
}
