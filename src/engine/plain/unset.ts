/** A `try` would hide the error of a variable that was assumed to be set. There it counts as empty, as in bash. */
import type { Expr, NodeOf, Statement } from "../../nu/ast.js";
import { nu } from "../../nu/template.js";
import { contains, mapChildren } from "../../nu/walk.js";

const ASSUMED_SET = Symbol("assumed set");

export function markAssumedSet<Node extends Expr>(node: Node): Node {
  return { ...node, [ASSUMED_SET]: true };
}

function isAssumedSet(node: Statement): node is NodeOf<"member"> {
  return node.kind === "member" && ASSUMED_SET in node;
}

function allowingUnset<Node extends Statement>(parent: Node): Node {
  return mapChildren(parent, {
    expr(child) {
      if (!isAssumedSet(child)) return allowingUnset(child);
      const path = child.path.map(({ key }) => ({ key, optional: true }));
      const optional: Expr = { kind: "member", target: child.target, path };
      return parent.kind === "interpolation" ? optional : nu`${optional} | default ""`;
    },
    block: (block) => block.map(allowingUnset),
  });
}

export function withUnsetAllowed(node: NodeOf<"try">): NodeOf<"try"> {
  const hides = !node.finally && contains(node.body, isAssumedSet);
  return hides ? { ...node, body: node.body.map(allowingUnset) } : node;
}
