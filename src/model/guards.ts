/** Conditions about how a file is being loaded, whose answer is known while translating. */
import type { Command, List, ListItem } from "../syntax/bash/ast.js";
import { literalText } from "../syntax/bash/words.js";
import { type Fragment, sourceOf } from "./outline.js";

/** Undefined where only the run can tell. */
export type Decide = (condition: Command) => boolean | undefined;

export function asItem(command: Command): ListItem {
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
function plainTest(condition: Command, fragment: Fragment): [test: string, negated: boolean] {
  const text = sourceOf({ fragment }, condition)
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
function byTest(fragment: Fragment, holds: (test: string) => boolean | undefined): Decide {
  return (condition) => {
    const [test, negated] = plainTest(condition, fragment);
    const answer = holds(test);
    return answer === undefined ? undefined : answer !== negated;
  };
}

const RUNS_DIRECTLY = /^\$BASH_SOURCE = \$0$|^\$0 = \$BASH_SOURCE$/;
const CAN_RETURN = /^\( ?return( 0)? ?(2> ?\/dev\/null)? ?\)( 2> ?\/dev\/null)?$/;

/** Whether the file is run or sourced, for one that is sourced. */
function asSourced(fragment: Fragment): Decide {
  const compare = byTest(fragment, (test) => (RUNS_DIRECTLY.test(test) ? false : undefined));
  return (condition) => (CAN_RETURN.test(sourceOf({ fragment }, condition)) ? true : compare(condition));
}

/** Whether a file has a part that runs only when it is not sourced. */
export function hasMainGuard(fragment: Fragment): boolean {
  return fragment.body.items.some(({ command }) => takenBranch(command, asSourced(fragment)));
}

const INTERACTIVE = /^\$(PS1|BASH_VERSION|BASH)$|^\$- (= \*i\*|=~ i)$/;
const IS_POSIX = /^shopt -(oq|qo) posix$/;

/** `case $- in *i*) ...` */
function interactiveClause(command: Command, fragment: Fragment): readonly ListItem[] | undefined {
  if (command.kind !== "case" || !/^"?\$\{?-\}?"?$/.test(sourceOf({ fragment }, command.subject)))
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

const GUARD_NAME = /^\$(\w*(?:load|includ|sourced|import|guard|_sh)\w*)$/i;

/**
 * The top level of a sourced file or a module, without the guards that are known, up to its `return`. `isSet`
 * tells of a variable that the file sets so that it is loaded only once.
 */
export function withoutGuards(
  fragment: Fragment,
  isModule: boolean,
  isSet: (name: string) => boolean | undefined,
): List {
  const { body } = fragment;
  const loadedBefore = (test: string): boolean | undefined => {
    const name = GUARD_NAME.exec(test)?.[1];
    return name !== undefined && new RegExp(`\\b${name}=["']?\\w`).test(fragment.text)
      ? isSet(name)
      : undefined;
  };
  const resolve = (item: ListItem, isEarly: boolean): readonly ListItem[] => {
    const other = byTest(
      fragment,
      (test) => (isModule && INTERACTIVE.test(test)) || (isEarly ? loadedBefore(test) : undefined),
    );
    const decide: Decide = (condition) =>
      isModule && IS_POSIX.test(sourceOf({ fragment }, condition))
        ? false
        : (asSourced(fragment)(condition) ?? other(condition));
    if (item.background) return [item];
    const taken =
      takenBranch(item.command, decide) ?? (isModule ? interactiveClause(item.command, fragment) : undefined);
    return taken?.flatMap((inner) => resolve(inner, false)) ?? [item];
  };
  const resolved = body.items.flatMap((item, index) => resolve(item, index < 3));
  const items = resolved[0] === body.items[0] ? resolved : withOpeningComments(resolved, body);
  const end = items.findIndex(({ command }) => /^return( 0)?$/.test(sourceOf({ fragment }, command)));
  return end < 0 ? { ...body, items } : { ...body, items: items.slice(0, end), closingComments: [] };
}
