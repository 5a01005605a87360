/**
 * An exported variable lives in `$env`, unless a program can run while it is assigned and not exported: before its
 * `export`, beside the branch or outside the subshell that has it, or after `unset`. Then `$env` holds only a copy.
 */
import { OFTEN_EXPORTED, Use, USUALLY_EXPORTED } from "../model/variables.js";
import type { Declarations } from "./declarations.js";
import { here, type Place, setSetting } from "./place.js";
import type { Point } from "./point.js";
import type { Site } from "./site.js";
import type { Run } from "./unit.js";

/** Whether the variable is exported at the point, where its `export` comes late or is up to the caller. */
export function lateExportAt(point: Point, name: string): "no" | "maybe" | "yes" {
  const { declarations } = point.run;
  const mayBeInherited = OFTEN_EXPORTED.test(name) || declarations.extended.has(name);
  const atFirst = mayBeInherited && !declarations.isExported(name) && !point.own(name).local ? "maybe" : "no";
  if (!declarations.exportedLate.has(name)) return atFirst;
  const states = point.setting(`export:${name}`, "off");
  if (!states.includes("on")) return atFirst;
  return states.length === 1 ? "yes" : "maybe";
}

/** The words after `export` in a text. Watching them from the start spares the analysis a second one. */
export function seedExports({ mayBeExported }: Declarations, text: string): void {
  for (const [line] of text.matchAll(/(?<=\bexport )[^\n;&|]*/g))
    for (const [name] of line.matchAll(/(?<![^ ])[A-Za-z_]\w*/g)) mayBeExported.add(name);
}

function setWithheld(place: Place, name: string, isWithheld: boolean): void {
  if (isWithheld || here(place).own(`-withheld:${name}`).assigned !== "no")
    setSetting(place, `withheld:${name}`, isWithheld ? "on" : "off");
}

/** Follows the assignment of a global. */
export function noteUnexported(place: Place, name: string): void {
  if (lateExportAt(here(place), name) !== "no") place.shell.changesProcess = true;
  if (place.script.declarations.mayBeExported.has(name))
    setWithheld(place, name, !here(place).isCertainlyOn(`export:${name}`));
}

export function noteUnset(place: Place, name: string): void {
  if (lateExportAt(here(place), name) !== "no") place.shell.changesProcess = true;
  if (!place.script.declarations.mayBeExported.has(name)) return;
  setSetting(place, `export:${name}`, "off");
  setWithheld(place, name, false);
}

/** Follows `export NAME`. Gives undefined for a variable that must be in `$env` throughout. */
export function followExport(place: Place, name: string): "late" | "plain" | undefined {
  const { declarations, sources } = place.script;
  if (sources.options.module || USUALLY_EXPORTED.test(name) || declarations.locals.has(name))
    return undefined;
  declarations.mayBeExported.add(name);
  declarations.namedInExport.add(name);
  setSetting(place, `export:${name}`, "on");
  setWithheld(place, name, false);
  const isLate = declarations.exportedLate.has(name);
  if (isLate) place.shell.changesProcess = true;
  else place.run.use(name, false).uses |= Use.exported;
  return isLate ? "late" : "plain";
}

function mayRunProgram({ isExternal, printed, calls }: Site): boolean {
  return isExternal || printed !== undefined || calls !== undefined;
}

export function findLateExports(runs: readonly Run[], declarations: Declarations): void {
  for (const { scope, state } of runs)
    for (const name of declarations.namedInExport.soFar()) {
      const setting = `-withheld:${name}`;
      if (!state.wasAssignedSince(0, setting)) continue;
      const isWithheld = (site: Site): boolean =>
        mayRunProgram(site) && site.before.own(setting).values?.includes("on") === true;
      if ([...scope.sites.values()].some(isWithheld)) declarations.exportedLate.add(name);
    }
}
