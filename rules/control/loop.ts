/** What all loops share: `break` and `continue`, and their status. */
import { keepsStatus } from "../../src/analysis/loops.js";
import { runList } from "../../src/engine/commands/list.js";
import { type Context, type Loop, nested, refuse, siteOf, UNREACHED } from "../../src/engine/context.js";
import { asCode, codeStatus, isSuccess, type Outcome, succeeds } from "../../src/engine/result.js";
import { discard } from "../../src/engine/settle.js";
import { temporary } from "../../src/engine/temporaries.js";
import type { Block, Statement } from "../../src/nu/ast.js";
import { assign, bool, declare, ifElse, int, variable } from "../../src/nu/build.js";
import type { List } from "../../src/syntax/bash/ast.js";

export interface Rounds {
  /** The context of the loop's own parts, such as its condition. */
  readonly context: Context;
  body(list: List): Block;
}

export function translateLoop(
  outer: Context,
  build: (rounds: Rounds) => Statement,
  beforeContinue: () => Block = () => [],
): Outcome {
  const use = outer.site.loop;
  if (!use) return refuse(outer, UNREACHED.message, succeeds());
  const loop: Loop = { beforeContinue, escapes: new Map() };
  const context: Context = { ...nested(outer), point: use.head, loops: [...outer.loops, loop] };
  const code = keepsStatus(use, outer.want, outer.program.options.structured)
    ? temporary(outer, "code")
    : undefined;
  let mayFail = false as boolean;
  const body = (list: List): Block => {
    const outcome = runList(list, nested(context, code ? "code" : "ignore"));
    mayFail ||= !isSuccess(outcome.status);
    if (!code || !mayFail) return outcome.body;
    const last = list.items.at(-1)?.command;
    const jumps = last !== undefined && siteOf(context, last).after.isUnreachable;
    return [
      ...(use.jumps ? [assign(code, int(0))] : []),
      ...outcome.body,
      ...(jumps ? discard(outcome.status) : [assign(code, asCode(outcome.status))]),
    ];
  };
  const statement = build({ context, body });
  const escapes = [...loop.escapes];
  const flags = escapes
    .filter(([, { declared }]) => declared)
    .map(([name]) => declare("mut", name, bool(false)));
  const statements = [
    ...flags,
    statement,
    ...escapes.map(([name, { then }]) => ifElse(variable(name), then)),
  ];
  return code && mayFail
    ? { body: [declare("mut", code.name, int(0)), ...statements], status: codeStatus(code) }
    : succeeds(statements);
}
