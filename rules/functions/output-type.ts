/** The output signature of a `def` that gives a value. */
import { isJump } from "../../src/engine/polish/usage.js";
import type { Program } from "../../src/engine/program.js";
import { signatureOf } from "../../src/engine/signatures.js";
import type { Block } from "../../src/nu/ast.js";
import { isCode, isExpr, stagesOf } from "../../src/nu/build.js";
import type { FunctionPlan } from "../../src/plan/plan.js";

/** Nushell rejects a signature unless the last statement can have its type, whatever `return` gives before. */
function endsInValue(block: Block): boolean {
  const last = block.findLast(isCode);
  if (!last || !isExpr(last) || isJump(last) || last.kind === "null") return false;
  const end = stagesOf(last).at(-1);
  if (end?.kind === "call" && /^(print|ignore|save|cd|sleep|mkdir|rm)$/.test(end.name)) return false;
  if (last.kind === "if") return endsInValue(last.then) || endsInValue(last.otherwise ?? []);
  if (last.kind === "match") return last.arms.some(({ body }) => endsInValue(body));
  return true;
}

export function outputSignature(body: Block, plan: FunctionPlan, program: Program): string | undefined {
  if (plan.isWrapper || plan.input !== "stdin" || !endsInValue(body)) return undefined;
  const { form } = signatureOf(plan, program);
  if (form?.status) return "nothing -> record";
  if (plan.status === "test") return "nothing -> bool";
  if (plan.status === "code") return "nothing -> int";
  if (form?.kind === "line") return `nothing -> ${form.type}`;
  return form?.kind === "lines" && form.type === "string" ? "nothing -> list<string>" : undefined;
}
