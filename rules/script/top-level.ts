/** Translates the script's top level, and with it every function. */
import { commentsOf, runList } from "../../src/engine/commands/list.js";
import type { Context } from "../../src/engine/context.js";
import { missingProgramMark } from "../../src/engine/missing-programs.js";
import { sealed } from "../../src/engine/polish/guards.js";
import { OWN_COMMAND, rootName, usageOf } from "../../src/engine/polish/usage.js";
import { Program, type RuleSet } from "../../src/engine/program.js";
import type { Outcome } from "../../src/engine/result.js";
import type { Rule } from "../../src/engine/rule.js";
import { settle } from "../../src/engine/settle.js";
import { withInput } from "../../src/engine/streams.js";
import { assume } from "../../src/engine/style.js";
import { finishUnit, startUnit } from "../../src/engine/unit.js";
import { argumentList } from "../../src/engine/variables/positional.js";
import { SHARED, undeclared, variableFor } from "../../src/engine/variables/storage.js";
import type { Block, Statement } from "../../src/nu/ast.js";
import { assign, BLANK, declare, record, variable } from "../../src/nu/build.js";
import { nuBlock } from "../../src/nu/template.js";
import { contains } from "../../src/nu/walk.js";
import type { FunctionPlan, Plan } from "../../src/plan/plan.js";
import type { List } from "../../src/syntax/bash/ast.js";
import { withTypedFlags } from "../arguments/flags.js";
import { firstUseOfArguments, hasTypedMain } from "../arguments/main.js";
import { reportShebangOptions } from "../builtins/set.js";
import { withExitTraps } from "../builtins/trap.js";
import { translateFunction } from "../functions/definition.js";
import { withPassedArguments } from "../functions/passed.js";
import { translateModule } from "../module/module.js";
import { startExports } from "./exports.js";

export const scriptRule: Rule = {
  id: "script/main",
  summary: "A script that takes arguments gets a `def main`",
  explanation:
    "Nushell calls `main` with the script's arguments after the top level has run. `--wrapped` keeps them as text and lets flags such as `--help` through, and `as-given` undoes what Nushell makes of `~`, `...` and `*` in them. In the idiomatic style the signature names and types the arguments, and `..._` accepts any more, as bash does.",
};

/** The fields of the shared record that the script assigns before anything can read them. */
function assignedAtStart(body: Block): Set<string> {
  const keyOf = (node: Statement): string | undefined =>
    node.kind === "member" && rootName(node) === "env" && node.path[0]?.key === "vars"
      ? String(node.path[1]?.key)
      : undefined;
  const assigned = new Set<string>();
  const mayRead = (node: Statement): boolean =>
    node.kind === "call"
      ? node.name.startsWith(OWN_COMMAND)
      : keyOf(node) !== undefined && !assigned.has(keyOf(node) ?? "");
  for (const node of body) {
    const isWhole = node.kind === "assign" && node.operator === "=";
    if (contains(isWhole ? node.value : node, mayRead)) break;
    const key = isWhole && keyOf(node.target);
    if (key) assigned.add(key);
  }
  return assigned;
}

/** What must exist before the script's first command. */
function preamble(context: Context, body: Block = []): Block {
  const assigned = assignedAtStart(body);
  const { needs, plan } = context.program;
  const shared = [...needs.sharedVariables].map((name) => variableFor(context, plan.variables.global(name)));
  const fields = shared
    .map(
      (found) =>
        [
          String(found.target.kind === "member" && found.target.path.at(-1)?.key),
          undeclared(context, found).initial,
        ] as const,
    )
    .sort(([one], [other]) => (one < other ? -1 : 1));
  return [
    ...(fields.length > 0 ? [assign(SHARED, record(fields.filter(([name]) => !assigned.has(name))))] : []),
    ...startExports(context.program),
    ...(needs.clock ? nuBlock`$env.clock = {start: (date now)}` : []),
    ...(needs.unknownProgram && !needs.guardedProgram && !context.program.options.module
      ? missingProgramMark()
      : []),
  ];
}

/** A `def` can read only a `let`, so one follows the last change of each variable that is settled for it. */
function withSettledCopies(body: Block, context: Context): Block {
  const { plan, needs } = context.program;
  const waiting = new Set(
    [...plan.variables.allGlobals()]
      .filter(({ isSettled }) => isSettled)
      .map((each) => rootName(variableFor(context, each).target) ?? "")
      .filter((name) => needs.visibleVariables.has(name)),
  );
  if (waiting.size === 0) return body;
  const copyOf = (name: string): Statement => declare("let", name, variable(name));
  const reversed = body.toReversed().flatMap((node) => {
    const settled = [...usageOf(node).writes].filter((name) => waiting.delete(name));
    return [...settled.map(copyOf).reverse(), node];
  });
  return [...[...waiting].map(copyOf), ...reversed.reverse()];
}

/** The comments that open the script stay at its top, where its commands go inside a `try`. */
function splitOpening(list: List): [Block, List] {
  const [first, ...others] = list.items;
  if (!first) return [[], list];
  const lastGap = Math.max(
    first.comments.findLastIndex(({ blankBefore }) => blankBefore),
    0,
  );
  const isWhole = first.blankBefore || (lastGap === 0 && first.command.kind !== "function");
  const end = isWhole ? first.comments.length : lastGap;
  const items = [{ ...first, comments: first.comments.slice(end) }, ...others];
  return [[...commentsOf(first.comments.slice(0, end)), BLANK], { ...list, items }];
}

function translateTopLevel(top: FunctionPlan, program: Program): void {
  const { plan, sources } = program;
  const start = startUnit(program, top, scriptRule.id);
  const context = { ...start, streams: withInput(start.streams, 0, { kind: "stdin", isShared: true }) };
  if (plan.analysis.exports) {
    const body = translateModule(plan.analysis.exports, context);
    return finishUnit(context, { body, preamble: preamble(context) });
  }
  reportShebangOptions(context);
  if (hasTypedMain(program)) assume({ ...context, range: firstUseOfArguments(program) }, "nushell-interface");
  const outlived = plan.startsJobs && !plan.has("waits");
  const all = withTypedFlags(context);
  const [opening, commands] = outlived || top.run.shell.hasDynamicTrap ? splitOpening(all) : [[], all];
  const translate = (): Outcome => runList(commands, context);
  const { body } = settle(
    top.run.shell.hasDynamicTrap ? withExitTraps(context, translate) : translate(),
    context,
  );
  const whole = outlived
    ? nuBlock`try { ${sealed(body)} } finally { while (job list | is-not-empty) { sleep 5ms } }`
    : body;
  finishUnit(context, {
    body: withSettledCopies(withPassedArguments([...opening, ...sealed(whole)], context), context),
    preamble: preamble(context, sources.libraries.size > 0 ? [] : whole),
    argumentsName: argumentList(context).name,
  });
}

/** Writes each function once, callees first, and then the top level. */
export function translateProgram(plan: Plan, rules: RuleSet): Program {
  const program = new Program(plan, rules);
  for (const each of plan.functions) if (each.variant) translateFunction(each, each.variant, program);
  translateTopLevel(plan.functionOf(plan.analysis.top.unit), program);
  return program;
}
