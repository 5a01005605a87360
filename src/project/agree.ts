/**
 * Makes the scripts that source a library translate it alike. Each script is told what the others do with the
 * library's functions and variables, as if it had more callers. What is pooled only grows, so this ends.
 */
import type { Analysis } from "../analysis/analyse.js";
import { either, isSetting, type Knowledge } from "../analysis/knowledge.js";
import type { Run, Variant } from "../analysis/unit.js";
import type { Program } from "../engine/program.js";
import { planFor, translatePlan } from "../library/translate.js";
import { walkTopLevel } from "../model/libraries.js";
import type { Fragment } from "../model/outline.js";
import { isPosition, Use } from "../model/variables.js";
import { addUses, noUses, sizeOf, type Uses } from "../plan/conventions.js";
import type { Elsewhere, Plan } from "../plan/plan.js";
import type { VariablePlan } from "../plan/variables.js";

/** A script that sources libraries. */
export interface User {
  program: Program;
  /** By their path in the project. */
  readonly libraries: ReadonlyMap<string, Fragment>;
  /** Variables that must live in `$env.vars`, because they cross the edge of a library. */
  readonly pinned: Set<string>;
}

interface PooledCall {
  readonly variant: Variant;
  readonly entry: Map<string, Knowledge>;
  readonly uses: Uses;
}

/** These only make a variable's form more general. Others, such as `exported`, change what the script does. */
const POOLED_USES = ~(Use.exported | Use.readonly | Use.declared | Use.assignedEarly);

/** The names that the translation likes to give its own variables. */
const COMMON_NAMES = /^(args|arg\d|status|input|value|result|code)$/;

/** Options such as `pipefail` differ in meaning, so a function that depends on one cannot serve both ways. */
function isOption(name: string): boolean {
  return (isSetting(name) && name !== "-count") || name === "IFS";
}

/** The globals that a library uses. */
function globalsOf(library: Fragment, runs: readonly Run[]): Set<string> {
  const names = new Set(runs.flatMap(({ globals }) => [...globals.keys()]));
  walkTopLevel(library.body, {
    assignment: ({ name }) => names.add(name),
    part: (part) => part.kind !== "parameter" || names.add(part.name),
  });
  return names;
}

function usesOf({ uses, type, assignments, storage }: VariablePlan): number {
  if (storage === "env") return 0;
  return (
    (uses & POOLED_USES) |
    (type === "string" ? Use.givenText : 0) |
    (assignments > 0 ? Use.assignedElsewhere : 0)
  );
}

/** The runs that the script really gets to, without those of the functions that nothing calls. */
function calledRuns({ top }: Analysis): Set<Run> {
  const runs = new Set([top]);
  for (const { calls } of runs)
    for (const { by, callee } of calls) if (by === "script" && callee.run) runs.add(callee.run);
  return runs;
}

/** What all users do with one library. */
class Pool {
  readonly calls = new Map<string, PooledCall>();
  readonly variables = new Map<string, number>();
  readonly names = new Set<string>();
  readsExitStatus = false;
  /** Counts what has been learnt. */
  version = 0;

  /** At first a script may stand in for callers that another script really has, and that is left out. */
  add(plan: Plan, library: Fragment, isFirst: boolean): void {
    const { analysis, variables } = plan;
    const runs = [...(isFirst ? calledRuns(analysis) : analysis.runs)].filter(
      ({ unit }) => unit.variant?.definition.fragment === library,
    );
    for (const run of runs) this.addCall(run, plan);
    for (const name of globalsOf(library, runs)) this.addUses(name, usesOf(variables.global(name)));
    const before = this.names.size + Number(this.readsExitStatus);
    for (const name of variables.names) if (COMMON_NAMES.test(name)) this.names.add(name);
    this.readsExitStatus ||= plan.has("readsExitStatus");
    this.version += this.names.size + Number(this.readsExitStatus) - before;
  }

