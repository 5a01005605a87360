/** Decides where each bash variable lives in Nushell, and with what type. */
import type { Facts } from "../../src/analysis/facts.js";
import type { Context, Undeclared } from "../../src/engine/context.js";
import { decline } from "../../src/engine/rule.js";
import { unusedName } from "../../src/engine/temporaries.js";
import { isNumeral, type Value } from "../../src/engine/value.js";
import type { Expr } from "../../src/nu/ast.js";
import { bool, int, list, member, NULL, record, str, variable } from "../../src/nu/build.js";
import { isReservedVariable } from "../../src/nu/names.js";
import { nu } from "../../src/nu/template.js";
import { keyOf, PRESETS, settingValues } from "./knowledge.js";

/**
 * `own`: a variable of one `def` or of the top level. `const` and `top`: assigned once at the top level, where
 * every `def` sees it. `shared`: a field of `$env.vars`, which programs do not inherit. `env`: exported.
 */
export type Storage = "own" | "const" | "top" | "shared" | "env";

export interface Variable {
  readonly name: string;
  readonly key: string;
  readonly storage: Storage;
  readonly target: Expr;
  readonly shape: "scalar" | "list" | "map";
  /** Of the value, or of each element. */
  readonly type: Value["type"];
  /** Unset is null, and not just empty. */
  readonly nullable: boolean;
}

export const ENV: Expr = variable("env");
export const SHARED = member(ENV, "vars");

/** In every environment, so that assigning one reaches programs without `export`. */
export const ALWAYS_SET: ReadonlySet<string> = new Set(["PATH", "HOME", "PWD"]);
export const USUALLY_EXPORTED =
  /^(PATH|HOME|PWD|OLDPWD|USER|LOGNAME|SHELL|TERM|LANG|LANGUAGE|LC_[A-Z]+|TZ|DISPLAY)$/;
/** Names that mean something else under `$env`, where case does not count. */
const TAKEN_IN_ENV =
  /^(path|home|pwd|oldpwd|user|logname|shell|term|lang|editor|display|hostname|tmp|temp|tmpdir|tz|config|vars|streams|subshell)$/i;

/** Follows `declare -n`. */
export function resolveName(context: Context, name: string, depth = 0): string {
  if (!context.unit.facts.has(`reference:${name}`)) return name;
  const [target = "", ...others] = settingValues(context, `reference:${name}`, "");
  if (others.length > 0 || target === "?" || depth > 8)
    decline(`the variable that ${name} refers to is known only at run time`);
  return target === "" ? name : resolveName(context, target, depth + 1);
}

function storageOf({ unit: { facts } }: Context, name: string, key: string): Storage {
  if (key !== name) return "own";
  if (facts.has(`exported:${name}`) || USUALLY_EXPORTED.test(name)) return "env";
  const sites = facts.count(`sites:${key}`);
  if (sites === 0 && !PRESETS.has(name)) return "env";
  const once = sites === 1 && !PRESETS.has(name) && !facts.has(`irregular:${key}`);
  if (once && facts.has(`placed:${key}`, "const")) return "const";
  if (!facts.has(`shared:${key}`)) return "own";
  return once && facts.has(`placed:${key}`, "top") ? "top" : "shared";
}

export function typeOf(facts: Facts, key: string): Value["type"] {
  const tags = facts.all(`type:${key}`);
  if (tags.length === 0 || tags.includes("text")) return "string";
  if (tags.includes("truth")) return tags.length === 1 ? "bool" : "string";
  return tags.includes("int") || facts.has(`numeric:${key}`) ? "int" : "string";
}

function nushellName(context: Context, name: string, key: string): string {
  if (/^\d/.test(name)) return unusedName(context, `arg${name}`);
  if (name === "?") return unusedName(context, "status");
  if (name === "@") return unusedName(context, "args");
  if (name === "!") return unusedName(context, "last_job");
  if (name.startsWith(":")) return unusedName(context, name.slice(1).replace(/\W/g, "_"));
  if (context.unit.facts.has(`displaced:${name}`)) return unusedName(context, `${name}_value`);
  if (isReservedVariable(name) || name === "it") return unusedName(context, `${name}_`);
  const hidesGlobal = key !== name && context.unit.facts.has(`reads:${context.unit.id}`, name);
  return hidesGlobal ? unusedName(context, `local_${name}`) : name;
}

export function lookUp(context: Context, written: string): Variable {
  const { facts, variables } = context.unit;
  const name = resolveName(context, written);
  const key = keyOf(context, name);
  facts.add(`named:${name}`);
  const storage = storageOf(context, name, key);
  const shape = facts.has(`shape:${key}`, "map")
    ? "map"
    : facts.has(`shape:${key}`, "list")
      ? "list"
      : "scalar";
  const nullable = shape === "scalar" && facts.has(`nullable:${key}`);
  const type =
    storage === "env" || (shape !== "scalar" && typeOf(facts, key) === "bool")
      ? "string"
      : typeOf(facts, key);
  const label = storage === "env" ? name : nushellName(context, name, key);
  const target =
    storage === "env" ? member(ENV, name) : storage === "shared" ? member(SHARED, label) : variable(label);
  const found: Variable = { name, key, storage, target, shape, type, nullable };
  if (storage === "own") variables.set(label, undeclared(context, found));
  if (storage === "shared") facts.add("shared-variables", name);
  return found;
}

/** Whether `$env` would confuse the name with a common one, or with its twin in capitals of which `fact` holds. */
function isAmbiguous(context: Context, name: string, fact: "named" | "exported"): boolean {
  const twin = name.toUpperCase();
  if (TAKEN_IN_ENV.test(name) && (name !== twin || name === "CONFIG")) return true;
  return name !== twin && context.unit.facts.has(`${fact}:${twin}`);
}

/** The caller's value, or null. */
export function inherited(context: Context, name: string): Expr {
  return isAmbiguous(context, name, "named") ? nu`env-exact ${name}` : member(ENV, name, true);
}

export function clashesInEnv(context: Context, name: string): boolean {
  return isAmbiguous(context, name, "exported");
}

/** What an unset variable holds. */
export function emptyOf({ shape, type, nullable }: Variable): Expr {
  if (shape !== "scalar") return shape === "list" ? list([]) : record([]);
  return nullable ? NULL : type === "int" ? int(0) : type === "bool" ? bool(false) : str("");
}

export function undeclared(context: Context, found: Variable): Undeclared {
  const type = found.nullable
    ? "any"
    : found.shape === "map"
      ? "record"
      : context.unit.facts.has(`sparse:${found.key}`)
        ? "list"
        : undefined;
  const preset = PRESETS.get(found.name);
  if (preset !== undefined)
    return { type, initial: found.type === "int" && isNumeral(preset) ? int(Number(preset)) : str(preset) };
  if (found.shape !== "scalar" || !context.unit.facts.has(`inherits:${found.key}`))
    return { type, initial: emptyOf(found) };
  const value = inherited(context, found.name);
  return { type, initial: found.nullable ? value : nu`${value} | default ""` };
}

/** Records that the present function changes something that lives in `$env`. */
export function noteEnvironmentChange(context: Context, name = ""): void {
  context.unit.facts.add(`environment:${context.shell.id}`, name);
}
