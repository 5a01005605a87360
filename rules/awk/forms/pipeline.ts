/** Programs that treat each record by itself become filters and one `each`. */
import { replaceJump } from "../../../src/syntax/awk/jumps.js";
import { hasStreamTest } from "../../../src/syntax/awk/simplify/idioms.js";
import { numberingByFile } from "../../../src/syntax/awk/simplify/script.js";
import { jump, jumpsTo, namesRead, type Steps, usesRecord } from "../../../src/syntax/awk/steps.js";
import { fileFlow } from "../../../src/engine/flow.js";
import type { Expr } from "../../../src/nu/ast.js";
import { nu } from "../../../src/nu/template.js";
import type { Context } from "../compile/context.js";
import { compileSteps } from "../compile/statements.js";
import { inputFiles, inputRecords, recordsOf } from "../input.js";
import { narrow } from "./narrow.js";
import { asResult, printAll, type Result } from "./results.js";
import { allRecords, eachOf, numberedFor, rowBody, type Rows } from "./rows.js";
import { closing, type Form, opening, otherForm, stateOf, tellsFilesApart } from "./sections.js";

interface Transformed {
  readonly values: Expr;
  readonly shape: Result["shape"];
}

/** What the steps print for the rows, as a list. */
export function transformed(context: Context, start: Rows, main: Steps): Transformed {
  if (stateOf(main, context.script.end).size > 0) otherForm();
  const { rows: narrowed, steps } = narrow(context, { rows: start, steps: main }, new Set());
  if (jumpsTo(steps, "exit", "nextfile")) otherForm();
  const rows = numberedFor(narrowed, steps);
  const { body, shape } = asResult(rowBody(context, rows, compileSteps(context, steps))) ?? otherForm();
  return { values: eachOf(context, rows, body), shape };
}

function fileByFile(context: Context, main: Steps): Transformed {
  const read = namesRead([...main, ...context.script.end]);
  const endsWithFile = ["FNR", "FILENAME"].some((name) => namesRead(context.script.end).has(name));
  if (read.has("NR") || read.has("ARGIND") || endsWithFile || hasStreamTest(main) || jumpsTo(main, "exit"))
    otherForm();
  const file = context.variable("FILENAME");
  const steps = replaceJump(numberingByFile(main), "nextfile", [jump("exit")]);
  const { values, shape } = transformed(context, allRecords(recordsOf(context, fileFlow(file))), steps);
  return { values: nu`${context.input(inputFiles(context))} | each --flatten {|${file}| ${values} }`, shape };
}

export const pipelineForm: Form = (context) => {
  const { begin, main } = opening(context);
  const { end } = context.script;
  if (usesRecord(end) || namesRead(end).has("NR")) otherForm();
  const { values, shape } = tellsFilesApart(context)
    ? fileByFile(context, main)
    : transformed(context, allRecords(inputRecords(context)), main);
  return [...begin, printAll(context, values, shape), ...closing(context)];
};
