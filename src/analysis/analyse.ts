/**
 * Follows the script until what is known of it stops growing.
 *
 * This ends. A unit runs again only when its entry, a summary that it used, the end of one of its loops' rounds, the
 * reading of one of its statuses or the set of exposed names has grown. Each of those is only ever joined with more,
 * in a lattice of finite height: a few bits, and a list of at most `MOST_CHOICES` texts. A function has a bounded
 * number of variants, and code in text is followed to a bounded depth. The whole starts again only when a set of
 * `Declarations` has gained a member, of which that bounded code has finitely many.
 */
import { isLoader } from "../model/libraries.js";
import { commandsIn, type Definition } from "../model/outline.js";
import type { Sources } from "../model/sources.js";
import { LETTERS_READ, versionVariable } from "../model/variables.js";
import { Declarations } from "./declarations.js";
import type { Knowledge } from "./knowledge.js";
import { findLateExports, seedExports } from "./exports.js";
import type { Exports } from "./module.js";
import type { Script } from "./place.js";
import { completeReadSets } from "./read-sets.js";
import { followFunction, followScript } from "./runs.js";
import type { Call } from "./site.js";
import { idOf, Run, Unit, type Variant } from "./unit.js";

/** A function that another script of the project calls, with what holds there at its start. */
export interface ForeignCall {
  readonly variant: Variant;
  readonly entry: ReadonlyMap<string, Knowledge>;
}

export interface AnalysisSettings {
  /** Whether a rule may replace the program of this name. */
  isTool(name: string): boolean;
  /** In a module: the functions that are exported through another, which keeps their status from the prompt. */
  readonly wrapped?: ReadonlySet<string>;
  /** By the ids of their variants. */
  readonly foreign?: ReadonlyMap<string, ForeignCall>;
}

export interface Analysis {
  readonly sources: Sources;
  readonly declarations: Declarations;
  readonly top: Run;
  /** The last run of the top level and of each function that can be reached, callers before callees. */
  readonly runs: readonly Run[];
  /** The calls of a function that those runs make. */
  callsOf(run: Run): readonly Call[];
  readonly exports: Exports | undefined;
  /** How many passes over units it took. */
  readonly passes: number;
}

/** Deeper calls wait for their turn, so that a long chain of them does not use up the stack. */
const DEEPEST_DESCENT = 40;

class Solver implements Script {
  readonly lastCommands: Script["lastCommands"] = new Map();
  readonly firstAssignments: Script["firstAssignments"] = new Map();

  readonly literals: Script["literals"] = new Map();
  readonly aliases: Script["aliases"] = new Map();
  readonly copies: Script["copies"] = new Map();
  readonly exported = new Set<Unit>();
  readonly wrapped: ReadonlySet<string>;
  readonly isTool: (name: string) => boolean;
  readonly top = new Unit("script", undefined);
  exports: Exports | undefined;
  passes = 0;
  private readonly units = new Map<string, Unit>();
  private readonly standIns = new Set<Definition>();
  private readonly waiting = new Set<Unit>([this.top]);
  /** These would be waiting if anything still called them. */
  private readonly outdated = new Set<Unit>();
  private depth = 0;

  constructor(
    readonly sources: Sources,
    readonly declarations: Declarations,
    private readonly settings: AnalysisSettings,
  ) {
    this.isTool = settings.isTool;
    this.wrapped = settings.wrapped ?? new Set();
  }

  unitFor(variant: Variant): Unit {
    const id = idOf(variant);
    let unit = this.units.get(id);
    if (!unit)
      this.units.set(
        id,
        (unit = new Unit(id, variant, this.settings.foreign?.get(id)?.entry, this.sources.options.module)),
      );
    return unit;
  }

  schedule(unit: Unit): void {
    this.waiting.add(unit);
  }

  descend(unit: Unit): void {
    if (this.outdated.delete(unit)) this.schedule(unit);
    if (unit.run) return;
    if (this.depth < DEEPEST_DESCENT) this.follow(unit, true);
    else this.schedule(unit);
  }

  private follow(unit: Unit, isAwaited = false): void {
    const run = (unit.run = new Run(unit, this.declarations));
    const callers = unit.callers.size;
    const { declarations } = this;
    const outerReader = declarations.reader;
    declarations.reader = () => this.schedule(unit);
    this.waiting.delete(unit);
    unit.runs++;
    this.passes++;
    this.depth++;
    if (!unit.variant) this.exports = followScript(run, this, this.standIns);
    // The caller that waits for it goes on with the new summary, and so needs no other run.
    else if (followFunction(run, unit.variant, this)) {
      const others = [...unit.callers.values()].slice(isAwaited && callers === 1 ? 1 : 0);
      for (const { point } of others) this.schedule(point.run.unit);
      if (this.exported.has(unit)) this.schedule(this.top);
    }
    declarations.reader = outerReader;
    this.depth--;
  }

