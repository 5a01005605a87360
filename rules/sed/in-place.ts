import { asItems } from "../../src/engine/argument.js";
import type { ToolRule } from "../../src/engine/tool.js";
import { asText, type Value } from "../../src/engine/value.js";
import { decline } from "../../src/declined.js";
import { may, May } from "../../src/model/traits.js";
import type { Expr } from "../../src/nu/ast.js";
import { bare, call, closure, pipe, variable } from "../../src/nu/build.js";
import { isStandardInput } from "../../src/engine/operands.js";
import { exactStages } from "./exact.js";
import { readInvocation } from "./invocation.js";

function backupFlag(suffix: Value | undefined): Expr[] {
  if (!suffix || suffix.known === "") return [];
  if (suffix.known === undefined ? may(suffix, May.holdWildcard) : /[*/]/.test(suffix.known))
    decline("a backup name with * or / is not translated");
  return [bare("--backup"), asText(suffix)];
}

export const sedInPlace: ToolRule = {
  id: "sed/in-place",
  summary: "`sed -i` becomes `edit-in-place` with a closure from the old text to the new.",
  explanation:
    "A pipeline that streams from `open` into `save` on the same file empties it. `edit-in-place` therefore " +
    "does as sed does: it writes the new text to a copy that has the file's mode, and then renames the copy. " +
    "`lines` would drop carriage returns and add a final newline, so the closure either edits the text as a " +
    "whole or uses a helper that keeps both.",
  commands: ["sed", "gsed"],
  translate(tool) {
    const { inPlace, files, steps, spliced, nullData, before } = readInvocation(tool);
    if (!inPlace) return decline("");
    if (files.length === 0 || files.some(isStandardInput)) decline("-i has no file");
    const [first = variable("in"), ...others] = exactStages(steps, spliced, nullData);
    const edit = closure([], [pipe(first, ...others)]);
    const rewrite = call("edit-in-place", ...backupFlag(inPlace.backup), edit, ...asItems(files));
    return { before: [...before, rewrite], raises: true, errorStatus: 2 };
  },
};
