/** Conditions about how a file is being loaded, whose answer is known while translating. */
import type { Command, List, ListItem } from "../../src/bash/ast.js";
import { literalText } from "../../src/bash/words.js";
import { type Context, sourceOf } from "../../src/engine/context.js";
import { knowledgeOf } from "../variables/knowledge.js";

/** Undefined where only the run can tell. */
export type Decide = (condition: Command) => boolean | undefined;

export function commandName(command: Command): string | undefined {
  return command.kind === "simple" && command.words[0] ? literalText(command.words[0]) : undefined;
}

function asItem(command: Command): ListItem {
  const { range } = command;
  return { command, range, background: false, comments: [], blankBefore: false, trailingComment: undefined };
}

function decided(condition: Command, decide: Decide): boolean | undefined {
  if (condition.kind === "pipeline" && condition.negated && condition.stages.length === 1) {
    const inner = decided(condition.stages[0] as Command, decide);
    return inner === undefined ? undefined : !inner;
  }
  if (condition.kind !== "andOr") return decide(condition);
  const left = decided(condition.left, decide);
  return left === (condition.operator === "&&") ? decided(condition.right, decide) : left;
}

/** The commands that are left of a choice whose condition is known. */
export function takenBranch(command: Command, decide: Decide): readonly ListItem[] | undefined {
  if (command.kind === "andOr") {
    const holds = decided(command.left, decide);
    if (holds === undefined) return undefined;
    return holds === (command.operator === "&&") ? [asItem(command.right)] : [];
  }
  if (command.kind !== "if" || command.redirects.length > 0) return undefined;
  for (const { condition, body } of command.branches) {
    const [only, ...others] = condition.items;
    const holds = only && others.length === 0 ? decided(only.command, decide) : undefined;
    if (holds !== false) return holds && body.items;
  }
  return command.otherwise?.items ?? [];
}

/** A test without its brackets, quotes and braces, and whether it is negated. */
function plainTest(condition: Command, context: Context): [test: string, negated: boolean] {
  const text = sourceOf(context, condition)
    .replace(/\$\{(\w+)(?:\[0\])?(?::?-(?:\$0|""|'')?|:?\+\w+)?\}/g, "$$$1")
    .replace(/["']/g, "")
    .replace(/\s+/g, " ");
  const [, not, test = ""] = /^(?:\[\[?|test) (! )?(.*?)(?: \]\]?)?$/.exec(text) ?? [];
  const opposite = test.replace(/^-z /, "-n ").replace(" != ", " = ");
  const plain = opposite
    .replace(/^-n /, "")
    .replace(/^-v /, "$")
    .replace(/ (==|-ef) /, " = ");
  return [plain, (not !== undefined) !== (opposite !== test)];
}

/** Decides by a question about the test in its plain, positive form. */
function byTest(context: Context, holds: (test: string) => boolean | undefined): Decide {
  return (condition) => {
    const [test, negated] = plainTest(condition, context);
    const answer = holds(test);
    return answer === undefined ? undefined : answer !== negated;
  };
}

const RUNS_DIRECTLY = /^\$BASH_SOURCE = \$0$|^\$0 = \$BASH_SOURCE$/;
const CAN_RETURN = /^\( ?return( 0)? ?(2> ?\/dev\/null)? ?\)( 2> ?\/dev\/null)?$/;

/** Whether the file is run or sourced, for one that is sourced. */
function asSourced(context: Context): Decide {
  const compare = byTest(context, (test) => (RUNS_DIRECTLY.test(test) ? false : undefined));
  return (condition) => (CAN_RETURN.test(sourceOf(context, condition)) ? true : compare(condition));
}

/** Whether a file has a part that runs only when it is not sourced. */
export function hasMainGuard(context: Context): boolean {
  return context.fragment.body.items.some(({ command }) => takenBranch(command, asSourced(context)));
}

const INTERACTIVE = /^\$(PS1|BASH_VERSION|BASH)$|^\$- (= \*i\*|=~ i)$/;
const IS_POSIX = /^shopt -(oq|qo) posix$/;
const GUARD_NAME = /^\$(\w*(?:load|includ|sourced|import|guard|_sh)\w*)$/i;

/** A variable that the file sets so that it is loaded only once. */
function loadedBefore(test: string, context: Context): boolean | undefined {
  const name = GUARD_NAME.exec(test)?.[1];
  if (name === undefined || !new RegExp(`\\b${name}=["']?\\w`).test(context.fragment.text)) return undefined;
  if (context.unit.facts.has(`exported:${name}`)) return undefined;
  const { assigned, unset, values } = knowledgeOf(context, name, "peek");
  if (assigned === "no") return false;
  return assigned === "yes" && !unset && values?.includes("") === false ? true : undefined;
}

/** `case $- in *i*) ...` */
function interactiveClause(command: Command, context: Context): readonly ListItem[] | undefined {
  if (command.kind !== "case" || !/^"?\$\{?-\}?"?$/.test(sourceOf(context, command.subject)))
    return undefined;
  const [first] = command.clauses;
  return first?.patterns.some((word) => literalText(word) === "*i*") ? first.body.items : undefined;
}

/** Keeps the comments that open a file above what is left of its commands, set apart from those. */
export function withOpeningComments(items: readonly ListItem[], whole: List): readonly ListItem[] {
  const [first, ...rest] = items;
  const opening = whole.items[0]?.comments ?? [];
  if (!first || opening.length === 0) return items;
  const [next, ...others] = first === whole.items[0] ? [] : first.comments;
  const comments = next ? [...opening, { ...next, blankBefore: true }, ...others] : opening;
  return [{ ...first, comments, blankBefore: first.blankBefore || !next }, ...rest];
}

/** The top level of a sourced file or a module, without the guards that are known, up to its `return`. */
export function withoutGuards(context: Context): List {
  const { body } = context.fragment;
  const isModule = context.program.options.module === true;
  const resolve = (item: ListItem, isEarly: boolean): readonly ListItem[] => {
    const other = byTest(context, (test) =>
      isModule && INTERACTIVE.test(test) ? true : isEarly ? loadedBefore(test, context) : undefined,
    );
    const decide: Decide = (condition) =>
      isModule && IS_POSIX.test(sourceOf(context, condition))
        ? false
        : (asSourced(context)(condition) ?? other(condition));
    const taken = item.background
      ? undefined
      : (takenBranch(item.command, decide) ??
        (isModule ? interactiveClause(item.command, context) : undefined));
    return taken?.flatMap((inner) => resolve(inner, false)) ?? [item];
  };
  const resolved = body.items.flatMap((item, index) => resolve(item, index < 3));
  const items = resolved[0] === body.items[0] ? resolved : withOpeningComments(resolved, body);
  const end = items.findIndex(({ command }) => /^return( 0)?$/.test(sourceOf(context, command)));
  return end < 0 ? { ...body, items } : { ...body, items: items.slice(0, end), closingComments: [] };
}
