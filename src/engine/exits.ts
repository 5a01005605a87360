/** Ending a shell or a subshell. */
import type { Block, Expr } from "../nu/ast.js";
import { call } from "../nu/build.js";
import { nu, nuBlock } from "../nu/template.js";
import type { Context, Shell } from "./context.js";
import { readsStatus } from "./failure-policy.js";
import { assume } from "./style.js";

/** Records that code is written which may end the present shell. An exit that is not caught ends the parent too. */
export function noteExit(context: Context): void {
  for (const guard of context.guards) guard.exits = true;
  for (let shell: Shell | undefined = context.shell; shell; shell = shell.catches ? undefined : shell.parent)
    shell.mayEnd = true;
}

/** Whether an exit here must unwind to a `subshell` and not end the process. */
export function exitIsCaught({ shell, unit }: Context): boolean {
  return isCatching(shell) || unit.plan.isCaught;
}

function isCatching(shell: Shell | undefined): boolean {
  return shell !== undefined && (shell.catches || isCatching(shell.parent));
}

export function exitShell(context: Context, code: Expr): Block {
  noteExit(context);
  // A module runs in the user's shell, which only an `exit` of the author's may end.
  if (context.program.options.module && context.rule !== "builtin/exit") return [call("fail-with", code)];
  const isRead = context.program.plan.has("readsExitStatus");
  if (!exitIsCaught(context)) return [call(isRead ? "exit-with" : "exit", code)];
  // The same function may also be called outside any subshell.
  const isOutside = isRead && !isCatching(context.shell);
  return [
    ...(isOutside ? nuBlock`if $env.subshell? == null { exit-with ${code} }` : []),
    call("leave", code),
  ];
}

/** What a failure does where `exit` is wanted of it. Some callers of a function catch an error, but never an exit. */
export function failShell(context: Context, code: Expr): Block {
  const isCaught = context.unit.plan.mustRaise && !context.shell.parent && context.site.errexit === "off";
  if (!isCaught) return exitShell(context, code);
  if (readsStatus(context.fragment) || !assume(context, "stop-on-failure"))
    return [call("raise-status", code)];
  return [nu`error make --unspanned ${`${context.unit.plan.variant?.definition.node.name ?? "it"} failed`}`];
}
