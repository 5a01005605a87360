/** The top level, or one way of calling a function: what its callers tell it, and what it tells them. */
import type { Definition } from "../model/outline.js";
import type { Exits } from "../model/status.js";
import { anyOf, type Field, From, FROM_ANYWHERE } from "../model/text.js";
import { FROM_CALLER, May, traitsOfText } from "../model/traits.js";
import { isPosition, PRESETS, VariableUse } from "../model/variables.js";
import type { Declarations } from "./declarations.js";
import { either, holding, type Knowledge, knowledgeOfText, UNSET, UNTOUCHED, widened } from "./knowledge.js";
import { Point } from "./point.js";
import { type Call, type Input, type Job, type LoopUse, Memory, Scope, ShellUse, Site } from "./site.js";
import { State } from "./state.js";

/** One way of calling a function. Most functions have one; each becomes a `def`. */
export interface Variant {
  readonly definition: Definition;
  readonly errexit: boolean;
  /** It is called as a condition, where even its own `set -e` has no effect. */
  readonly unchecked: boolean;
  /** The arguments that this variant is made for, where the function takes code or variable names. */
  readonly fixed: readonly (string | undefined)[];
}

export function familyOf({ node, version }: Definition): string {
  return `${node.name}#${version}`;
}

export function idOf({ definition, errexit, unchecked, fixed }: Variant): string {
  const options = `${errexit ? "-e" : ""}${unchecked ? "+e" : ""}`;
  return `${familyOf(definition)}${options}${fixed.length > 0 ? JSON.stringify(fixed) : ""}`;
}

/** What a function does to its caller. Every field only grows. */
export interface Summary {
  /** What variables and settings hold when it returns. Undefined until it is seen to return. */
  effects: Map<string, Knowledge> | undefined;
  /** Bits of `Fails`. */
  fails: number;
  exits: Exits;
  setsExitTrap: boolean;
  writesOutput: boolean;
  writesErrors: boolean;
}

/** One pass over a unit. Only the last one counts. */
export class Run {
  readonly state = new State();
  readonly scope: Scope;
  readonly shell = new ShellUse();
  readonly input: Input = { kind: "inherited", loopDepth: 0, readers: [] };
  readonly calls: Call[] = [];
  readonly jobs: Job[] = [];
  readonly readLoops: LoopUse[] = [];
  readonly globals = new Map<string, VariableUse>();
  readonly locals = new Map<string, VariableUse>();
  /** The globals that it reads where it may not have assigned them yet. */
  readonly reads = new Set<string>();
  /** The highest position that it reads. */
  positions = 0;
  /** It needs its arguments as one list. */
  takesList = false;
  /** It reads the arguments that it was given, and not only ones that it has set. */
  usesArguments = false;
  trapReadsArguments = false;

  /** The top level has begun to use its arguments or an exit trap, so a `def` cannot see a `let` made now. */
  isEnclosed = false;
  /** Bits of `Fails`, from its `return` commands. */
  returnFails = 0;
  hasReturn = false;
  /** How many of its commands write to its standard output and error, and how many may leave an error message. */
  outputWrites = 0;
  errorWrites = 0;
  complaints = 0;
  /** It captures or pipes the output of a group that writes errors to the function's own standard error. */
  capturesErrors = false;
  /** The programs that run after code has been imported, and could be functions of that code. */
  readonly unfamiliarPrograms = new Set<string>();
  readonly lookedUp = new Set<string>();
  readonly openedDescriptors = new Set<number>();
  /** The sourced files, each with whether it has a part that runs only when it is not sourced. */
  readonly libraries = new Map<string, boolean>();
  /** Stands for its start, and is filled in there. */
  readonly start: Site;
  /** The last point that was asked for, which serves until something changes. */
  latest: Point;
  /** The site of its body. */
  body: Site | undefined;

