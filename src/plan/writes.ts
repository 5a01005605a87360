/** What each shell and function changes in `$env`: its write set, over the functions that it calls. */
import { untilSettled } from "../analysis/read-sets.js";
import type { ShellUse } from "../analysis/site.js";
import type { Run, Unit } from "../analysis/unit.js";
import { Use, type VariableUse } from "../model/variables.js";
import type { Variables } from "./variables.js";

/** Stands for a change that is not to a variable, such as that of the folder. */
const PROCESS = "";
const MASK = "-mask";

export class Writes {
  private readonly byUnit = new Map<Unit, Set<string>>();

  constructor(
    runs: readonly Run[],
    private readonly variables: Variables,
  ) {
    untilSettled(runs, (run) => {
      const names = this.inShell(run.shell);
      for (const name of this.sharedLocalsOf(run)) names.delete(name);
      const hasGrown = names.size > (this.byUnit.get(run.unit)?.size ?? 0);
      this.byUnit.set(run.unit, names);
      return hasGrown;
    });
  }

  /** The locals that stand in for a global, because a called function or a program sees them. */
  sharedLocalsOf({ locals }: Run): string[] {
    const shared = [...locals.values()].filter((use) => use.uses & Use.declared && this.isInEnvironment(use));
    return shared.map(({ name }) => name).sort();
  }

  /** What a call of the function changes for its caller. */
  of(unit: Unit): ReadonlySet<string> {
    return this.byUnit.get(unit) ?? new Set();
  }

  changesEnvironment(shell: ShellUse): boolean {
    if (shell.changesProcess || shell.hasDynamicTrap) return true;
    return (
      [...shell.assigned].some((use) => this.isInEnvironment(use)) ||
      [...shell.callees].some((unit) => this.of(unit).size > 0)
    );
  }

  changesMask({ changesMask, callees }: ShellUse): boolean {
    return changesMask || [...callees].some((unit) => this.of(unit).has(MASK));
  }

  private isInEnvironment(use: VariableUse): boolean {
    const { storage } = this.variables.of(use);
    return storage === "shared" || storage === "env";
  }

  private inShell({ assigned, callees, changesProcess, changesMask, traps }: ShellUse): Set<string> {
    const names = new Set(changesProcess || traps > 0 ? [PROCESS] : []);
    if (changesMask) names.add(MASK);
    for (const use of assigned) if (this.isInEnvironment(use)) names.add(use.name);
    for (const callee of callees) for (const name of this.of(callee)) names.add(name);
    return names;
  }
}
