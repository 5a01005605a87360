/** `(( ... ))` */
import type { Arithmetic, ArithmeticCommand } from "../../src/syntax/bash/ast.js";
import type { Context } from "../../src/engine/context.js";
import type { CommandRule } from "../../src/engine/program.js";
import { type Result, succeeds, testStatus } from "../../src/engine/result.js";
import { effectsOf, truthOf } from "../../src/engine/arithmetic/expression.js";

export function arithmeticResult(expression: Arithmetic, context: Context): Result {
  if (context.want === "ignore") return succeeds(effectsOf(expression, context));
  const test = truthOf(expression, context);
  const left = test.kind === "binary" ? test.left : undefined;
  const result = left?.kind === "subexpression" ? left.body.at(-1) : undefined;
  if (test.kind !== "binary" || left?.kind !== "subexpression" || !result)
    return { body: [], status: testStatus(test) };
  return { body: left.body.slice(0, -1), status: testStatus({ ...test, left: result as typeof test.left }) };
}

export const arithmeticCommandRule: CommandRule<ArithmeticCommand> = {
  id: "test/arithmetic",
  summary: "`(( ... ))` becomes a comparison or an assignment",
  explanation:
    "`>` and `<` compare in Nushell, and a condition must be a bool, so a bare number is compared with 0. There is no `++`: write `$count += 1`.",
  kinds: ["arithmetic"],
  translate: (node, context) => arithmeticResult(node.expression, context),
};
