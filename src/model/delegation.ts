/** What a command that runs in another bash needs to take along. */
import type { Command } from "../syntax/bash/ast.js";
import { walk } from "../syntax/bash/walk.js";
import { literalText } from "../syntax/bash/words.js";
import { type Outline, sourceOf } from "./outline.js";
import { isPosition } from "./variables.js";

export interface Needs {
  readonly variables: Set<string>;
  readonly functions: Map<string, string>;
  arguments: boolean;
}

function gatherFunction(name: string, outline: Outline, needs: Needs): void {
  const definition = needs.functions.has(name) ? undefined : outline.functions.get(name)?.at(-1);
  if (!definition) return;
  needs.functions.set(name, sourceOf(definition, definition.node));
  gatherNeeds(definition.node, outline, needs, true);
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
    word: (word) => gatherFunction(literalText(word) ?? "", outline, needs),
  });
  return needs;
}

export function needsOf(node: Command, outline: Outline): Needs {
  return gatherNeeds(node, outline, { variables: new Set(), functions: new Map(), arguments: false }, false);
}

/** What these functions need, themselves included. */
export function needsOfFunctions(names: Iterable<string>, outline: Outline): Needs {
  const needs: Needs = { variables: new Set(), functions: new Map(), arguments: false };
  for (const name of names) gatherFunction(name, outline, needs);
  return needs;
}
