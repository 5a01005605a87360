import type { Block, Expr } from "../nu/ast.js";
import { type Context, nested } from "./context.js";
import { isJump } from "./polish/usage.js";
import { codeStatus } from "./result.js";
import { blockOf, settle } from "./settle.js";
/** Leaves the function, or the loading of a module, with this status. */
export function returning(code: Expr, context: Context): Block {
  const { variant, status } = context.unit.plan;
  const want = variant ? status : "ignore";
  const block = blockOf(settle({ body: [], status: codeStatus(code) }, nested(context, want)), want);
  const last = block.at(-1);
  if (want === "test" || want === "code")
    return [...block.slice(0, -1), { kind: "return", value: last as Expr }];
  return last && isJump(last) ? block : [...block, { kind: "return" }];
}
