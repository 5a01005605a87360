/** The interface for rules that replace a program, such as grep, with Nushell's own commands. */
import { Declined } from "../declined.js";
import type { Assumption } from "../model/assumptions.js";
import type { Block, Expr } from "../nu/ast.js";
import type { Argument } from "./argument.js";
import type { Flow, Table } from "./flow.js";
import type { Rule } from "./rule.js";

export interface ToolRule extends Rule {
  /** The programs that it handles. Rules for one program are tried in the order of the index. */
  readonly commands: readonly string[];
  /** It applies only under `--structured`. */
  readonly isStructured?: boolean;
  /** It applies only in the idiomatic style. */
  readonly isIdiomatic?: boolean;
  /** Declines where it cannot be right; the program then stays external, with a note. */
  translate(call: ToolCall): ToolResult | Declined;
}

/** From a rule that fits the command and still cannot translate it, so that no later rule need try. */
export class FinalDecline extends Declined {}

export interface ToolCall {
  /** The program's name without its folder. */
  readonly name: string;
  /**
   * The words after the name. Their expressions are cheap and have no effects, so a rule may repeat them
   * and use them in closures.
   */
  readonly args: readonly Argument[];
  /** Assignments before the name, as in `TZ=UTC date`. The engine declines for the rule if one goes unread. */
  environment(name: string): Expr | undefined;
  /** Whether the script assigns or exports this variable anywhere. */
  scriptSets(name: string): boolean;
  /** The command as it is written. */
  readonly source: string;
  /** Standard error is discarded. */
  readonly quiet: boolean;
  /** The script goes on after a failure, so one bad operand must not keep the others from their turn. */
  readonly toleratesFailure: boolean;
  /** Standard input. Call it only if the program reads it, and use its expression once. */
  input(): Flow;
  /** Where standard output goes. `capture` is `$(...)`, which trims the final newlines. */
  readonly destination: "terminal" | "capture" | "pipe" | "file" | "nowhere";
  /** False when nothing can observe the exit status, so the rule need not compute it. */
  readonly statusObserved: boolean;
  /** The script tests the status, with more in mind than to stop. */
  readonly statusTested: boolean;
  /** What bash does next depends on the status: it is tested, or `set -e` or `&&` would stop at a failure. */
  readonly failureMatters: boolean;
  /** The output ends up in a file, or in a program that reads bytes. */
  readonly storesOutput: boolean;
  /** Whether the script's text has a match anywhere, as evidence against an assumption. */
  scriptHolds(pattern: RegExp): boolean;
  /** `--structured` was given. Return a table only when `destination` is `terminal`. */
  readonly structured: boolean;
  /** The command is to be in the idiomatic style. */
  readonly idiomatic: boolean;
  /** Whether the style allows the assumption. If so it is reported, so ask only when the answer changes the code. */
  assume(assumption: Assumption): boolean;
  /** Statements that write to the program's standard output or error, for output that is no single flow. */
  write(flow: Flow, stream?: "stdout" | "stderr"): Block;
  /** A variable name that the script does not use, for a `let` or `mut` in `before`. */
  freshName(hint: string): string;
  /** Defines a command at the top of the script, and gives its name. */
  define(hint: string, build: (name: string) => Block): string;
  /** Statements that run another command with these words, as `xargs` and `find -exec` do. They raise on failure. */
  run(words: readonly Argument[], input?: InnerInput): Block;
  /** Like `run`, but a failure is reported and passed over. */
  attempt(words: readonly Argument[], input?: InnerInput): Block;
  /** Like `run`, as a condition. */
  succeeds(words: readonly Argument[], input?: InnerInput): Expr;
  /** What such a command prints, if that is all it takes to run it. */
  outputOf(words: readonly Argument[], input?: InnerInput): Flow | undefined;
  /** The content of a file that the script names, if the caller lets the translator read files. */
  readFile(path: string): string | undefined;
  /** States how the translation may differ from the original. */
  warn(message: string): void;
  note(message: string): void;
}

/** The standard input of a command that a tool runs. Without it, the command reads the script's. */
export type InnerInput = "empty";

export interface ToolResult {
  /** Statements to run first. A program that only has effects, such as `mkdir`, has nothing else. */
  readonly before?: Block;
  readonly output?: Flow | Table;
  /** Whether running it can raise an error, as opening a file can. Piped input does not count. */
  readonly raises: boolean;
  /** Such an error shows no message, as under `grep -s`. */
  readonly quiet?: boolean;
  /** The status that the program gives for such an error, if not 1. */
  readonly errorStatus?: number;
  /**
   * The status when nothing is raised; 0 if absent. `found` is 0 if `output` is not empty and 1 otherwise.
   * A bool `test` or an int `code` is evaluated once, after the output, and only if the status is observed.
   * `exactCode` stands in for `test` where the number matters, if a failure is not always 1.
   */
  readonly status?: "found" | { readonly test: Expr; readonly exactCode?: Expr } | { readonly code: Expr };
}
