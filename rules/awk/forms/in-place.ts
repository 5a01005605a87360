/** `-i inplace`, for a program that is a pipeline. */
import { hasStreamTest } from "../../../src/syntax/awk/simplify/idioms.js";
import { numberingByFile } from "../../../src/syntax/awk/simplify/script.js";
import { jumpsTo, namesRead, prints } from "../../../src/syntax/awk/steps.js";
import { bytesFlow } from "../../../src/engine/flow.js";
import { asText } from "../../../src/engine/value.js";
import { decline, unlessDeclined } from "../../../src/declined.js";
import { bare, variable } from "../../../src/nu/build.js";
import { nu } from "../../../src/nu/template.js";
import { hasOneInput, inputFiles, recordsOf } from "../input.js";
import { transformed } from "./pipeline.js";
import { joinedOutput } from "./results.js";
import { allRecords } from "./rows.js";
import { type Form, opening, otherForm } from "./sections.js";

export const inPlaceForm: Form = (context) => {
  const { inPlace, files } = context.invocation;
  if (!inPlace) return otherForm();
  const edit = unlessDeclined(() => {
    const { begin, main } = opening(context);
    const read = namesRead(main);
    const spansFiles =
      ((read.has("NR") || hasStreamTest(main)) && !hasOneInput(files)) ||
      read.has("FILENAME") ||
      read.has("ARGIND");
    if (spansFiles || context.script.end.length > 0 || prints(context.script.begin) || jumpsTo(main, "exit"))
      otherForm();
    const rows = allRecords(context.input(recordsOf(context, bytesFlow(variable("in")))));
    const { values, shape } = transformed(context, rows, numberingByFile(main));
    const backup = inPlace.backup && [bare("--backup"), asText(inPlace.backup)];
    return [
      ...begin,
      nu`edit-in-place ${backup} { ${joinedOutput(context, values, shape)} } ...${inputFiles(context)}`,
    ];
  });
  return edit ?? decline("it edits in place with a program that is more than a pipeline");
};
