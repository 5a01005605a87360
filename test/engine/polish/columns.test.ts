import { expect, test } from "vitest";
import { expectSame } from "../../support/behaviour.js";

const rows = [
  "",
  "plain",
  " \t7x  -2.5e1 é",
  "a,b",
  "3,-0,c,",
  ",,",
  "x]2]y^1^\\4\\",
  "1S2N3",
  "10 9 .5",
  "2,0,b",
];
const files = { rows: `${rows.join("\n")}\n`, none: "" };
const cuts = [",", "]", "^", "\\", "S", "N"].flatMap((mark) => [2, 3].map((n) => `cut -d'${mark}' -f${n}`));

test.each([
  ["def cut-column", cuts],
  [
    "split column",
    [
      "cut -d, -f1",
      "awk -F, '{ print $3 }'",
      "sort -t, -k2,2n",
      "sort -t, -u -k2,2n",
      "sort -t, -k3,3 -k1,1",
    ],
  ],
  ["def awk-column", ["awk '{ print $1 }'", "awk '{ print $3 }'"]],
  ["def as-numbers", ["awk '{ s += $2 } END { print s }'", "awk '{ s += $3 } END { print s }'"]],
  ["def padded-column", ["sort -k2,2", "sort -k2,2nr", "sort -k3,3n -k1,1r"]],
])("%s takes whole lists and gives what the tools give", async (stage, commands) => {
  const script = commands.flatMap((command) => [`${command} rows`, `${command} none`]).join("\n");
  const { code } = await expectSame(script, { files, native: true });
  expect(code).toContain(stage);
  expect(code).not.toMatch(/each \{ (split row|fields|padded-fields|cut-field)/);
});
