/** A variable that is assigned, and exported only after other commands have run, reaches `$env` at that `export`. */
import { OFTEN_EXPORTED, USUALLY_EXPORTED, type VariableUse } from "../model/variables.js";
import { here, type Place, setSetting } from "./place.js";
import type { Point } from "./point.js";
import type { Site } from "./site.js";

/** Whether the variable is exported at the point, where its `export` comes late or is up to the caller. */
export function lateExportAt(point: Point, name: string): "no" | "maybe" | "yes" {
  const { exportedLate, exported } = point.run.declarations;
  const atFirst = OFTEN_EXPORTED.test(name) && !exported.has(name) && !point.own(name).local ? "maybe" : "no";
  if (!exportedLate.has(name)) return atFirst;
  const states = point.setting(`export:${name}`, "off");
  if (!states.includes("on")) return atFirst;
  return states.length === 1 ? "yes" : "maybe";
}

/** How many commands had been followed when a global was first assigned. */
const assignedAfter = new WeakMap<VariableUse, number>();

export function noteUnexported(place: Place, use: VariableUse): void {
  if (!assignedAfter.has(use)) assignedAfter.set(use, place.run.scope.sites.size);
  if (lateExportAt(here(place), use.name) !== "no") place.shell.changesProcess = true;
}

function mayRunProgram({ isExternal, printed, calls }: Site): boolean {
  return isExternal || printed !== undefined || calls !== undefined;
}

/** Follows the `export`, and tells whether it is such a one. */
export function followLateExport(place: Place, name: string): boolean {
  const { run, script } = place;
  const { exportedLate, locals } = script.declarations;
  const use = run.globals.get(name);
  const start = use && assignedAfter.get(use);
  const isLate = start !== undefined && [...run.scope.sites.values()].slice(start).some(mayRunProgram);
  if (script.sources.options.module || USUALLY_EXPORTED.test(name) || locals.has(name)) return false;
  if (!isLate && !exportedLate.has(name)) return false;
  exportedLate.add(name);
  place.shell.changesProcess = true;
  setSetting(place, `export:${name}`, "on");
  return true;
}
