/** Programs that treat each record by itself become filters and one `each`. */
import { Declined } from "../../../src/declined.js";
import { fileAmong } from "../../../src/engine/operands.js";
import type { Expr } from "../../../src/nu/ast.js";
import { nu } from "../../../src/nu/template.js";
import { replaceJump } from "../../../src/syntax/awk/jumps.js";
import { hasStreamTest } from "../../../src/syntax/awk/simplify/idioms.js";
import { numberingByFile } from "../../../src/syntax/awk/simplify/script.js";
import { jump, jumpsTo, namesRead, prints, type Steps, usesRecord } from "../../../src/syntax/awk/steps.js";
import type { Context } from "../compile/context.js";
import { compileSteps } from "../compile/statements.js";
import { inputFiles, inputRecords, recordsOf } from "../input.js";
import { narrow } from "./narrow.js";
import { lastPrint, printAll, printsOnlyLast, type Result } from "./results.js";
import { allRecords, eachOf, numberedFor, type OnRows, rowBody, splitFor } from "./rows.js";
import { closing, type Form, opening, OTHER_FORM, stateOf, tellsFilesApart } from "./sections.js";

interface Transformed {
  readonly values: Expr;
  readonly shape: Result["shape"];
}

/** What the steps print for the rows, as a list. */
export function transformed(context: Context, main: Steps): OnRows<Transformed> | undefined {
  const narrowed = stateOf(main, context.script.end).size > 0 ? undefined : narrow(context, main, new Set());
  if (!narrowed) return undefined;
  const { steps, stages } = narrowed;
  if (hasStreamTest(steps) || !prints(steps) || !printsOnlyLast(steps)) return undefined;
  return (start) => {
    const rows = splitFor(context, numberedFor(stages(start), steps), [steps]);
    const { body, shape } = lastPrint(rowBody(context, rows, compileSteps(context, steps)));
    return { values: eachOf(context, rows, body), shape };
  };
}

function fileByFile(context: Context, main: Steps): (() => Transformed) | undefined {
  const read = namesRead([...main, ...context.script.end]);
  const endsWithFile = ["FNR", "FILENAME"].some((name) => namesRead(context.script.end).has(name));
  if (read.has("NR") || read.has("ARGIND") || endsWithFile || hasStreamTest(main) || jumpsTo(main, "exit"))
    return undefined;
  const each = transformed(context, replaceJump(numberingByFile(main), "nextfile", [jump("exit")]));
  if (!each) return undefined;
  return () => {
    const file = context.variable("FILENAME");
    const { values, shape } = each(allRecords(recordsOf(context, fileAmong(context.invocation.files, file))));
    return {
      values: nu`${context.input(inputFiles(context))} | each --flatten {|${file}| ${values} }`,
      shape,
    };
  };
}

function asOneInput(context: Context, main: Steps): (() => Transformed) | undefined {
  const all = transformed(context, main);
  return all && (() => all(allRecords(inputRecords(context))));
}

export const pipelineForm: Form = (context) => {
  const opened = opening(context);
  if (opened instanceof Declined) return opened;
  const { begin, main } = opened;
  const { end } = context.script;
  if (usesRecord(end) || namesRead(end).has("NR") || stateOf(main, end).size > 0) return OTHER_FORM;
  const output = tellsFilesApart(context) ? fileByFile(context, main) : asOneInput(context, main);
  if (!output) return OTHER_FORM;
  return () => {
    const before = begin();
    const { values, shape } = output();
    return [...before, printAll(context, values, shape), ...closing(context)];
  };
};
