import { expect, test } from "vitest";
import { BashLimitError } from "../../src/syntax/bash/errors.js";
import { limits } from "../../src/syntax/bash/limits.js";
import { firstCommand, parser, refusal } from "./show.js";

const nest = (open, inside, close) => (depth) => open.repeat(depth) + inside + close.repeat(depth);
const within = (before, make, after) => (size) => before + make(size) + after;

test.each([
  ["groups", nest("{ ", "a", "; }")],
  ["conditions", nest("if ", "a", "; then b; fi")],
  ["substitutions", nest('"$(', "a", ')"')],
  ["substitutions in backticks", within("`", nest("$(", "a", ")"), "`")],
  ["substitutions in a heredoc", within("a <<E\n", nest("$(", "a", ")"), "\nE")],
  ["process substitutions", nest("a <(", "a", ")")],
  ["parameters", nest("${a:-", "a", "}")],
  ["subscripts", within("((", nest("a[", "1", "]"), "))")],
  ["parentheses", within("((", nest("(", "1", ")"), "))")],
  ["signs", within("((", nest("!", "1", ""), "))")],
  ["tests", within("[[ ", nest("( ", "a", " )"), " ]]")],
  ["braces", nest("{a,", "b", "}")],
])("%s nest up to the limit and no further", (_, make) => {
  expect(refusal(make(limits.nesting - 2))).toBeUndefined();
  expect(refusal(make(limits.nesting + 1))).toBeInstanceOf(BashLimitError);
  expect(refusal(make(20_000))).toBeInstanceOf(BashLimitError);
});

test.each([
  ["commands", nest("a && ", "a", "")],
  ["sums", within("((", nest("1+", "1", ""), "))")],
  ["tests", within("[[ ", nest("a || ", "a", ""), " ]]")],
])("chains of %s are limited", (_, make) => {
  expect(refusal(make(limits.chainedNesting - 5))).toBeUndefined();
  expect(refusal(make(20_000))).toBeInstanceOf(BashLimitError);
});

test("chains inside chains add up", () => {
  expect(refusal(nest("{ ", "a", `${" && a".repeat(100)}; }`)(4))).toBeInstanceOf(BashLimitError);
});

test("text that must be read twice at each level cannot take exponential time", () => {
  let source = "a";
  for (let level = 0; level < 30; level++) source = `$(($(a <<E${level}\n${source}\nE${level}\n)); b)`;
  expect(refusal(source)).toBeInstanceOf(BashLimitError);
});

test("size is limited, but long flat scripts and pipelines are not", () => {
  expect(refusal("#".repeat(limits.sourceLength + 1))).toBeInstanceOf(BashLimitError);
  expect(parser.parse("a\n".repeat(10_000)).body.items).toHaveLength(10_000);
  expect(firstCommand(`${"a | ".repeat(999)}a`).stages).toHaveLength(1000);
});
