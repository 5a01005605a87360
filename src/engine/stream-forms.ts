/** The forms of reading that can be chosen only once the whole script is written. */
import type { Block, Expr, Statement } from "../nu/ast.js";
import { calledIn } from "./command-index.js";
import { bare, call, pipe, stagesOf } from "../nu/build.js";
import { contains, transform } from "../nu/walk.js";

import { appendingOutput } from "./named-output.js";
import { readingTerminal } from "./terminal.js";

/** Until linking, the call stays an `open` with this flag, so that every pass knows it for what it is. */
const OR_EMPTY = "--or-empty";

/** The same pipeline, which goes on with nothing if the file that it starts by opening cannot be read. */
export function goingOnWithoutFile(expr: Expr): Expr {
  const [first, ...rest] = stagesOf(expr);
  const path = first?.kind === "call" && first.name === "open" ? first.args.at(-1) : undefined;
  if (first?.kind !== "call" || !path || path.kind === "bare" || first.args.length !== 2) return expr;
  if (path.kind === "string" && /^(~|\/dev\/)/.test(path.value)) return expr;
  return { ...pipe({ ...first, args: [bare("--raw"), bare(OR_EMPTY), path] }, ...rest), origin: expr.origin };
}

function withoutMark(node: Expr): Expr {
  const isMarked =
    node.kind === "call" &&
    node.name === "open" &&
    node.args.some((each) => each.kind === "bare" && each.text === OR_EMPTY);
  return isMarked ? { ...call("open-or-empty", ...node.args.slice(-1)), origin: node.origin } : node;
}

const QUEUE_USERS =
  "open-input serve-input read-until read-with read-rest feed start-stage start-reader".split(" ");

/** Whether `read-line` must share its input with another way of reading, or read more than the script's own. */
export function usesQueues(script: Block, called: ReadonlySet<string>): boolean {
  return (
    QUEUE_USERS.some((name) => called.has(name)) ||
    contains(script, (node) => node.kind === "bare" && node.text === "--from")
  );
}

/** Whether the script prints in a loop, and so is likely to outlast a reader such as `head`. */
export function printsRepeatedly(script: Block): boolean {
  const prints = (node: Statement): boolean =>
    node.kind === "call" &&
    /^(print|say|emit)$/.test(node.name) &&
    !node.args.some((each) => each.kind === "bare" && each.text === "--stderr");
  const printers = new Set(
    script.flatMap((node) => (node.kind === "def" && contains(node.body, prints) ? [node.name] : [])),
  );
  const printsOrCalls = (node: Statement): boolean =>
    prints(node) || (node.kind === "call" && printers.has(node.name));
  const isForOptions = (node: Statement): boolean =>
    (node.kind === "call" && node.name === "getopts") || (node.kind === "variable" && node.name === "args");
  return contains(script, (node) => {
    if (node.kind !== "for" && node.kind !== "while" && node.kind !== "loop") return false;
    const head = node.kind === "for" ? node.items : node.kind === "while" && node.condition;
    return !(head && contains(head, isForOptions)) && contains(node.body, printsOrCalls);
  });
}

/** The flags of a `read-until` that only takes one character of the script's own input. */
function flagsForOneCharacter(node: Statement): readonly Expr[] | undefined {
  const [delimiter, flag, count, ...rest] =
    node.kind === "call" && node.name === "read-until" ? node.args : [];
  const takesOne =
    flag?.kind === "bare" && flag.text === "--count" && count?.kind === "int" && count.value === 1n;
  const isPlain = rest.every((each) => each.kind !== "bare" || /^--(prompt|silent)$/.test(each.text));
  return delimiter?.kind === "string" && delimiter.value === "\n" && takesOne && isPlain ? rest : undefined;
}

/** `read -n 1` needs no queue, if nothing else does. */
function withSingleCharacters(script: Block): Block {
  const changed = transform(script, {
    expr(node) {
      const flags = flagsForOneCharacter(node);
      return flags ? { ...call("read-char", ...flags), origin: node.origin } : node;
    },
  });
  return usesQueues(changed, calledIn(changed)) ? script : changed;
}

export function withStreamForms(script: Block): Block {
  const called = calledIn(script);
  const opened = called.has("open") ? transform(script, { expr: withoutMark }) : script;
  const read = called.has("read-until") ? withSingleCharacters(opened) : opened;
  return readingTerminal(appendingOutput(read), called);
}
