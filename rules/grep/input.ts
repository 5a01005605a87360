/** grep on one file or on standard input. */
import { type Flow, lineFlow } from "../../src/engine/flow.js";
import type { Regex } from "../../src/engine/patterns/regex.js";
import type { ToolCall } from "../../src/engine/tool.js";
import { asText, intValue, textValue } from "../../src/engine/value.js";
import type { Expr } from "../../src/nu/ast.js";
import { list, not, str } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { contains, isAssertion, itemsOf, type Node, sequence } from "../../src/syntax/regex/ast.js";
import { lengthOf } from "../../src/syntax/regex/facts.js";
import { asOutput, kept, type Outcome } from "./output.js";
import {
  allMatches,
  anySelected,
  type Label,
  mayMatchNothing,
  printedLines,
  type Search,
  selectedLines,
  shown,
} from "./search.js";

export function standardInputName({ options }: Search): Expr {
  const label = options.value("label");
  return label ? asText(label) : str("(standard input)");
}

function counted(call: ToolCall, search: Search, flow: Flow, label: Label | undefined): Outcome {
  const { before, value } = kept(call, "count", nu`${selectedLines(search, flow)} | length`);
  const line = label
    ? textValue(shown({ ...search, asTable: false }, label, [["count", value]]))
    : intValue(value);
  return { before, output: lineFlow(line), status: { test: nu`${value} > 0` } };
}

function named(call: ToolCall, search: Search, flow: Flow, name: Expr): Outcome {
  const { before, value } = kept(call, "found", anySelected(search, flow));
  const isListed = search.report === "matching" ? value : not(value);
  return {
    before,
    output: asOutput(search, nu`if ${isListed} { ${list([name])} } else { [] }`),
    status: { test: value },
  };
}

function withoutOneAnchor(items: readonly Node[]): readonly Node[] {
  if (isAssertion(items[0], "start")) return items.slice(1);
  return isAssertion(items.at(-1), "end") ? items.slice(0, -1) : items;
}

/** As `[0-9]*` and `^a*` do. */
function matchesEveryLine({ tree, runTime }: Regex): boolean {
  const rest = sequence(withoutOneAnchor(itemsOf(tree)));
  return (
    !runTime && lengthOf(rest).min === 0 && !contains(rest, "assertion", "special", "hole", "backreference")
  );
}

/** A line whose only matches are empty prints nothing, and still counts as found. */
function matchesAndStatus(call: ToolCall, search: Search, flow: Flow, label: Label | undefined): Outcome {
  const printed = (): Outcome => ({ output: asOutput(search, printedLines(search, flow, label), label) });
  if (flow.kind === "line" && !search.options.has("max") && matchesEveryLine(search.regex)) return printed();
  if (label || search.options.has("numbered")) {
    if (flow.kind !== "bytes" || !flow.file)
      search.refusals.add("-o with a prefix and a pattern that can match empty text needs its input twice");
    return { ...printed(), status: { test: anySelected(search, flow) } };
  }
  const { before, value } = kept(call, "matches", allMatches(search, flow));
  return {
    before,
    output: asOutput(search, nu`${value} | compact --empty`),
    status: { test: nu`${value} | is-not-empty` },
  };
}

export function searchInput(call: ToolCall, search: Search, flow: Flow, name: Expr): Outcome {
  const label =
    search.options.last("withName", "withoutName") === "withName" ? { name, optional: false } : undefined;
  switch (search.report) {
    case "nothing":
      return { status: { test: anySelected(search, flow) } };
    case "count":
      return counted(call, search, flow, label);
    case "matching":
    case "others":
      return named(call, search, flow, name);
    default:
      if (call.statusObserved && mayMatchNothing(search)) return matchesAndStatus(call, search, flow, label);
      return { output: asOutput(search, printedLines(search, flow, label), label), status: "found" };
  }
}
