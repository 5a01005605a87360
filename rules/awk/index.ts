import type { Rule } from "../../src/engine/rule.js";
import type { ToolRule } from "../../src/engine/tool.js";
import { inPlaceForm } from "./forms/in-place.js";
import { lookUpForm } from "./forms/look-up.js";
import { loopForm, valueForm } from "./forms/loop.js";
import { pipelineForm } from "./forms/pipeline.js";
import type { Form } from "./forms/sections.js";
import { summaryForm } from "./forms/summary.js";
import { awkTable } from "./table.js";
import { translateAwk } from "./translate.js";

function awkRule(form: Form, usesStreamTests: boolean, rule: Rule): ToolRule {
  return {
    ...rule,
    commands: ["awk", "gawk", "mawk", "nawk"],
    translate: (call) => translateAwk(call, form, usesStreamTests),
  };
}

export const awkRules: readonly ToolRule[] = [
  awkTable,
  awkRule(inPlaceForm, true, {
    id: "awk/in-place",
    summary: "`awk -i inplace` becomes `edit-in-place` with a pipeline",
    explanation:
      "A pipeline that streams from `open` into `save` on the same file empties it. `edit-in-place` gives the closure each file's text, " +
      "and puts the result in the file's place once it is complete.",
  }),
  awkRule(valueForm, false, {
    id: "awk/value",
    summary: "awk on one line, or with only BEGIN, becomes plain expressions",
    explanation:
      "With one record or none there is nothing to loop over, so the program's statements run once, on the string itself. " +
      "`fields` splits at runs of blanks as awk does. Lists count from 0, so `$2` is `get 1?`, and the `?` gives null for a field that is missing.",
  }),
  awkRule(pipelineForm, true, {
    id: "awk/pipeline",
    summary: "awk that treats each record by itself becomes `where` and `each`",
    explanation:
      "A pattern is a filter: `where` for a test, `skip` and `first` for NR, `uniq` for `!seen[$0]++`. The action is an `each` that gives the text that awk prints. " +
      "Nushell never guesses that text is a number, so `as-number` and `compare` do that in the places where awk does.",
  }),
  awkRule(summaryForm, true, {
    id: "awk/summary",
    summary: "awk that gathers and then reports in END becomes `math sum`, `length`, `reduce` or `group-by`",
    explanation:
      "Each total is computed from all the rows at once, so no variable has to change. An array that is filled under one key is a `group-by`, " +
      "and `items` visits each key with its rows. Updating a record in a loop would copy it every time.",
  }),
  awkRule(lookUpForm, true, {
    id: "awk/look-up",
    summary: "`NR == FNR` with two files becomes a record and a pipeline that consults it",
    explanation:
      "awk tells its first file from the second by `NR == FNR`. Nushell opens each by name: the first becomes a record, " +
      "and `look-up` joins each line of the second to its entry there, as `found` and `value`.",
  }),
  awkRule(loopForm, false, {
    id: "awk/loop",
    summary: "awk that remembers from one record to the next becomes a `for` loop",
    explanation:
      "Closures cannot change a variable, so a program with state is a `for` loop over the lines, with `mut` variables under the same names. " +
      "Each starts as the 0, empty string or false that awk's unset value amounts to there. `next` is `continue`, and functions are `def`s.",
  }),
];