  constructor(
    readonly unit: Unit,
    readonly declarations: Declarations,
  ) {
    this.scope = new Scope(unit.memory);
    this.latest = new Point(this, false);
    this.start = new Site(unit.memory, this.latest);
  }

  use(name: string, isLocal: boolean): VariableUse {
    const table = isLocal ? this.locals : this.globals;
    let use = table.get(name);
    if (!use) table.set(name, (use = new VariableUse(name, isLocal)));
    return use;
  }
}

/** After this many runs, a list of values that still grows is given up. */
const RUNS_BEFORE_WIDENING = 2;

/** The count of arguments is kept as that many low bits that are clear, so that where paths join the smaller holds. */
export function atLeast(count: number): Knowledge {
  return holding([], -1 << Math.min(Math.max(count, 0), 30), 0, true);
}

/** A value as another function sees it, to which the arguments of this one mean nothing. */
export function handedOver(knowledge: Knowledge, foreign = false): Knowledge {
  const { origin, local } = knowledge;
  if (!local && knowledge.foreign === foreign && (origin & From.arguments) === 0) return knowledge;
  const outside = origin & From.arguments ? (origin & ~From.arguments) | From.runTime : origin;
  const { assigned, unset, traits, values } = knowledge;
  return { assigned, unset, foreign, local: false, traits, origin: outside, values };
}

function argumentAt(args: readonly Field[], position: number): Knowledge {
  const spread = args.findIndex(({ count }) => count !== "one") >>> 0;
  if (position > spread) {
    const isPresent = args.filter(({ count }) => count !== "any").length >= position;
    return { ...handedOver(knowledgeOfText(anyOf(args.slice(spread)))), unset: !isPresent };
  }
  const field = args[position - 1];
  if (!field) return UNSET;
  const origin =
    (field.origin & ~From.arguments & ~From.runTime) | (position <= 16 ? 1 << (position - 1) : From.runTime);
  return { ...knowledgeOfText(field), origin };
}

export class Unit {
  readonly memory = new Memory();
  /** The latest call from each place. */
  readonly callers = new Map<Memory, Call>();
  /** What holds at its start, for each name that has been asked about. */
  readonly entry = new Map<string, Knowledge>();
  /** The names of those that its own commands have read. */
  private readonly consulted = new Set<string>();
  /** The run that called it last, and what that had made of each name. Most calls give what the one before did. */
  private lastCaller: Run | undefined;
  private lastSituation: unknown;
  private readonly lastGiven = new Map<string, Knowledge>();
  readonly summary: Summary = {
    effects: undefined,
    fails: 0,
    exits: "never",
    setsExitTrap: false,
    writesOutput: false,
    writesErrors: false,
  };
  run: Run | undefined;
  runs = 0;

  constructor(
    readonly id: string,
    readonly variant: Variant | undefined,
    /** What callers outside the script give it, as far as that is known. */
    private readonly elsewhere?: ReadonlyMap<string, Knowledge>,
    /** It may be given any arguments. */
    readonly isOpen = false,
  ) {}

  /** Joins two pieces of knowledge that pass into this unit, out of it or around one of its loops. */
  join(one: Knowledge, other: Knowledge): Knowledge {
    return this.runs > RUNS_BEFORE_WIDENING ? widened(one, other) : either(one, other);
  }

  /** With `isPassedOn`, only a function that it calls wants to know. */
  atEntry(name: string, isPassedOn = false): Knowledge {
    if (!isPassedOn) this.consulted.add(name);
    return this.entry.get(name) ?? this.learnEntry(name);
  }

