/** The commands with which a command can end. */
import type { Command, List } from "./ast.js";

function lastOf(list: List | undefined): Command[] {
  const last = list?.items.at(-1);
  return last && !last.background ? lastCommands(last.command) : [];
}

export function lastCommands(node: Command): Command[] {
  if (node.kind === "if") return [...node.branches.map(({ body }) => body), node.otherwise].flatMap(lastOf);
  if (node.kind === "case")
    return node.clauses.flatMap(({ body, terminator }) => (terminator === ";;" ? lastOf(body) : []));
  if (node.kind === "andOr") return lastCommands(node.right);
  return node.kind === "group" ? lastOf(node.body) : [node];
}
