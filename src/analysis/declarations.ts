/**
 * What holds for the whole script, and changes how an earlier line reads: that a name is an array, say, or that a
 * function needs a copy for each of its arguments. These sets only grow. If one gains a member that it has denied,
 * the analysis starts again, so nothing that was concluded from the denial remains.
 */
import type { Feature } from "../model/effects.js";
import type { Definition } from "../model/outline.js";
import { isPlainVariable } from "../model/variables.js";
import type { Command } from "../syntax/bash/ast.js";

export class GrowingSet<Member> {
  private readonly members = new Set<Member>();
  private readonly denied = new Set<Member>();
  private isListed = false;
  isOutdated = false;

  has(member: Member): boolean {
    if (this.members.has(member)) return true;
    this.denied.add(member);
    return false;
  }

  all(): ReadonlySet<Member> {
    this.isListed = true;
    return this.members;
  }

  /** For a reader that asks again before the analysis ends. */
  soFar(): ReadonlySet<Member> {
    return this.members;
  }

  add(member: Member): void {
    if (this.members.has(member)) return;
    this.members.add(member);
    this.isOutdated ||= this.isListed || this.denied.has(member);
  }

  forgetAnswers(): void {
    this.denied.clear();
    this.isListed = this.isOutdated = false;
  }
}

/** For a fact that only widens what its readers conclude. They run again when it arrives, and the rest stands. */
export class WatchedSet<Member> {
  private readonly members = new Set<Member>();
  private readonly denied = new Map<Member, Set<() => void>>();

  constructor(private readonly owner: Pick<Declarations, "reader">) {}

  has(member: Member): boolean {
    if (this.members.has(member)) return true;
    const { reader } = this.owner;
    if (reader) this.denied.set(member, (this.denied.get(member) ?? new Set()).add(reader));
    return false;
  }

  add(member: Member): void {
    if (this.members.has(member)) return;
    this.members.add(member);
    for (const rerun of this.denied.get(member) ?? []) rerun();
  }

  forgetAnswers(): void {
    this.denied.clear();
  }
}

/** Things that only the analysis itself needs to know that the script does. */
type Habit =
  | "readsStatus"
  | "readsPipeStatus"
  | "loadsCode"
  | "exportsByName"
  | "setsErrexit"
  | "setsErrorTrap"
  | "trapsInterrupt"
  | "endsUnderErrexit";

/** As a member of `exposed`: every global that the script assigns. */
export const EVERY_GLOBAL = "*";

export class Declarations {
  /** Has the code that is being followed run again. */
  reader: (() => void) | undefined;

  private readonly sets: GrowingSet<unknown>[] = [];

  readonly features = this.growing<Feature | Habit>();

  /** Variables, locals included. */
  readonly assigned = this.growing<string>();
  readonly locals = this.growing<string>();
  readonly assignedGlobals = this.growing<string>();
  /** Globals that are assigned in several places, or unset. */
  readonly reassigned = this.growing<string>();
  readonly unset = this.growing<string>();
  /** Those that are in `$env` throughout, whatever `export` commands there are. */
  readonly exported = this.growing<string>();
  readonly namedInExport = this.growing<string>();
  /** Those, and any that the text only seems to export. */
  readonly mayBeExported = this.growing<string>();
  /** Those that programs must not see from their first assignment on. */
  readonly exportedLate = this.growing<string>();
  /** Those whose inherited value is added to, as in `CFLAGS="$CFLAGS -g"`, so that the caller may have exported them. */
  readonly extended = this.growing<string>();
  /** Those in lower case that the top level tests before anything can have assigned them. */
  readonly testedFirst = this.growing<string>();
  /** Those that code which is loaded at run time can see and set. */
  readonly exposed = new WatchedSet<string>(this);
  /** Those that are ever read-only, a reference, a known path, or given `-i`, `-l` or `-u`. */
  readonly qualified = this.growing<string>();
  readonly arrayNames = this.growing<string>();
  /** `SHAPE NAME` for a global array, and `SHAPE NAME in FUNCTION` or `in any` for a local one. */
  readonly arrays = this.growing<string>();
  readonly colours = this.growing<string>();
  /** The colours that are also read without their backslashes being interpreted. */
  readonly readVerbatim = this.growing<string>();
  readonly readAfterLoop = this.growing<string>();

  /** The functions that sourced files and `eval` define, and those that `unset` removes. */
  readonly functions = this.growing<string>();
  readonly removedFunctions = this.growing<string>();
  /** The functions with several definitions, of which a call cannot tell the one in force. */
  readonly versioned = new WatchedSet<string>(this);
  /** The functions whose names are put together at run time. */
  readonly builtNames = new WatchedSet<string>(this);
  /** `set -e` in a caller changes what these do. */
  readonly sensitive = this.growing<Definition>();
  readonly setErrexit = this.growing<Definition>();
  /** The functions that take code or the names of variables, and `KIND POSITION FUNCTION` for each such argument. */
  readonly specialised = this.growing<Definition>();
  readonly fixedArguments = this.growing<string>();

  /** The loops that turned out not to fit the idiom that they look like. */
  readonly plainLoops = this.growing<Command>();
  /** The functions that `complete -F` names. */
  readonly completers = this.growing<string>();
  /** The aliases with several definitions. */
  readonly chosenAliases = this.growing<string>();

  private growing<Member>(): GrowingSet<Member> {
    const set = new GrowingSet<Member>();
    this.sets.push(set);
    return set;
  }

  isExported(name: string): boolean {
    return this.exported.has(name) || (this.namedInExport.has(name) && !this.exportedLate.has(name));
  }

  /** A function that loads code may be called after any global is assigned. */
  isExposed(name: string): boolean {
    return (
      this.exposed.has(name) ||
      (this.exposed.has(EVERY_GLOBAL) && isPlainVariable(name) && this.assignedGlobals.has(name))
    );
  }

  /** Whether anything but the script's own commands may read or change the variable. */
  isOpen(name: string): boolean {
    return this.isExported(name) || this.isExposed(name);
  }

  /** Whether `$env` or `$env.vars` is certain to hold the global as plain text under its own name. */
  isInEnvironment(name: string): boolean {
    return this.isOpen(name) && name !== "PATH" && !this.arrayNames.has(name) && !this.qualified.has(name);
  }

  isOutdated(): boolean {
    return this.sets.some((set) => set.isOutdated);
  }

  forgetAnswers(): void {
    for (const set of [...this.sets, this.exposed, this.builtNames, this.versioned]) set.forgetAnswers();
  }
}
