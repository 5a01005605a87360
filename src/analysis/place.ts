/** Everything that the analysis knows about the place where a command stands. */
import type { Definition, Fragment } from "../model/outline.js";
import type { Sources } from "../model/sources.js";
import { eitherExit, type Exits, type Want } from "../model/status.js";
import type { Field, Text } from "../model/text.js";
import type { Range } from "../range.js";
import type { Command, Literal } from "../syntax/bash/ast.js";
import type { Declarations } from "./declarations.js";
import { holding, settingKey } from "./knowledge.js";
import type { Viewpoint } from "./paths.js";
import { Point } from "./point.js";
import {
  type Demand,
  type Descriptors,
  type LoopUse,
  type Memory,
  type Scope,
  type ShellUse,
  Site,
  type Target,
} from "./site.js";
import type { JoinPoint } from "./state.js";
import type { Run, Unit, Variant } from "./unit.js";

export interface AliasText {
  readonly text: string;
  readonly range: Range;
}

/** What all parts of one analysis share. */
export interface Script {
  readonly sources: Sources;
  readonly declarations: Declarations;
  /** Whether a rule may replace the program of this name. */
  readonly isTool: (name: string) => boolean;
  unitFor(variant: Variant): Unit;
  /** Has the unit analysed again, because something that it read has grown. */
  schedule(unit: Unit): void;
  /** Analyses a unit that is called for the first time, so that its caller need not wait for it. */
  descend(unit: Unit): void;
  /** The commands whose status `$?` may be, by their labels. */
  readonly lastCommands: Map<string, { readonly memory: Memory; readonly unit: Unit }>;
  /** The first place that assigns each global. */
  readonly firstAssignments: Map<string, Memory>;

  readonly literals: Map<Literal, Field>;
  readonly aliases: Map<string, AliasText[]>;
  /** In a module: the functions that its user can call, and the names of those that are called through another. */
  readonly exported: Set<Unit>;
  readonly wrapped: ReadonlySet<string>;
  /** How many copies each function has been given for its arguments. */
  readonly copies: Map<Definition, Set<string>>;
}

export interface LoopPlace {
  readonly use: LoopUse;
  readonly next: JoinPoint;
  readonly end: JoinPoint;
}

export interface Place {
  readonly script: Script;
  readonly run: Run;
  readonly scope: Scope;
  readonly site: Site;
  readonly fragment: Fragment;
  /** Where in the script this is. Code from `eval` keeps the place of that command. */
  readonly range: Range;
  /** How many `eval`s and sourced files deep this is. */
  readonly depth: number;
  readonly demand: Demand;
  /** Its status is that of the function. */
  readonly isLast: boolean;
  /** False inside a condition, where `set -e` and the ERR trap are off. */
  readonly checked: boolean;
  /** Runs exactly once, at the top level, whatever the script is given. */
  readonly certain: boolean;
  readonly deferred: Point["deferred"];
  readonly outermost: boolean;
  readonly descriptors: Descriptors;
  /** The descriptors before the present command's redirections, which its own words are expanded with. */
  readonly wordDescriptors: Descriptors | undefined;
  /** The target whose text is being followed: the nearest capture or pipe, or the function's own output. */
  readonly followed: Target | undefined;
  readonly shell: ShellUse;
  /** Those that `break` can reach. */
  readonly loops: readonly LoopPlace[];
  /** How many loops of this unit are around the command, also outside its subshell. */
  readonly loopDepth: number;
  /** Where `return` goes. */
  readonly returns: JoinPoint | undefined;
  /** The command that is all there is to the present subshell. */
  readonly alone: Command | undefined;
  /** The `$(...)` whose status becomes that of the present assignment. */
  readonly substitution: { readonly part: object; fails: number } | undefined;
  /** Follows a command. Words hold commands and commands hold words, so one side must be handed in. */
  readonly interpreter: Interpreter;
}

export interface Interpreter {
  /** A command with its redirections, `set -e`, the ERR trap and `$?`. Gives bits of `Fails`. */
  run(node: Command, place: Place): number;
  /** Reads a text as bash's arithmetic does, which may run the commands in it. */
  evaluate(value: Text, place: Place): void;
  /** A command with its redirections, at a site that has been entered. */
  produce(node: Command, place: Place): number;
}

