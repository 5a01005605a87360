/** The read-only decisions that the rules follow. Making them generates no code. */
import { analyse, type Analysis, type ForeignCall } from "../analysis/analyse.js";
import { Declarations } from "../analysis/declarations.js";
import type { Call, Job, ShellUse, Target } from "../analysis/site.js";
import { isForgotten } from "../analysis/subshells.js";
import type { Run, Unit, Variant } from "../analysis/unit.js";
import type { Feature } from "../model/effects.js";
import type { Sources } from "../model/sources.js";
import { catchesExit, Fails, type Want } from "../model/status.js";
import type { Text } from "../model/text.js";
import { Use } from "../model/variables.js";
import {
  addUses,
  type Convention,
  conventionOf,
  destinationOf,
  errorDestinationOf,
  type Inherited,
  inheritedFrom,
  isStored,
  noUses,
  sizeOf,
  tolerates,
  TOP_LEVEL,
  type Uses,
} from "./conventions.js";
import { type InputKind, Inputs } from "./inputs.js";
import { Variables } from "./variables.js";
import { wrappingOf } from "./wrappers.js";
import { Writes } from "./writes.js";

export interface FunctionPlan extends Convention {
  readonly id: string;
  readonly run: Run;
  readonly variant: Variant | undefined;
  /** Bits of `Fails`. */
  readonly fails: number;
  /** It takes its arguments as one list, and not as named parameters. */
  readonly takesList: boolean;
  /** Some caller gives it more arguments than it reads. */
  readonly takesMore: boolean;
  /** How many arguments every caller writes out before it spreads a list. */
  readonly leading: number;
  /** It changes something in its caller's `$env`. */
  readonly changesEnvironment: boolean;
  /** Its locals that stand in for a global. */
  readonly sharedLocals: readonly string[];
  /** It is called before its own `def` is made, by itself or by a function that it calls. */
  readonly isRecursive: boolean;
}

/** What the other scripts of a project do with the libraries that this one sources. */
export interface Elsewhere {
  readonly calls: ReadonlyMap<string, ForeignCall & { readonly uses: Uses }>;
  /** Bits of `Use`, by the name of a global or by `ID POSITION` of a parameter. */
  readonly variables: ReadonlyMap<string, number>;
  readonly readsExitStatus: boolean;
  /** The names that a library's temporaries must avoid. */
  readonly names: ReadonlySet<string>;
}

function leadingCount({ args }: Call): number {
  const spread = args.findIndex(({ count }) => count !== "one");
  return spread < 0 ? args.length : spread;
}

/** Whether more may be written to the call's output after it. */
function mayBeFollowed({ turn, point }: Call, output: Target | undefined): boolean {
  if (output?.kind === "capture") return output.isShared === true;
  return turn === "repeated" || (turn === "once" && point.run.outputWrites > 1);
}

export class Plan {
  readonly variables: Variables;
  readonly inputs: Inputs;
  readonly writes: Writes;
  /** Callees before their callers, and the top level last. */
  readonly functions: readonly FunctionPlan[];
  readonly startsJobs: boolean;
  /** All of the top level stands in a `try`, so that no `def` can see its variables. */
  readonly isEnclosed: boolean;
  private readonly uses = new Map<Unit, Uses>();
  private readonly conventions = new Map<Run, Convention>();
  private readonly plans = new Map<Unit, FunctionPlan>();
  private readonly detached = new Set<Job>();

  constructor(
    readonly analysis: Analysis,
    readonly elsewhere?: Elsewhere,
  ) {
    const { runs, top } = analysis;
    for (const run of runs) this.uses.set(run.unit, this.argumentUses(run));
    const mayStartJobs = runs.some(({ jobs }) =>
      jobs.some((job) => !this.mayDetach(job) || this.dependsOnCallers(job)),
    );
    this.isEnclosed = top.shell.hasDynamicTrap || (mayStartJobs && !this.has("waits"));
    this.variables = new Variables(analysis, {
      takesList: (run) => this.takesList(run),
      isEnclosed: this.isEnclosed,
      elsewhere: elsewhere?.variables,
    });
    this.writes = new Writes(runs, this.variables);
    this.inputs = new Inputs(runs);
    this.chooseConventions();
    this.inputs.chooseLoops((run) => this.conventionOf(run).input);
    for (const run of runs) for (const job of run.jobs) if (this.canDetach(job, run)) this.detached.add(job);
    this.startsJobs = runs.some(({ jobs }) => jobs.some((job) => !this.detached.has(job)));
    const positions = new Map(runs.map((run, index) => [run, index]));
    this.functions = runs.map((run) => this.planFunction(run, positions)).reverse();
  }

