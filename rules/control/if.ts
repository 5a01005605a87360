/** `if` */
import { wantOf } from "../../src/engine/commands/branches.js";
import { runList } from "../../src/engine/commands/list.js";
import { type Context, nested } from "../../src/engine/context.js";
import { isPlain } from "../../src/engine/failure-policy.js";
import { isJump } from "../../src/engine/polish/usage.js";
import type { CommandRule } from "../../src/engine/program.js";
import { asTest, isSuccess, type Outcome, succeeds } from "../../src/engine/result.js";
import { blockOf, outcomeOf } from "../../src/engine/settle.js";
import { ifElse, isCode, not } from "../../src/nu/build.js";
import type { If } from "../../src/syntax/bash/ast.js";

function translateFrom(node: If, index: number, context: Context): Outcome {
  const branch = node.branches[index];
  if (!branch) return node.otherwise ? runList(node.otherwise, context) : succeeds();
  const decided = runList(branch.condition, nested(context, "test"));
  const condition = asTest(decided.status);
  const [then, otherwise] = [runList(branch.body, context), translateFrom(node, index + 1, context)];
  if (isSuccess(decided.status) && index === 0 && node.branches.length === 1 && !node.otherwise)
    return { body: [...decided.body, ...then.body], status: then.status };
  const last = otherwise.body.findLast(isCode);
  // `try { command } catch { ...; exit }` and then the rest, where the script has it the other way round.
  if (condition.kind === "try" && isPlain(condition) && last?.kind === "call" && isJump(last) && index === 0)
    return {
      body: [...decided.body, ifElse(not(condition), otherwise.body), ...then.body],
      status: then.status,
    };
  const want = wantOf([then, otherwise], context);
  const chosen = outcomeOf(ifElse(condition, blockOf(then, want), blockOf(otherwise, want)), want);
  return { body: [...decided.body, ...chosen.body], status: chosen.status };
}

export const ifRule: CommandRule<If> = {
  id: "control/if",
  summary: "`if` takes a bool, and is an expression",
  explanation:
    "Bash's `if` runs a command and looks at its status; Nushell's takes a bool. A test becomes a comparison, and a program is wrapped in `succeeds { ... }`. An `if` has a value, so one that only assigns a variable becomes the right side of a `let`.",
  kinds: ["if"],
  translate: (node, context) => translateFrom(node, 0, context),
};
