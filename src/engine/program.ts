/** What all parts of one translation share. */
import type { Site } from "../analysis/site.js";
import type { Declined } from "../declined.js";
import type { Outline } from "../model/outline.js";
import type { ScriptOptions, Sources } from "../model/sources.js";
import type { Block, NodeOf, Origin } from "../nu/ast.js";
import type { FunctionPlan, Plan } from "../plan/plan.js";
import type {
  Command,
  CommandSubstitution,
  CompoundCommand,
  Parameter,
  ProcessSubstitution,
  SimpleCommand,
  Word,
} from "../syntax/bash/ast.js";
import type { Context, Finding, Unit } from "./context.js";
import type { Outcome, Result } from "./result.js";
import type { Form } from "./returned.js";
import type { Rule } from "./rule.js";
import type { ToolRule } from "./tool.js";
import type { Value } from "./value.js";
import type { Segment } from "./words/segments.js";

/** Translates one kind of command. The first rule for the kind that accepts a command gets it. */
export interface CommandRule<Node extends Command = Command> extends Rule {
  readonly kinds: readonly Node["kind"][];
  /** Which commands of those kinds it is for, if not all. */
  accepts?(node: Node, site: Site, context: Context): boolean;
  translate(node: Node, context: Context): Result | Declined;
}

export interface BuiltinCall {
  readonly name: string;
  /** The words after the name, not yet expanded. */
  readonly words: readonly Word[];
  readonly node: SimpleCommand;
}

/** Translates a command that acts on the shell itself, such as `cd` or `read`. */
export interface BuiltinRule extends Rule {
  readonly commands: readonly string[];
  /** Which uses of them it is for, if not all. */
  accepts?(site: Site, context: Context): boolean;
  translate(call: BuiltinCall, context: Context): Result | Declined;
}

/** The rules for what can stand in or around any command. The engine calls them, so that no rule needs to. */
export interface Constructs {
  parameter(part: Parameter, context: Context, split: boolean): Segment[];
  commandSubstitution(part: CommandSubstitution, context: Context, split: boolean): Segment;
  processSubstitution(part: ProcessSubstitution, context: Context): Value;
  redirects(
    node: SimpleCommand | CompoundCommand,
    context: Context,
    translate: (context: Context) => Result | Declined,
  ): Result | Declined;
  background(node: Command, context: Context): Outcome;
  errorTrap(outcome: Outcome, handler: NonNullable<Site["errorTrap"]>, context: Context): Outcome;
  exitTraps(context: Context, translate: () => Outcome): Outcome;
}

export interface RuleSet {
  readonly constructs: Constructs;
  readonly commands: readonly CommandRule[];
  readonly builtins: readonly BuiltinRule[];
  readonly tools: readonly ToolRule[];
  /** Takes what every other rule declined. */
  readonly fallback: (node: Command, context: Context, reason: string) => Result;
}

export interface FinishedUnit {
  readonly unit: Unit;
  readonly body: Block;
  readonly findings: readonly Finding[];
  /** Every use of a rule, also one that leaves no code of its own. */
  readonly applied: readonly Origin[];
  /** Commands that rules define for the whole script. */
  readonly definitions: Block;
  /** For the top level: what must run before `body`, and the name of the list of arguments. */
  readonly preamble?: Block;
  readonly argumentsName?: string;
}

/** What the callers of a function must know of the `def` that has been made of it. */
export interface Signature {
  /** How its value stands for its output, if it returns that and does not write it. */
  readonly form: Form | undefined;
  readonly writesOutput: boolean;
  readonly writesErrors: boolean;
}

/** What the code so far needs at the top of the file. */
export class Needs {
  /** The fields of `$env.vars`. */
  readonly sharedVariables = new Set<string>();
  /** The `let`s that must stay outside `main`, because a `def` reads them. */
  readonly visibleVariables = new Set<string>();
  /** The sourced files whose path is read. The empty path is the module's own. */
  readonly paths = new Set<string>();
  /** The `def` that lists the functions of each dispatcher. */
  readonly nameLists: Map<unknown, NodeOf<"def">> = new Map();
  /** How many commands the rules have defined. */
  definitions = 0;
  clock = false;
  /** A program may be missing, and its failure ends the script. */
  unknownProgram = false;
  /** Some program's failure is caught. */
  guardedProgram = false;
}

export class Program {
  readonly sources: Sources;
  readonly options: ScriptOptions;
  readonly outline: Outline;
  /** Callees are written before their callers, and the top level last. */
  readonly units = new Map<FunctionPlan, FinishedUnit>();
  readonly signatures = new Map<FunctionPlan, Signature>();
  readonly needs = new Needs();

  constructor(
    readonly plan: Plan,
    readonly rules: RuleSet,
  ) {
    this.sources = plan.analysis.sources;
    this.options = this.sources.options;
    this.outline = this.sources.outline;
  }
}
