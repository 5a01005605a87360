/** The parts of a program that every form treats alike. */
import { Declined } from "../../../src/declined.js";
import { isSingle } from "../../../src/engine/argument.js";
import { asText } from "../../../src/engine/value.js";
import type { Block } from "../../../src/nu/ast.js";
import { assign, int, str } from "../../../src/nu/build.js";
import { inherited } from "../../../src/syntax/awk/assignments.js";
import { endingAt, withoutJump } from "../../../src/syntax/awk/jumps.js";
import { RECORDS } from "../../../src/syntax/awk/simplify/getline.js";
import {
  EXIT_STATUS,
  jumpsTo,
  namesRead,
  namesWritten,
  readsIn,
  type Steps,
  stepsIn,
  usesRecord,
  wholeScript,
} from "../../../src/syntax/awk/steps.js";
import { RECORD_NAME } from "../../../src/syntax/awk/walk.js";
import type { Context } from "../compile/context.js";
import { compileSteps } from "../compile/statements.js";
import { hasOneInput } from "../input.js";

/** Decides from the steps alone whether the program fits. No code is written until the function that it gives is called. */
export type Form = (context: Context) => (() => Block) | Declined;

/** Says only that the form does not fit. */
export const OTHER_FORM = new Declined("");

export function readsAhead({ script }: Context): boolean {
  return namesRead(wholeScript(script)).has(RECORDS);
}

export function tellsFilesApart({ script, invocation }: Context): boolean {
  const all = wholeScript(script);
  const read = namesRead(all);
  return (
    !hasOneInput(invocation.files) &&
    (["FNR", "FILENAME", "ARGIND"].some((name) => read.has(name)) || jumpsTo(all, "nextfile"))
  );
}

/** Sets FILENAME, where there is only one input. */
export function naming(context: Context): Block {
  const { files } = context.invocation;
  const [file] = files;
  if (!hasOneInput(files)) return [];
  return [
    assign(context.variable("FILENAME"), file && isSingle(file) ? asText(file) : str("-")),
    assign(context.variable("ARGIND"), int(1)),
  ];
}

/**
 * The steps for each record without `next`, where nothing else stands in the way of a stream. BEGIN is compiled
 * only once the form has seen that it fits.
 */
export function opening(context: Context): { begin: () => Block; main: Steps } | Declined {
  const { script, invocation } = context;
  const isIrregular =
    script.beginFile.length + script.endFile.length > 0 ||
    jumpsTo(script.begin, "exit") ||
    readsAhead(context);
  if (isIrregular || !invocation.program.readsInput) return OTHER_FORM;
  const main = withoutJump(script.main, "next");
  if (
    !main ||
    stepsIn(main).some((step) => step.kind === "perform" || (step.kind === "output" && step.redirect))
  )
    return OTHER_FORM;
  const readsEnvironment = readsIn(main).some(
    (node) => node.kind === "call" && node.name === "environment-value",
  );
  context.isStreaming = !readsEnvironment && !usesRecord(wholeScript({ ...script, main: [] }));
  return { begin: () => [...compileSteps(context, script.begin), ...naming(context)], main };
}

export function closing(context: Context, steps: Steps = context.script.end): Block {
  return compileSteps(context, endingAt(steps, "exit"));
}

/** The variables that the steps change and that later records, or the `later` steps, can see. */
export function stateOf(steps: Steps, later: Steps): Set<string> {
  // Splitting and rebuilding a record read these settings without naming them.
  const implied = namesWritten([...steps, ...later]).has(RECORD_NAME) ? ["FS", "OFS"] : ["FS"];
  const seen = new Set([...inherited(steps), ...inherited(later), ...implied, EXIT_STATUS]);
  return new Set([...namesWritten(steps)].filter((name) => seen.has(name) && name !== RECORD_NAME));
}
