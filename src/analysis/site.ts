/** What the analysis finds out about each command, for the plan and the rules to read. */
import type { Declined } from "../declined.js";
import type { Assumption } from "../model/assumptions.js";
import type { Consumption } from "../model/effects.js";
import type { Fragment } from "../model/outline.js";
import type { Exits, Want } from "../model/status.js";
import type { Field, Text } from "../model/text.js";
import type { VariableUse } from "../model/variables.js";
import type { List, Word } from "../syntax/bash/ast.js";
import type { Knowledge } from "./knowledge.js";
import type { Point } from "./point.js";
import type { Unit } from "./unit.js";

/** What is wanted of a status, given what the function around it does with its own. */
export type Demand = (convention: Want) => Want;

/** Where an output descriptor leads. Targets are compared by identity. */
export type Target =
  | { readonly kind: "stdout" | "stderr" | "null" }
  /** A job writes to its shell's output through a file of its own. */
  | { readonly kind: "job"; readonly target: Target }
  | { readonly kind: "file"; readonly path: Text }
  /** `isDisturbed`: something writes to it that the analysis does not follow. */
  | {
      readonly kind: "capture" | "pipe";
      isDisturbed: boolean;
      /** Several commands write to it, so the final newlines of each one count. */
      readonly isShared?: boolean;
      /** Whether what arrives must be right to the byte, or else the target that it goes on to. */
      readonly stored: boolean | Target | undefined;
    }
  /** Wherever the present function's caller has it. */
  | { readonly kind: "inherited"; readonly descriptor: number; isDisturbed: boolean };

export interface Reader {
  readonly site: Site;
  /** For a call, the function tells how. */
  readonly how: Consumption | Unit;
  readonly input: Input;
  readonly loopDepth: number;
}

/** An input, with the commands that share it. */
export interface Input {
  /** `loopBody` is its `parent` as the body of a `while read` loop sees it. */
  readonly kind: "inherited" | "flow" | "null" | "loopBody";
  readonly parent?: Input | undefined;
  readonly loopDepth: number;
  readonly isTerminal?: boolean;
  /** Its text without the final newline, where that is one value. */
  readonly text?: Text | undefined;
  readonly readers: Reader[];
}

export interface Descriptors {
  readonly inputs: ReadonlyMap<number, Input>;
  readonly outputs: ReadonlyMap<number, Target>;
}

/** A shell process: that of the script or of a function's caller, or a subshell. */
export class ShellUse {
  exits: Exits = "never";
  /** How many commands set its exit trap. */
  traps = 0;
  /** Which exit trap is in force is known only at run time. */
  hasDynamicTrap = false;
  /** The style lets its failure end the script, if nothing handles that. */
  mayStop = false;
  /** It changes its folder, or something else that is no variable and lives in `$env`. */
  changesProcess = false;
  /** It sets the mask for new files, which Nushell keeps for the whole process. */
  changesMask = false;
  isJob = false;
  /** It assigns a variable or never ends, so it needs a scope of its own. */
  needsScope = false;
  readonly assigned = new Set<VariableUse>();
  readonly callees = new Set<Unit>();
  /** Where a capture or a stage of a pipeline writes. */
  target: Target | undefined;
  /** What a subshell prints, without the final newlines. */
  printed: Text | undefined;

  constructor(
    readonly parent?: ShellUse,
    /** What its surroundings want of a subshell's status. */
    readonly demand?: Demand,
    /** A `$(...)`, in which `set -e` starts out off. */
    readonly captures = false,
  ) {}
}

export interface Call {
  readonly callee: Unit;
  /** `standIn` is how a function that nothing calls gets translated, and `prompt` how a module's user calls it. */
  readonly by: "script" | "standIn" | "prompt";
  readonly site: Site;
  readonly point: Point;
  readonly args: readonly Field[];
  readonly demand: Demand;
  readonly shell: ShellUse;
  readonly descriptors: Descriptors;
  /** Variables are set for this call alone. */
  readonly hasEnvironment: boolean;
  /** Whether it is the last thing that its function does, or else whether it can run again. */
  readonly turn: "last" | "once" | "repeated";
}

export interface LoopUse {
  /** The idiom that it fits. Whether `read` really does depends on the other readers of its input. */
  form: "plain" | "count" | "getopts" | "read";
  canFail: boolean;
  /** Something jumps out of it. */
  breaks: boolean;
  /** A `break` or `continue` is meant for it. */
  jumps: boolean;
  /** Where a round starts. */
  readonly head: Point;
  /** For `while read`: the command, and the input as the body sees it. */
  reading?: { readonly site: Site; readonly body: Input } | undefined;
}

export interface Job {
  /** It is one program that may run for ever and reads no input. */
  readonly canDetach: boolean;
  readonly descriptors: Descriptors;
}

/** Code that runs in place of a command, such as the text of an `eval`. */
export interface Inclusion {
  readonly fragment: Fragment;
  readonly body: List;
  readonly scope: Scope;
}

/** What becomes of a text with values in it that are known only at run time. They are its holes, counted from 0. */
export type Evaluation =
  | {
      readonly kind: "choice";
      readonly hole: number;
      readonly arms: readonly { readonly text: string; readonly evaluation: Evaluation }[];
    }
  | {
      readonly kind: "code";
      readonly fragment: Fragment;
      readonly splices: readonly { readonly hole: number; readonly name: string }[];
      /** A spliced value could hold syntax. */
      readonly isDoubtful: boolean;
      /** Absent for code that does not run here, as an ERR trap's does not. */
      readonly inclusion?: Inclusion | undefined;
    };

