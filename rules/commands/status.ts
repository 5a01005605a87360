/** `$?` and `PIPESTATUS`. A status becomes a number only for the commands whose status is read. */
import type { Context } from "../../src/engine/context.js";
import { noteRule, tracedBlock } from "../../src/engine/dispatch.js";
import { asCode, codeStatus, type Outcome } from "../../src/engine/result.js";
import { decline, type Rule } from "../../src/engine/rule.js";
import { single } from "../../src/engine/argument.js";
import { intValue, type Value } from "../../src/engine/value.js";
import type { Block, Expr } from "../../src/nu/ast.js";
import { int } from "../../src/nu/build.js";
import { assignList } from "../variables/arrays.js";
import { setSetting, settingValues } from "../variables/knowledge.js";
import { readStored } from "../variables/read.js";
import { assignText } from "../variables/write.js";

export const statusRule: Rule = {
  id: "status/number",
  summary: "`$?` becomes a variable that holds the status of the command before",
  explanation:
    "In Nushell a failure is an error, not a number left behind, and `$env.LAST_EXIT_CODE` is no `$?`. Where the script reads the number, the command runs inside `status-of`, which catches the error and gives its exit code. In new code, prefer `try { ... } catch { ... }`.",
};

/** Marks a place where `$?` has been given a value by other means. */
const ASSIGNED = "assigned";

export function markLastCommand(context: Context): void {
  if (context.unit.facts.has("status-read")) setSetting(context, "last", context.site);
}

export function markSuccess(context: Context): void {
  if (context.unit.facts.has("status-read")) setSetting(context, "last", "");
}

export function isStatusRead({ unit, site }: Context): boolean {
  return unit.facts.count(`status-read:${site}`) > 0;
}

export function isPipeStatusRead({ unit, site }: Context): boolean {
  return unit.facts.has(`status-read:${site}`, "stages");
}

function lastCommands(context: Context, what: string): readonly string[] {
  context.unit.facts.add("status-read");
  const sites = settingValues(context, "last", "");
  if (sites.includes("?")) decline("$? could be the status of too many commands");
  for (const site of sites) context.unit.facts.add(`status-read:${site}`, what);
  return sites;
}

export function readStatus(context: Context): Value {
  if (lastCommands(context, "").every((site) => site === "")) return intValue(int(0));
  const { value, unset } = readStored(context, "?", "number");
  if (unset === "yes") return intValue(int(0));
  return value.known === undefined ? { ...value, traits: 0 } : intValue(int(Number(value.known)));
}

export function readPipeStatus(context: Context): void {
  lastCommands(context, "stages");
}

export function assignPipeStatus(context: Context, codes: readonly Expr[]): Block {
  context.unit.facts.add(`stages-kept:${context.site}`);
  return assignList(
    context,
    "PIPESTATUS",
    codes.map((code) => single(intValue(code))),
  );
}

/** Gives `$?` a value, as at the start of a trap. */
export function assignStatus(context: Context, code: Expr): Block {
  setSetting(context, "last", ASSIGNED);
  return storeStatus(context, code);
}

export function storeStatus(context: Context, code: Expr): Block {
  const stored = assignText({ ...context, certain: false }, "?", intValue(code));
  const own = { ...context, rule: statusRule.id };
  noteRule(own);
  return tracedBlock(stored, own);
}

export function keepStatus(outcome: Outcome, context: Context): Outcome {
  if (context.unit.state.unreachable) return outcome;
  const stored = storeStatus(context, asCode(outcome.status)).map((node) =>
    node.kind === "assign" && outcome.status.kind === "known" ? { ...node, placeholder: true } : node,
  );
  const code =
    outcome.status.kind === "known" ? asCode(outcome.status) : readStored(context, "?", "number").value.expr;
  const stages =
    isPipeStatusRead(context) && !context.unit.facts.has(`stages-kept:${context.site}`)
      ? assignList(context, "PIPESTATUS", [single(intValue(code))])
      : [];
  return { ...outcome, body: [...outcome.body, ...stored, ...stages], status: codeStatus(code) };
}
