/** The Nushell variable or field that stands for each bash variable. */
import { isAmbiguous } from "../../model/environment.js";
import { VALUE } from "../../model/flags/clause.js";
import { isNumeral } from "../../model/traits.js";
import { PRESETS, Use } from "../../model/variables.js";
import type { Expr } from "../../nu/ast.js";
import { bool, int, list, member, NULL, record, str, variable } from "../../nu/build.js";
import { isReservedVariable } from "../../nu/names.js";
import { nu } from "../../nu/template.js";
import type { VariablePlan } from "../../plan/variables.js";
import { type Context, refuse, type Undeclared } from "../context.js";
import { rootName } from "../polish/usage.js";
import { unusedName } from "../temporaries.js";

export interface Variable extends VariablePlan {
  readonly target: Expr;
}

export const ENV: Expr = variable("env");
export const SHARED = member(ENV, "vars");
/** The exported variables that `$env` itself would confuse with others. */
export const EXPORTS = member(ENV, "exports");

/** Follows `declare -n`. */
export function resolveName(context: Context, name: string): string {
  return (
    context.point.resolve(name) ??
    refuse(context, `the variable that ${name} refers to is known only at run time`, name)
  );
}

function nushellName(context: Context, { name, isPrivate }: VariablePlan): string {
  if (/^\d/.test(name)) return unusedName(context, `arg${name}`);
  if (name === "?") return unusedName(context, "status");
  if (name === "@") return unusedName(context, "args");
  if (name === VALUE && context.program.sources.flags.plan) return unusedName(context, "argument");
  if (name === "!") return unusedName(context, "last_job");
  if (name.startsWith(":")) return unusedName(context, name.slice(1).replace(/\W/g, "_"));
  if (context.program.sources.flags.plan?.displaced.includes(name))
    return unusedName(context, `${name}_value`);
  if (isReservedVariable(name) || name === "it") return unusedName(context, `${name}_`);
  const hidesGlobal = isPrivate && context.unit.plan.run.reads.has(name);
  return hidesGlobal ? unusedName(context, `local_${name}`) : name;
}

function targetOf(context: Context, planned: VariablePlan): Expr {
  if (planned.storage === "env") return exportedAs(context, planned.name);
  const label = nushellName(context, planned);
  return planned.storage === "shared" ? member(SHARED, label) : variable(label);
}

const known = new WeakMap<object, Map<VariablePlan, Variable>>();

export function variableFor(context: Context, planned: VariablePlan): Variable {
  const { unit, program } = context;
  const table = known.get(unit.variables) ?? new Map<VariablePlan, Variable>();
  const earlier = table.get(planned);
  if (earlier) return earlier;
  // The name becomes code, so no other text may pass for one.
  if (!/^(\w+|[?!@]|:.*)$/s.test(planned.name))
    return refuse(context, `"${planned.name}" is not the name of a variable`, {
      ...planned,
      target: variable("_"),
    });
  const found = { ...planned, target: targetOf(context, planned) };
  known.set(unit.variables, table.set(planned, found));
  if (found.isSettled && unit.plan.variant) program.needs.visibleVariables.add(rootName(found.target) ?? "");
  else if (found.storage === "own" && found.target.kind === "variable")
    unit.variables.set(found.target.name, undeclared(context, found));
  if (found.storage === "shared") program.needs.sharedVariables.add(found.name);
  return found;
}

export function lookUp(context: Context, written: string): Variable {
  return variableFor(
    context,
    context.program.plan.variables.at(context.point, resolveName(context, written)),
  );
}

/** Where programs get the variable from. */
export function exportedAs({ program }: Context, name: string): Expr {
  return member(program.plan.variables.apart.has(name) ? EXPORTS : ENV, name);
}

/** The caller's value, or null. */
export function inherited(context: Context, name: string): Expr {
  if (context.program.plan.variables.apart.has(name)) return member(EXPORTS, name);
  return isAmbiguous(name, (twin) => context.program.plan.isNamed(twin))
    ? nu`env-exact ${name}`
    : member(ENV, name, true);
}

export function clashesInEnv({ program: { plan } }: Context, name: string): boolean {
  return !plan.variables.apart.has(name) && isAmbiguous(name, (twin) => plan.variables.isExported(twin));
}

/** What an unset variable holds. */
export function emptyOf({ shape, type, nullable }: Variable): Expr {
  if (shape !== "scalar") return shape === "list" ? list([]) : record([]);
  return nullable ? NULL : { int: int(0), bool: bool(false), string: str("") }[type];
}

function declaredType({ nullable, shape, uses }: Variable): string | undefined {
  if (shape === "map") return "record";
  if (shape === "list") return uses & Use.sparse ? "list" : undefined;
  return nullable ? "any" : undefined;
}

export function undeclared(context: Context, found: Variable): Undeclared {
  const type = declaredType(found);
  const preset = PRESETS.get(found.name);
  if (preset !== undefined)
    return { type, initial: found.type === "int" && isNumeral(preset) ? int(Number(preset)) : str(preset) };
  if (found.shape !== "scalar" || !(found.uses & Use.inherited)) return { type, initial: emptyOf(found) };
  const value = inherited(context, found.name);
  return { type, initial: found.nullable ? value : nu`${value} | default ""` };
}
