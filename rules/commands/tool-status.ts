/** How much the script cares whether a program fails. */
import type { Context } from "../../src/engine/context.js";
import { stderrOf } from "../../src/engine/streams.js";

/** The ends of the blocks whose status is that of their last command, and then what uses it. */
const NEXT_USE = /^(?:[\s;\\)"`]|\b(?:fi|done|esac)\b)*(\}[\s\\]*)?(&&|\|\|)?/;

function nextUse({ fragment, range }: Context): { endsGroup: boolean; operator: string | undefined } {
  const [, brace, operator] = NEXT_USE.exec(fragment.text.slice(range.end, range.end + 200)) ?? [];
  return { endsGroup: brace !== undefined, operator };
}

export function isTested(context: Context): boolean {
  // `|| exit 1` wants what `set -e` does.
  if (context.want === "exit") return nextUse(context).operator === "||";
  if (context.want !== "code") return context.want === "test";
  // A loop at the end of the script keeps its body's status only to exit with it.
  const isLastLoop =
    context.loops.length > 0 && !context.unit.plan.variant && context.site.memory.statusRead === "no";
  return !isLastLoop || nextUse(context).operator === "||";
}

/** The idiomatic style ends the script at any failure, so `want` does not tell whether bash would. */
export function failureMatters(context: Context): boolean {
  if (context.want === "ignore") return false;
  const { endsGroup, operator } = nextUse(context);
  const isReturned = endsGroup && context.unit.plan.variant !== undefined;
  return isTested(context) || operator !== undefined || isReturned || context.point.mayBeOn("errexit");
}

/** `|| true` or `|| echo`, as against `|| exit` or `|| die`. */
const SHRUG = /^[\s\\]*\|\|[\s\\]*(true\b|:|echo\b|continue\b)/;

/** Whether the script shows that it goes on after a failure, and so counts on the work that the program still does. */
export function toleratesFailure(context: Context): boolean {
  const { fragment, range, unit } = context;
  if (stderrOf(context).kind === "null" || unit.plan.isTolerated) return true;
  return SHRUG.test(fragment.text.slice(range.end, range.end + 200));
}