  /** Takes in what a call gives it, and tells of each unit that has read something which has now grown. */
  receive(call: Call, onOutdated: (unit: Unit) => void): void {
    this.callers.set(call.site.memory, call);
    const { point } = call;
    const situation = point.deferred || point.own("-imported");
    const isRepeat = this.lastCaller === point.run && this.lastSituation === situation && !point.deferred;
    this.lastCaller = point.run;
    this.lastSituation = situation;
    this.entry.forEach((_, name) => {
      const own = point.own(name);
      if (isRepeat && this.lastGiven.get(name) === own && !isArgument(name)) return;
      this.lastGiven.set(name, own);
      if (!this.takeIn(call, name)) return;
      // A unit that only passes the name on need not run again for that.
      const grown: Unit[] = [this];
      for (let unit = grown.pop(); unit; unit = grown.pop()) {
        if (unit.consulted.has(name)) onOutdated(unit);
        else
          for (const each of unit.run?.calls ?? [])
            if (each.callee.takeIn(each, name)) grown.push(each.callee);
      }
    });
  }

  private takeIn(call: Call, name: string): boolean {
    const before = this.entry.get(name);
    const given = before && this.givenBy(call, name);
    const after = given && this.join(before, given);
    if (!after || after === before) return false;
    this.entry.set(name, after);
    return true;
  }

  /** With `isSettling`, a caller that does not know its own entry yet gives nothing. */
  private givenBy({ args, point, by }: Call, name: string, isSettling = false): Knowledge | undefined {
    if (!isArgument(name)) {
      const { unit } = point.run;
      const isWaiting = isSettling && !unit.entry.has(name) && point.own(name).assigned !== "yes";
      return isWaiting ? undefined : handedOver(point.knowledgeOf(name, true));
    }
    const fixed = this.variant?.fixed[Number(name) - 1];
    if (fixed !== undefined) return holding([fixed], traitsOfText(fixed), FROM_ANYWHERE);
    const isOpen = this.isOpen || by !== "script";
    if (name === "-count") return atLeast(isOpen ? 0 : args.filter(({ count }) => count !== "any").length);
    if (isOpen) return { ...holding(null, FROM_CALLER, FROM_ANYWHERE), unset: name !== "@" };
    return name === "@" ? handedOver(knowledgeOfText(anyOf(args))) : argumentAt(args, Number(name));
  }

  private atStart(name: string): Knowledge {
    if (name === "-count") return atLeast(0);
    if (isArgument(name)) {
      const traits = FROM_CALLER | (May.beScriptArgument & ~(Number(name) > 1 ? May.beFirstArgument : 0));
      return { ...holding(null, traits, FROM_ANYWHERE | From.scriptArgument), unset: name !== "@" };
    }
    const preset = PRESETS.get(name);
    return preset === undefined ? UNTOUCHED : holding([preset], traitsOfText(preset));
  }

  /** Asks the callers, and theirs in turn, for a name that has not been asked about yet. */
  private learnEntry(name: string): Knowledge {
    const asking = new Set<Unit>([this]);
    for (const unit of isArgument(name) ? [] : asking)
      for (const { point } of unit.callers.values())
        if (!point.run.unit.entry.has(name) && point.own(name).assigned !== "yes") asking.add(point.run.unit);
    const order = [...asking].reverse();
    // Knowledge only grows, so this ends even where functions call each other.
    for (let isGrowing = true; isGrowing;) {
      isGrowing = false;
      for (const unit of order) isGrowing = unit.gatherEntry(name) || isGrowing;
      isGrowing &&= order.length > 1;
    }
    return this.entry.get(name) ?? UNTOUCHED;
  }

  private gatherEntry(name: string): boolean {
    const before = this.entry.get(name);
    let known = before ?? (this.variant ? this.elsewhere?.get(name) : this.atStart(name));
    for (const call of this.callers.values()) {
      const given = this.givenBy(call, name, true);
      if (given) known = known ? either(known, given) : given;
    }
    // Only another script calls it, and has not said.
    known ??= this.callers.size === 0 ? this.atStart(name) : undefined;
    if (known) this.entry.set(name, known);
    return known !== before;
  }
}

function isArgument(name: string): boolean {
  return name === "@" || name === "-count" || (name.charCodeAt(0) <= 57 && isPosition(name));
}
