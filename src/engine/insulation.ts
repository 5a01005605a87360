/** Nushell misses the failure of an earlier stage where a pipeline is a value, so no `do` has to hide it there. */
import type { Block, Expr } from "../nu/ast.js";
import { isCode, isExpr, stagesOf } from "../nu/build.js";
import { mapChildren, mentions } from "../nu/walk.js";
import { isCall } from "./calls.js";
import { isDependable, readsQuietly } from "./dependable.js";
import { programOf } from "./failure-policy.js";

export function withoutDo(value: Expr): Expr {
  if (value.kind !== "pipeline" && value.kind !== "call") return value;
  const [first, ...later] = stagesOf(value);
  const [block, ...others] = isCall(first, "do") ? first.args : [];
  const [only, ...more] = block?.kind === "closure" && others.length === 0 ? block.body : [];
  if (!only || more.length > 0) return value;
  // Its block is a scope already.
  if (isCall(only, "output-of") && later.length === 0) return only;
  if (only.kind !== "pipeline") return value;
  const reader = only.stages.findLastIndex((stage) => programOf(stage)) + 1;
  const isStreamed =
    reader > 0 && readsQuietly(only.stages[reader]) && isDependable(only.stages.slice(reader));
  // `$in` would mean something else outside the closure.
  if (!isStreamed || mentions(only, "in")) return value;
  return withoutDo({ ...only, stages: [...only.stages, ...later], origin: value.origin ?? only.origin });
}

/** A pipeline that ends a closure or a `def` is a value too. */
export function withFinalValue(block: Block): Block {
  const index = block.findLastIndex(isCode);
  const last = block[index];
  if (!last || !isExpr(last)) return block;
  const isChoice = last.kind === "if" || last.kind === "match";
  const value = isChoice
    ? mapChildren(last, { expr: (child) => child, block: withFinalValue })
    : (programsIn(last) ?? withoutDo(last));
  return value === last ? block : block.with(index, { ...value, trailingComment: last.trailingComment });
}

/** The pipeline of `do { program | program }`. */
function programsIn(node: Expr): Expr | undefined {
  const [block, ...others] = isCall(node, "do") ? node.args : [];
  const [only, ...more] = block?.kind === "closure" && others.length === 0 ? block.body : [];
  const isPlain = only?.kind === "pipeline" && more.length === 0 && only.stages.every(programOf);
  return isPlain && !mentions(only, "in") ? { ...only, origin: node.origin ?? only.origin } : undefined;
}