  has(feature: Feature): boolean {
    return (
      this.analysis.declarations.features.has(feature) ||
      (feature === "readsExitStatus" && !!this.elsewhere?.readsExitStatus)
    );
  }

  functionOf(unit: Unit): FunctionPlan {
    return this.plans.get(unit) as FunctionPlan;
  }

  usesOf(unit: Unit): Uses {
    return this.uses.get(unit) ?? noUses();
  }

  /** Whether a variable of the script has this name. */
  isNamed(name: string): boolean {
    return this.variables.names.has(name) || this.elsewhere?.names.has(name) === true;
  }

  /** The files that are sourced, each with whether it has a part that runs only when it is not. */
  sourcedFiles(): Map<string, boolean> {
    return new Map(this.analysis.runs.flatMap(({ libraries }) => [...libraries]));
  }

  /** The variables that the script assigns, locals included. */
  assignedNames(): string[] {
    return [...this.analysis.declarations.assigned.all()];
  }

  /** Whether a function that may exit has a local of this name. */
  isLocalAtExit(name: string): boolean {
    return this.analysis.runs.some(
      ({ locals, shell }) => shell.exits !== "never" && (locals.get(name)?.uses ?? 0) & Use.declared,
    );
  }

  /** Whether the variable holds the escape character itself, where the script writes `\033`. */
  isColour(name: string): boolean {
    const { declarations } = this.analysis;
    return !declarations.readVerbatim.has(name) && !declarations.isExported(name);
  }

  /** Whether the script assigns this global anywhere. */
  sets(name: string): boolean {
    return this.variables.global(name).assignments > 0;
  }

  /** Whether the job is a program that is started apart, and outlives the script. */
  isDetached(job: Job | undefined): boolean {
    return job !== undefined && this.detached.has(job);
  }

  /** What the prompt wants of a module's function. One that only succeeds or fails answers a question. */
  wantAtPrompt({ callee }: Call): Want {
    const { fails, writesOutput, writesErrors } = callee.summary;
    const isSilent = !writesOutput && !writesErrors && this.writes.of(callee).size === 0;
    const isTested = (): boolean =>
      this.analysis
        .callsOf(callee.run as Run)
        .some(({ by, demand }) => by === "script" && demand("ignore") === "test");
    return isSilent && fails & Fails.withOne && (fails === Fails.withOne || isTested()) ? "test" : "exit";
  }

  private argumentUses(run: Run): Uses {
    const uses = addUses(noUses(), this.elsewhere?.calls.get(run.unit.id)?.uses);
    for (const call of this.analysis.callsOf(run)) {
      const { args, hasEnvironment } = call;
      if (leadingCount(call) < Math.min(run.positions, args.length)) uses.marks.add("list");
      if (run.positions > 0 && args.length > run.positions) uses.marks.add("more");
      if (hasEnvironment) uses.marks.add("environment");
    }
    return uses;
  }

  private takesList(run: Run): boolean {
    return !run.unit.variant || run.takesList || this.usesOf(run.unit).marks.has("list");
  }

  private mayDetach(job: Job): boolean {
    return job.canDetach && (isForgotten(job) || (!this.has("waits") && !this.has("signalsJob")));
  }

  private dependsOnCallers({ descriptors }: Job): boolean {
    const leaves = (target: Target): boolean =>
      target.kind === "job" ? leaves(target.target) : /inherited|capture|pipe/.test(target.kind);
    return [...descriptors.outputs.values()].some(leaves);
  }

  private canDetach(job: Job, run: Run): boolean {
    const isNamed = (target: Target | undefined): boolean =>
      /^(stdout|stderr|null|file)$/.test(
        destinationOf(target?.kind === "job" ? target.target : target, this.conventionOf(run)),
      );
    return (
      this.mayDetach(job) && [1, 2].every((descriptor) => isNamed(job.descriptors.outputs.get(descriptor)))
    );
  }

  private conventionOf(run: Run): Convention {
    return this.conventions.get(run) ?? TOP_LEVEL;
  }

  /** Callers come first. Uses only grow, so this ends, and only recursion needs a second round. */
  private chooseConventions(): void {
    const { runs } = this.analysis;
    const opened = new Set(runs.flatMap(({ openedDescriptors }) => [...openedDescriptors]));
    const stale = new Set(runs);
    for (const run of stale) {
      stale.delete(run);
      const uses = this.usesOf(run.unit);
      const wrapping =
        run.unit.variant && this.writes.sharedLocalsOf(run).length === 0 ? wrappingOf(run) : undefined;
      if (run.unit.variant)
        this.conventions.set(
          run,
          conventionOf(
            run,
            uses,
            this.inputs.conventionOf(run, uses.inputs),
            wrapping,
            this.analysis.sources.isIdiomatic(run.unit.variant.definition.node.range),
          ),
        );
      for (const call of run.calls) {
        const before = sizeOf(this.usesOf(call.callee));
        this.addCall(call, this.conventionOf(run), opened);
        if (call.callee.run && sizeOf(this.usesOf(call.callee)) > before) stale.add(call.callee.run);
      }
    }
  }

