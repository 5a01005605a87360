import { expect, test } from "vitest";
import { showDiagnostics } from "../../../src/cli/report/diagnostics.js";
import { showDifferences } from "../../../src/cli/report/differences.js";
import { noColour } from "../../../src/cli/report/palette.js";

function show(text, marked, { name = "s.sh", message = "m" } = {}) {
  const at = (offset) => ({ line: 1, column: offset + 1, offset });
  const span = { start: at(text.indexOf(marked)), end: at(text.indexOf(marked) + marked.length) };
  return showDiagnostics([{ severity: "warning", rule: "r", message, span }], { name, text }, noColour).split(
    "\n",
  );
}

test("a diagnostic has its place, line and caret", () => {
  expect(show("echo $x y", "$x")).toEqual(["s.sh:1:6: warning: m [r]", " 1 | echo $x y", "   |      ^^", ""]);
});

test("the caret allows for tabs, wide characters and combining marks", () => {
  expect(show("\t日本e\u0301😀 語", "語")[2]).toBe(`   | ${" ".repeat(4 + 4 + 1 + 2 + 1)}^^`);
});

test("control characters in the line, name and message cannot reach the terminal", () => {
  const lines = show("\x1b[2J x", "x", { name: "a\x07\nb", message: "\x1b]0;t\r" });
  expect(lines.join("")).not.toMatch(/\p{Cc}/u);
  expect(lines[2].indexOf("^")).toBe(lines[1].lastIndexOf("x"));
});

test("a long line is clipped around the span", () => {
  const [, line, caret] = show(`${"a".repeat(5000)} HERE ${"b".repeat(5000)}`, "HERE");
  expect(line).toMatch(/^ 1 \| …a{39} HERE b{29}…$/);
  expect(caret.indexOf("^^^^")).toBe(line.indexOf("HERE"));
});

test("a diff of large unrelated texts stays short", () => {
  const numbered = (prefix) => Array.from({ length: 50_000 }, (_, index) => prefix + index).join("\n");
  const report = showDifferences(
    [{ subject: "stdout", expected: numbered("a"), actual: numbered("b") }],
    noColour,
  );
  expect(report).toContain("-a0\n  +b0\n");
  expect(report.length).toBeLessThan(200);
});
