/** Chooses the globals that functions take as parameters: those that need not be handed down too far. */
import type { Analysis } from "../analysis/analyse.js";
import type { Run } from "../analysis/unit.js";

const MOST_PARAMETERS = 5;
const MOST_CALLS = 16;

/** `names` are those whose values only pass from callers to callees. */
export function passableGlobals({ runs, callsOf, sources }: Analysis, names: readonly string[]): string[] {
  // Other files call the commands of a module or a library.
  if (sources.options.module || sources.libraries.size > 0) return [];
  const readers = new Map(names.map((name) => [name, [] as Run[]]));
  for (const run of runs) for (const name of run.reads) readers.get(name)?.push(run);
  const costs = [...readers].map(([name, users]) => ({
    name,
    users,
    calls: users.reduce((sum, run) => sum + callsOf(run).length, 0),
  }));
  // A script's own `main` is merged with its one caller.
  const isMain = (run: Run): boolean =>
    run.unit.variant?.definition.node.name === "main" && callsOf(run).length === 1;
  const added = new Map<Run, number>();
  const chosen: string[] = [];
  for (const { name, users, calls } of costs.sort((one, other) => one.calls - other.calls)) {
    if (calls > MOST_CALLS || users.some((run) => added.get(run) === MOST_PARAMETERS && !isMain(run)))
      continue;
    for (const run of users) added.set(run, (added.get(run) ?? 0) + 1);
    chosen.push(name);
  }
  return chosen;
}
