/** What all loops share: knowledge that flows around them, `break` and `continue`, and their status. */
import { either, fromTags, toTag } from "../../src/analysis/knowledge.js";
import { Landing } from "../../src/analysis/state.js";
import type { List } from "../../src/bash/ast.js";
import { type Context, type Loop, nested } from "../../src/engine/context.js";
import { asCode, codeStatus, type Outcome, succeeds } from "../../src/engine/result.js";
import { discard, noteFailure } from "../../src/engine/settle.js";
import { temporary } from "../../src/engine/temporaries.js";
import { May } from "../../src/engine/value.js";
import type { Block, Statement } from "../../src/nu/ast.js";
import { assign, bool, declare, ifElse, int, variable } from "../../src/nu/build.js";
import { runList } from "../commands/list.js";

export interface Rounds {
  /** The context of the loop's own parts, such as its condition. */
  readonly context: Context;
  /** Records that the loop can end at this point of a round. */
  mayEnd(): void;
  /** For a loop that runs at least once, and ends where a round does. */
  mayEndAfterRound(): void;
  body(list: List, context?: Context): Block;
}

/** Whether anything in the loop jumps out of it. Known once the loop has been translated. */
export function loopBreaks(context: Context): boolean {
  return context.unit.facts.has(`breaks:${context.site}`);
}

export function translateLoop(
  outer: Context,
  build: (rounds: Rounds) => Statement,
  beforeContinue: () => Block = () => [],
): Outcome {
  const { facts, state } = outer.unit;
  const id = outer.site;
  // What a round changes also holds at the start of the next one.
  for (const [name, later] of fromTags(facts.all(`rounds:${id}`)))
    state.set(name, either(state.get(name), later));
  const loop: Loop = {
    id,
    next: new Landing(state),
    end: new Landing(state),
    beforeContinue,
    escapes: new Map(),
  };
  const context: Context = {
    ...nested(outer),
    loops: [...outer.loops, loop],
    loopDepth: outer.loopDepth + 1,
  };
  const canFail = facts.count(`fails:${id}`) > 0;
  const isBookkeeping = outer.want === "exit" && outer.program.options.structured;
  const code = canFail && outer.want !== "ignore" && !isBookkeeping ? temporary(outer, "code") : undefined;
  if (canFail) noteFailure({ ...outer, checked: false }, "code");
  const body = (list: List, inner: Context = context): Block => {
    const outcome = runList(list, { ...inner, want: code ? "code" : "ignore", tail: id });
    if (!code) return outcome.body;
    const reset = facts.has(`jumps:${id}`) ? [assign(code, int(0))] : [];
    return [
      ...reset,
      ...outcome.body,
      ...(state.unreachable ? discard(outcome.status) : [assign(code, asCode(outcome.status))]),
    ];
  };
  const ends = [loop.end];
  const [statement] = state.branch(() => {
    const built = build({
      context,
      mayEnd: () => loop.end.reach(),
      mayEndAfterRound: () => void ends.push(loop.next),
      body,
    });
    loop.next.reach();
    return built;
  });
  for (const [name, knowledge] of loop.next.paths.flatMap((path) => [...(path ?? [])]))
    facts.add(`rounds:${id}`, toTag(name, knowledge));
  state.merge(ends.flatMap(({ paths }) => paths));
  const escapes = [...loop.escapes];
  const flags = escapes
    .filter(([, { declared }]) => declared)
    .map(([name]) => declare("mut", name, bool(false)));
  const statements = [
    ...flags,
    statement,
    ...escapes.map(([name, { then }]) => ifElse(variable(name), then)),
  ];
  return code
    ? { body: [declare("mut", code.name, int(0)), ...statements], status: codeStatus(code) }
    : succeeds(statements);
}

/** Marks a loop's variable, so that the analysis notices if the value that the loop leaves in it is used. */
export function leaveVariable(context: Context, name: string): void {
  const knowledge = context.unit.state.get(name);
  context.unit.state.set(name, { ...knowledge, traits: knowledge.traits | May.beLeftByLoop });
}

export function isReadAfterLoop(context: Context, name: string): boolean {
  return context.unit.facts.has(`read-after-loop:${name}`);
}

/** Records which variables a loop's body assigns. */
export function watchedBody(context: Context, translate: () => Block): Block {
  const { facts, state } = context.unit;
  const mark = state.moment();
  const body = translate();
  for (const name of state.touchedSince(mark)) facts.add(`body-sets:${context.site}`, name);
  return body;
}
