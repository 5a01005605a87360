import { type Argument, isSingle } from "../../src/engine/argument.js";
import { parseOptions } from "../../src/engine/options.js";
import { decline } from "../../src/engine/rule.js";
import type { ToolRule } from "../../src/engine/tool.js";
import { asText } from "../../src/engine/value.js";
import type { Expr } from "../../src/nu/ast.js";
import { nu } from "../../src/nu/template.js";
import { contains } from "../../src/nu/walk.js";
import { createdPaths, needsOperands, onlyOperand, outline, requiredList } from "./paths.js";

const LOCK = /(?<!b|c|un)lock|mutex/i;

export const mkdir: ToolRule = {
  id: "files/mkdir",
  summary: "`mkdir -p` becomes `mkdir`; without `-p` it becomes the `new-folder` helper.",
  explanation:
    "Nushell's `mkdir` always creates missing parents and accepts a folder that exists, like `mkdir -p`. " +
    "Without `-p` both are failures that a script may rely on, so `new-folder` checks for them first.",
  commands: ["mkdir"],
  translate(call) {
    const options = parseOptions(call.args, { parents: "-p --parents" });
    needsOperands(options.operands);
    if (options.has("parents"))
      return { before: [nu`mkdir ${createdPaths(options.operands, call.statusObserved)}`], raises: true };
    if (call.statusObserved && options.operands.some(looksLikeLock))
      decline("it seems to take a lock, and Nushell cannot test for a folder and create it in one step");
    return { before: [newFolders(options.operands)], raises: true };
  },
};

function looksLikeLock(operand: Argument): boolean {
  if (isSingle(operand) && LOCK.test(outline(operand))) return true;
  return contains(operand.expr, (node) =>
    node.kind === "member"
      ? node.path.some(({ key }) => LOCK.test(String(key)))
      : node.kind === "variable" && LOCK.test(node.name),
  );
}

function newFolders(operands: readonly Argument[]): Expr {
  const only = onlyOperand(operands);
  return only
    ? nu`new-folder ${asText(only)}`
    : nu`${requiredList(operands)} | try-each {|path| new-folder $path }`;
}
