/** Calls of the script's own functions: what they are given, and what they do to their callers. */
import type { Definition } from "../model/outline.js";
import { Fails } from "../model/status.js";
import type { Field, Text } from "../model/text.js";
import { Use, versionVariable } from "../model/variables.js";
import { followImportingCall } from "./imports.js";
import { isSetting, knowledgeOfText } from "./knowledge.js";
import { asBranch, here, newSite, noteExit, type Place } from "./place.js";
import type { Call } from "./site.js";
import { ANYTHING_WRITTEN, complain, consume, PRINTED, write } from "./streams.js";
import type { Summary } from "./unit.js";
import { noteExport, readStored, useOf } from "./variables.js";
import { definitionsOf, inheritNeeds, variantFor } from "./variants.js";

/** The variables that are set for one command alone. */
export type Environment = ReadonlyMap<string, Text>;

/** Where each call that the top level makes stands in the script. */
export const callStarts = new WeakMap<Call, number>();

const NO_ENVIRONMENT: Environment = new Map();

function takeEffects(
  { effects, exits, setsExitTrap, writesErrors, writesOutput }: Summary,
  place: Place,
): void {
  const { state } = place.run;
  noteExit(place, exits);
  if (setsExitTrap) {
    place.shell.traps++;
    place.shell.hasDynamicTrap = true;
  }
  const printed = effects?.get(PRINTED);
  if (printed || writesOutput) write(place, 1, printed ?? { ...ANYTHING_WRITTEN, assigned: "maybe" });
  if (writesErrors) write(place, 2, { ...ANYTHING_WRITTEN, assigned: "maybe" });
  complain(place);
  followImportingCall(effects, place);
  effects?.forEach((effect, name) => {
    if (name === PRINTED) return;
    const isLocal = state.follow(name, effect).local;
    if (isLocal && !isSetting(name)) useOf(place, name).uses |= Use.shared;
  });

  if (!effects) state.unreachable = true;
}

function turnOf({ isLast, loopDepth }: Place): Call["turn"] {
  if (loopDepth > 0) return "repeated";
  return isLast ? "last" : "once";
}

export function callDefinition(
  definition: Definition,
  args: readonly Field[],
  place: Place,
  { environment = NO_ENVIRONMENT, by = "script" }: { environment?: Environment; by?: Call["by"] } = {},
): Call {
  const { script, run, site, demand, shell, descriptors } = place;
  const callee = script.unitFor(variantFor(definition, args, place));
  const hidden = [...environment].map(([name, value]) => {
    const before = run.state.get(name);
    noteExport(place, name);
    script.declarations.assigned.add(name);
    run.state.refine(name, knowledgeOfText(value, before.local));
    return [name, before] as const;
  });
  const hasEnvironment = hidden.length > 0;
  const call: Call = {
    callee,
    by,
    site,
    point: here(place),
    args,
    demand,
    shell,
    descriptors,
    hasEnvironment,
    turn: turnOf(place),
  };
  run.calls.push(call);
  if (!run.unit.variant && by === "script") callStarts.set(call, place.range.start);
  shell.callees.add(callee);
  callee.receive(call, (unit) => script.schedule(unit));
  script.descend(callee);
  inheritNeeds(definition, args, place);
  consume(place, 0, callee);
  takeEffects(callee.summary, place);
  for (const [name, before] of hidden) run.state.refine(name, before);
  return call;
}

/** Gives bits of `Fails`. */
export function callFunction(
  name: string,
  args: readonly Field[],
  environment: Environment,
  place: Place,
): number {
  const { site, script, run } = place;
  const [first, ...others] = definitionsOf(name, place);
  if (!first) return Fails.byRaising;
  if (others.length === 0) site.calls = [callDefinition(first, args, place, { environment })];
  else {
    script.declarations.versioned.add(name);
    readStored(place, versionVariable(name), "number");
    const branches = [first, ...others].map((definition) => {
      const arm = { ...asBranch(place), site: newSite(place, definition, site.memory) };
      return run.state.branch(() => callDefinition(definition, args, arm, { environment }));
    });
    run.state.merge(branches.map(([, changes]) => changes));
    site.calls = branches.map(([call]) => call);
  }
  return site.calls.reduce((fails, { callee }) => fails | callee.summary.fails, 0);
}
