/** What can be read off a sourced file. */
import type { List } from "../syntax/bash/ast.js";
import { type Visitor, walk } from "../syntax/bash/walk.js";
import { commandName, literalText } from "../syntax/bash/words.js";
import type { Definition } from "./outline.js";
import { isPosition } from "./variables.js";

/** Visits what runs when a file is loaded, and not the bodies of its functions. */
export function walkTopLevel(
  list: List,
  { command, ...others }: Exclude<Visitor, (...values: never) => unknown>,
): void {
  walk(list, { ...others, command: (node) => node.kind !== "function" && command?.(node) });
}

export function usesOf(list: List): { returns: boolean; arguments: boolean; scoped: boolean } {
  const uses = { returns: false, arguments: false, scoped: false };
  walkTopLevel(list, {
    command(node) {
      const name = commandName(node) ?? "";
      const flag = node.kind === "simple" && node.words[1] ? (literalText(node.words[1]) ?? "") : "";
      uses.returns ||= name === "return";
      uses.scoped ||= name === "shift" || (name === "set" && flag === "--");
      uses.scoped ||= /^(declare|typeset)$/.test(name) && !/^-\w*[gfFp]/.test(flag);
    },
    part(part) {
      uses.arguments ||= part.kind === "parameter" && (isPosition(part.name) || "@*#".includes(part.name));
    },
  });
  return uses;
}

export const LOADER = "source ";

/** A function that stands for the top level of a sourced file. */
export function isLoader({ node }: Definition): boolean {
  return node.name.startsWith(LOADER);
}
