/** In the idiomatic style, a missing argument or environment variable is Nushell's own error. */
import { expectationsOf } from "../../model/expectations.js";
import { isPosition } from "../../model/variables.js";
import type { Expr } from "../../nu/ast.js";
import type { Context } from "../context.js";
import type { Program } from "../program.js";
import { assume, isIdiomatic } from "../style.js";

/** By their names, these add options or switch something on, and are mostly left unset. */
const OFTEN_UNSET =
  /(^|_)(\w*FLAGS|OPTS?|OPTIONS|ARGS|PARAMS|PARAMETERS|DEBUG|VERBOSE|SUDO|DESTDIR|[A-Z]+PATH)$/;

/** `$env.NAME?` or `$args.0?` without its question mark. */
export function insisting(expr: Expr): Expr | undefined {
  const last = expr.kind === "member" ? expr.path.at(-1) : undefined;
  if (expr.kind !== "member" || !last?.optional || expr.path.length > 1) return undefined;
  return { ...expr, path: [{ ...last, optional: false }] };
}

/** Whether the script shows nothing to suggest that it runs without the argument. */
export function expectsArgument({ program, unit }: Context, position: string): boolean {
  const { optional } = expectationsOf(program.sources);
  return !unit.plan.variant && [position, "#", "@", "*"].every((name) => !optional.has(name));
}

export function assumesSet(context: Context, name: string): boolean {
  if (!isIdiomatic(context)) return false;
  const { point, program } = context;
  const isInherited = (): boolean =>
    /^[A-Z][A-Z\d_]*$/.test(name) &&
    point.knowledgeOf(name).assigned === "no" &&
    point.knowledgeOf("-imported").assigned === "no" &&
    !OFTEN_UNSET.test(name) &&
    !expectationsOf(program.sources).embedded.has(context.range) &&
    !expectationsOf(program.sources).optional.has(name);
  return (
    (isPosition(name) ? expectsArgument(context, name) : isInherited()) && assume(context, "set-variables")
  );
}

/** The scripts that must end if an argument which they read is missing, as under `set -u`. */
export const strictScripts = new WeakSet<Program>();
