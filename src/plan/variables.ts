/** Decides where each bash variable lives in Nushell, and with what type. */
import type { Analysis } from "../analysis/analyse.js";
import type { Point } from "../analysis/point.js";
import type { Run } from "../analysis/unit.js";
import { noteType } from "../analysis/variables.js";
import { isAmbiguous } from "../model/environment.js";
import { isName, isPosition, PRESETS, Use, USUALLY_EXPORTED, VariableUse } from "../model/variables.js";
import { overCapturedGlobals } from "./captures.js";
import { passableGlobals } from "./passing.js";
import { scratchUses } from "./scratch.js";
import { settledGlobals } from "./settled.js";

/**
 * `own`: a variable of one `def` or of the top level. `const` and `top`: assigned once at the top level, where
 * every `def` sees it. `shared`: a field of `$env.vars`, which programs do not inherit. `env`: exported.
 */
export type Storage = "own" | "const" | "top" | "shared" | "env";

export interface VariablePlan {
  readonly name: string;
  /** It is a local or a function's scratch variable, which no other function sees. Any other local stands in for the global of its name. */
  readonly isPrivate: boolean;
  readonly storage: Storage;
  /** It is `own`, and the functions that read it are given its value as a parameter. */
  readonly isPassed: boolean;
  /** It is `own` to the top level, which gives it its last value above the functions that read it. */
  readonly isSettled: boolean;
  readonly shape: "scalar" | "list" | "map";
  /** Of the value, or of each element. */
  readonly type: "string" | "int" | "bool";
  /** Unset is null, and not just empty. */
  readonly nullable: boolean;
  readonly assignments: number;
  /** Bits of `Use`, from all that use it. */
  readonly uses: number;
}

type Draft = { -readonly [Field in keyof VariablePlan]: VariablePlan[Field] } & {
  readonly copies: VariableUse[];
  constantIf: readonly VariableUse[] | undefined;
};

function newDraft(name: string, isPrivate: boolean): Draft {
  const storage = isPrivate ? "own" : "env";
  return {
    name,
    isPrivate,
    storage,
    isPassed: false,
    isSettled: false,
    shape: "scalar",
    type: "string",
    nullable: false,
    assignments: 0,
    uses: 0,
    copies: [],
    constantIf: undefined,
  };
}

function typeOf({ uses, storage, shape }: Draft): VariablePlan["type"] {
  const isNumber =
    (uses & Use.givenNumber) !== 0 || ((uses & Use.givenNumeral) !== 0 && (uses & Use.readAsNumber) !== 0);
  if (storage === "env" || uses & Use.givenText) return "string";
  if (!(uses & Use.givenTruth)) return isNumber ? "int" : "string";
  return shape === "scalar" && !(uses & (Use.givenNumber | Use.givenNumeral | Use.readAsZero))
    ? "bool"
    : "string";
}

/** Loaded code finds such a variable in `$env.vars`, and may give it any text. */
function expose(draft: Draft): void {
  draft.uses |= Use.exposed | Use.shared | Use.irregular | Use.givenText | Use.nullable;
  if (!/[a-z]/.test(draft.name) || draft.assignments === 0) draft.uses |= Use.inherited;
}

export interface VariableFacts {
  /** Whether a function needs its arguments as one list. */
  takesList(run: Run): boolean;
  /** All of the top level stands in a `try`, so that no `def` can see its variables. */
  readonly isEnclosed: boolean;
  /** Bits of `Use` for what other scripts do with a global, or with the parameter `ID POSITION`. */
  readonly elsewhere: ReadonlyMap<string, number> | undefined;
}

export class Variables {
  private readonly globals = new Map<string, Draft>();
  private readonly unused = new Map<string, Draft>();
  private readonly byUse = new Map<VariableUse, Draft>();
  private readonly drafts = new Set<Draft>();
  private readonly overCaptured: ReadonlySet<string>;
  /** The name of every variable that the script mentions. */
  readonly names = new Set<string>();
  /** The exported variables that `$env` would confuse with others. Each program is given them by `env`. */
  readonly apart: ReadonlySet<string>;

