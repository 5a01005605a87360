/** Translates the script's top level, and with it every function. */
import type { Facts } from "../../src/analysis/facts.js";
import { holding } from "../../src/analysis/knowledge.js";
import type { Context } from "../../src/engine/context.js";
import { sealed } from "../../src/engine/polish/guards.js";
import { OWN_COMMAND, rootName } from "../../src/engine/polish/usage.js";
import type { Program } from "../../src/engine/program.js";
import type { Rule } from "../../src/engine/rule.js";
import { settle } from "../../src/engine/settle.js";
import { startUnit, TOP_LEVEL } from "../../src/engine/unit.js";
import { May } from "../../src/engine/value.js";
import type { Block, Statement } from "../../src/nu/ast.js";
import { assign, record } from "../../src/nu/build.js";
import { nuBlock } from "../../src/nu/template.js";
import { contains } from "../../src/nu/walk.js";
import { withTypedFlags } from "../arguments/flags.js";
import { withExitTraps } from "../builtins/trap.js";
import { applyShebangOptions } from "../builtins/set.js";
import { runList } from "../commands/list.js";
import { callDefinition, UNCALLED } from "../functions/call.js";
import { familyOf } from "../functions/variants.js";
import { translateModule } from "../module/module.js";
import { isLoader } from "../project/library.js";
import { setSetting } from "../variables/knowledge.js";
import { isCertainlyOn } from "../variables/options.js";
import { argumentList, receiveArguments } from "../variables/positional.js";
import { FROM_CALLER } from "../variables/read.js";
import { lookUp, SHARED, undeclared } from "../variables/storage.js";

export const scriptRule: Rule = {
  id: "script/main",
  summary: "A script that takes arguments gets a `def main`",
  explanation:
    "Nushell calls `main` with the script's arguments after the top level has run. `--wrapped` keeps them as text and lets flags such as `--help` through, and `as-given` undoes what Nushell makes of `~`, `...` and `*` in them.",
};

/**
 * A function that nothing calls is translated as if it were tested after the script has run. A library's is left
 * out, unless other scripts share it.
 */
function translateUncalled(outer: Context): void {
  const context: Context = { ...outer, site: UNCALLED, want: "test", checked: false, certain: false };
  const { facts, state } = context.unit;
  for (const definition of [...context.program.outline.functions.values()].flat()) {
    const { path } = definition.fragment;
    const isWanted =
      path === undefined || (context.program.options.isShared?.(path) && !isLoader(definition));
    if (isWanted && !facts.has(`called:${familyOf(definition)}`))
      state.branch(() => callDefinition(definition, [], new Map(), context));
  }
}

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
  const { facts } = context.unit;
  const shared = facts
    .all("shared-variables")
    .map((name) => lookUp(context, name))
    .filter(({ storage }) => storage === "shared");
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
    ...(facts.has("clock") ? nuBlock`$env.clock = {start: (date now)}` : []),
    ...(facts.has("unknown-program") && !facts.has("guarded-program") && !context.program.options.module
      ? nuBlock`$env.config.hooks.command_not_found = {|name| print --stderr $"($name): command not found"; exit 127 }`
      : []),
  ];
}

function translateTopLevel(program: Program, facts: Facts): void {
  const context = { ...startUnit(program, facts), rule: scriptRule.id };
  const { unit } = context;
  setSetting(context, "shifted", "0", true);
  receiveArguments(context, holding(null, FROM_CALLER | May.beScriptArgument), 0);
  if (program.options.module) {
    const body = translateModule(context);
    program.units.set(TOP_LEVEL, { unit, body, preamble: preamble(context) });
    return;
  }
  applyShebangOptions(context);
  unit.enclosed = facts.has("jobs") && !facts.has("waits");
  const translate = (): ReturnType<typeof runList> => runList(withTypedFlags(context), context);
  const { body } = settle(
    facts.has(`traps:${TOP_LEVEL}`, "dynamic") ? withExitTraps(context, translate) : translate(),
    context,
  );
  if (isCertainlyOn(context, "errexit")) facts.add("script-sets-errexit");
  translateUncalled(context);
  const outlived = facts.has("jobs") && !facts.has("waits");
  const whole = outlived
    ? nuBlock`try { ${sealed(body)} } finally { while (job list | is-not-empty) { sleep 5ms } }`
    : body;
  program.units.set(TOP_LEVEL, {
    unit,
    body: sealed(whole),
    preamble: preamble(context, context.program.libraries.size > 0 ? [] : whole),
    argumentsName: argumentList(context).name,
  });
}

export function translateProgram(program: Program): void {
  program.solver.schedule(TOP_LEVEL, (facts) => translateTopLevel(program, facts), true);
  program.solver.solve();
}
