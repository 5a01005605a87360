/** Ending a shell or a subshell. */
import type { Block, Expr } from "../nu/ast.js";
import { call } from "../nu/build.js";
import { nuBlock } from "../nu/template.js";
import type { Context, Shell } from "./context.js";

/** `failing` is an exit whose status cannot be 0. */
export type ExitKind = "failing" | "any";

/** Records that the present shell may end here. An exit that is not caught ends the parent too. */
export function noteExit(context: Context, kind: ExitKind): void {
  for (
    let shell: Shell | undefined = context.shell;
    shell;
    shell = shell.catches ? undefined : shell.parent
  ) {
    context.unit.facts.add(`exits:${shell.id}`, kind);
  }
}

/** Whether an exit here must unwind to a `subshell` and not end the process. */
export function exitIsCaught({ shell, unit }: Context): boolean {
  return catchesExit(shell) || unit.facts.has(`caught:${unit.id}`);
}

function catchesExit(shell: Shell | undefined): boolean {
  return shell !== undefined && (shell.catches || catchesExit(shell.parent));
}

export function exitShell(context: Context, code: Expr, kind: ExitKind): Block {
  noteExit(context, kind);
  // A module runs in the user's shell, which only an `exit` of the author's may end.
  if (context.program.options.module && context.rule !== "builtin/exit") return [call("fail-with", code)];
  const isRead = context.unit.facts.has("exit-status-read");
  if (!exitIsCaught(context)) return [call(isRead ? "exit-with" : "exit", code)];
  // The same function may also be called outside any subshell.
  const isOutside = isRead && !catchesExit(context.shell);
  return [
    ...(isOutside ? nuBlock`if $env.subshell? == null { exit-with ${code} }` : []),
    call("leave", code),
  ];
}
