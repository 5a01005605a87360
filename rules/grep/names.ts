/** Names for the variables that grep, sed and awk add. Where the usual one is taken, another word beats a number. */
import type { ToolCall } from "../../src/engine/tool.js";
import type { Block } from "../../src/nu/ast.js";
import { mentions } from "../../src/nu/walk.js";

const SYNONYMS: ReadonlyMap<string, readonly string[]> = new Map([
  ["line", ["record", "current"]],
  ["lines", ["records", "all_lines"]],
  ["fields", ["parts", "columns"]],
  ["row", ["entry"]],
  ["rows", ["entries"]],
  ["file", ["path", "input_file"]],
  ["files", ["paths"]],
  ["text", ["edited", "content"]],
  ["edited", ["changed"]],
  ["index", ["position"]],
  ["number", ["line_number"]],
  ["count", ["match_count"]],
  ["found", ["hits"]],
  ["names", ["found_files"]],
  ["regex", ["pattern"]],
]);

export function spellings(hint: string): string[] {
  return [hint, ...(SYNONYMS.get(hint) ?? [])];
}

/** For a variable that the rest of the script could see. */
export function ownName(
  call: Pick<ToolCall, "freshName">,
  hint: string,
  isTaken?: (name: string) => boolean,
): string {
  const free = spellings(hint).find((name) => !isTaken?.(name) && call.freshName(name) === name);
  let name = free ?? call.freshName(hint);
  while (isTaken?.(name)) name = call.freshName(hint);
  return name;
}

/** For a variable of a closure, which need only hide nothing that `scope` reads. */
export function localName(hint: string, scope: Block, isTaken?: (name: string) => boolean): string {
  const isFree = (name: string): boolean => !mentions(scope, name) && !isTaken?.(name);
  let name = spellings(hint).find(isFree) ?? hint;
  for (let number = 2; !isFree(name); number++) name = `${hint}${number}`;
  return name;
}