  constructor(
    private readonly analysis: Analysis,
    private readonly facts: VariableFacts,
  ) {
    const { runs } = analysis;
    const scratch = facts.elsewhere ? new Set() : scratchUses(analysis);
    for (const run of runs)
      for (const use of run.globals.values())
        this.merge(use, scratch.has(use) ? newDraft(use.name, true) : this.draftOfGlobal(use.name));

    for (const run of runs) this.addLocals(run);
    for (const draft of this.globals.values()) if (analysis.declarations.isExposed(draft.name)) expose(draft);
    for (const [name, draft] of this.globals) draft.uses |= facts.elsewhere?.get(name) ?? 0;
    this.overCaptured = overCapturedGlobals(analysis);
    for (const draft of this.drafts) this.chooseForm(draft);
    this.apart = this.chooseApart();
    this.choosePassed();
    this.chooseTypes();
  }

  /** The variable that a name means at a point. */
  at(point: Point, name: string): VariablePlan {
    const { locals, globals } = point.run;
    const use = (isPosition(name) || point.own(name).local ? locals : globals).get(name);
    return (use && this.byUse.get(use)) ?? this.global(name);
  }

  of(use: VariableUse): VariablePlan {
    return this.byUse.get(use) ?? this.global(use.name);
  }

  global(name: string): VariablePlan {
    const known = this.globals.get(name) ?? this.unused.get(name);
    if (known) return known;
    const draft: Draft = { ...newDraft(name, false), storage: this.isFromEnvironment(name) ? "env" : "own" };
    this.unused.set(name, draft);
    return draft;
  }

  allGlobals(): Iterable<VariablePlan> {
    return this.globals.values();
  }

  private draftOfGlobal(name: string): Draft {
    const draft = this.globals.get(name) ?? newDraft(name, false);
    this.globals.set(name, draft);
    return draft;
  }

  private merge(use: VariableUse, draft: Draft): void {
    draft.uses |= use.uses;
    draft.assignments += use.assignments;
    draft.constantIf ??= use.constantIf;
    for (const source of use.copies ?? []) draft.copies.push(source);
    this.byUse.set(use, draft);
    this.drafts.add(draft);
    this.names.add(use.name);
  }

  private addLocals(run: Run): void {
    for (let position = 1; position <= run.positions; position++) run.use(String(position), true);
    for (const use of run.locals.values()) {
      const isSeen = use.uses & Use.shared || (this.globals.get(use.name)?.uses ?? 0) & Use.exported;
      const draft = isSeen && !isPosition(use.name) ? this.draftOfGlobal(use.name) : newDraft(use.name, true);
      this.merge(use, draft);
      if (isPosition(use.name)) this.merge(this.argumentsAt(run, use.name), draft);
    }
  }

  /** What a function's callers give it at one position. */
  private argumentsAt(run: Run, position: string): VariableUse {
    const { unit } = run;
    const given = new VariableUse(position, true);
    given.uses = this.facts.elsewhere?.get(`${unit.id} ${position}`) ?? 0;
    if (unit.isOpen || this.facts.takesList(run)) given.uses |= Use.givenText;
    for (const { by, args } of this.analysis.callsOf(run)) {
      const argument = args[Number(position) - 1];
      if (by !== "script") given.uses |= Use.givenText;
      else if (argument) noteType(given, argument);
    }
    return given;
  }

  private isFromEnvironment(name: string): boolean {
    if (!/^[A-Za-z_]/.test(name) || PRESETS.has(name)) return false;
    return USUALLY_EXPORTED.test(name) || !this.analysis.declarations.assignedGlobals.has(name);
  }

  private isOnce({ name, isPrivate, assignments, uses }: Draft): boolean {
    return (
      !isPrivate &&
      assignments === 1 &&
      !(uses & (Use.irregular | Use.exported)) &&
      !PRESETS.has(name) &&
      !USUALLY_EXPORTED.test(name)
    );
  }

