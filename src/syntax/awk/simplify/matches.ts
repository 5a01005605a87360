/** `substr(text, RSTART, RLENGTH)` after `match(text, pattern)` is simply the text that matched. */
import type { Expr } from "../ast.js";
import { argumentsOf, call, isSame, isVariable } from "../build.js";
import { assignedVariable, mapBodies, namesWritten, rewriteReads, type Step, type Steps } from "../steps.js";
import { namesIn } from "../walk.js";

export function withoutMatchOffsets(steps: Steps): Steps {
  let latest: readonly Expr[] = [];
  return steps.map((written): Step => {
    const step = mapBodies(written, withoutMatchOffsets);
    const changed = namesWritten([step]);
    const found =
      step.kind === "assign" && assignedVariable(step) === "RLENGTH"
        ? argumentsOf(step.value, "match-length")
        : [];
    if (["RSTART", "RLENGTH", ...latest.flatMap(namesIn)].some((name) => changed.has(name))) latest = found;
    const [subject] = latest;
    const [rewritten = step] = rewriteReads([step], (node) => {
      const [text, start, length] = argumentsOf(node, "substr");
      const isMatch =
        text &&
        subject &&
        isSame(text, subject) &&
        isVariable(start, "RSTART") &&
        isVariable(length, "RLENGTH");
      return isMatch ? call("match-text", ...latest) : node;
    });
    return rewritten;
  });
}
