/** The temporary files of `<(...)` may hold secrets, and must go even if their command fails. */
import type { Block, Statement } from "../../nu/ast.js";

import { nu } from "../../nu/template.js";
import { contains } from "../../nu/walk.js";
import type { Context } from "../context.js";
import { sealed } from "../polish/guards.js";
import { OWN_COMMAND } from "../polish/usage.js";
import { isIdiomatic } from "../style.js";

function removesFile(node: Statement): boolean {
  return node.kind === "call" && node.name === "rm";
}

function mayRaise(node: Statement): boolean {
  return node.kind === "external" || (node.kind === "call" && node.name.startsWith(OWN_COMMAND));
}

/** A command's statements, followed by its clean-up. */
export function cleanedUp(body: Block, cleanup: Block, context: Context): Block {
  const isAtRisk = context.want === "exit" && cleanup.some(removesFile) && contains(body, mayRaise);
  if (!isAtRisk || isIdiomatic(context)) return [...body, ...cleanup];
  // After a `finally`, the next statements would run before the error ends the block.
  return [nu`try { ${sealed(body)} } catch {|error| ${cleanup}; $error.raw }`, ...cleanup];
}
