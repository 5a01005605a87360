/** Which variables and arguments some bash code names. */
import type { Command } from "../../syntax/bash/ast.js";
import { type Node, walk } from "../../syntax/bash/walk.js";
import { commandName, literalText } from "../../syntax/bash/words.js";
import { isPosition } from "../variables.js";

/** With `loading`, the bodies of functions do not count. */
export function namesIn(nodes: readonly Node[], loading = false): Set<string> {
  const names = new Set<string>();
  for (const node of nodes) {
    walk(node, {
      command(each) {
        if (each.kind === "for") names.add(each.name);
        if ((each.kind === "for" || each.kind === "select") && !each.words) names.add("@");
        if (each.kind === "simple" && /^(read|local|declare|export|unset)$/.test(commandName(each) ?? ""))
          for (const word of each.words) names.add(literalText(word) ?? "");
        if (commandName(each) === "shift") names.add("@");
        return !loading || each.kind !== "function";
      },
      assignment: ({ name }) => names.add(name),
      part: (part) => part.kind !== "parameter" || names.add(part.name),
      arithmetic: (each) => each.kind !== "variable" || names.add(each.name),
    });
  }
  return names;
}

export function readsArguments(commands: readonly Command[]): boolean {
  return [...namesIn(commands, true)].some((name) => isPosition(name) || ["@", "*", "#"].includes(name));
}
