/** What a rule knows about the place where a command stands. All that it learns here is read-only. */
import type { Viewpoint } from "../analysis/paths.js";
import type { Point } from "../analysis/point.js";
import { Memory, type Scope, type ShellUse, Site } from "../analysis/site.js";
import { Declined } from "../declined.js";
import { assumedAt } from "../model/assumptions.js";
import type { Fragment } from "../model/outline.js";
import type { Want } from "../model/status.js";
import type { Expr, Origin, Statement } from "../nu/ast.js";
import type { FunctionPlan } from "../plan/plan.js";
import type { Range } from "../range.js";
import type { Command } from "../syntax/bash/ast.js";
import type { Severity } from "../types.js";
import type { Program } from "./program.js";
import type { Raising, Status } from "./result.js";
import type { Streams } from "./streams.js";

export interface Finding {
  readonly severity: Severity;
  readonly rule: string;
  readonly message: string;
  readonly range: Range;
}

/** What rules produce besides code: diagnostics, uses of rules, commands for the whole script, and nested logs. */
export type Log = (Finding | Origin | Statement | Log)[];

/** How a Nushell variable that rules assign without declaring it starts out. */
export interface Undeclared {
  readonly initial: Expr;
  readonly type?: string | undefined;
}

/** The top level or the function that is being written. */
export interface Unit {
  readonly plan: FunctionPlan;
  readonly variables: Map<string, Undeclared>;
  /** Names of temporaries in use, oldest first. */
  readonly temporaries: string[];
}

/** The shell process that `exit` ends. */
export interface Shell {
  readonly use: ShellUse;
  /** Set for a subshell. */
  readonly parent?: Shell;
  /** Its exit is caught and turned into a status, and does not simply end the parent too. */
  readonly catches: boolean;
  /** Code has been written that ends it. */
  mayEnd?: boolean;
}

export interface Loop {
  /** What must run before `continue`. */
  readonly beforeContinue: () => readonly Statement[];
  /** For `break 2` and the like: the flags to declare before this loop, and what to do after it if one is set. */
  readonly escapes: Map<string, { readonly declared: boolean; readonly then: readonly Statement[] }>;
}

/** A redirected group, which may stand in a `try` unless an error inside it must end the shell. */
interface Guard {
  aborts: boolean;
  /** Code inside it may end the shell. */
  exits: boolean;
}

/** Where a draft keeps the first reason why it cannot be used. Copies of a context share it. */
interface Verdict {
  refusal: Declined | undefined;
  /** False once the code is certain to be used. */
  isOpen: boolean;
}

export interface Context {
  readonly program: Program;
  readonly unit: Unit;
  readonly fragment: Fragment;
  readonly scope: Scope;
  /** What the analysis has found out about the present command. */
  readonly site: Site;
  /** What holds of variables and options here. */
  readonly point: Point;
  /** Where in the script this is. Code from `eval` keeps the place of that command. */
  readonly range: Range;
  readonly rule: string;
  readonly want: Want;
  readonly streams: Streams;
  /** The streams before the present command's redirections, which its own words are expanded with. */
  readonly wordStreams: Streams | undefined;
  readonly shell: Shell;
  /** Those that `break` can reach. */
  readonly loops: readonly Loop[];
  readonly guards: readonly Guard[];
  /** The `$(...)` whose status becomes that of the present assignment. */
  readonly substitution:
    | { readonly part: object; readonly direct: boolean; status: Status; raises?: Raising | undefined }
    | undefined;
  /** Statements to run before and after the present command. */
  readonly setup: Statement[];
  readonly cleanup: Statement[];
  readonly log: Log;
  readonly verdict: Verdict;
}

/** A fresh copy, which its maker may still change. */
export type Draft = { -readonly [Field in keyof Context]: Context[Field] };

