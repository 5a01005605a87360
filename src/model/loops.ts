/** The idioms that a loop can be written in. */
import type { Arithmetic, ArithmeticFor, Command, SimpleCommand, While, Word } from "../syntax/bash/ast.js";
import { walk } from "../syntax/bash/walk.js";
import { commandName } from "../syntax/bash/words.js";
import { type Fragment, sourceOf } from "./outline.js";
import type { Sources } from "./sources.js";

export interface Count {
  readonly name: string;
  readonly from: Arithmetic;
  readonly to: Arithmetic;
  readonly inclusive: boolean;
  readonly step: bigint;
}

function nameOf(node: Arithmetic | undefined): string | undefined {
  if (node?.kind === "variable") return node.index ? undefined : node.name;
  const [part, ...others] = node?.kind === "expanded" ? node.word.parts : [];
  return part?.kind === "parameter" && others.length === 0 && !part.operation && !part.index
    ? part.name
    : undefined;
}

function stepOf(node: Arithmetic | undefined, name: string): bigint {
  if (node?.kind === "step") return nameOf(node.target) === name ? BigInt(node.by) : 0n;
  if (node?.kind !== "assign" || nameOf(node.target) !== name || node.value.kind !== "number") return 0n;
  if (node.operator === "+") return node.value.value;
  return node.operator === "-" ? -node.value.value : 0n;
}

/** The loop as a count from one number to another, if that is what its three parts say. */
export function countOf({ initial, condition, step }: ArithmeticFor): Count | undefined {
  const name = initial?.kind === "assign" && !initial.operator ? nameOf(initial.target) : undefined;
  if (
    initial?.kind !== "assign" ||
    name === undefined ||
    condition?.kind !== "binary" ||
    nameOf(condition.left) !== name
  )
    return undefined;
  const by = stepOf(step, name);
  if (by === 0n || !(by > 0n ? /^<=?$/ : /^>=?$/).test(condition.operator)) return undefined;
  return {
    name,
    from: initial.value,
    to: condition.right,
    inclusive: condition.operator.endsWith("="),
    step: by,
  };
}

/** The variables that an expression reads, or undefined if it can change without them. */
export function dependenciesOf(node: Arithmetic): string[] | undefined {
  const names: string[] = [];
  let isSteady = true;
  walk(node, {
    arithmetic: (each) =>
      void (each.kind === "variable"
        ? names.push(each.name)
        : (isSteady &&= each.kind !== "assign" && each.kind !== "step")),
    part: (part) =>
      void (part.kind === "parameter"
        ? names.push(/^[\d#]/.test(part.name) ? "@" : part.name)
        : (isSteady &&= part.kind !== "commandSubstitution")),
  });
  return isSteady && !names.some((name) => /RANDOM|SECONDS/.test(name)) ? names : undefined;
}

function isRead(command: Command): command is SimpleCommand {
  return commandName(command) === "read";
}

function onlyCondition({ condition: { items }, until }: While): Command | undefined {
  return items.length === 1 && !until ? items[0]?.command : undefined;
}

const KEEPS_LAST_LINE = /^(\[\[? +(-n +)?"?\$\{?\w+\}?"? +\]\]?|test -n "\$\w+")$/;

/** The `read` that is the loop's condition, also in the idiom that keeps an unterminated last line. */
export function readConditionOf(
  node: While,
  fragment: Fragment,
): { read: SimpleCommand; keepsLast: boolean } | undefined {
  const command = onlyCondition(node);
  if (command && isRead(command)) return { read: command, keepsLast: false };
  if (command?.kind !== "andOr" || command.operator !== "||" || !isRead(command.left)) return undefined;
  return KEEPS_LAST_LINE.test(sourceOf({ fragment }, command.right))
    ? { read: command.left, keepsLast: true }
    : undefined;
}

/** The words after `getopts`, where that is the loop's whole condition. */
export function getoptsConditionOf(node: While): readonly Word[] | undefined {
  const command = onlyCondition(node);
  if (command?.kind !== "simple" || commandName(command) !== "getopts") return undefined;
  return command.redirects.length + command.assignments.length === 0 ? command.words.slice(1) : undefined;
}

const RESETS = /\bOPTIND=1\b|\b(local|unset)( +\w+)* +OPTIND\b/g;

/** Whether the script uses a variable of `getopts`, other than to start again. */
export function isMentioned(name: "OPTIND" | "OPTERR", { script, libraries }: Sources): boolean {
  return [script, ...libraries.values()].some(({ text }) => text.replace(RESETS, "").includes(name));
}
