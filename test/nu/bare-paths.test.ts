import { expect, test } from "vitest";
import { withBarePaths } from "../../src/nu/bare-paths.js";
import { print } from "../../src/nu/print.js";
import { nu } from "../../src/nu/template.js";

const printed = (node) => print(withBarePaths([node])).code.trim();

test.each(["notes.txt", "/etc/hosts", ".config/app", "a-b_c/"])("%s needs no quotes", (path) => {
  expect(printed(nu`open ${path}`)).toBe(`open ${path}`);
});

test.each(["a b", "*.txt", "~/x", "a/../b", "-f", "1kb", "null", "inf", ""])(
  "'%s' keeps its quotes",
  (path) => {
    expect(printed(nu`rm ${path}`)).toBe(`rm "${path}"`);
  },
);

test("text that is no path keeps its quotes", () => {
  expect(printed(nu`print ${"done"}`)).toBe('print "done"');
});
