/** The variables that bash itself knows, and the record of what a script does with one of its own. */
import { GIVEN_PATH, May } from "./traits.js";

export const DEFAULT_IFS = " \t\n";

/** The variables that bash sets at the start. */
export const PRESETS: ReadonlyMap<string, string> = new Map([
  ["IFS", DEFAULT_IFS],
  ["OPTIND", "1"],
  ["OPTERR", "1"],
  ["PS3", "#? "],
]);

/** In every environment, so that assigning one reaches programs without `export`. */
export const ALWAYS_SET: ReadonlySet<string> = new Set(["PATH", "HOME", "PWD"]);

export const ALWAYS_SET_TRAITS = GIVEN_PATH | May.holdNewline;

export const USUALLY_EXPORTED =
  /^(PATH|HOME|PWD|OLDPWD|USER|LOGNAME|SHELL|TERM|LANG|LANGUAGE|LC_[A-Z]+|TZ|DISPLAY)$/;

/** Programs read these, and see an assignment without `export` wherever the script's caller has exported them. */
export const OFTEN_EXPORTED =
  /^(EDITOR|VISUAL|PAGER|TMPDIR|(MAN|PYTHON|CLASS|GO|NODE_|PKG_CONFIG_|(DY)?LD_LIBRARY_)PATH|JAVA_HOME|SSH_AUTH_SOCK|XDG_[A-Z]+_(HOME|DIR)|(HTTPS?|NO)_PROXY|(https?|no)_proxy)$/;

/** Bash computes these numbers whenever they are read. */
export const COMPUTED_NUMBERS = /^(#|\$|S?RANDOM|LINENO|SECONDS|EPOCHSECONDS|E?UID|PPID|BASH_VERSINFO)$/;

/** Bash gives these one plain word. */
export const COMPUTED_WORDS = /^(EPOCHREALTIME|OSTYPE|HOSTTYPE|HOSTNAME)$/;

export const BASH_VERSION = "5.2.0(1)-release";

/** How many letters of the present argument `getopts` has read, as in `-abc`. */
export const LETTERS_READ = ":letters_read";

/** Holds which of a function's several definitions is in force. */
export function versionVariable(name: string): string {
  return `:${name}_version`;
}

export function isPosition(name: string): boolean {
  return /^0*[1-9]\d*$/.test(name);
}

export function isName(text: string): boolean {
  return /^[A-Za-z_]\w*$/.test(text);
}

const BASH_OWN =
  /^(FUNCNAME|PIPESTATUS|BASH(PID|OPTS|_(ALIASES|ARG[CV]0?|CMDS|COMMAND|LINENO|REMATCH|SOURCE|SUBSHELL|VERSINFO|VERSION))?)$/;

/** Whether the name is free for the script, and bash gives it no value of its own. */
export function isPlainVariable(name: string): boolean {
  return /^(?!spliced_)[A-Za-z_]/.test(name) && !BASH_OWN.test(name) && !PRESETS.has(name);
}

/**
 * How a reader treats an unset variable: as empty text, as 0, by testing for it, or with a default of its own.
 * `escapes` is text whose backslashes are then interpreted.
 */
export type Reading = "text" | "number" | "presence" | "default" | "escapes";

/** By convention, only a name in capitals is expected from the caller, or one that is `tested` or given a default. */
export function isExpectedFromCaller(
  name: string,
  reading: Reading,
  { assigned, local }: { readonly assigned: "no" | "maybe" | "yes"; readonly local: boolean },
  tested: { has(name: string): boolean },
): boolean {
  if (assigned === "yes" || local || !/^[A-Za-z_]/.test(name)) return false;
  return !/[a-z]/.test(name) || (reading === "default" && assigned === "no") || tested.has(name);
}

/** What one function, or the top level, does with a variable, as bits. */
export const Use = {
  givenText: 1 << 0,
  givenNumeral: 1 << 1,
  givenNumber: 1 << 2,
  /** `true` or `false`. */
  givenTruth: 1 << 3,
  givenCalculation: 1 << 4,
  readAsNumber: 1 << 5,
  /** It is read as a number where it may be unset. */
  readAsZero: 1 << 6,
  /** Being unset must be told from being empty. */
  nullable: 1 << 7,
  /** It is read where it may still have the value that the script's caller gave it. */
  inherited: 1 << 8,
  /** It is not just assigned once, before every read. */
  irregular: 1 << 9,
  /** Its one assignment comes where every function could see it. */
  assignedEarly: 1 << 10,
  /** Its value passes between functions, or between a function and the top level. */
  shared: 1 << 11,
  exported: 1 << 12,
  list: 1 << 13,
  map: 1 << 14,
  sparse: 1 << 15,
  readonly: 1 << 16,

  /** Another script of the project assigns it. */
  assignedElsewhere: 1 << 19,
  /** It is declared with `local`. */
  declared: 1 << 17,
  /** A value that a function gives it is read after the call, or a trap reads one that is given later. */
  escapes: 1 << 20,
  /** A trap reads it, and may find a value that is given later. */
  readByTrap: 1 << 21,
  /** Code that is loaded at run time can reach it by name. */
  exposed: 1 << 24,
} as const;

/** What one function, or the top level, does with one of its locals or with one global. */
export class VariableUse {
  /** Bits of `Use`. */
  uses = 0;
  assignments = 0;
  /** Where its last assignment ends, if all of them stand where a `def` below could see them. */
  assignedUntil = 0;
  /** The last command that read, as plain text, the value that the script's caller gave it. */
  inheritedAt: object | undefined;
  /** The variables whose values it is given as they are. */
  copies: VariableUse[] | undefined;
  /** Set if its assignment is made of literals and of these variables. */
  constantIf: readonly VariableUse[] | undefined;

  constructor(
    readonly name: string,
    readonly isLocal: boolean,
  ) {}
}

/** Whether arithmetic reads the text as a number, and not as a calculation of its own. */
export function isNumberText(text: string): boolean {
  return /^\s*[-+]?(0[xX][\da-fA-F]+|\d+)?\s*$/.test(text);
}

/** The variables that `~`, `~+` and `~-` stand for. */
export const TILDES: ReadonlyMap<string, string> = new Map([
  ["", "HOME"],
  ["+", "PWD"],
  ["-", "OLDPWD"],
]);

/** How many times a calculation may lead to another in a variable, before it is taken to refer to itself. */
export const DEEPEST_CALCULATION = 16;
