/** Programs that treat each record by itself become filters and one `each`. */
import { Declined } from "../../../src/declined.js";
import { fileAmong } from "../../../src/engine/operands.js";
import type { Expr } from "../../../src/nu/ast.js";
import { nu } from "../../../src/nu/template.js";
import { replaceJump } from "../../../src/syntax/awk/jumps.js";
import { hasStreamTest } from "../../../src/syntax/awk/simplify/idioms.js";
import { numberingByFile } from "../../../src/syntax/awk/simplify/script.js";
import { jump, jumpsTo, namesRead, type Steps, usesRecord } from "../../../src/syntax/awk/steps.js";
import type { Context } from "../compile/context.js";
import { compileSteps } from "../compile/statements.js";
import { inputFiles, inputRecords, recordsOf } from "../input.js";
import { narrow } from "./narrow.js";
import { asResult, printAll, type Result } from "./results.js";
import { allRecords, eachOf, numberedFor, rowBody, type Rows, splitFor } from "./rows.js";
import { closing, type Form, opening, OTHER_FORM, stateOf, tellsFilesApart } from "./sections.js";

interface Transformed {
  readonly values: Expr;
  readonly shape: Result["shape"];
}

/** What the steps print for the rows, as a list. */
export function transformed(context: Context, start: Rows, main: Steps): Transformed | Declined {
  if (stateOf(main, context.script.end).size > 0) return OTHER_FORM;
  const { rows: narrowed, steps } = narrow(context, { rows: start, steps: main }, new Set());
  if (jumpsTo(steps, "exit", "nextfile")) return OTHER_FORM;
  const rows = splitFor(context, numberedFor(narrowed, steps), [steps]);
  const result = asResult(rowBody(context, rows, compileSteps(context, steps)));
  return result ? { values: eachOf(context, rows, result.body), shape: result.shape } : OTHER_FORM;
}

function fileByFile(context: Context, main: Steps): Transformed | Declined {
  const read = namesRead([...main, ...context.script.end]);
  const endsWithFile = ["FNR", "FILENAME"].some((name) => namesRead(context.script.end).has(name));
  if (read.has("NR") || read.has("ARGIND") || endsWithFile || hasStreamTest(main) || jumpsTo(main, "exit"))
    return OTHER_FORM;
  const file = context.variable("FILENAME");
  const steps = replaceJump(numberingByFile(main), "nextfile", [jump("exit")]);
  const output = transformed(
    context,
    allRecords(recordsOf(context, fileAmong(context.invocation.files, file))),
    steps,
  );
  if (output instanceof Declined) return output;
  const { values, shape } = output;
  return { values: nu`${context.input(inputFiles(context))} | each --flatten {|${file}| ${values} }`, shape };
}

export const pipelineForm: Form = (context) => {
  const opened = opening(context);
  if (opened instanceof Declined) return opened;
  const { begin, main } = opened;
  const { end } = context.script;
  if (usesRecord(end) || namesRead(end).has("NR") || stateOf(main, end).size > 0) return OTHER_FORM;
  const before = begin();
  const output = tellsFilesApart(context)
    ? fileByFile(context, main)
    : transformed(context, allRecords(inputRecords(context)), main);
  if (output instanceof Declined) return output;
  return [...before, printAll(context, output.values, output.shape), ...closing(context)];
};