  private addCall(call: Call, caller: Convention, opened: ReadonlySet<number>): void {
    const { callee, descriptors, by } = call;
    const uses = this.usesOf(callee);
    const isModule = this.analysis.sources.options.module === true;
    uses.wants.add(by === "prompt" ? this.wantAtPrompt(call) : call.demand(caller.status));
    const output = descriptors.outputs.get(1);
    const destination = destinationOf(output, caller);
    uses.stdout.add(destination);
    // More may follow the call's output, so the function has to keep its newlines, as it does for a pipe.
    if (destination === "capture" && mayBeFollowed(call, output)) uses.stdout.add("pipe");
    uses.stderr.add(errorDestinationOf(descriptors, caller));
    if (isStored(descriptors.outputs.get(1), caller)) uses.marks.add("stored");
    if (tolerates(call, caller)) uses.marks.add("tolerated");
    uses.inputs.add(this.inputOf(call, caller));
    for (let shell: ShellUse | undefined = call.shell; shell; shell = shell.parent)
      if (shell.demand ? catchesExit(shell, shell.demand(caller.status), isModule) : caller.isCaught)
        uses.marks.add("caught");
    for (const descriptor of opened) {
      const target = descriptors.outputs.get(descriptor) ?? {
        kind: "inherited",
        descriptor,
        isDisturbed: false,
      };
      uses.descriptors.add(
        `${descriptor} ${inheritedFrom(target, caller, (path) => this.inheritedPath(path))}`,
      );
    }
  }

  private inputOf(call: Call, caller: Convention): InputKind {
    const run = call.callee.run as Run;
    // At the prompt, a function that reads all its input takes it from the pipeline. One that asks keeps the terminal.
    if (call.by === "prompt")
      return this.inputs.readersOf(run.input).certain > 0 && !this.inputs.readsPiecewise(run)
        ? "flow"
        : "stdin";
    return this.inputs.isReadBy(call)
      ? this.inputs.kindOf(call.descriptors.inputs.get(0), caller.input)
      : "stdin";
  }

  private inheritedPath({ known, form, source, constantIf }: Text): Inherited | undefined {
    if (this.has("changesFolder") && !known?.startsWith("/")) return undefined;
    if (form === "literal") return `"${known ?? ""}`;
    const variable = source && constantIf ? this.variables.of(source) : undefined;
    return variable?.storage === "const" || variable?.storage === "top" ? `$${variable.name}` : undefined;
  }

  private planFunction(run: Run, positions: ReadonlyMap<Run, number>): FunctionPlan {
    const { unit } = run;
    const calls = this.analysis.callsOf(run);
    const plan: FunctionPlan = {
      ...this.conventionOf(run),
      id: unit.id,
      run,
      variant: unit.variant,
      fails: unit.summary.fails,
      takesList: this.takesList(run),
      takesMore: this.usesOf(unit).marks.has("more"),
      leading: calls.reduce((least, call) => Math.min(least, leadingCount(call)), Infinity),
      changesEnvironment: this.writes.of(unit).size > 0,
      sharedLocals: this.writes.sharedLocalsOf(run),
      isRecursive: calls.some(({ point }) => (positions.get(point.run) ?? 0) >= (positions.get(run) ?? 0)),
    };
    this.plans.set(unit, plan);
    return plan;
  }
}

/** Analyses a script and plans its translation. */
export function planScript(sources: Sources, isTool: (name: string) => boolean, elsewhere?: Elsewhere): Plan {
  const wrapped = new Set<string>();
  const declarations = new Declarations();
  // Each round exports at least one more of a module's functions through another, so this ends.
  for (;;) {
    const plan = new Plan(
      analyse(sources, { isTool, wrapped, foreign: elsewhere?.calls }, declarations),
      elsewhere,
    );
    const before = wrapped.size;
    for (const call of plan.analysis.exports?.functions ?? []) {
      // Other callers need a status that the prompt would print.
      const { status, variant } = plan.functionOf(call.callee);
      if (variant && status !== "ignore" && status !== plan.wantAtPrompt(call))
        wrapped.add(variant.definition.node.name);
    }
    if (wrapped.size === before) return plan;
  }
}
