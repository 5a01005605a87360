/** What a rule makes of a command, before its surroundings decide where output and status go. */
import type { Block, Expr } from "../nu/ast.js";
import { after, binary, bool, ifElse, int } from "../nu/build.js";
import type { Context } from "./context.js";
import type { Flow, Table } from "./flow.js";
import type { Sink } from "./streams.js";

export type Status =
  | { readonly kind: "known"; readonly code: number }
  /** `expr` is a bool, and false is status 1. */
  | { readonly kind: "test"; readonly expr: Expr }
  | { readonly kind: "code"; readonly expr: Expr };

/** A command whose output is written and whose errors are handled: run `body`, then evaluate the status. */
export interface Outcome {
  readonly body: Block;
  readonly status: Status;
  readonly rest?: Continuation | undefined;
}

/** Lets a command such as `trap` or `exec >log` take part in translating the rest of its list. */
export type Continuation = (context: Context, translateRest: (context: Context) => Outcome) => Outcome;

export interface Raising {
  /** Where the message of a Nushell error belongs. */
  readonly messages: Sink;
  /** The status of a Nushell error, if not 1. */
  readonly status?: number | undefined;
}

export interface Result {
  readonly body: Block;
  /** Evaluated after `body`. */
  readonly output?: Flow | Table | undefined;
  /** Where `output` goes, if not to the standard output of the surroundings. */
  readonly sink?: Sink | undefined;
  /** Set if `body` or `output` fails by raising an error. */
  readonly raises?: Raising | undefined;
  /** The status when nothing is raised. `found` is 0 if `output` is not empty. */
  readonly status: Status | { readonly kind: "found" };
  /** An earlier external program of the pipeline may fail, and that must not count. */
  readonly ignoresUpstream?: boolean | undefined;
  readonly rest?: Continuation | undefined;
  /** The innermost rule that built it. */
  readonly rule?: string | undefined;
}

export const SUCCESS: Status = { kind: "known", code: 0 };

export function succeeds(body: Block = []): Outcome {
  return { body, status: SUCCESS };
}

export function testStatus(expr: Expr): Status {
  return expr.kind === "bool" ? { kind: "known", code: expr.value ? 0 : 1 } : { kind: "test", expr };
}

export function codeStatus(expr: Expr): Status {
  return expr.kind === "int" ? { kind: "known", code: Number(expr.value) } : { kind: "code", expr };
}

export function isSuccess(status: Result["status"]): boolean {
  return status.kind === "known" && status.code === 0;
}

export function asTest(status: Status): Expr {
  if (status.kind === "known") return bool(status.code === 0);
  return status.kind === "test"
    ? status.expr
    : (conditionOf(status.expr) ?? binary(status.expr, "==", int(0)));
}

/** The bool that `asCode` has made into this number. */
function conditionOf(code: Expr): Expr | undefined {
  const gives = (block: Block | undefined, value: number): boolean =>
    block?.length === 1 && block[0]?.kind === "int" && Number(block[0].value) === value;
  return code.kind === "if" && gives(code.then, 0) && gives(code.otherwise, 1) ? code.condition : undefined;
}

export function asCode(status: Status): Expr {
  if (status.kind === "known") return int(status.code);
  return status.kind === "code" ? status.expr : ifElse(status.expr, [int(0)], [int(1)]);
}

/** The whole outcome as one bool expression. */
export function asCondition({ body, status }: Outcome): Expr {
  return after(body, asTest(status));
}
