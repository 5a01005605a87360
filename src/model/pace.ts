import type { Command, SimpleCommand, While } from "../syntax/bash/ast.js";
import { forEachCommand, walk } from "../syntax/bash/walk.js";
import { commandName, literalText } from "../syntax/bash/words.js";
import { isBuiltin } from "./builtins/index.js";
import { type Fragment, type Outline, sourceOf } from "./outline.js";
import { endsByItself, names, programName, streamsForEver } from "./programs.js";
/** How long a command can take to give its output, which decides whether a pipeline must show it as it comes. */
/** `endless`: it goes on until its reader stops it. */
export const Pace = { quick: 0, slow: 1, endless: 2 } as const;

const QUICK_PROGRAMS = names(`
  cal cksum cmp comm diff dircolors env envsubst factor file getent getopt groups iconv join locale lsb_release
  md5 nproc numfmt sha512sum shasum split strings stty sw_vers sysctl tty uptime xxd
`);

const LONG_WORKERS = names("curl wget tar zip unzip rsync scp make sleep xargs");

/** They write nothing until their input has ended. */
const COLLECTORS = names("sort tac wc tail column shuf tsort md5sum sha1sum sha256sum mapfile readarray");

function paceOfProgram(name: string, source: string): number {
  if (streamsForEver(source) && !/^ping.* -\w*[cw]/.test(source)) return Pace.endless;
  if (/ (--version|--help|-V)\b/.test(source)) return Pace.quick;
  if (name === "git") return /\b(clone|fetch|pull|push|submodule|gc)\b/.test(source) ? Pace.slow : Pace.quick;
  const isQuick = QUICK_PROGRAMS.has(name) || (endsByItself(name) && !LONG_WORKERS.has(name));
  return isQuick ? Pace.quick : Pace.slow;
}

function isEndlessLoop(node: Command): boolean {
  if (node.kind === "arithmeticFor") return !node.condition;
  const condition = node.kind === "while" ? node.condition.items.at(-1)?.command : undefined;
  return condition !== undefined && /^(true|false|:|sleep)$/.test(commandName(condition) ?? "");
}

const paces = new WeakMap<Command, number>();

function paceOfSimple(node: SimpleCommand, fragment: Fragment, outline: Outline): number {
  const words = node.words.map(literalText);
  const start = words.findIndex((word) => !/^(command|builtin|exec)$/.test(word ?? ""));
  if (start < 0 || words[start]?.startsWith("-")) return Pace.quick;
  const name = words[start];
  if (name === undefined || name === "eval") return Pace.slow;
  const definitions = start === 0 ? outline.functions.get(name) : undefined;
  if (definitions)
    return Math.max(...definitions.map((each) => paceOf(each.node.body, each.fragment, outline)));
  if (name === "read") return words.some((word) => /^-[a-z]*[ps]/.test(word ?? "")) ? Pace.slow : Pace.quick;
  if (isBuiltin(name)) return name === "wait" ? Pace.slow : Pace.quick;
  return paceOfProgram(programName(name), sourceOf({ fragment }, node));
}

/** The pace of the slowest command in it, or in the functions that it calls. */
export function paceOf(root: Command, fragment: Fragment, outline: Outline): number {
  const known = paces.get(root);
  if (known !== undefined) return known;
  // A function that calls itself is as slow as its other commands.
  paces.set(root, Pace.quick);
  let pace: number = Pace.quick;
  forEachCommand(root, (node) => {
    if (node.kind === "simple") pace = Math.max(pace, paceOfSimple(node, fragment, outline));
    else if (node.kind === "select") pace = Math.max(pace, Pace.slow);
    else if (isEndlessLoop(node) && !leavesLoop(node)) pace = Pace.endless;
    return node.kind !== "function" && pace !== Pace.endless;
  });
  paces.set(root, pace);
  return pace;
}

/** Whether a command in the loop can end it, or skip the rest of a round. */
export function leavesLoop(loop: Command, jumps = /^(break|return|exit)$/): boolean {
  let found = false;
  forEachCommand(loop, (node) => !(found ||= jumps.test(commandName(node) ?? "")));
  return found;
}

/** Whether a stage can end before its input does. */
export function stopsEarly(stage: Command, fragment: Fragment): boolean {
  if (stage.kind !== "simple") return leavesLoop(stage);
  return /^(head|read)\b|^\w*grep\b.* (-[a-zA-Z]*[qml]|--quiet|--max-count)|^sed\b.*q['" ]*$|^awk\b.*\bexit\b/.test(
    sourceOf({ fragment }, stage),
  );
}

/** Whether a stage writes until a later one stops reading, which ends it with SIGPIPE. */
export function isCutOff(
  stage: Command,
  later: readonly Command[],
  fragment: Fragment,
  outline: Outline,
): boolean {
  if (stage.kind !== "simple" || outline.functions.has(commandName(stage) ?? "")) return false;
  if (commandName(stage) === "yes") return true;
  const readsDevice =
    /^(\w+=\S* )*(cat|tr|base64|strings) .*\/dev\/(u?random|zero)\b|^< ?\/dev\/u?random (\w+=\S* )*tr /.test(
      sourceOf({ fragment }, stage),
    );
  const isEndless = readsDevice || paceOf(stage, fragment, outline) === Pace.endless;
  return isEndless && later.some((each) => stopsEarly(each, fragment));
}

/** `(yes || true)`, which succeeds even if it is cut off. */
export function forgivesFailure(stage: Command, fragment: Fragment): boolean {
  return /^[({][^;\n]*\|\|\s*(true|:)[\s;]*[)}]$/.test(sourceOf({ fragment }, stage));
}

export function collectsInput(stage: Command): boolean {
  return COLLECTORS.has(commandName(stage) ?? "");
}

/** Whether the body only tests and prints, so that each round can be a closure. */
export function onlyPrints({ body }: While): boolean {
  let isPlain = true;
  walk(body, {
    command: (node) =>
      (isPlain &&=
        node.kind !== "simple" ||
        (/^(echo|printf|test|\[|:|date)$/.test(commandName(node) ?? "") && node.redirects.length === 0)),
    arithmetic: (node) => (isPlain &&= node.kind !== "assign" && node.kind !== "step"),
  });
  return isPlain;
}
