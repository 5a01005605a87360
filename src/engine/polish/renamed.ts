/** A temporary is named apart from every variable of the script. It can have the plain name where that hides nothing. */
import type { Block } from "../../nu/ast.js";
import { variable } from "../../nu/build.js";
import { isReservedVariable } from "../../nu/names.js";
import { contains } from "../../nu/walk.js";
import { renameInBlock } from "./snapshots.js";

const SECOND_CHOICE = /^other_([a-z_]+)$|^([a-z_]+)\d+$/;

export function usesName(block: Block, name: string): boolean {
  return contains(block, (node) => {
    if (node.kind === "closure" || node.kind === "def")
      return node.parameters.some((each) => each.name === name);
    return (node.kind === "variable" || node.kind === "declare" || node.kind === "for") && node.name === name;
  });
}

/** `isKept` tells the variables that code outside the file may read. */
export function withPlainTemporaries(original: Block, isKept: (name: string) => boolean): Block {
  let block = original;
  for (let index = 0; index < block.length; index++) {
    const node = block[index];
    if (node?.kind !== "declare" || !node.temporary || node.keyword !== "let") continue;
    const [, other, numbered] = SECOND_CHOICE.exec(node.name) ?? [];
    const name = other ?? numbered;
    if (name === undefined || isKept(name) || isReservedVariable(name)) continue;
    const later = block.slice(index + 1);
    if (!usesName(later, name))
      block = [
        ...block.slice(0, index),
        { ...node, name },
        ...renameInBlock(later, node.name, variable(name)),
      ];
  }
  return block;
}
