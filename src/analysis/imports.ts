/** Code that is known only at run time can see and set the script's variables, which must then live in `$env.vars`. */
import { Fails } from "../model/status.js";
import { From, unknown } from "../model/text.js";
import { isPlainVariable, Use } from "../model/variables.js";
import { EVERY_GLOBAL } from "./declarations.js";
import { imported, type Knowledge } from "./knowledge.js";
import { here, noteExit, type Place, setSetting } from "./place.js";
import { complain, consume, print } from "./streams.js";
import type { Run, Unit } from "./unit.js";
import type { Needs } from "../model/delegation.js";
import type { Loading } from "./site.js";
import { noteExport, noteRead, shapeOf, useOf } from "./variables.js";

/** The setting that says that such code has run. */
const IMPORTED = "imported";

function loadingOf(kind: Loading["kind"], code: Needs | undefined): Loading {
  return { kind, functions: [...(code?.functions.values() ?? [])], usesArguments: code?.arguments ?? false };
}

function mayBeSet(name: string, place: Place): boolean {
  return isPlainVariable(name) && !here(place).qualifier("readonly", name).includes("on");
}

function forget(name: string, { run: { state }, script }: Place, mayUnset = false): void {
  const before = state.get(name);
  const changed = imported(before);
  // Only a script that can tell unset from empty pays for the difference.
  const isUnsettable = mayUnset && !changed.unset && script.sources.outline.presenceTested.has(name);
  const after = isUnsettable ? { ...changed, unset: true } : changed;
  if (before.assigned === "no") state.set(name, { ...after, assigned: "maybe" });
  else if (after !== before) state.set(name, after);
}

/** What a function's callers have set and the code may unset, as far as the script can tell. */
function unsettableIn({ run, script: { sources, declarations } }: Place): string[] {
  return run.unit.variant
    ? [...sources.outline.presenceTested].filter((name) => declarations.assigned.has(name))
    : [];
}

/** For `export "$line"`, which may set any variable whose name `isReached`. */
export function exposeVariables(place: Place, isReached: (name: string) => boolean): void {
  const { run, script } = place;
  script.declarations.features.add("exportsByName");
  for (const name of new Set([
    ...run.state.names(),
    ...(run.unit.variant ? script.declarations.assigned.all() : []),
  ])) {
    const isScalar = shapeOf(place, name) === "scalar" && !run.state.get(name).local;
    if (!isReached(name) || !isScalar || !mayBeSet(name, place)) continue;
    noteExport(place, name);
    forget(name, place);
  }
  place.shell.changesProcess = true;
}

/** Only the variables that this function has touched are handled one by one. `Point` knows of all others. */
function exposeOwn(place: Place, isSeen: (name: string) => boolean, mayChange: boolean): void {
  for (const name of [...place.run.state.names(), ...(mayChange ? unsettableIn(place) : [])]) {
    if (!isPlainVariable(name) || !isSeen(name)) continue;
    if (place.run.state.get(name).local) useOf(place, name).uses |= Use.shared;
    place.script.declarations.exposed.add(name);
    if (mayChange && mayBeSet(name, place)) forget(name, place, true);
  }
}

/** The member of `exposed` that says that a call of this function may run such code. */
function exposingMark({ id }: Unit): string {
  return `-${id}`;
}

/** The code also sees what the function's callers have set. Those of a trap, a module or a library are not all known. */
function exposeCallers({ run: { unit }, script: { declarations, sources }, deferred }: Place): void {
  const isShared = unit.variant?.definition.fragment.path !== undefined;
  if (deferred || (unit.variant && (sources.options.module || isShared)))
    declarations.exposed.add(EVERY_GLOBAL);
  if (unit.variant) declarations.exposed.add(exposingMark(unit));
}

/** Code in a subshell of its own. It reads the variables with these names, or without them any. */
export function followIsolatedCode(place: Place, code: Needs, names: readonly string[] | undefined): number {
  const { declarations } = place.script;
  place.site.loading = loadingOf("isolated", code);
  if (!names) exposeOwn(place, () => true, false);
  if (!names) exposeCallers(place);
  for (const name of [...(names ?? place.script.sources.outline.quotedNames), ...code.variables]) {
    if (!isPlainVariable(name) || !declarations.assigned.has(name)) continue;
    if (place.run.state.get(name).local) useOf(place, name).uses |= Use.shared;
    noteRead(here(place), name, here(place).knowledgeOf(name));
    declarations.exposed.add(name);
  }
  consume(place, 0, "possible");
  print(place, unknown());
  complain(place);
  return Fails.byRaising;
}

/** A file of `settings` is known to hold nothing but assignments in capitals. Gives bits of `Fails`. */
export function followImport(
  place: Place,
  code?: Needs,
  kind: "text" | "file" | "settings" = "text",
): number {
  const isSettings = kind === "settings";
  const { run, site, shell, script } = place;
  site.loading = loadingOf(isSettings ? "settings" : "code", code);
  shell.changesProcess = true;
  script.declarations.features.add("loadsCode");
  if (!isSettings) exposeCallers(place);
  exposeOwn(place, (name) => !isSettings || !/[a-z]/.test(name), true);
  setSetting(place, IMPORTED, "yes");
  if (isSettings) return Fails.byRaising;
  if (kind === "text" || site.redirected) consume(place, 0, "possible");
  run.state.perhaps(() => print(place, unknown()));
  complain(place);
  noteExit(place, "any");
  return Fails.byRaising;
}

/** A function that imports code does so to its caller's variables too. */
export function followImportingCall(effects: ReadonlyMap<string, Knowledge> | undefined, place: Place): void {
  const callee = place.run.calls.at(-1)?.callee;
  const mayChange = effects?.has(`-${IMPORTED}`) === true;
  const isExposing = callee !== undefined && place.script.declarations.exposed.has(exposingMark(callee));
  if (mayChange || isExposing) exposeOwn(place, () => true, mayChange);
  if (isExposing) exposeCallers(place);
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
