/** The ways of asking whether a program is installed, as one `which`. */
import type { Expr, NodeOf } from "../../nu/ast.js";
import { isExpr, not, pipe, stagesOf } from "../../nu/build.js";
import { printInline } from "../../nu/print.js";
import { nu } from "../../nu/template.js";
import { isCall } from "../calls.js";

function stagesInside(value: Expr): readonly Expr[] {
  const [only, ...others] = value.kind === "subexpression" ? value.body : [];
  return (only && isExpr(only) && others.length === 0 ? stagesOf(only) : stagesOf(value)).flatMap(stagesOf);
}

/** The `which` of `which name | get path | str join`. */
function lookedUp(stages: readonly Expr[]): Expr | undefined {
  const [which, column, joining, ...others] = stages;
  const isPath = isCall(column, "get") && printInline(column) === "get path" && isCall(joining, "str join");
  return isCall(which, "which") && isPath && others.length === 0 ? which : undefined;
}

/** `[ -x "$(command -v name)" ]`. What `which` finds can be run. */
function isInstalled({ left, operator, right }: NodeOf<"binary">): Expr | undefined {
  const [test] = left.kind === "member" ? stagesInside(left.target) : [];
  if (test?.kind !== "external" || right.kind !== "int" || right.value !== 0n) return undefined;
  const [flag, path, ...others] = test.args;
  const isAsked = flag !== undefined && /^\^?test -x$/.test(printInline({ ...test, args: [flag] }));
  const which = isAsked && path && others.length === 0 ? lookedUp(stagesInside(path)) : undefined;
  if (!which) return undefined;
  const found = nu`${which} | is-not-empty`;
  if (operator === "==") return found;
  return operator === "!=" ? not(found) : undefined;
}

export function asWhich(node: Expr): Expr | undefined {
  if (node.kind === "binary") return isInstalled(node);
  const test = node.kind === "pipeline" ? node.stages.at(-1) : undefined;
  if (node.kind !== "pipeline" || !isCall(test, "is-empty", "is-not-empty")) return undefined;
  const which = lookedUp(node.stages.flatMap(stagesOf).slice(0, -1));
  return which && pipe(which, test);
}
