/** Runs a script over a whole text, keeping carriage returns and a missing final newline as sed does. */
import { Declined } from "../../src/declined.js";
import type { Expr } from "../../src/nu/ast.js";
import { bare, call, closure, pipe, stagesOf, str, variable } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import type { Frame } from "./rows.js";
import { pipelineOf } from "./stages.js";
import {
  allSteps,
  type Edit,
  hasOutput,
  hasStep,
  hasTest,
  isEdit,
  onlyEdits,
  printsLine,
  type Step,
} from "./steps.js";

const INEXACT_END = "whether its output ends in a newline would not be exact";

/** The script's edits, if it does nothing else to any line. */
export function plainEdits(steps: readonly Step[]): Edit[] | undefined {
  const edits = steps.slice(0, -1);
  return printsLine(steps.at(-1)) && edits.every(isEdit) ? edits : undefined;
}

/** `0,/x/s//y/` replaces the first match in the whole text. */
function firstMatchStage([first, print, more]: readonly Step[]): Expr | undefined {
  if (first?.kind !== "if" || first.test.kind !== "range" || !printsLine(print) || more) return undefined;
  const { from, to } = first.test;
  const [edit, other] = first.body;
  const once = edit?.kind === "edit" && !other ? edit.onceInText : undefined;
  return once && !from && to?.kind === "match" && to.source === once.source ? once.stage() : undefined;
}

/** Stages that edit a whole text at once, with no need to split it. */
export function wholeTextStages(steps: readonly Step[]): Expr[] | undefined {
  const once = firstMatchStage(steps);
  if (once) return [once];
  const edits = plainEdits(steps);
  return edits?.every((edit) => edit.overText) ? edits.flatMap((edit) => edit.overText ?? []) : undefined;
}

/** The same for a script that also deletes the lines that match. */
function withDeletions(steps: readonly Step[]): Expr[] | undefined {
  if (!printsLine(steps.at(-1))) return undefined;
  const stages: Expr[] = [];
  for (const step of steps.slice(0, -1)) {
    const deletes = step.kind === "if" && step.body.length === 1 && step.body[0]?.kind === "end";
    const dropping = deletes && step.test.kind === "match" ? step.test.dropFromText?.() : undefined;
    const next = isEdit(step) && !step.addsNewline ? step.overText : dropping && [dropping];
    if (!next) return undefined;
    stages.push(...next);
  }
  return stages;
}

/** Under `$d`, `$c text` or `$a text`, the last input line never ends the output. */
function endsEveryLine(steps: readonly Step[]): boolean {
  return steps.some((step, at) => {
    if (step.kind !== "if" || step.test.kind !== "last") return false;
    const isPlain = !allSteps(steps.slice(0, at + 1)).some(printsLine);
    const ending = step.body.at(-1)?.kind;
    const isReached = !hasStep(steps.slice(0, at), "jump") && !hasStep(steps, "read", "quit");
    return isPlain && isReached && (ending === "end" || ending === "append");
  });
}

/** `i` comes before a line, and so never ends the output of a script that prints every line. */
function lastLineStaysLast(steps: readonly Step[]): boolean {
  const deletes = (block: readonly Step[]): boolean =>
    block.some((step, at) =>
      step.kind === "end" ? !printsLine(block[at - 1]) : "body" in step && deletes(step.body),
    );
  return printsLine(steps.at(-1)) && !deletes(steps) && !hasStep(steps, "append", "quit");
}

/** `edit-lines` finds out what the last line gave by running the script without it. */
function canProbe(steps: readonly Step[]): boolean {
  const at = steps.findIndex((step) => hasTest([step], "last"));
  const afterLast = at < 0 ? [] : steps.slice(at);
  const mayDropLines = !printsLine(steps.at(-1)) || hasStep(steps, "end");
  const lastDecides = mayDropLines && !afterLast.every((step) => onlyEdits(step) || printsLine(step));
  return !lastDecides && !hasStep(steps, "quit", "read");
}

/** Stages from a text to a text. Declines if the script needs a loop. */
export function exactStages(steps: readonly Step[], frame: Frame, nullData: boolean): Expr[] | Declined {
  const whole = nullData ? undefined : (wholeTextStages(steps) ?? withDeletions(steps));
  if (whole) return whole;
  const copiesFile = allSteps(steps).some(
    (step) => "output" in step && step.output.kind === "list" && step.output.lines.kind !== "list",
  );
  if (copiesFile) return new Declined("the bytes that r copies would not be exact");
  if (hasOutput(steps, "firstLine") || allSteps(steps).some((step) => isEdit(step) && step.endsLine))
    return new Declined(INEXACT_END);
  const around = (wrap: (stages: Expr[]) => Expr[], nestsText = false): Expr[] | Declined => {
    const pipeline = pipelineOf(variable("in"), steps, { ...frame, nestsText });
    return pipeline instanceof Declined ? pipeline : wrap(stagesOf(pipeline).slice(1));
  };
  const separator = nullData ? nu`char nul` : str("\n");
  if (plainEdits(steps)?.every((edit) => edit.keepsEmpty))
    return around((stages) => [nu`split row ${separator}`, ...stages, nu`str join ${separator}`]);
  if (endsEveryLine(steps) && !nullData)
    return around((stages) => [call("exact-lines"), ...stages, call("to text")]);
  const isMap = lastLineStaysLast(steps);
  if (!isMap && !canProbe(steps)) return new Declined(INEXACT_END);
  const flags = nullData ? [bare("--separator"), separator] : [];
  const helper = isMap ? "map-lines" : "edit-lines";
  return around(
    ([first, ...others]) => (first ? [call(helper, ...flags, closure([], [pipe(first, ...others)]))] : []),
    !isMap && hasOutput(steps, "text", "list", "number"),
  );
}

/** Whether such stages are more than Nushell's own commands. */
export function wrapsLines(stages: readonly Expr[]): boolean {
  return stages.some((stage) => stage.kind === "call" && /^(exact|map|edit)-lines$/.test(stage.name));
}
