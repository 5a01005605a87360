import { expect, test } from "vitest";
import { expandBraces } from "../../src/syntax/bash/braces.js";
import { BashLimitError } from "../../src/syntax/bash/errors.js";
import { literalText } from "../../src/syntax/bash/words.js";
import { argument } from "./show.js";

const expand = (text) => expandBraces(argument(text));

test.each([
  ["{a,b{1,2}}{x,}", "ax a b1x b1 b2x b2"],
  ["{08..11..2}", "08 10"],
  ["{1..-01}", "001 000 -01"],
  ["{e..a..2}", "e c a"],
  ["{,a}", "a"],
  ["{a..1}", "{a..1}"],
])("%s gives %s", (text, words) => expect(expand(text).map(literalText).join(" ")).toBe(words));

test("tildes and names are read after the braces", () => {
  expect(expand("{~,a}/b")[0].parts).toMatchObject([{ kind: "tilde" }, { text: "/b" }]);
  expect(expand("$a{1,.}").map((word) => word.parts)).toMatchObject([
    [{ name: "a1" }],
    [{ name: "a" }, { text: "." }],
  ]);
  expect(expand("${a}{1,2}")[0].parts).toMatchObject([{ name: "a" }, { text: "1" }]);
});

test.each(["{1..9223372036854775807}", "{a,b}".repeat(2000), `{1..9999}${"x".repeat(999)}`])(
  "too large an expansion parses, and is refused when it is expanded: %#",
  (text) => {
    const word = argument(text);
    expect(() => expandBraces(word)).toThrow(BashLimitError);
  },
);