/** A trap's code, and whether it reads `$?`. */
export interface Handler extends Inclusion {
  readonly readsStatus: boolean;
}

export interface Library {
  readonly path: string;
  /** It is named relative to the folder that the script is started in. */
  readonly isAssumed: boolean;
  /** The variable that can lead bash to another file, where this is the one that it leads to by default. */
  readonly root?: string | undefined;
  /** It has been loaded before. */
  readonly isRepeat: boolean;
  /** The top level has begun to use its arguments or an exit trap. */
  readonly isEnclosed: boolean;
  readonly inclusion: Inclusion;
  /** Set if it may `return` early, and so is called as a function. */
  readonly call: Call | undefined;
}

/** Code that is known only at run time, and runs in bash. */
export interface Loading {
  /** `isolated` is all there is to a subshell, so nothing comes back. `settings` holds nothing but assignments. */
  readonly kind: "isolated" | "settings" | "code";
  /** The text of the script's functions that it may call. */
  readonly functions: readonly string[];
  readonly usesArguments: boolean;
}

/** A command whose name comes from an expansion. */
export type Resolution =
  | { readonly kind: "known"; readonly words: readonly string[] }
  /** One site for each function or builtin that it can name. Any other name is a program's. */
  | {
      readonly kind: "choice";
      readonly arms: ReadonlyMap<string, Site>;
      /** Many functions are reached through one that several commands share. */
      readonly dispatcher: { readonly names: readonly string[]; readonly call: Call } | undefined;
    };

export interface AliasDefinition {
  readonly name: string;
  /** Which of the command's arguments defines it. */
  readonly argument: number;
  readonly splices: readonly { readonly hole: number; readonly name: string }[];
  /** The value that says that this definition is in force, if there are several. */
  readonly choice: string | undefined;
}

/** What lasts from one run of a function to the next, for one place in it. */
export class Memory {
  /** `stages`: PIPESTATUS is read too. */
  statusRead: "no" | "status" | "stages" = "no";
  /** For a loop: what variables hold when a round ends. */
  rounds: Map<string, Knowledge> | undefined;
  /** Set once it is named as the last command. */
  label: string | undefined;
  private children: Map<unknown, Memory> | undefined;

  child(key: unknown): Memory {
    let child = this.children?.get(key);
    if (!child) (this.children ??= new Map()).set(key, (child = new Memory()));
    return child;
  }
}

/** The sites of one piece of code, by their nodes. */
export class Scope {
  readonly sites = new Map<object, Site>();

  constructor(readonly memory: Memory) {}
}

export class Site {
  after: Point;
  /** Where its expansions stand, by their ranges, if something has changed since `before`. */
  points: Map<object, Point> | undefined;

  /** It is not part of a condition, where `set -e` and the ERR trap are off. */
  isChecked = false;
  errexit: "off" | "maybe" | "on" = "off";
  /** The ERR handlers that may be in force. `isCertain`: there is one, on every path. */
  errorTrap:
    | { readonly handlers: readonly (Handler & { readonly number: number })[]; readonly isCertain: boolean }
    | undefined;
  /** It stands directly in the list of the script or of a subshell, so that it can affect all that follows. */
  isOutermost = false;
  /** Why it must run in bash. */
  declined: Declined | undefined;
  /** The variables that it assigns. */
  assigned: VariableUse[] | undefined;

  /** What the analysis has taken for granted here, in the idiomatic style. */
  assumptions: Set<Assumption> | undefined;

  /** It is a pipeline of two or more commands. */
  hasStages = false;
  /** It is a program for which there is no rule. */
  isExternal = false;
  /** It is a `seq` of whole numbers. */
  isCounting = false;
  /** What it prints, where it is a program. */
  printed: Text | undefined;

  /** The definitions that it may call. */
  calls: readonly Call[] | undefined;
  resolutions: Map<Word, Resolution> | undefined;
  /** Which form a builtin with several takes. */
  form:
    | "exportWords"
    | "setArguments"
    | "readsFile"
    | "finalExit"
    | "exit"
    | "strayReturn"
    | "doubtfulAlias"
    | undefined;
  code: { readonly holes: number; readonly evaluation: Evaluation } | undefined;
  exitTrap: Handler | undefined;
  interruptTrap: (Handler & { readonly goesOn: boolean }) | "reset" | undefined;
  /** It may remove the current folder. */
  leavesFolder = false;
  library: Library | undefined;
  loading: Loading | undefined;
  aliases: readonly AliasDefinition[] | undefined;
  /** What runs in its place: an alias's text, the branch that is known to be taken, or the code of typed flags. */
  replacements: readonly Inclusion[] | undefined;
  /** For a setting of an interactive bash: what Nushell has in its place. */
  counterpart: string | undefined;

  /** For `a || b`, where `b` only passes the status on, or drops it. */
  shortcut: "exit" | "return" | "ignore" | undefined;
  shell: ShellUse | undefined;
  job: Job | undefined;
  loop: LoopUse | undefined;
  /** The inputs that its own redirections, or the pipe before it, open. */
  opened: Map<object, Input> | undefined;
  /** The input that it reads, or could. */
  input: Input | undefined;
  /** The descriptors after its redirections. */
  redirected: Descriptors | undefined;
  /** It is an `exec` that leaves those for the rest of its list. */
  redirectsRest = false;

  constructor(
    readonly memory: Memory,
    public before: Point,
  ) {
    this.after = before;
  }
}

export function assumeAt(site: Site, assumption: Assumption): void {
  (site.assumptions ??= new Set()).add(assumption);
}
