/** `$?` and `PIPESTATUS`. A status becomes a number only for the commands whose status is read. */
import type { Block, Expr } from "../../nu/ast.js";
import { int } from "../../nu/build.js";
import { single } from "../argument.js";
import type { Context } from "../context.js";
import { noteRule, tracedBlock } from "../dispatch.js";
import { asCode, codeStatus, type Outcome } from "../result.js";
import type { Rule } from "../rule.js";
import { intValue, type Value } from "../value.js";
import { assignList } from "../variables/arrays.js";
import { readStored } from "../variables/read.js";
import { lookUp } from "../variables/storage.js";
import { assignText } from "../variables/write.js";

export const statusRule: Rule = {
  id: "status/number",
  summary: "`$?` becomes a variable that holds the status of the command before",
  explanation:
    "In Nushell a failure is an error, not a number left behind, and `$env.LAST_EXIT_CODE` is no `$?`. Where the script reads the number, the command runs inside `status-of`, which catches the error and gives its exit code. In new code, prefer `try { ... } catch { ... }`.",
};

export function readStatus(context: Context): Value {
  if (context.point.setting("last", "").every((label) => label === "")) return intValue(int(0));
  const { value, unset } = readStored(context, "?", "number");
  if (unset === "yes") return intValue(int(0));
  return value.known === undefined ? { ...value, traits: 0 } : intValue(int(Number(value.known)));
}

export function assignPipeStatus(context: Context, codes: readonly Expr[]): Block {
  return assignList(
    context,
    "PIPESTATUS",
    codes.map((code) => single(intValue(code))),
  );
}

export function storeStatus(context: Context, code: Expr): Block {
  const stored = assignText(context, "?", intValue(code));
  const own = { ...context, rule: statusRule.id };
  noteRule(own);
  return tracedBlock(stored, own);
}

export function keepStatus(outcome: Outcome, context: Context): Outcome {
  const { site } = context;
  if (site.after.isUnreachable) return outcome;
  const stored = storeStatus(context, asCode(outcome.status)).map((node) =>
    node.kind === "assign" && outcome.status.kind === "known" ? { ...node, placeholder: true } : node,
  );
  const code = outcome.status.kind === "known" ? asCode(outcome.status) : lookUp(context, "?").target;
  const stages =
    site.memory.statusRead === "stages" && !site.hasStages
      ? assignList(context, "PIPESTATUS", [single(intValue(code))])
      : [];
  return { ...outcome, body: [...outcome.body, ...stored, ...stages], status: codeStatus(code) };
}