  /** The runs that can be reached, callers before callees. */
  private reachable(): Run[] {
    const finished: Run[] = [];
    const seen = new Set<Unit>();
    const foreign = [...(this.settings.foreign?.values() ?? [])].map(({ variant }) => this.unitFor(variant));
    const pending: (Unit | Run)[] = [this.top, ...foreign];
    for (let next = pending.pop(); next; next = pending.pop()) {
      if (next instanceof Run) finished.push(next);
      else if (!seen.has(next) && next.run) {
        seen.add(next);
        pending.push(next.run);
        for (const { callee } of next.run.calls) if (!seen.has(callee)) pending.push(callee);
      }
    }
    return finished.reverse();
  }

  /** The functions that are still to be given a caller. A library's is left out, unless other scripts share it. */
  private uncalled(runs: readonly Run[]): Definition[] {
    const { outline, options, flags } = this.sources;
    const reached = new Set(runs.map(({ unit }) => unit.variant?.definition));
    const isWanted = (definition: Definition): boolean => {
      const { path } = definition.fragment;
      const isMoved = flags.plan?.functions.includes(definition.node);
      const isDefined =
        definition.fragment === this.sources.script || this.declarations.functions.has(definition.node.name);
      return (
        !isMoved &&
        isDefined &&
        (path === undefined || (options.isShared?.(path) === true && !isLoader(definition)))
      );
    };
    const left = options.module
      ? []
      : [...outline.functions.values()].flat().filter((each) => !reached.has(each) && isWanted(each));
    const mentioned = new Set(
      left.flatMap((each) => [...commandsIn(each)].filter((name) => name !== each.node.name)),
    );
    const outermost = left.filter(({ node }) => !mentioned.has(node.name));
    return outermost.length > 0 ? outermost : left.slice(0, 1);
  }

  /** Entries flow down the calls and summaries up, so the sweeps go each way in turn. */
  private sweep(runs: readonly Run[], isDownward: boolean): void {
    const units = runs.map(({ unit }) => unit);
    const reachable = new Set(units);
    for (const unit of this.waiting) if (!reachable.has(unit) && unit.run) this.outdated.add(unit);
    for (const unit of this.outdated) this.waiting.delete(unit);
    for (const unit of isDownward ? units : units.reverse())
      if (this.waiting.has(unit) && (unit !== this.top || !isDownward)) this.follow(unit);
    for (const unit of [...this.waiting]) if (!unit.run) this.follow(unit);
  }

  /** Gives the reachable runs, or undefined if a declaration has outdated them. */
  solve(): Run[] | undefined {
    this.follow(this.top);
    for (const { variant } of this.settings.foreign?.values() ?? []) this.descend(this.unitFor(variant));
    for (let sweeps = 0; ; sweeps++) {
      const runs = this.reachable();
      const uncalled = this.waiting.size === 0 || sweeps === 0 ? this.uncalled(runs) : [];
      for (const definition of uncalled) this.standIns.add(definition);
      if (uncalled.length > 0) this.follow(this.top);
      findLateExports(runs, this.declarations);
      if (this.declarations.isOutdated()) return undefined;
      if (uncalled.length === 0 && this.waiting.size === 0) return runs;
      this.sweep(uncalled.length > 0 ? this.reachable() : runs, sweeps % 2 === 0);
    }
  }
}

/** What the text makes likely, and does no harm if it is not so. Each of these spares a second start. */
function seed(
  { features, assignedGlobals, arrayNames, arrays }: Declarations,
  { script, outline }: Sources,
): void {
  for (const [name, definitions] of outline.functions)
    if (definitions.length > 1) assignedGlobals.add(versionVariable(name));
  if (/\$\{?\?|PIPESTATUS|\b(exit|return)\s*($|[;&|)}#])/m.test(script.text)) features.add("readsStatus");
  for (const name of ["?", LETTERS_READ]) assignedGlobals.add(name);
  if (!script.text.includes("PIPESTATUS")) return;
  for (const names of [assignedGlobals, arrayNames]) names.add("PIPESTATUS");
  arrays.add("list PIPESTATUS");
}

export function analyse(
  sources: Sources,
  settings: AnalysisSettings,
  declarations = new Declarations(),
): Analysis {
  seed(declarations, sources);
  seedExports(declarations, sources.script.text);
  for (let passes = 0; ;) {
    declarations.forgetAnswers();
    const solver = new Solver(sources, declarations, settings);
    const runs = solver.solve();
    passes += solver.passes;
    if (!runs) continue;
    completeReadSets(runs);
    const calls = new Map(runs.map(({ unit }) => [unit, [] as Call[]]));
    for (const run of runs) for (const call of run.calls) calls.get(call.callee)?.push(call);
    const callsOf = ({ unit }: Run): readonly Call[] => calls.get(unit) ?? [];
    return {
      callsOf,
      sources,
      declarations,
      top: solver.top.run as Run,
      runs,
      exports: solver.exports,
      passes,
    };
  }
}
