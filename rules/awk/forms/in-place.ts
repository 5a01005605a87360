/** `-i inplace`, for a program that is a pipeline. */
import { Declined } from "../../../src/declined.js";
import { bytesFlow } from "../../../src/engine/flow.js";
import { asText } from "../../../src/engine/value.js";
import type { Expr } from "../../../src/nu/ast.js";
import { bare, variable } from "../../../src/nu/build.js";
import { nu } from "../../../src/nu/template.js";
import { hasStreamTest } from "../../../src/syntax/awk/simplify/idioms.js";
import { numberingByFile } from "../../../src/syntax/awk/simplify/script.js";
import { jumpsTo, namesRead, prints } from "../../../src/syntax/awk/steps.js";
import { mayRewrite, rewriting } from "../../sed/rewrite.js";

import { hasOneInput, inputFiles, recordsOf } from "../input.js";
import { transformed } from "./pipeline.js";
import { joinedOutput } from "./results.js";
import { allRecords } from "./rows.js";
import { type Form, opening } from "./sections.js";

const NO_PIPELINE = new Declined("it edits in place with a program that is more than a pipeline");

export const inPlaceForm: Form = (context) => {
  const { inPlace, files } = context.invocation;
  const opened = opening(context);
  if (opened instanceof Declined) return NO_PIPELINE;
  const { begin, main } = opened;
  const read = namesRead(main);
  const spansFiles =
    ((read.has("NR") || hasStreamTest(main)) && !hasOneInput(files)) ||
    read.has("FILENAME") ||
    read.has("ARGIND");
  if (spansFiles || context.script.end.length > 0 || prints(context.script.begin) || jumpsTo(main, "exit"))
    return NO_PIPELINE;
  const output = transformed(context, numberingByFile(main));
  if (!output) return NO_PIPELINE;
  const edit = (text: Expr): Expr => {
    const { values, shape } = output(allRecords(context.input(recordsOf(context, bytesFlow(text)))));
    return joinedOutput(context, values, shape);
  };
  return () => {
    const before = begin();
    const paths = inputFiles(context);
    if (mayRewrite(context.call, files))
      return [...before, ...rewriting(context.call, files, inPlace?.backup, edit)];
    const backup = inPlace?.backup && [bare("--backup"), asText(inPlace.backup)];
    return [...before, nu`edit-in-place ${backup} { ${edit(variable("in"))} } ...${paths}`];
  };
};
