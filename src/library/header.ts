/** The lines that open a translated file. */
import type { ScriptOptions } from "../model/sources.js";
import type { Block } from "../nu/ast.js";
import { BLANK, comment, isCode } from "../nu/build.js";
import { OLDEST_NUSHELL } from "../nu/version.js";

const SHEBANG = "!/usr/bin/env nu";

/** A module's opening paragraph is its description, so it has to stay first. */
function endOfDescription(tree: Block): number {
  const end = tree.findIndex(({ kind }) => kind !== "comment");
  const next = tree[end];
  return next && !isCode(next) ? end + 1 : 0;
}

/** The blank line keeps Nushell from taking the comment for the help of a `def` below it. */
export function withVersion(tree: Block, at = 0): Block {
  const rest = tree.slice(at);
  const gap = rest.length === 0 || rest[0]?.kind === "blank" ? [] : [BLANK];
  return [...tree.slice(0, at), comment(` Needs Nushell ${OLDEST_NUSHELL} or later.`), ...gap, ...rest];
}

/** Code that neither comes from a file nor goes to one, such as a line for the prompt, gets no header. */
export function withHeader(tree: Block, { shebang, fileName, moduleName, module }: ScriptOptions): Block {
  if ((shebang ?? fileName ?? moduleName) === undefined) return tree;
  if (module) return withVersion(tree, endOfDescription(tree));
  const [first] = tree;
  if (first?.kind === "comment" && first.text === SHEBANG) return withVersion(tree, 1);
  if (shebang === undefined) return withVersion(tree);
  // Other programs may read a command's help from the comments right below its first line.
  const end = tree.findIndex(({ kind }) => kind !== "comment");
  if (end <= 0 || tree[end]?.kind === "def") return [comment(SHEBANG), ...withVersion(tree)];
  return [comment(SHEBANG), ...tree.slice(0, end), BLANK, ...withVersion(tree.slice(end))];
}
