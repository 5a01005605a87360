import { describe, expect, test } from "vitest";
import { comment, str } from "../../../src/nu/build.js";
import { UnprintableError, print, printInline } from "../../../src/nu/print.js";
import { nu, nuBlock } from "../../../src/nu/template.js";
import { rounds, seeded } from "../../support/random.js";
import { lacks } from "../../support/tools.js";
import { awkwardText, awkwardTexts, expectValues } from "./support.js";

const STYLES = [undefined, "regex", "lines"];
const interpolation = (parts, style) => ({ kind: "interpolation", parts, style });
const identity = (node) => nu`${node} | into string`;

describe("a string comes back unchanged from Nushell", () => {
  const places = {
    "as a statement": (node) => [node],
    "as a variable's value": (node) => nuBlock`let text = ${node}; $text`,
    "as a list item": (node) => nuBlock`[1 ${node} 2].1`,
    "as a record's value": (node) => nuBlock`{a: ${node}, b: 1}.a`,
    "as a record's key": (node) => nuBlock`{${node}: 1} | columns | first`,
    "as a cell path's member": (node) =>
      nuBlock`let row = {} | insert ([${node}] | into cell-path) ${node}; $row.${node}`,
    "as a match pattern": (node) => nuBlock`match ${node} { 1 | ${node} => ${node}, _ => 0 }`,
    "as a command's argument": (node) => nuBlock`null | default ${node}`,
    "as an operand": (node) => nuBlock`if ${node} == ${node} { ${node} + "" }`,
    "in a row condition": (node) => nuBlock`[${node}] | where ${node} == $it and ${node} in $it | first`,
    "in a range's bound": (node) =>
      nuBlock`(${node} | str length)..(${node} | str length) | each { ${node} } | first`,
    "in an interpolation": ({ value, style }) => [interpolation([nu`""`, value, nu`""`], style)],
    "in an interpolation's code": (node) => [interpolation([identity(node)], undefined)],
    "in an interpolation's key": (node) => [interpolation([nu`{${node}: ${node}}.${node}`], "regex")],
    "under comments in a match and a signature": (node) => {
      const arm = { patterns: [], comments: [node.value], body: [comment(node.value), node] };
      const parameters = [{ name: "a", form: "optional", comment: node.value }];
      const body = [comment(node.value), { kind: "match", subject: node, arms: [arm, arm] }];
      return nuBlock`${{ kind: "def", name: "f", parameters, body }}; do { ${comment(node.value)}; f }`;
    },
    "next to a comment that holds it": (node) => [
      comment(node.value),
      { ...node, trailingComment: node.value },
    ],
  };
  test.each(Object.keys(places))("%s", (place) => {
    const random = seeded(place.length);
    const cases = awkwardTexts(random, rounds(150)).map((value) => ({
      body: places[place]({ kind: "string", value, style: random.pick(STYLES) }),
      width: random.pick([20, 100]),
      expected: value,
    }));
    expectValues(cases);
  });

  test("in nested interpolations", () => {
    const random = seeded(1);
    const nested = (depth) => {
      const [before, after, style] = [awkwardText(random), awkwardText(random), random.pick(STYLES)];
      if (depth === 0) return { node: { kind: "string", value: before, style }, text: before };
      const { node, text } = nested(depth - 1);
      const code = random.pick([node, identity(node), nu`[${node}] | each {|item| $item } | first`]);
      return { node: interpolation([before, code, after], style), text: before + text + after };
    };
    const cases = Array.from({ length: rounds(600) }, () => nested(1 + random.below(4)));
    expectValues(cases.map(({ node, text }) => ({ body: [node], expected: text })));
  });

  test.skipIf(lacks("printf"))("as an external's argument", () => {
    const random = seeded(2);
    const texts = awkwardTexts(random, rounds(600));
    const plain = () => random.times(1, 5, () => random.pick([..."a0e1.-_/+=:,@%"])).join("");
    texts.push(...Array.from({ length: rounds(1000) }, plain));
    const cases = [];
    while (texts.length > 0) {
      const values = texts.splice(0, 20);
      const args = values.map((value) =>
        random.chance(0.2)
          ? interpolation([value, nu`""`], undefined)
          : { kind: "string", value, style: random.pick(STYLES) },
      );
      const body = nuBlock`^printf '%s\0' ${args} | complete | get stdout | split row "\u{0}" | drop`;
      cases.push({ body, width: random.pick([20, 100, 1000]), expected: values });
    }
    expectValues(cases);
  });
});

test.each([
  ["plain", '"plain"'],
  ['say "hi"', `'say "hi"'`],
  ["a\\b", "'a\\b'"],
  [`it's "x"`, `"it's \\"x\\""`],
  [String.raw`'\d\w\s`, String.raw`r#''\d\w\s'#`],
  ["a\n\x1b\0", String.raw`"a\n\e\u{0}"`],
])("%j takes the simplest quotes", (text, printed) => {
  expect(printInline(str(text))).toBe(printed);
});

test.each([
  [["a", nu`x | split row "\n"`], String.raw`$"a(x | split row "\n")"`],
  [["a", nu`x | split row ",\n"`], String.raw`$'a(x | split row ",\n")'`],
  [["a\t", nu`x | split row " \n"`], String.raw`(["a\t" (x | split row " \n")] | str join)`],
  [["it's ", nu`x "it's so"`], `(["it's " (x "it's so")] | str join)`],
])("an interpolation keeps clear of the quotes in its code: %#", (parts, printed) => {
  expect(printInline(interpolation(parts, undefined))).toBe(printed);
});

test("interpolations that clash at every level are printed in good time", () => {
  let node = str("it's\n");
  for (let level = 0; level < 60; level++) node = interpolation(["a 'b'\n", identity(node)], undefined);
  expect(printInline(node)).not.toContain("\\u{");
});

test("an external's plain arguments go without quotes", () => {
  const args = ["push", "--format=%s", "dir/file.txt", "5", "...", "~", "*.txt", "o>", "007", "true"];
  expect(printInline(nu`^git ${args}`)).toBe(
    '^git push --format=%s dir/file.txt 5 "..." "~" "*.txt" "o>" "007" "true"',
  );
});

test("half of a surrogate pair is refused", () => {
  expect(() => print([str("a\ud800")])).toThrow(UnprintableError);
});
