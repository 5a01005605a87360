/** How far each file got: the level of its commands, and the programs that it still needs. */
import { externalRule } from "../../rules/commands/external.js";
import { helpersFor } from "../engine/helpers.js";
import type { Block } from "../nu/ast.js";
import { visit } from "../nu/walk.js";
import type { Range } from "../range.js";
import type { List } from "../syntax/bash/ast.js";
import { forEachCommand } from "../syntax/bash/walk.js";
import type { Diagnostic } from "../types.js";

/** How many simple commands and tests are at each level. */
export interface Levels {
  native: number;
  external: number;
  approximate: number;
  untranslated: number;
}

export function countLevels(
  body: List | undefined,
  applied: readonly { readonly rule: string; readonly range: Range }[],
  diagnostics: readonly Diagnostic[],
): Levels {
  const levels = { native: 0, external: 0, approximate: 0, untranslated: 0 };
  const external = new Set(
    applied.filter(({ rule }) => rule === externalRule.id).map(({ range }) => range.start),
  );
  if (!body) return levels;
  forEachCommand(body, ({ kind, range }) => {
    if (kind !== "simple" && kind !== "test" && kind !== "arithmetic") return;
    const has = (wanted: string): boolean =>
      diagnostics.some(
        ({ severity, file, span }) =>
          severity === wanted &&
          file === undefined &&
          span.start.offset < range.end &&
          range.start < span.end.offset,
      );
    if (has("error")) levels.untranslated++;
    else if (has("warning")) levels.approximate++;
    else levels[external.has(range.start) ? "external" : "native"]++;
  });
  return levels;
}

/** The programs that are run by name, by the code or by its helpers. */
export function toolsOf(tree: Block, helpers: readonly string[]): string[] {
  const code = [...helpersFor(helpers).values()].join("\n");
  const tools = new Set(Array.from(code.matchAll(/(?<=^|[\s({])\^([a-z][\w-]*) /g), ([, name = ""]) => name));
  visit(tree, (node) => {
    if (node.kind === "external" && node.command.kind === "string" && !node.command.value.endsWith(".nu"))
      tools.add(node.command.value);
    return true;
  });
  return [...tools].sort();
}
