/** Code that is known only at run time can see and set the script's variables, which must then live in `$env`. */
import { Fails } from "../model/status.js";
import { From } from "../model/text.js";
import { PRESETS } from "../model/variables.js";
import { imported, type Knowledge } from "./knowledge.js";
import { here, type Place, setSetting } from "./place.js";
import type { Run } from "./unit.js";
import { noteExport, shapeOf } from "./variables.js";

/** The setting that says that such code has run. */
const IMPORTED = "imported";

function isExposed(name: string, place: Place): boolean {
  if (!/^[A-Za-z_]/.test(name) || PRESETS.has(name) || place.run.state.get(name).local) return false;
  return shapeOf(place, name) === "scalar" && !here(place).qualifier("readonly", name).includes("on");
}

function forget(name: string, { run: { state } }: Place): void {
  const before = state.get(name);
  const after = imported(before);
  state.set(name, before.assigned === "no" ? { ...after, assigned: "maybe" } : after);
}

/** For `export "$line"`, which may set any variable whose name `isReached`. */
export function exposeVariables(place: Place, isReached: (name: string) => boolean): void {
  const { run, script } = place;
  for (const name of new Set([
    ...run.state.names(),
    ...(run.unit.variant ? script.declarations.assigned.all() : []),
  ])) {
    if (!isReached(name) || !isExposed(name, place)) continue;
    noteExport(place, name);
    forget(name, place);
  }
  place.shell.changesProcess = true;
}

/** Only the variables that this function has touched are changed one by one. `Point` knows of all others. */
function forgetOwnVariables(place: Place): void {
  const { state } = place.run;
  for (const name of state.names()) {
    const known = state.get(name);
    if (imported(known) !== known && isExposed(name, place)) forget(name, place);
  }
}

/** Gives bits of `Fails`. */
export function followImport(place: Place): number {
  const { run, site, shell, script } = place;
  site.form = "import";
  shell.changesProcess = true;
  if (run.unit.variant) script.declarations.features.add("exportsAll");
  else for (const name of run.state.names()) if (isExposed(name, place)) noteExport(place, name);
  run.exportsAll ||= run.unit.variant !== undefined;
  forgetOwnVariables(place);
  setSetting(place, IMPORTED, "yes");
  return Fails.byRaising;
}

/** A function that imports code does so to its caller's variables too. */
export function followImportingCall(effects: ReadonlyMap<string, Knowledge> | undefined, place: Place): void {
  if (!effects?.has(`-${IMPORTED}`)) return;
  const { state } = place.run;
  for (const name of state.names()) {
    const known = state.get(name);
    const isVariable = /^[A-Za-z_]/.test(name) && !PRESETS.has(name);
    if (isVariable && imported(known) !== known && shapeOf(place, name) === "scalar")
      state.set(name, imported(known));
  }
}

/** Whether a caller learns nothing from this effect of a function that it does not from the function's import. */
export function isCoveredByImport(
  name: string,
  { assigned, values, origin }: Knowledge,
  { declarations, state }: Run,
): boolean {
  if (
    assigned === "yes" ||
    state.get(`-${IMPORTED}`).assigned === "no" ||
    !declarations.isInEnvironment(name)
  )
    return false;
  const mayNameFunction =
    origin & (From.scriptArgument | From.laterArgument) || (values && origin & From.functionName);
  return !mayNameFunction && !declarations.locals.has(name);
}
