/** The top level of a module: what runs when it is loaded, and what it exports. */
import type { Exports } from "../../src/analysis/module.js";
import { runList } from "../../src/engine/commands/list.js";
import type { Context } from "../../src/engine/context.js";
import { noteRule } from "../../src/engine/dispatch.js";
import type { Rule } from "../../src/engine/rule.js";
import { settle } from "../../src/engine/settle.js";
import { declarePath } from "../../src/engine/variables/own-path.js";
import type { Block } from "../../src/nu/ast.js";
import { exportAliases } from "./aliases.js";

export const moduleRule: Rule = {
  id: "module/exports",
  summary: "In a module, functions become `export def`, and the other commands go in `export-env`",
  explanation:
    "A module holds only definitions. `use file.nu *` brings in those that are exported, and runs the `export-env` block, whose changes to the environment stay. A failing function raises an error, since `exit` would close the shell, and one that only answers a question returns a bool.",
};

export function translateModule({ body, aliases }: Exports, outer: Context): Block {
  const context: Context = { ...outer, rule: moduleRule.id, want: "ignore" };
  noteRule(context);
  const loading = settle(runList(body, context), context);
  exportAliases(aliases, context);
  return [...loading.body, ...declarePath(context)];
}
