/** A field that is changed, in a record that is then never looked at whole, is just a variable. */
import { inherited } from "../assignments.js";
import type { Expr } from "../ast.js";
import { argumentsOf, isRecord, isSame, variable } from "../build.js";
import {
  assign,
  mapBodies,
  namesWritten,
  readsIn,
  replaceSteps,
  rewriteReads,
  type Script,
  type Step,
  type Steps,
  stepsIn,
  usesRecord,
} from "../steps.js";
import { nameOf, RECORD_NAME } from "../walk.js";

function fieldName(node: Expr): string | undefined {
  const isFixed =
    node.kind === "field" &&
    node.index.kind === "number" &&
    Number.isInteger(node.index.value) &&
    node.index.value > 0;
  return isFixed ? `#field${node.index.value}` : undefined;
}

/** `sub` on a field tests for a match first, only so as not to rebuild the record. */
function unguarded(step: Step): Step {
  const [change, more] = step.kind === "if" ? step.then : [];
  if (step.kind !== "if" || step.test.kind !== "matches" || change?.kind !== "assign" || more) return step;
  const [subject, pattern] = [
    ...argumentsOf(change.value, "replace-first"),
    ...argumentsOf(change.value, "replace-all"),
  ];
  const isGuard =
    subject &&
    pattern &&
    isSame(step.test, { kind: "matches", subject, pattern }) &&
    isSame(subject, change.target);
  const onlyExtends = step.otherwise.every(
    (other) => other.kind === "assign" && other.value.kind === "call" && other.value.name === "same-field",
  );
  return isGuard && onlyExtends ? change : step;
}

function recordTargets(steps: Steps): Expr[] {
  return stepsIn(steps).flatMap((step) =>
    step.kind === "assign" && nameOf(step.target) === RECORD_NAME ? [step.target] : [],
  );
}

function recordUses(steps: Steps): Expr[] {
  return [...recordTargets(steps), ...readsIn(steps).filter((node) => nameOf(node) === RECORD_NAME)];
}

function asVariables(steps: Steps): Steps {
  const at = steps.findIndex((step) => namesWritten([step]).has(RECORD_NAME));
  const tail = replaceSteps(steps.slice(at), unguarded);
  const first = steps[at];
  if (!first) return steps;
  if (tail[0]?.kind === "if" && !usesRecord(tail.slice(1)))
    return steps.with(at, mapBodies(first, asVariables));
  if (tail[0]?.kind !== "assign" || !recordUses(tail).every(fieldName))
    return steps.map((step, position) =>
      recordUses(steps.slice(position)).every(isRecord) ? unguarded(step) : step,
    );
  const changed = new Map(recordTargets(tail).map((target) => [fieldName(target) ?? "", target]));
  const read = rewriteReads(tail, (node) =>
    changed.has(fieldName(node) ?? "") ? variable(fieldName(node) ?? "") : node,
  );
  const written = replaceSteps(read, (step) =>
    step.kind === "assign" ? assign(fieldName(step.target) ?? step.target, step.value) : step,
  );
  return [
    ...steps.slice(0, at),
    ...[...changed]
      .filter(([name]) => inherited(written).has(name))
      .map(([name, field]) => assign(name, field)),
    ...written,
  ];
}

export function withFieldsAsVariables(script: Script): Script {
  return usesRecord([...script.end, ...script.endFile])
    ? script
    : { ...script, main: asVariables(script.main) };
}
