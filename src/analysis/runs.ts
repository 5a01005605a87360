/** One pass over the top level or over a function, and what a function then tells its callers. */
import { shebangOptions } from "../model/builtins/options.js";
import type { Definition } from "../model/outline.js";
import type { Sources } from "../model/sources.js";
import { eitherExit } from "../model/status.js";
import type { Range } from "../range.js";
import { callDefinition } from "./calls.js";
import { INTERPRETER } from "./commands.js";
import { asDecider } from "./conditions.js";
import { switchOption } from "./effects.js";
import { isCoveredByImport } from "./imports.js";
import { holding, type Knowledge, UNTOUCHED } from "./knowledge.js";
import { followList } from "./lists.js";
import { type Exports, followModule } from "./module.js";
import { here, newSite, type Place, type Script, WANTS, withFatal } from "./place.js";
import { Point } from "./point.js";
import type { Target } from "./site.js";
import { JoinPoint } from "./state.js";
import { ANYTHING_WRITTEN, PRINTED, write } from "./streams.js";
import { handedOver, type Run, type Unit, type Variant } from "./unit.js";

function startPlace(run: Run, script: Script): Place {
  const { unit, state } = run;
  const { variant } = unit;
  const fragment = variant?.definition.fragment ?? script.sources.script;
  const inherited = (descriptor: number): Target => ({ kind: "inherited", descriptor, isDisturbed: false });
  const stdout: Target = variant ? inherited(1) : { kind: "stdout" };
  const stderr: Target = variant ? inherited(2) : { kind: "stderr" };
  state.set("@", { ...unit.atEntry("@"), assigned: "yes", foreign: true, local: true });
  state.set("-count", { ...unit.atEntry("-count"), local: true });
  state.set("-shifted", holding(["0"], 0, 0, true));
  if (variant) state.set("-errexit", holding([variant.errexit ? "on" : "off"]));
  run.start.before = new Point(run, false);
  return {
    script,
    run,
    scope: run.scope,
    site: run.start,
    fragment,
    range: variant ? rangeOf(variant.definition, script.sources) : fragment.body.range,
    depth: 0,
    demand: variant ? (convention) => convention : WANTS.exit,
    isLast: true,
    checked: !variant?.unchecked,
    certain: !variant,
    deferred: false,
    outermost: !variant,
    descriptors: {
      inputs: new Map([[0, run.input]]),
      outputs: new Map([
        [1, stdout],
        [2, stderr],
      ]),
    },
    wordDescriptors: undefined,
    followed: variant && stdout,
    shell: run.shell,
    loops: [],
    loopDepth: 0,
    returns: variant && new JoinPoint(state),
    alone: undefined,
    substitution: undefined,
    interpreter: INTERPRETER,
  };
}

export function rangeOf({ fragment, node }: Definition, sources: Sources): Range {
  return sources.placeOf(fragment, node.range) ?? fragment.place ?? node.range;
}

/** `standIns` are the functions that nothing calls. They are followed as if they were tested at the end. */
export function followScript(run: Run, script: Script, standIns: Iterable<Definition>): Exports | undefined {
  const { sources, declarations } = script;
  const place = startPlace(run, script);
  if (sources.options.module) return followModule(place);
  for (const { name, on } of shebangOptions(sources.options.shebang).switches) switchOption(place, name, on);
  followList(sources.flags.plan?.body ?? sources.script.body, place);
  if (here(place).isCertainlyOn("errexit")) declarations.features.add("endsUnderErrexit");
  for (const definition of standIns) {
    const inner = { ...asDecider(place), site: newSite(place, definition) };
    run.state.branch(() => callDefinition(definition, [], inner, { by: "standIn" }));
  }
  return undefined;
}

/** What the function leaves behind that its caller can see. */
function effectsOf(
  changes: ReadonlyMap<string, Knowledge>,
  { script, run }: Place,
  variant: Variant,
): Map<string, Knowledge> {
  const effects = new Map<string, Knowledge>();
  const output = changes.get(PRINTED);
  changes.forEach((knowledge, name) => {
    if (knowledge.local || knowledge.assigned === "no" || name === "-last" || name === "?") return;
    if (isCoveredByImport(name, knowledge, run)) return;
    if (name === "-errexit") {
      script.declarations.sensitive.add(variant.definition);
      if (knowledge.values?.join() === (variant.errexit ? "on" : "off")) return;
    }
    effects.set(name, knowledge === output ? knowledge : handedOver(knowledge, true));
  });
  return effects;
}

/** Joins the effects of a run into those of earlier ones, and tells whether any is new. */
function joinEffects(unit: Unit, effects: Map<string, Knowledge>): boolean {
  const known = unit.summary.effects;
  if (!known) return ((unit.summary.effects = effects), true);
  let isNew = false;
  for (const name of new Set([...known.keys(), ...effects.keys()])) {
    const before = known.get(name) ?? UNTOUCHED;
    const after = unit.join(before, effects.get(name) ?? UNTOUCHED);
    known.set(name, after);
    isNew ||= after !== before;
  }
  return isNew;
}

/** Tells whether the function's summary has grown. */
export function followFunction(run: Run, variant: Variant, script: Script): boolean {
  const { unit, state, shell } = run;
  const place = startPlace(run, script);
  const start = state.mark();
  const fails = withFatal(INTERPRETER.run(variant.definition.node.body, place)) | run.returnFails;
  run.body = run.scope.sites.get(variant.definition.node.body);
  place.returns?.reach();
  place.returns?.resume();
  if (place.followed?.kind === "inherited" && place.followed.isDisturbed)
    state.perhaps(() => write(place, 1, ANYTHING_WRITTEN));
  const changes = state.changesSince(start);
  const { summary } = unit;
  const before = JSON.stringify({ ...summary, effects: undefined });
  summary.fails |= fails;
  summary.exits = eitherExit(summary.exits, shell.exits);
  summary.setsExitTrap ||= shell.traps > 0;
  summary.writesOutput ||= run.outputWrites > 0;
  summary.writesErrors ||= run.errorWrites > 0;
  const hasNewEffects = changes !== undefined && joinEffects(unit, effectsOf(changes, place, variant));
  return hasNewEffects || before !== JSON.stringify({ ...summary, effects: undefined });
}
