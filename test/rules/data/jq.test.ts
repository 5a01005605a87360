import { describe, expect, test } from "vitest";
import { parseFilter } from "../../../rules/data/jq/parse.js";
import { Declined } from "../../../src/engine/rule.js";
import { translate } from "../../../src/index.js";
import { expectSame } from "../../support/behaviour.js";
import { rounds, seeded } from "../../support/random.js";
import { lacks } from "../../support/tools.js";

const ITEMS = [
  { id: 1, name: "Zoë", on: true, tags: ["a", null, 2], size: 1.5, deep: { key: "v.0" } },
  { id: 0, name: 'say "hi"\n\tthere', on: false, tags: [], deep: null, Name: "other" },
  { id: -3, name: "", on: null, tags: ["b"], size: 0.25, deep: {}, "a b": [[1], []] },
];
const files = {
  "items.json": JSON.stringify(ITEMS),
  "several.json": ITEMS.map((item) => JSON.stringify(item, null, 2)).join("\n"),
  "scalars.json": '1\nnull\n"text"\n\n[]\n{}\nfalse\n0.1\n',
  "empty.json": " \n",
  "broken.json": '{"a": 1 "b": 2}',
};

const ON_EACH_ITEM = [
  ...[
    ".",
    ".name",
    ".Name",
    ".missing",
    ".deep.key",
    '."a b"',
    '.["a b"][0]',
    ".tags[0]",
    ".tags[-1]",
    ".none[-2]",
  ],
  ...[
    ".tags[]",
    ".[]",
    ".id, .tags[], .on",
    "[.id, .tags[]]",
    "{id, first: .tags[0]}",
    "keys",
    "keys_unsorted[]",
  ],
  ...["length", ".name | length", ".none | length", ".id | length", ".tags | keys", '.tags | join("-")'],
  ...[
    "select(.on)",
    "select(.id) | .id",
    "select(.on | not) | .id",
    "select(.size < 1) | .id",
    "select(.size >= 1).id",
  ],
  ...[
    'select(.name == "" or .id != 0) | .id',
    '.on // "off"',
    ".none // null",
    'has("size")',
    '.deep | has("key")',
  ],
  ...[
    '"\\(.id) \\(.name) \\(.tags) \\(.none)"',
    '.name + "!"',
    ".size + .id",
    ".tags + .tags",
    ".deep + {b: 1}",
  ],
  ...[
    ".deep // {} | to_entries",
    ".tags | first, last",
    ".tags | map(tostring)",
    ".name | ascii_upcase",
    ".deep | tojson",
  ],
  ...[
    '.name | startswith("Z"), endswith("e"), contains("hi")',
    'if .on then 1 elif .id == 0 then "z" else null end',
  ],
  ...[
    ".id = 7",
    '."a.b" = 1',
    '."0" = null',
    '.deep.key = "new"',
    ".new.inner = .id",
    "del(.tags)",
    "del(.deep.key)",
    "del(.none)",
    "empty",
    "[]",
  ],
  ...[
    ".deep | .a, .b",
    ".none | [.]",
    ".a.b = 1 | .c = .a | {x: .c, y: .id} | .x.b, .y",
    ".deep | {deep: .}",
    '.tags | map(. // "none")',
    ".tags[] | select(. == null)",
  ],
];

describe.skipIf(lacks("jq"))("as jq does", () => {
  test.each(["", "-rc"])("runs filters on several documents with %j", (option) =>
    expectSame(
      ON_EACH_ITEM.map((filter, at) => `echo ${at}; jq ${option} '${filter}' several.json`).join("\n"),
      {
        files,
        native: true,
      },
    ),
  );

  test("handles whole arrays, scalars and empty input", () =>
    expectSame(
      [
        "jq -c 'map(.size), (map(.size) | add), (map(.name) | add), map(.tags[]), ([] | add), length' items.json",
        "jq -r . scalars.json; jq -c -s . scalars.json; jq .a empty.json; jq -s length empty.json",
        "jq -n '1.5 + 1.5, .a'; cat items.json | jq '.[]' | jq -r .id",
        "jq -n --arg text \"$1\" --argjson data '{\"k\": [1]}' '{text: $text, k: $data.k}'",
        'name=$(echo "$2" | jq -r .name); echo "[$name]"',
      ].join("\n"),
      { files, args: ['$a "b" (c)', '{"name": "x\\n"}'], native: true },
    ));

  test("fails on broken JSON, a missing file and a wrong type", () =>
    expectSame(
      [
        "jq . broken.json",
        "jq . gone.json",
        "jq .name items.json",
        "jq '.none[]' several.json",
        "echo Not found | jq .",
      ]
        .map((command) => `${command} || echo failed`)
        .join("\n"),
      { files, native: true },
    ));
});

test.each([
  ["jq 'sort_by(.a)' f", /sort_by/],
  ["jq '.a?' f", /from "\?" on/],
  ["jq '.a - 1' f", /from "- 1" on/],
  ["jq '{a: .b[]}' f", /several values/],
  ["jq '.a < .b' f", /orders values/],
  ["jq '.[0] = 1' f", /named field/],
  ["jq '$ENV' f", /\$ENV/],
  ['jq ".$1" f', /run time/],
  ["jq -e .a f", /-e/],
  ["jq . f g", /several files/],
])("%s stays external", async (script, reason) => {
  const { code, diagnostics } = await translate(script);
  expect(code).toContain("^jq");
  expect(diagnostics).toMatchObject([{ severity: "note", message: expect.stringMatching(reason) }]);
});

test("a value that is read twice is computed once", async () => {
  const { code } = await translate(`jq '${"{a: ., b: .} | ".repeat(30)}length' f`);
  expect(code).toContain("json-length");
  expect(code.length).toBeLessThan(10_000);
});

test("any text is a filter or is declined", () => {
  const random = seeded(3);
  const tokens = [...'.[]{}()|,:"\\$ 1+-=', ".a", "//", "if ", " then ", " else ", " end", "map", "\\("];
  let parsed = 0;
  for (let round = 0; round < rounds(5000); round++) {
    try {
      parseFilter(random.times(1, 7, () => random.pick(tokens)).join(""));
      parsed++;
    } catch (error) {
      expect(error).toBeInstanceOf(Declined);
    }
  }
  expect(parsed).toBeGreaterThan(100);
});
