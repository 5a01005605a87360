/** Everything that a rule knows about the place where a command stands. */
import type { Facts } from "../analysis/facts.js";
import type { Definition, Fragment } from "../analysis/outline.js";
import type { Landing, State } from "../analysis/state.js";
import type { Command } from "../bash/ast.js";
import type { Expr, Origin, Statement } from "../nu/ast.js";
import type { Range } from "../range.js";
import type { Severity } from "../types.js";
import type { Program } from "./program.js";
import type { Raising, Status } from "./result.js";
import type { Streams } from "./streams.js";

/** What the surroundings do with a command's status. `exit`: a failure ends the shell or subshell. */
export type Want = "ignore" | "exit" | "test" | "code";

export interface Finding {
  readonly severity: Severity;
  readonly rule: string;
  readonly message: string;
  readonly range: Range;
}

/** One way of calling a function. Most functions have one; each becomes a `def`. */
export interface Variant {
  readonly id: string;
  /** The same for all variants of one definition. */
  readonly family: string;
  readonly definition: Definition;
  readonly errexit: boolean;
  /** It is called as a condition, where even its own `set -e` has no effect. */
  readonly unchecked: boolean;
  /** The arguments that this variant is made for, where the function takes code or variable names. */
  readonly fixed: readonly (string | undefined)[];
}

/** How a Nushell variable that rules assign without declaring it starts out. */
export interface Undeclared {
  readonly initial: Expr;
  readonly type?: string | undefined;
}

/** One translation of the top level or of a function's variant. */
export interface Unit {
  readonly id: string;
  readonly variant: Variant | undefined;
  readonly facts: Facts;
  readonly state: State;
  readonly findings: Finding[];
  /** Every use of a rule, also one that leaves no code of its own. */
  readonly applied: Origin[];
  readonly variables: Map<string, Undeclared>;
  /** Names of temporaries in use, oldest first. */
  readonly temporaries: string[];
  /** Commands that rules define for the whole script. */
  readonly definitions: Statement[];
  /** Numbers the places that facts are about, in the order met. */
  readonly visits: Map<object, number>;
  /** The top level has begun to use its arguments or an exit trap, so a `def` cannot see a `let` made now. */
  enclosed: boolean;
}

/** The shell process that `exit` ends. */
export interface Shell {
  /** The key of its facts. */
  readonly id: string;
  /** Set for a subshell. */
  readonly parent?: Shell;
  /** Its exit is caught and turned into a status, and does not simply end the parent too. */
  readonly catches: boolean;
  /** A `$(...)`, in which `set -e` starts out off. */
  readonly captures?: boolean;
}

export interface Loop {
  readonly next: Landing;
  readonly end: Landing;
  /** The key of its facts. */
  readonly id: string;
  /** What must run before `continue`. */
  readonly beforeContinue: () => readonly Statement[];
  /** For `break 2` and the like: the flags to declare before this loop, and what to do after it if one is set. */
  readonly escapes: Map<string, { readonly declared: boolean; readonly then: readonly Statement[] }>;
}

export interface Context {
  readonly program: Program;
  readonly unit: Unit;
  readonly fragment: Fragment;
  /** Where in the script this is. Code from `eval` keeps the place of that command. */
  readonly range: Range;
  readonly rule: string;
  /** The key of facts about the present command. */
  readonly site: string;
  /** How many `eval`s and sourced files deep this is. */
  readonly depth: number;
  readonly want: Want;
  /** The key that failures are recorded under, when this command's status is a function's or a loop's. */
  readonly tail: string | undefined;
  /** False inside a condition, where `set -e` and the ERR trap are off. */
  readonly checked: boolean;
  /** Runs exactly once, at the top level, whatever the script is given. */
  readonly certain: boolean;
  /** Runs later than it is written, as a trap does, so nothing known of variables here still holds. */
  readonly deferred: boolean;
  readonly streams: Streams;
  /** The streams before the present command's redirections, which its own words are expanded with. */
  readonly wordStreams?: Streams | undefined;
  readonly shell: Shell;
  /** Those that `break` can reach. */
  readonly loops: readonly Loop[];
  /** How many loops of this unit are around the command, also outside its subshell. */
  readonly loopDepth: number;
  /** The sites of the redirected groups around this command, each of which may stand in a `try`. */
  readonly guards: readonly string[];
  /** Where `return` goes, and what is wanted of its status. */
  readonly returns: { readonly landing: Landing; readonly want: Want } | undefined;
  /** Stands directly in the list of the script or of a subshell, so that it can affect all that follows. */
  readonly outermost: boolean;
  /** The command that is all there is to the present subshell. */
  readonly alone?: Command | undefined;
  /** The `$(...)` whose status becomes that of the present assignment. */
  readonly substitution?:
    | { readonly part: object; readonly direct: boolean; status: Status; raises?: Raising | undefined }
    | undefined;
  /** Statements to run before and after the present command. */
  readonly setup: Statement[];
  readonly cleanup: Statement[];
}

/** A fresh copy, which its maker may still change. */
export type Draft = { -readonly [Field in keyof Required<Context>]: Context[Field] };

/** `{ ...context }` for the paths that every command takes. V8 copies named fields many times faster. */
function copyOf(from: Context): Draft {
  return {
    program: from.program,
    unit: from.unit,
    fragment: from.fragment,
    range: from.range,
    rule: from.rule,
    site: from.site,
    depth: from.depth,
    want: from.want,
    tail: from.tail,
    checked: from.checked,
    certain: from.certain,
    deferred: from.deferred,
    outermost: from.outermost,
    streams: from.streams,
    shell: from.shell,
    loops: from.loops,
    loopDepth: from.loopDepth,
    guards: from.guards,
    wordStreams: from.wordStreams,
    alone: from.alone,
    substitution: from.substitution,
    returns: from.returns,
    setup: from.setup,
    cleanup: from.cleanup,
  };
}

export function report(context: Context, severity: Severity, message: string): void {
  context.unit.findings.push({ severity, rule: context.rule, message, range: context.range });
}

export function warn(context: Context, message: string): void {
  report(context, "warning", message);
}

export function underRule(context: Context, rule: string | undefined): Context {
  const inner = copyOf(context);
  inner.rule = rule ?? context.rule;
  return inner;
}

/** Narrows the place that diagnostics point at. */
export function at(context: Context, node: { readonly range: Range }, rule: string = context.rule): Draft {
  const inner = copyOf(context);
  inner.rule = rule;
  inner.range = context.program.placeOf(context.fragment, node.range) ?? context.range;
  return inner;
}

/** A key for facts about a node. A node that is translated twice in a run, as a trap is, gets two. */
export function siteOf(context: Context, node: object): string {
  const visit = context.unit.visits.get(node) ?? 0;
  context.unit.visits.set(node, visit + 1);
  return `${context.unit.id}@${context.program.numberOf(node)}.${visit}`;
}

export function sourceOf(context: Context, node: { readonly range: Range }): string {
  return context.fragment.text.slice(node.range.start, node.range.end);
}

/** The context of a part that only some runs reach, and whose status is not its parent's. */
export function nested(context: Context, want: Want = "ignore"): Context {
  const inner = copyOf(context);
  inner.want = want;
  inner.tail = undefined;
  inner.certain = inner.outermost = false;
  return inner;
}