  private addUses(key: string, uses: number): void {
    const before = this.variables.get(key) ?? 0;
    this.variables.set(key, before | uses);
    this.version += Number((before | uses) !== before);
  }

  private addCall({ unit, locals }: Run, plan: Plan): void {
    const pooled = this.calls.get(unit.id) ?? {
      variant: unit.variant as Variant,
      entry: new Map(),
      uses: noUses(),
    };
    const size = sizeOf(pooled.uses);
    this.calls.set(unit.id, pooled);
    this.version += sizeOf(addUses(pooled.uses, plan.usesOf(unit))) - size;
    unit.entry.forEach((knowledge, name) => {
      const before = pooled.entry.get(name);
      if (before && (isOption(name) || either(before, knowledge) === before)) return;
      pooled.entry.set(name, before ? either(before, knowledge) : knowledge);
      this.version++;
    });
    for (const use of locals.values())
      if (isPosition(use.name)) this.addUses(`${unit.id} ${use.name}`, usesOf(plan.variables.of(use)));
  }
}

/** The pool's calls as this script has them. A function that it numbers differently is left out. */
function callsFor({ calls }: Pool, { analysis }: Plan): [string, PooledCall][] {
  const called = new Set([...calledRuns(analysis)].map(({ unit }) => unit.id));
  return [...calls].flatMap(([id, { variant, entry, uses }]) => {
    const definition = analysis.sources.outline.functions.get(variant.definition.node.name)?.[
      variant.definition.version
    ];
    if (definition?.node !== variant.definition.node) return [];
    const given = new Map([...entry].filter(([name]) => !called.has(id) || !isOption(name)));
    return [[id, { variant: { ...variant, definition }, entry: given, uses }]];
  });
}

function elsewhereFor(pools: readonly Pool[], pinned: ReadonlySet<string>, plan: Plan): Elsewhere {
  const variables = new Map([...pinned].map((name) => [name, Use.shared | Use.irregular]));
  for (const [key, uses] of pools.flatMap((pool) => [...pool.variables])) {
    // A script that assigns the variable itself decides its shape.
    const kept = plan.sets(key) ? uses & ~(Use.list | Use.map) : uses;
    variables.set(key, (variables.get(key) ?? 0) | kept);
  }
  return {
    calls: new Map(pools.flatMap((pool) => callsFor(pool, plan))),
    variables,
    readsExitStatus: pools.some(({ readsExitStatus }) => readsExitStatus),
    names: new Set(pools.flatMap(({ names }) => [...names])),
  };
}

export class Agreement {
  private readonly pools = new Map<string, Pool>();
  /** How much each user has been told. */
  private readonly told = new Map<User, number>();

  constructor(private readonly users: readonly User[]) {}

  private poolsOf(user: User): [Pool, Fragment][] {
    return [...user.libraries].flatMap(([path, library]) => {
      if (!this.users.some((other) => other !== user && other.libraries.has(path))) return [];
      const pool = this.pools.get(path) ?? new Pool();
      this.pools.set(path, pool);
      return [[pool, library]];
    });
  }

  /** Plans the users again until none learns more, and then translates those whose plans have changed. */
  settle(): void {
    const plans = new Map(this.users.map((user) => [user, user.program.plan]));
    for (let stale = this.users; stale.length > 0;) {
      for (const user of stale)
        for (const [pool, library] of this.poolsOf(user))
          pool.add(plans.get(user) as Plan, library, !this.told.has(user));
      stale = this.users.filter((user) => {
        const pools = this.poolsOf(user).map(([pool]) => pool);
        const version = pools.reduce((sum, pool) => sum + pool.version + 1, user.pinned.size);
        if (version === (this.told.get(user) ?? 0)) return false;
        this.told.set(user, version);
        plans.set(
          user,
          planFor(user.program.sources, elsewhereFor(pools, user.pinned, plans.get(user) as Plan)),
        );
        return true;
      });
    }
    for (const [user, plan] of plans) if (plan !== user.program.plan) user.program = translatePlan(plan);
  }
}
