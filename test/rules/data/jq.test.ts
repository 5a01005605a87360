import { describe, expect, test } from "vitest";
import { parseFilter } from "../../../src/syntax/jq/parse.js";
import { Declined } from "../../../src/declined.js";
import { translate } from "../../../src/index.js";
import { expectSame, runIn } from "../../support/behaviour.js";
import { NU } from "../../support/nu.js";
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
  "marked.json": '\uFEFF{"a": "first"}',
  "latin.json": Buffer.from('{"a": "caf\xe9 au lait"}', "latin1"),
  "cut.json": '{"a": 1}\n{"a": [',
  "joined.json": '{"a": 1}{"a": 2} {"a": 3}',
  "numbers.json": '{"a": [3e-19, 0.00002, 5e22, 1e300]}',
  "twice.json": '{"a": 1, "b": 2, "a": 3}',
  "controls.json": '{"a": "\\u0007\\u007f\\u0000"}',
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

const structured = { structured: true };

function documents(text) {
  return Buffer.from(text, "latin1")
    .toString()
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
}

/** Expects each command's table to hold the values that jq prints. */
async function expectSameValues(commands, args = []) {
  const { code, diagnostics } = await translate(commands.join("\n"), structured);
  expect(diagnostics.filter(({ severity }) => severity !== "warning")).toEqual([]);
  const asJson = code.replaceAll(/\| print\b(?! --)/g, "| to json --raw | print");
  const got = runIn([NU, "-n"], asJson, { files, args });
  const asArrays = commands.map((command) => `echo "[$(${command.replace("jq ", "jq -c ")} | paste -sd,)]"`);
  const want = runIn(["bash"], asArrays.join("\n"), { files, args });
  expect(got.stderr).toBe("");
  const labelled = ({ seen }) => documents(seen.stdout).map((values, at) => [commands[at], values]);
  expect(labelled(want)).toHaveLength(commands.length);
  expect(labelled(got)).toEqual(labelled(want));
}

describe.skipIf(lacks("jq"))("as text", () => {
  test("awkward documents are read, rewritten and refused as jq does", () =>
    expectSame(
      [
        "for name in marked latin cut joined numbers twice controls broken gone; do",
        '  jq -c .a "$name.json"; echo "status $?"',
        `  jq '.v = 2' "$name.json" > next && mv next "$name.json"`,
        "done",
        `jq '.a[0] > 0' numbers.json; echo '[' | jq . 2>&1; jq .name items.json || echo "status $?"`,
      ].join("\n"),
      { files },
    ));

  test("JSON that is built from text needs no jq, and escapes every control character", () => {
    const text = `${String.fromCharCode(...Array.from({ length: 160 }, (_, at) => at + 1))}\u2028😀 1.0`;
    const filters = [
      '{text: $text, "\\u0000": [1, -20, null, true, [], {}], in: {a: "<\\($text)>"}}',
      "$text",
      "7",
    ];
    const commands = ["", "-c", "-r"].flatMap((option) =>
      filters.map((filter) => `jq -n ${option} --arg text "$1" '${filter}'`),
    );
    return expectSame(commands.join("\n"), { args: [text], native: true });
  });
});

describe.skipIf(lacks("jq"))("as a table", () => {
  test("runs filters on several documents", () =>
    expectSameValues(ON_EACH_ITEM.map((filter) => `jq '${filter}' several.json`)));

  test("handles whole arrays, scalars and empty input", () =>
    expectSameValues(
      [
        "jq 'map(.size), (map(.size) | add), (map(.name) | add), map(.tags[]), ([] | add), length' items.json",
        ...["jq . scalars.json", "jq -s . scalars.json", "jq .a empty.json", "jq -s length empty.json"],
        ...["jq -n '1.5 + 1.5 | tostring, null'", 'echo "$2" | jq .name'],
        "jq -n --arg text \"$1\" --argjson data '{\"k\": [1]}' '{text: $text, k: $data.k}'",
      ],
      ['$a "b" (c)', '{"name": "x\\n"}'],
    ));

  test("reads awkward documents", () =>
    expectSameValues([
      ...["marked", "latin", "joined", "numbers", "twice"].map((name) => `jq .a ${name}.json`),
      "jq tojson controls.json",
      "gzip -c latin.json | gunzip | jq .a",
    ]));

  test("a document that is cut short fails with jq's message and status", async () => {
    const { code } = await translate("jq .a cut.json", structured);
    const [got, want] = [runIn([NU, "-n"], code, { files }), runIn(["bash"], "jq .a cut.json", { files })];
    expect(got.seen.status).toBe(want.seen.status);
    expect(got.stderr).toContain("Unfinished JSON term");
  });
});

test.each([
  ["select(.p > 0)", 1],
  [".a == .b", 1],
  ['.p > 3 or .a == "x" or .b == null or length == 0', 0],
])("a table of %s has %i warnings of tiny numbers", async (filter, count) => {
  expect((await translate(`jq '${filter}' f`, structured)).diagnostics).toMatchObject(
    Array(count).fill({ severity: "warning", message: expect.stringContaining("2e-16") }),
  );
});

test.each([
  ["jq .a f", /reads some numbers/],
  ["jq -n --argjson a 1 '$a'", /reads some numbers/],
  ["jq -n 0.0001", /whole numbers/],
  ["jq -n '1 + \"a\"'", /more than assemble/],
])("%s stays external as text", async (script, reason) => {
  const { code, diagnostics } = await translate(script);
  expect(code).toContain("^jq");
  expect(diagnostics).toMatchObject([{ severity: "note", message: expect.stringMatching(reason) }]);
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
])("%s stays external as a table", async (script, reason) => {
  const { code, diagnostics } = await translate(script, structured);
  expect(code).toContain("^jq");
  expect(diagnostics).toMatchObject([{ severity: "note", message: expect.stringMatching(reason) }]);
});

test("a value that is read twice is computed once", async () => {
  const { code } = await translate(`jq '${"{a: ., b: .} | ".repeat(30)}length' f`, structured);
  expect(code).toContain("json-length");
  expect(code.length).toBeLessThan(10_000);
});

test("any text is a filter or is declined", () => {
  const random = seeded(3);
  const tokens = [...'.[]{}()|,:"\\$ 1+-=', ".a", "//", "if ", " then ", " else ", " end", "map", "\\("];
  let parsed = 0;
  for (let round = 0; round < rounds(5000); round++) {
    const filter = parseFilter(random.times(1, 7, () => random.pick(tokens)).join(""));
    if (!(filter instanceof Declined)) parsed++;
  }
  expect(parsed).toBeGreaterThan(100);
  expect(parsed).toBeLessThan(rounds(5000) / 2);
});
