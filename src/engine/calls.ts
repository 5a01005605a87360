import type { Block, NodeOf, Statement } from "../nu/ast.js";
import { visit } from "../nu/walk.js";

export function isCall(node: Statement | undefined, ...names: readonly string[]): node is NodeOf<"call"> {
  return node?.kind === "call" && names.includes(node.name);
}

export function callsOf(body: Statement | Block, name: string): NodeOf<"call">[] {
  const found: NodeOf<"call">[] = [];
  visit(body, (node) => void (isCall(node, name) && found.push(node)));
  return found;
}
