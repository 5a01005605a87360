import { expect, it } from "vitest";
import { translate } from "../../../src/index.js";
import { runIn } from "../../support/behaviour.js";
import { NU } from "../../support/nu.js";
import { expectPlain } from "../../support/plain.js";
import { lacks } from "../../support/tools.js";

const data = {
  name: "kit",
  size: 3,
  tags: ["a", "b"],
  parts: [
    { id: 1, kind: "bolt", sizes: [4, 5], spare: true },
    { id: 7, kind: "nut", sizes: [6] },
  ],
};
const files = { "kit.json": JSON.stringify(data), kit: JSON.stringify(data) };

it.skipIf(lacks("jq"))("jq's filters are pipelines", () =>
  expectPlain(
    [
      ...[
        ".name",
        ".size",
        ".tags[]",
        ".tags[1]",
        ".tags[-1]",
        ".parts[].sizes[]",
        ".parts[].sizes[0]",
        "keys[]",
      ].map((filter) => `jq -r '${filter}' kit.json`),
      ...[
        ".parts[] | select(.id > 3) | .kind",
        '.parts[] | select(.kind == "bolt") | .id',
        ".parts[] | select(.spare) | .id",
        String.raw`.parts[] | "\(.id): \(.kind)"`,
        '.tags | join("+")',
        '.owner // "nobody"',
      ].map((filter) => `jq -r '${filter}' < kit`),
      ...[
        ".",
        ".name",
        ".parts | length",
        ".parts[]",
        "[.parts[].id]",
        ".parts | map(.id) | add",
        "{name, size}",
        ".size = 4",
      ].map((filter) => `cat kit | jq '${filter}'`),
      "jq -c '.parts[] | {id}' kit.json",
      'kind=nut; id=$(jq -r --arg k "$kind" \'.parts[] | select(.kind == $k) | .id\' kit.json); echo "id $id"',
    ],
    { files, native: true },
  ),
);

it.skipIf(lacks("jq"))("a script that looks for null gets it", () =>
  expectPlain(['owner=$(jq -r .owner kit.json); [ "$owner" = null ] && echo none'], { files, native: true }),
);

it.each([".owner", ".parts[0][]", ".parts[0] | .[] | .id | length"])(
  "%s fails where the data has another shape",
  async (filter) => {
    const { code } = await translate(`jq -r '${filter}' kit.json`, { idiomatic: true });
    expect(runIn([NU, "-n"], code, { files }).seen).toMatchObject({ stdout: "", status: 1 });
  },
);

it("JSON that is stored again goes through jq", async () => {
  const { code } = await translate("jq '.size = 4' kit.json > new.json", { idiomatic: true });
  expect(code).toMatch(/^\^?jq /);
});
