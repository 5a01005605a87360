/** The commands that a translation defines. */
import { calledIn, hasCommand, indexOf } from "../command-index.js";
import { memoize } from "../../memoize.js";
import type { Block, Statement } from "../../nu/ast.js";

import { OWN_COMMAND } from "../polish/usage.js";

type Definitions = ReadonlyMap<string, Block>;

function calleesFirst(definitions: Definitions): Definitions {
  const ordered = new Map<string, Block>();
  const entered = new Set<string>();
  const pending = [...definitions.keys()].map((name) => ({ name, isDone: false }));
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { name, isDone } = next;
    const body = definitions.get(name);
    if (body && isDone) ordered.set(name, body);
    if (!body || entered.has(name)) continue;
    entered.add(name);
    pending.push({ name, isDone: true });
    for (const callee of calledIn(body)) pending.push({ name: callee, isDone: false });
  }
  return ordered;
}

/** The bodies by name, callees first. Answering for each in this order keeps a long chain of calls off the stack. */
export const definitionsIn = memoize((script: Block): Definitions => {
  const found = new Map<string, Block>();
  for (const node of indexOf(script).commands) if (node.kind === "def") found.set(node.name, node.body);
  return calleesFirst(found);
});

type Test = (node: Statement) => boolean;

/** Widens a test to the calls of the script's own commands that hold such a node. */
export function throughCalls(script: Block, test: Test): Test {
  const known = new Map<string, boolean>();
  const holds: Test = (node) =>
    node.kind === "call" && node.name.startsWith(OWN_COMMAND) ? (known.get(node.name) ?? true) : test(node);
  for (const [name, body] of definitionsIn(script)) known.set(name, hasCommand(body, holds));
  return holds;
}