  /** A variable is assigned after those that it is made of, so this ends. */
  private isConstant(draft: Draft | undefined): boolean {
    if (!draft || !this.isOnce(draft) || this.overCaptured.has(draft.name)) return false;
    return (
      draft.storage === "const" ||
      draft.constantIf?.every((use) => this.isConstant(this.byUse.get(use))) === true
    );
  }

  private storageOf(draft: Draft): Storage {
    const { name, uses, assignments } = draft;
    if (draft.isPrivate) return "own";
    const isUnassigned =
      assignments === 0 && !(uses & (Use.assignedElsewhere | Use.exposed)) && this.isFromEnvironment(name);
    if (uses & Use.exported || USUALLY_EXPORTED.test(name) || isUnassigned) return "env";
    if (this.isConstant(draft)) return "const";
    if (!(uses & Use.shared)) return "own";
    if (this.overCaptured.has(name)) return "shared";
    return this.isOnce(draft) && uses & Use.assignedEarly && !this.facts.isEnclosed ? "top" : "shared";
  }

  private chooseForm(draft: Draft): void {
    draft.storage = this.storageOf(draft);
    if (draft.uses & (Use.map | Use.list)) draft.shape = draft.uses & Use.map ? "map" : "list";
    draft.nullable = draft.shape === "scalar" && (draft.uses & Use.nullable) !== 0;
  }

  isExported(name: string): boolean {
    return (this.global(name).uses & Use.exported) !== 0 || this.analysis.declarations.exportedLate.has(name);
  }

  /** The prompt and a function that is called as `name=value f` look only in `$env`. */
  private chooseApart(): Set<string> {
    const { runs, sources } = this.analysis;
    const names = [...this.globals.keys()].filter(
      (name) => this.isExported(name) && isAmbiguous(name, (twin) => this.isExported(twin)),
    );
    const needsEnv =
      sources.options.module === true ||
      runs.some(({ calls }) => calls.some(({ hasEnvironment }) => hasEnvironment));
    const twins = names
      .map((name) => name.toUpperCase())
      .filter((twin) => this.isExported(twin) && !USUALLY_EXPORTED.test(twin));
    return new Set(needsEnv ? [] : [...names, ...twins].sort());
  }

  private choosePassed(): void {
    const candidates = [...this.globals.values()].filter(
      ({ name, storage, uses }) =>
        storage === "shared" &&
        // A trap is given its own status, and a function never leaves one in the variable.
        (name === "?" || (!(uses & (Use.escapes | Use.exposed)) && isName(name) && !PRESETS.has(name))),
    );
    const names = candidates.map(({ name }) => name);
    const visible = this.facts.isEnclosed
      ? []
      : names.filter((name) => name !== "?" && !this.overCaptured.has(name));
    const settled = new Set(settledGlobals(this.analysis, visible));
    const passed = passableGlobals(
      this.analysis,
      names.filter((name) => !settled.has(name)),
    );
    for (const name of [...settled, ...passed]) {
      const draft = this.draftOfGlobal(name);
      draft.storage = "own";
      draft.isSettled = settled.has(name);
      draft.isPassed = !draft.isSettled;
    }
  }

  /** A variable that is given another's value has its type, if that is all that it needs. */
  private chooseTypes(): void {
    const copies = [...this.drafts].flatMap((target) =>
      target.copies.map((use) => ({ target, source: this.byUse.get(use) ?? newDraft(use.name, false) })),
    );
    // Each of these only adds bits, so each ends.
    const spread = (pass: (target: Draft, source: Draft) => [Draft, number]): void => {
      for (let isGrowing = true; isGrowing;) {
        isGrowing = false;
        for (const { target, source } of copies) {
          const [draft, bits] = pass(target, source);
          isGrowing ||= (bits & ~draft.uses) !== 0;
          draft.uses |= bits;
        }
      }
    };
    const GIVEN = { string: 0, int: Use.givenNumber, bool: Use.givenTruth };
    spread((target, source) => [source, target.uses & Use.readAsNumber]);
    spread((target, source) => [target, GIVEN[typeOf(source)]]);
    spread((target, source) => [target, typeOf(source) === "string" ? Use.givenText : 0]);
    for (const draft of this.drafts) draft.type = typeOf(draft);
  }
}
