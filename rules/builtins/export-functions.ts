/** `export -f`: a bash that the script starts finds each function in its environment, as text. */
import { versionSetting } from "../../src/analysis/variants.js";
import { type Argument, knownText } from "../../src/engine/argument.js";
import { type Context, warn } from "../../src/engine/context.js";
import { type Result, succeeds } from "../../src/engine/result.js";
import { type Definition, sourceOf } from "../../src/model/outline.js";
import type { Expr } from "../../src/nu/ast.js";
import { call, record } from "../../src/nu/build.js";

function definitionOf(name: string, { program, point }: Context): Definition | undefined {
  const all = program.outline.functions.get(name) ?? [];
  const versions = all.length > 1 ? point.setting(versionSetting(name), "") : undefined;
  const [only, ...others] = all.filter(({ version }) => versions?.includes(String(version)) ?? true);
  return others.length === 0 ? only : undefined;
}

export function exportFunctions(names: readonly Argument[], context: Context): Result {
  const entries = names.flatMap((name): [string, Expr][] => {
    const definition = definitionOf(knownText(name) ?? "", context);
    if (definition) {
      const body = sourceOf(definition, definition.node.body);
      const value = `() ${body.startsWith("{") ? body : `{ ${body}\n}`}`;
      return [[`BASH_FUNC_${definition.node.name}%%`, { kind: "string", value, style: "lines" }]];
    }
    warn(
      context,
      "which function this exports is known only at run time, so a bash that the script starts does not have it; export it by its name, below its definition",
    );
    return [];
  });
  return succeeds(entries.length > 0 ? [call("load-env", record(entries))] : []);
}
