/** Finds the parts of a finished tree that are in the idiomatic style. */
import type { Block, Expr, Statement } from "../../nu/ast.js";
import { isExpr } from "../../nu/build.js";
import { mapChildren } from "../../nu/walk.js";
import type { Range } from "../../range.js";

/** Whether the style is idiomatic at a place, or else in the script as a whole. */
export type Style = (range: Range | undefined) => boolean;

/** Rewrites the idiomatic nodes bottom-up. A node with no origin stands where its parent does. */
export function inIdiomaticCode(
  body: Block,
  style: Style,
  rewrite: (node: Expr, range: Range | undefined) => Expr,
): Block {
  function inNode<Node extends Statement>(node: Node, outer?: Range): Node | Expr {
    const range = node.origin?.range ?? outer;
    const inner = mapChildren(node, {
      expr: (child) => inNode(child, range),
      block: (block) => block.map((each) => inNode(each, range)),
    });
    if (!isExpr(inner) || !/^(call|pipeline|try|external|redirected|binary)$/.test(inner.kind)) return inner;
    const plain = style(range) ? rewrite(inner, range) : inner;
    if (plain === inner) return inner;
    return { ...plain, origin: plain.origin ?? node.origin, trailingComment: node.trailingComment };
  }
  return body.map((node) => inNode(node));
}
