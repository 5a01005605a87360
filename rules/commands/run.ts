/** Runs one command in its place: its redirections, its rule, `set -e`, the ERR trap and `$?`. */
import type { Command } from "../../src/bash/ast.js";
import { at, type Context, type Draft, siteOf, underRule } from "../../src/engine/context.js";
import { dispatch, tentatively, tracedBlock } from "../../src/engine/dispatch.js";
import { isSuccess, type Outcome, type Result } from "../../src/engine/result.js";
import { Declined } from "../../src/engine/rule.js";
import { settle } from "../../src/engine/settle.js";
import { bind, temporary } from "../../src/engine/temporaries.js";
import { hasErrorTrap, withErrorTrap } from "../builtins/trap.js";
import { withRedirects } from "../streams/redirects.js";
import { isCertainlyOn, mayBeOn, warnOfDoubt } from "../variables/options.js";
import { isStatusRead, keepStatus, markLastCommand } from "./status.js";

/** The context of a command that is about to be translated. */
export function enter(node: Command, context: Context): Draft {
  const inner = at(context, node);
  inner.site = siteOf(context, node);
  inner.substitution = inner.wordStreams = undefined;
  return inner;
}

/** What the rules make of a command, with its redirections applied. */
export function produce(node: Command, context: Context): Result {
  const isRedirected = "redirects" in node && node.redirects.length > 0;
  const result = tentatively(context, () =>
    isRedirected ? withRedirects(node, context, (inner) => dispatch(node, inner)) : dispatch(node, context),
  );
  return result instanceof Declined ? context.program.rules.fallback(node, context, result.message) : result;
}

/** The commands whose own failure `set -e` and the ERR trap act on. */
function isChecked(node: Command): boolean {
  return (
    ["simple", "subshell", "arithmetic", "test"].includes(node.kind) ||
    (node.kind === "pipeline" && !node.negated)
  );
}

export function run(node: Command, outer: Context): Outcome {
  const context = enter(node, outer);
  context.setup = [];
  context.cleanup = [];
  const checked = outer.checked && isChecked(node);
  const errexit = checked && mayBeOn(context, "errexit");
  const trapped = checked && hasErrorTrap(context);
  const statusRead = isStatusRead(context);
  const want = trapped ? "code" : errexit ? "exit" : statusRead ? "code" : outer.want;
  // A failure that ends the shell never becomes the status of a loop.
  if (errexit && outer.tail !== outer.unit.id) context.tail = undefined;
  context.want = want;
  const isDoubtful = errexit && !isCertainlyOn(context, "errexit");
  const result = produce(node, context);
  if (isDoubtful && (result.raises || !isSuccess(result.status))) warnOfDoubt(context, "errexit");
  const settled = withCleanup(settle(result, context), underRule(context, result.rule));
  const outcome = trapped ? withErrorTrap(settled, { ...context, want: errexit ? "exit" : "code" }) : settled;
  const kept = statusRead ? keepStatus(outcome, context) : outcome;
  markLastCommand(context);
  if (want === outer.want || isSuccess(kept.status)) return kept;
  return settle(kept, { ...context, want: outer.want });
}

function withCleanup(outcome: Outcome, context: Context): Outcome {
  const [setup, cleanup] = [tracedBlock(context.setup, context), tracedBlock(context.cleanup, context)];
  const { body, status } = outcome;
  if (cleanup.length === 0 || status.kind === "known")
    return { ...outcome, body: [...setup, ...body, ...cleanup] };
  const name = temporary(context, "result");
  return {
    ...outcome,
    body: [...setup, ...body, bind(name, status.expr), ...cleanup],
    status: { ...status, expr: name },
  };
}
