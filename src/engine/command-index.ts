/** What a block holds, found once. Passes leave most definitions as they are, so they share these. */
import { memoize } from "../memoize.js";
import type { Block, Statement } from "../nu/ast.js";
import { visit } from "../nu/walk.js";

export interface CommandIndex {
  /** The nodes that do something, parents first. Literals, variables and operators are left out. */
  readonly commands: readonly Statement[];
  /** The names of the commands that are called. */
  readonly called: ReadonlySet<string>;
  readonly trapsInterrupt: boolean;
}

const ACTING = new Set<Statement["kind"]>([
  "call",
  "external",
  "redirected",
  "pipeline",
  "try",
  "for",
  "while",
  "loop",
  "def",
  "alias",
  "assign",
]);

export const indexOf: (block: Block) => CommandIndex = memoize((block: Block) => {
  const commands: Statement[] = [];
  const called = new Set<string>();
  let trapsInterrupt = false;
  visit(block, (node) => {
    if (node.kind === "member") trapsInterrupt ||= node.path[0]?.key === "on_interrupt";
    else if (ACTING.has(node.kind)) commands.push(node);
    if (node.kind === "call") called.add(node.name);
    else if (node.kind === "external" && node.via !== undefined) called.add(node.via);
    if (node.kind !== "def") return true;
    const inner = indexOf(node.body);
    for (const command of inner.commands) commands.push(command);
    for (const name of inner.called) called.add(name);
    trapsInterrupt ||= inner.trapsInterrupt;
    return false;
  });
  return { commands, called, trapsInterrupt };
});

export function calledIn(block: Block): ReadonlySet<string> {
  return indexOf(block).called;
}

/** `contains`, for a test that only a command can pass. */
export function hasCommand(block: Block, test: (node: Statement) => boolean): boolean {
  return indexOf(block).commands.some(test);
}
