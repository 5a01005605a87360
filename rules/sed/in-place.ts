import { Declined } from "../../src/declined.js";
import { asItems } from "../../src/engine/argument.js";
import { isStandardInput } from "../../src/engine/operands.js";

import type { ToolCall, ToolRule } from "../../src/engine/tool.js";
import { asText, type Value } from "../../src/engine/value.js";
import { may, May } from "../../src/model/traits.js";
import type { Expr } from "../../src/nu/ast.js";
import { bare, call, closure, pipe, stagesOf, variable } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { exactStages, wrapsLines } from "./exact.js";
import { type Invocation, readInvocation } from "./invocation.js";
import { mayRewrite, rewriting } from "./rewrite.js";
import { frameOf } from "./rows.js";
import { pipelineOf } from "./stages.js";
import { hasOutput } from "./steps.js";

function backupFlag(suffix: Value | undefined): Expr[] | Declined {
  if (!suffix || suffix.known === "") return [];
  if (suffix.known === undefined ? may(suffix, May.holdWildcard) : /[*/]/.test(suffix.known))
    return new Declined("a backup name with * or / is not translated");
  return [bare("--backup"), asText(suffix)];
}

/** `lines` is of no use here: it would drop carriage returns, and replace bytes that are not UTF-8. */
function plainStages(tool: ToolCall, { steps, spliced, nullData }: Invocation): readonly Expr[] | undefined {
  tool.assume("well-formed-data");
  const exact = exactStages(steps, { scope: spliced }, nullData);
  // On a stream, `split row` would first split it into lines.
  if (!(exact instanceof Declined) && !wrapsLines(exact))
    return exact[0]?.kind === "call" && exact[0].name === "split row" ? [call("collect"), ...exact] : exact;
  if (nullData || hasOutput(steps, "list")) return undefined;
  // An empty file has no line, not an empty one.
  const rows = nu`$in | str replace --regex '(.)$' ${"$1\n"} | split row "\n" | drop`;
  const lines = pipelineOf(rows, steps, frameOf(tool, spliced));
  return lines instanceof Declined ? undefined : [...stagesOf(lines).slice(1), call("to text")];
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
    const invocation = readInvocation(tool, ({ inPlace }) => inPlace !== undefined);
    if (invocation instanceof Declined) return invocation;
    const { inPlace, files, steps, spliced, nullData, before } = invocation;
    if (files.length === 0 || files.some(isStandardInput)) return new Declined("-i has no file");
    const backup = backupFlag(inPlace?.backup);
    if (backup instanceof Declined) return backup;
    const plain = mayRewrite(tool, files) ? plainStages(tool, invocation) : undefined;
    if (plain) {
      const edit = (text: Expr): Expr => pipe(text, ...plain);
      return { before: [...before, ...rewriting(tool, files, inPlace?.backup, edit)], raises: true };
    }
    const stages = exactStages(steps, { scope: spliced }, nullData);
    if (stages instanceof Declined) return stages;
    const [first = variable("in"), ...others] = stages;
    const edit = closure([], [pipe(first, ...others)]);
    const rewrite = call("edit-in-place", ...backup, edit, ...asItems(files));
    return { before: [...before, rewrite], raises: true, errorStatus: 2 };
  },
};
