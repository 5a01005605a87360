/** The variables that bash itself maintains. */
import { FROM_CALLER, GIVEN_PATH, May } from "../../model/traits.js";
import { BASH_VERSION } from "../../model/variables.js";
import type { Block, Expr } from "../../nu/ast.js";
import { int, list, str } from "../../nu/build.js";
import { nu, nuBlock } from "../../nu/template.js";
import type { Several } from "../argument.js";
import { numberOf } from "../arithmetic/numbers.js";
import { readStatus } from "../commands/status.js";
import { type Context, warn } from "../context.js";
import { isIdiomatic } from "../style.js";
import { intValue, literal, textValue, type Value } from "../value.js";
import { pathConstant } from "./own-path.js";
import { readArguments } from "./positional.js";
import type { Optional } from "./read.js";

const PLAIN_WORD = May.holdNonDigit;
const VERSION = ["5", "2", "0", "1", "release", "unknown"];
const FLAGS = { e: "errexit", f: "noglob", u: "nounset", x: "xtrace", C: "noclobber" };

function scriptPath(context: Context): Value {
  return textValue(
    context.program.options.module ? pathConstant(context) : nu`$env.PROCESS_PATH`,
    GIVEN_PATH,
  );
}

export function isScriptPath(expr: Expr): boolean {
  return expr.kind === "member" && expr.path[0]?.key === "PROCESS_PATH";
}

function sourcePath(context: Context): Value {
  const path = context.range.within?.path;
  return path === undefined ? scriptPath(context) : textValue(pathConstant(context, path), GIVEN_PATH);
}

function lineNumber({ program, range }: Context): number {
  const file = (range.within && program.sources.libraries.get(range.within.path)) ?? program.sources.script;
  return file.text.slice(0, (range.within ?? range).start).split("\n").length;
}

function seconds(context: Context): Value {
  context.program.needs.clock = true;
  return intValue(nu`((date now) - $env.clock.start) // 1sec`);
}

const VALUES: Readonly<Record<string, (context: Context) => Value>> = {
  "0": scriptPath,
  "#": (context) => intValue(nu`${readArguments(context).expr} | length`),
  "?": readStatus,
  $: () => intValue(nu`$nu.pid`),
  "-": (context) =>
    literal(
      `${Object.entries(FLAGS)
        .flatMap(([flag, name]) => (context.point.isCertainlyOn(name) ? [flag] : []))
        .join("")}h${context.program.options.module ? "i" : ""}B`,
    ),
  RANDOM: () => intValue(nu`random int 0..32767`),
  SRANDOM: () => intValue(nu`random int 0..4294967295`),
  LINENO: (context) => intValue(int(lineNumber(context))),
  SECONDS: seconds,
  EPOCHSECONDS: () => intValue(nu`date now | format date "%s" | into int`),
  EPOCHREALTIME: () => textValue(nu`date now | format date "%s%.6f"`, PLAIN_WORD),
  OSTYPE: () => textValue(nu`os-type`, PLAIN_WORD),
  HOSTTYPE: () => textValue(nu`$nu.os-info.arch`, PLAIN_WORD),
  HOSTNAME: () => textValue(nu`(uname).nodename`, PLAIN_WORD),
  UID: () => intValue(nu`^id -ru | into int`),
  EUID: () => intValue(nu`^id -u | into int`),
  PPID: () => intValue(nu`ps | where pid == $nu.pid | get 0.ppid`),
  BASH_VERSION: () => literal(BASH_VERSION),
};

/** Bash gives these a value where the caller has not, as under cron. */
const FILLED_IN = new Map([
  ["SHELL", nu`login-shell`],
  ["TERM", nu`$env.TERM? | default "dumb"`],
]);

/** These describe bash's own insides, which have no counterpart. */
const INTERNAL =
  /^(_|BASH|BASHPID|BASHOPTS|SHELLOPTS|MACHTYPE|GROUPS|DIRSTACK|SHLVL|PS4|BASH_(ARG[CV]0?|ALIASES|CMDS|COMMAND|LINENO|SUBSHELL))$/;

function isAssigned(context: Context, name: string): boolean {
  return /^\w\w/.test(name) && context.program.plan.sets(name);
}

export function specialValue(context: Context, name: string): Optional | undefined {
  if (isAssigned(context, name)) return undefined;
  if (name === "PS1" && context.program.options.module) return { value: literal("$ "), unset: "no" };
  const preset = isIdiomatic(context) || context.program.options.module ? undefined : FILLED_IN.get(name);
  if (preset) return { value: textValue(preset, FROM_CALLER), unset: "no" };
  if (name === "BASH_SOURCE") return { value: sourcePath(context), unset: "no" };
  if (name === "FUNCNAME" && context.unit.plan.variant)
    return { value: literal(context.unit.plan.variant.definition.node.name), unset: "no" };
  if (name === "BASH_VERSINFO") return { value: intValue(int(5)), unset: "no" };
  if (INTERNAL.test(name))
    warn(
      context,
      `$${name} belongs to bash itself, and is empty in the translation; give it a value, or remove its use`,
    );

  const value = Object.hasOwn(VALUES, name) ? VALUES[name]?.(context) : undefined;
  return value && { value, unset: "no" };
}

export function specialList(context: Context, name: string): Several | undefined {
  const several = (items: readonly Value[]): Several => ({
    kind: "several",
    expr: list(items.map(({ expr }) => expr)),
    traits: GIVEN_PATH,
  });

  if (name === "BASH_VERSINFO") return { ...several(VERSION.map(literal)), traits: PLAIN_WORD };
  if (name === "BASH_SOURCE")
    return several([sourcePath(context), ...(context.unit.plan.variant ? [scriptPath(context)] : [])]);
  if (name !== "FUNCNAME" || !context.unit.plan.variant) return undefined;
  return {
    kind: "several",
    expr: list([str(context.unit.plan.variant.definition.node.name)]),
    traits: PLAIN_WORD,
  };
}

/** Warns where the script looks further up bash's call stack than its top. */
export function checkStackDepth(context: Context, name: string, isTop: boolean): void {
  if (isTop || (name !== "FUNCNAME" && name !== "BASH_SOURCE")) return;
  if (context.unit.plan.variant)
    warn(
      context,
      `Nushell has no call stack to read, so ${name} knows only the present function; pass the caller's name as an argument`,
    );
}

export function assignSpecial(context: Context, name: string, value: Value): Block | undefined {
  if (name === "SECONDS") {
    context.program.needs.clock = true;

    return value.known === "0"
      ? nuBlock`$env.clock.start = date now`
      : nuBlock`$env.clock.start = (date now) - ${numberOf(context, value)} * 1sec`;
  }
  if (name === "RANDOM") {
    warn(
      context,
      "Nushell's random numbers cannot be seeded, so they differ from run to run; compute the sequence yourself if it must repeat",
    );
    return [];
  }
  if (/^(GLOBIGNORE|CDPATH|POSIXLY_CORRECT|LINENO|BASH_ARGV0|BASH_COMPAT)$/.test(name) && value.known !== "")
    warn(
      context,
      `${name} changes how bash works, and has no effect on the translation; check whether the script relies on it`,
    );
  return undefined;
}