/** `{ ...context }` for the paths that every command takes. V8 copies named fields many times faster. */
export function copyOf(from: Context): Draft {
  return {
    program: from.program,
    unit: from.unit,
    fragment: from.fragment,
    scope: from.scope,
    site: from.site,
    point: from.point,
    range: from.range,
    rule: from.rule,
    want: from.want,
    streams: from.streams,
    wordStreams: from.wordStreams,
    shell: from.shell,
    loops: from.loops,
    guards: from.guards,
    substitution: from.substitution,
    setup: from.setup,
    cleanup: from.cleanup,
    log: from.log,
    verdict: from.verdict,
  };
}

export function report(context: Context, severity: Severity, message: string): void {
  context.log.push({ severity, rule: context.rule, message, range: context.range });
}

export function warn(context: Context, message: string): void {
  report(context, "warning", message);
}

/**
 * Declines from a place that has no way to return a `Declined`, such as the inside of a word. The caller carries
 * on with `placeholder`, and `drafted` drops what is made of it.
 */
export function refuse(context: Context, reason: string): undefined;
export function refuse<Value>(context: Context, reason: string, placeholder: Value): Value;
export function refuse(context: Context, reason: string, placeholder?: unknown): unknown {
  const { verdict } = context;
  if (verdict.isOpen) verdict.refusal ??= new Declined(reason);
  else report(context, "error", `not translated: ${reason}`);
  return placeholder;
}

/** The value, or else refuses for the same reason. */
export function orRefuse<Value>(
  context: Context,
  value: Value | Declined,
  placeholder: NoInfer<Value>,
): Value {
  return value instanceof Declined ? refuse(context, value.message, placeholder) : value;
}

/** The plan comes from the analysis and the code from the rules. Where they disagree, the user must hear of it. */
export function checkPlan(holds: boolean, what: string, context: Context): void {
  if (!holds)
    warn(
      context,
      `the translation was not planned for this use of ${what}, so it can differ here; check it with \`bash2nu verify\``,
    );
}

export function underRule(context: Context, rule: string | undefined): Context {
  if (rule === undefined || rule === context.rule) return context;
  const inner = copyOf(context);
  inner.rule = rule;
  return inner;
}

/** Narrows the place that diagnostics point at. */
export function at(context: Context, node: { readonly range: Range }, rule: string = context.rule): Draft {
  const inner = copyOf(context);
  inner.rule = rule;
  inner.range = context.program.sources.placeOf(context.fragment, node.range) ?? context.range;
  return inner;
}

/** The context at the moment when a part of the present command is evaluated. */
export function during(context: Context, { range }: { readonly range: Range }): Context {
  return atPoint(context, context.site.points?.get(range) ?? context.site.before);
}

export function atPoint(context: Context, point: Point): Context {
  if (point === context.point) return context;
  const inner = copyOf(context);
  inner.point = point;
  return inner;
}

/** Why code must run in bash if the analysis has no record of it. */
export const UNREACHED = new Declined("the analysis has not reached it");

/** Stands in for a site that the analysis did not record, and sends the code there to the fallback. */
export function unreachedSite(context: Context): Site {
  const site = new Site(new Memory(), context.point);
  site.declined = UNREACHED;
  // Inside a draft the whole draft falls back, since its plan may count on this code.
  return context.verdict.isOpen ? refuse(context, UNREACHED.message, site) : site;
}

export function siteOf(context: Context, node: object): Site {
  return context.scope.sites.get(node) ?? unreachedSite(context);
}

/** The context of a command that is about to be translated. */
export function enter(node: Command, context: Context): Draft {
  const inner = at(context, node);
  inner.site = siteOf(context, node);
  inner.point = inner.site.before;
  inner.substitution = inner.wordStreams = undefined;
  if (inner.site.assumptions)
    for (const assumption of inner.site.assumptions) inner.log.push(assumedAt(assumption, inner.range));
  return inner;
}

/** The context of a part whose status is not its parent's. */
export function nested(context: Context, want: Want = "ignore"): Context {
  const inner = copyOf(context);
  inner.want = want;
  return inner;
}

export function viewpointOf({ program: { sources }, point, fragment, range }: Context): Viewpoint {
  return { sources, point, fragment, range };
}
