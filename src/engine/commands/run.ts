/** Runs one command in its place: its redirections, its rule, `set -e`, the ERR trap and `$?`. */
import { Declined } from "../../declined.js";
import type { Want } from "../../model/status.js";
import type { Command } from "../../syntax/bash/ast.js";
import { type Context, enter, nested, underRule } from "../context.js";
import { dispatch, drafted, tracedBlock } from "../dispatch.js";
import { isSuccess, type Outcome, type Result, succeeds } from "../result.js";
import { settle } from "../settle.js";
import { bind, temporary } from "../temporaries.js";
import { warnOfDoubt } from "../variables/options.js";
import { cleanedUp } from "./cleanup.js";
import { keepStatus } from "./status.js";

/** What the rules make of a command, with its redirections applied. */
export function produce(node: Command, context: Context): Result {
  if (context.verdict.refusal) return succeeds();
  const isRedirected = "redirects" in node && node.redirects.length > 0;
  const result =
    context.site.declined ??
    drafted(context, (draft) =>
      isRedirected
        ? context.program.rules.constructs.redirects(node, draft, (inner) => dispatch(node, inner))
        : dispatch(node, draft),
    );
  return result instanceof Declined ? context.program.rules.fallback(node, context, result.message) : result;
}

function wantOf({ site }: Context, outer: Want): Want {
  if (site.errorTrap) return "code";
  if (site.errexit !== "off") return "exit";
  return site.memory.statusRead === "no" ? outer : "code";
}

/** The context in which a command's own result is made. */
export function begin(node: Command, outer: Context): Context {
  const context = enter(node, outer);
  context.setup = [];
  context.cleanup = [];
  context.want = wantOf(context, outer.want);
  return context;
}

/** Fits the result that was made in that context to what the surroundings want. */
export function finish(result: Result, context: Context, want: Want): Outcome {
  const { site } = context;
  if (site.errexit === "maybe" && (result.raises || !isSuccess(result.status)))
    warnOfDoubt(context, "errexit");
  const settled = withCleanup(settle(result, context), underRule(context, result.rule));
  const outcome = site.errorTrap
    ? context.program.rules.constructs.errorTrap(
        settled,
        site.errorTrap,
        nested(context, site.errexit === "off" ? "code" : "exit"),
      )
    : settled;
  const kept = site.memory.statusRead === "no" ? outcome : keepStatus(outcome, context);
  return context.want === want || isSuccess(kept.status) ? kept : settle(kept, nested(context, want));
}

export function run(node: Command, outer: Context): Outcome {
  const context = begin(node, outer);
  return finish(produce(node, context), context, outer.want);
}

function withCleanup(outcome: Outcome, context: Context): Outcome {
  const [setup, cleanup] = [tracedBlock(context.setup, context), tracedBlock(context.cleanup, context)];
  const { body, status } = outcome;
  if (cleanup.length === 0 || status.kind === "known")
    return { ...outcome, body: [...setup, ...cleanedUp(body, cleanup, context)] };
  const name = temporary(context, "result");
  return {
    ...outcome,
    body: [...setup, ...body, bind(name, status.expr), ...cleanup],
    status: { ...status, expr: name },
  };
}
