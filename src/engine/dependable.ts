/** Commands that can fail only by the status of a program that is sure to be installed. They need less guarding. */
import { names } from "../model/programs.js";
import type { Block, Expr, NodeOf, Statement } from "../nu/ast.js";
import { bare, call, closure, member, pipe, stagesOf } from "../nu/build.js";
import { nu } from "../nu/template.js";
import { contains, visit } from "../nu/walk.js";
import { isCall } from "./calls.js";
import { programOf } from "./failure-policy.js";
import { isInstalled, isSlowProgram, takesTime } from "./interrupts/programs.js";
import { pipesErrors } from "./streams.js";

/** No text, whole or cut short, makes these fail. */
const TOLERANT = new Set(
  `as-text,bytes at,chomp,compact,complete,count-lines,cut-column,default,drop,fields,first,ignore,is-empty,is-not-empty,
  last,length,lines,parse,print,reverse,skip,sort,sort-by,split column,split row,split-words,str join,str lowercase,str replace,str trim,
  str uppercase,to text,uniq,where`.split(/,\s*/),
);

/** Commands that arguments and conditions are made with, and that take any text. */
const SAFE = names("any all append prepend each get expand-words glob-names awk-column");

function isSafe({ name, args }: NodeOf<"call">): boolean {
  if (name === "do") return args.length === 1;
  return TOLERANT.has(name) || SAFE.has(name) || /^(str (substring|contains)|path basename)$/.test(name);
}

/** Whether the node itself can raise an error that is no exit status. */
export function raisesOwnError(node: Statement): boolean {
  if (node.kind === "redirected")
    return node.redirections.some(({ target }) => target.kind !== "string" || target.value !== "/dev/null");
  if (node.kind === "external") return !isInstalled(node);
  return node.kind === "call" && !isSafe(node) && node.name !== "output-of";
}

/** `output-of` deals with the errors of its block. */
export function isDependable(code: Statement | Block): boolean {
  let isSound = true;
  visit(code, (node) => (isSound &&= !raisesOwnError(node)) && !isCall(node, "output-of"));
  return isSound;
}

export function isDependableAndQuick(code: Statement | Block): boolean {
  return isDependable(code) && !contains(code, takesTime);
}

/** At a slow program Ctrl-C must end the script quietly, which takes a helper. */
export function needsNoHelper(code: Statement | Block): boolean {
  return isDependable(code) && !contains(code, isSlowProgram);
}

/** The stages of a pipeline that ends a plain `do`, where the failure of an earlier one does not count. */
function insulatedStages(node: Statement): readonly Expr[] {
  const [block] = isCall(node, "do") ? node.args : [];
  const [only, ...others] = block?.kind === "closure" ? block.body : [];
  return only?.kind === "pipeline" && others.length === 0 ? only.stages : [];
}

function hidesAllFailures(value: Expr): boolean {
  const hidden = new Set<Statement | undefined>();
  let isHidden = true;
  visit(value, (node) => {
    const stages = insulatedStages(node);
    // Most commands wait for the program that they read from, and raise its failure.
    for (const [index, stage] of stages.entries())
      if (readsQuietly(stages[index + 1])) hidden.add(programOf(stage));
    isHidden &&= node.kind !== "external" || hidden.has(node);
    return isHidden && !isCall(node, "output-of");
  });
  return isHidden;
}

export function readsQuietly(stage: Expr | undefined): boolean {
  return isCall(stage, "lines", "bytes at") || programOf(stage) !== undefined;
}

/** The value in a form that raises no error, if it has one. */
export function withoutFailure(value: Expr): Expr | undefined {
  if (!needsNoHelper(value)) return undefined;
  return [value, call("do", closure([], [value]))].find(hidesAllFailures);
}

const completed = new WeakMap<Expr, Expr>();

/** The record of `complete`. Inside a `do` that command leaves the program's errors where they go. */
export function completion(command: Expr): Expr {
  const stages = stagesOf(command);
  const last = stages.at(-1);
  const isQuiet =
    last?.kind === "redirected" && last.redirections.some(({ operator }) => operator.includes("e"));
  const [first = command, ...rest] = isQuiet
    ? [...stages.slice(0, -1), { ...last.command, origin: last.origin }]
    : stages;
  const record = pipe(first, ...rest, isQuiet ? call("complete") : nu`do { complete }`);
  completed.set(record, command);
  return record;
}

/** The reverse of `completion`. */
export function commandCompleted(record: Expr): Expr | undefined {
  return completed.get(record);
}

/** `(program | complete).exit_code`, where both of the program's streams are dropped. */
export function silentStatus([only, ...others]: Block): Expr | undefined {
  const isSilenced =
    only?.kind === "redirected" &&
    !pipesErrors(only) &&
    only.redirections.some(({ operator }) => operator === "o+e>");
  if (!isSilenced || others.length > 0 || !programOf(only) || !needsNoHelper(only)) return undefined;
  return member(completion(only), "exit_code");
}

/** All that a stream gives, even if its program fails. */
export function guardedStream(stream: Expr, isQuiet: boolean): Expr {
  const unfailing = programOf(stagesOf(stream).at(-1)) && withoutFailure(nu`${stream} | bytes at 0..`);
  return unfailing ?? nu`text-of ${isQuiet && bare("--quiet")} ${closure([], [stream])}`;
}