export const WANTS: Readonly<Record<Want, Demand>> = {
  ignore: () => "ignore",
  exit: () => "exit",
  test: () => "test",
  code: () => "code",
};

/** A failure that `set -e` turns into an exit has its bits of `Fails` moved up by this, so that loops pass it over. */
export const FATAL = 3;

export function withoutFatal(fails: number): number {
  return fails & ((1 << FATAL) - 1);
}

export function withFatal(fails: number): number {
  return withoutFatal(fails | (fails >> FATAL));
}

/** `{ ...place }` for the paths that every command takes. V8 copies named fields many times faster. */
export function copyOf(from: Place): { -readonly [Field in keyof Place]: Place[Field] } {
  return {
    script: from.script,
    run: from.run,
    scope: from.scope,
    site: from.site,
    fragment: from.fragment,
    range: from.range,
    depth: from.depth,
    demand: from.demand,
    isLast: from.isLast,
    checked: from.checked,
    certain: from.certain,
    deferred: from.deferred,
    outermost: from.outermost,
    descriptors: from.descriptors,
    wordDescriptors: from.wordDescriptors,
    followed: from.followed,
    shell: from.shell,
    loops: from.loops,
    loopDepth: from.loopDepth,
    returns: from.returns,
    alone: from.alone,
    substitution: from.substitution,
    interpreter: from.interpreter,
  };
}

export function here({ run, deferred }: Pick<Place, "run" | "deferred">): Point {
  const { latest, state } = run;
  const isSame =
    latest.time === state.time && latest.isUnreachable === state.unreachable && latest.deferred === deferred;
  return isSame ? latest : (run.latest = new Point(run, deferred));
}

/** A new site for the node, or for another key such as the name of one arm. */
export function newSite(place: Place, key: unknown, memory: Memory = place.scope.memory): Site {
  return new Site(memory.child(key), here(place));
}

export function enter(node: Command, place: Place): Place {
  const site = newSite(place, node);
  site.isChecked = place.checked;
  site.isOutermost = place.outermost;
  place.scope.sites.set(node, site);
  const inner = copyOf(place);
  inner.site = site;
  inner.range = place.script.sources.placeOf(place.fragment, node.range) ?? place.range;
  inner.substitution = inner.wordDescriptors = undefined;
  return inner;
}

/** Records where an expansion stands, if that differs from where its command starts. */
export function notePoint(place: Place, key: object): void {
  const { site, run } = place;
  if (run.state.time === site.before.time || site.points?.has(key)) return;
  (site.points ??= new Map()).set(key, here(place));
}

/** The place of a part that only some runs reach, and whose status is not its parent's. */
export function nested(place: Place, demand: Demand = WANTS.ignore): ReturnType<typeof copyOf> {
  const inner = copyOf(place);
  inner.demand = demand;
  inner.isLast = inner.certain = inner.outermost = false;
  return inner;
}

/** The place of a branch: its status is that of the whole command. */
export function asBranch(place: Place): Place {
  if (!place.certain && !place.outermost) return place;
  const inner = copyOf(place);
  inner.certain = inner.outermost = false;
  return inner;
}

export function setSetting({ run }: Place, name: string, value: string, local = false): void {
  run.state.set(settingKey(name), holding([value], 0, 0, local));
}

export function setOption(place: Place, name: string, on: boolean): void {
  setSetting(place, name, on ? "on" : "off");
}

export function noteExit({ shell }: Place, kind: Exits): void {
  shell.exits = eitherExit(shell.exits, kind);
}

/** Whether a caller's `set -e` would apply to a command here. */
export function errexitReaches({ checked, shell }: Place): boolean {
  for (let each: ShellUse | undefined = shell; each; each = each.parent) if (each.captures) return false;
  return checked;
}

export function viewpointOf(place: Place): Viewpoint {
  return { sources: place.script.sources, point: here(place), fragment: place.fragment, range: place.range };
}
