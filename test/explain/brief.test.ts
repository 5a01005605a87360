import { expect, test } from "vitest";
import { explanationOf } from "../support/explain.js";

/** The sentences that each statement is given, by its line. */
async function sentences(script) {
  const { notes } = await explanationOf(script, { brief: true });
  const given = {};
  for (const { kind, title, uses } of notes)
    if (["rule", "idea", "helper"].includes(kind)) (given[uses[0].statement] ??= []).push(title);
  return given;
}

test("a line is told only about the form that it uses", async () => {
  const given = await sentences("set -e\ncount=0\ngit pull\nset -u\ncount=$((count + 1))\necho $count\n");
  expect(given[1]).toEqual([expect.stringContaining("`set -e`")]);
  expect(given[2]).toEqual(["The script changes `count`, which needs `mut`."]);
  expect(given[4]).toEqual([expect.stringContaining("`set -u`")]);
  expect(Object.values(given).join()).not.toMatch(/set -x|set --|\$env\.vars/);
});

test("a sentence is given once, and waits for a line with room", async () => {
  const given = await sentences("git log > all.txt\ngit gc\ngit prune\necho end\n");
  expect(given[1]).toHaveLength(2);
  expect(given[2]).toEqual([expect.stringContaining("`^` runs the program")]);
  expect(given[3]).toBeUndefined();
});

test("each stage of a pipeline can have its sentence, which quotes only what the stage has", async () => {
  const given = (await sentences("set -e\ngrep a f | sort | tail -n 3\n"))[2];
  expect(given).toHaveLength(3);
  expect(given.join()).toMatch(/`find`.*`sort`.*`last`/);
  expect(given.join()).not.toMatch(/skip|sort-on/);
});

test("every diagnostic is kept, however full its line", async () => {
  const script = 'echo hi > f; eval "$A"; grep --no-such-option a f\n';
  const diagnostics = async (brief) =>
    (await explanationOf(script, { brief })).notes.filter(({ kind }) => ["note", "warning"].includes(kind));
  expect((await diagnostics(true)).length).toBeGreaterThan(1);
  expect(await diagnostics(true)).toEqual(await diagnostics(false));
});
