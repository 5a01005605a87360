/** `-i inplace`, for a program that is a pipeline. */
import { Declined } from "../../../src/declined.js";
import { bytesFlow } from "../../../src/engine/flow.js";
import { asText } from "../../../src/engine/value.js";
import type { Block, Expr } from "../../../src/nu/ast.js";
import { bare, variable } from "../../../src/nu/build.js";
import { nu } from "../../../src/nu/template.js";
import { hasStreamTest } from "../../../src/syntax/awk/simplify/idioms.js";
import { numberingByFile } from "../../../src/syntax/awk/simplify/script.js";
import { jumpsTo, namesRead, prints } from "../../../src/syntax/awk/steps.js";
import { mayRewrite, rewriting } from "../../sed/rewrite.js";
import type { Context } from "../compile/context.js";
import { hasOneInput, inputFiles, recordsOf } from "../input.js";
import { transformed } from "./pipeline.js";
import { joinedOutput } from "./results.js";
import { allRecords } from "./rows.js";
import { type Form, opening, OTHER_FORM } from "./sections.js";

function editing(context: Context): Block | Declined {
  const { inPlace, files } = context.invocation;
  const opened = opening(context);
  if (opened instanceof Declined) return opened;
  const { begin, main } = opened;
  const read = namesRead(main);
  const spansFiles =
    ((read.has("NR") || hasStreamTest(main)) && !hasOneInput(files)) ||
    read.has("FILENAME") ||
    read.has("ARGIND");
  if (spansFiles || context.script.end.length > 0 || prints(context.script.begin) || jumpsTo(main, "exit"))
    return OTHER_FORM;
  const before = begin();
  const edit = (text: Expr): Expr => {
    const rows = allRecords(context.input(recordsOf(context, bytesFlow(text))));
    const output = transformed(context, rows, numberingByFile(main));
    return output instanceof Declined
      ? context.unwrap(output)
      : joinedOutput(context, output.values, output.shape);
  };
  const paths = inputFiles(context);
  if (mayRewrite(context.call, files))
    return [...before, ...rewriting(context.call, files, inPlace?.backup, edit)];
  const backup = inPlace?.backup && [bare("--backup"), asText(inPlace.backup)];
  return [...before, nu`edit-in-place ${backup} { ${edit(variable("in"))} } ...${paths}`];
}

export const inPlaceForm: Form = (context) => {
  const edit = editing(context);
  return edit instanceof Declined || context.refusals.first
    ? new Declined("it edits in place with a program that is more than a pipeline")
    : edit;
};
