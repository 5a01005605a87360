/** What a command that runs in another bash needs to take along. */
import type { Command } from "../syntax/bash/ast.js";
import { walk } from "../syntax/bash/walk.js";
import { literalText } from "../syntax/bash/words.js";
import type { Outline } from "./outline.js";
import { isPosition } from "./variables.js";

export interface Needs {
  readonly variables: Set<string>;
  readonly functions: Map<string, string>;
  arguments: boolean;
}

function gatherNeeds(node: Command, outline: Outline, needs: Needs, inFunction: boolean): Needs {
  const variable = (name: string): void => {
    if (name === "0") needs.arguments = true;
    else if (isPosition(name) || ["@", "*", "#"].includes(name)) needs.arguments ||= !inFunction;
    else if (/^[A-Za-z_]/.test(name)) needs.variables.add(name);
  };
  walk(node, {
    part: (part) => void (part.kind === "parameter" && variable(part.name)),
    arithmetic: (each) => void (each.kind === "variable" && variable(each.name)),
    word(word) {
      const name = literalText(word) ?? "";
      const definition = needs.functions.has(name) ? undefined : outline.functions.get(name)?.at(-1);
      if (!definition) return;
      needs.functions.set(
        name,
        definition.fragment.text.slice(definition.node.range.start, definition.node.range.end),
      );
      gatherNeeds(definition.node, outline, needs, true);
    },
  });
  return needs;
}

export function needsOf(node: Command, outline: Outline): Needs {
  return gatherNeeds(node, outline, { variables: new Set(), functions: new Map(), arguments: false }, false);
}
