/** Nushell misses the failure of an earlier stage where a pipeline is a value, so no `do` has to hide it there. */
import type { Block, Expr, Statement } from "../nu/ast.js";
import { stagesOf } from "../nu/build.js";
import { mapChildren, mentions } from "../nu/walk.js";
import { programOf } from "./failure-policy.js";

function isStreamed(stage: Expr | undefined): boolean {
  return stage?.kind === "call" && stage.name === "lines";
}

function withoutDo(value: Expr): Expr {
  if (value.kind !== "pipeline" && value.kind !== "call") return value;
  const [first, ...later] = stagesOf(value);
  const [block, ...others] = first?.kind === "call" && first.name === "do" ? first.args : [];
  const [only, ...more] = block?.kind === "closure" && others.length === 0 ? block.body : [];
  if (only?.kind !== "pipeline" || more.length > 0 || !isStreamed(only.stages.at(-1))) return value;
  // `$in` would mean something else outside the closure.
  if (!programOf(only.stages.at(-2)) || mentions(only, "in")) return value;
  return withoutDo({ ...only, stages: [...only.stages, ...later], origin: value.origin ?? only.origin });
}

export function withoutNeedlessInsulation(body: Block): Block {
  const inNode = <Node extends Statement>(node: Node): Node =>
    mapChildren(node, {
      expr: (child) => (node.kind === "pipeline" ? inNode(child) : withoutDo(inNode(child))),
      block: (block) => block.map(inNode),
    });
  return body.map(inNode);
}
