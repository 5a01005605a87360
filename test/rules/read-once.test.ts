import { afterEach, expect, test, vi } from "vitest";
import { Recent } from "../../src/engine/recent.js";
import { translateTraced } from "../../src/library/translate.js";

afterEach(() => vi.restoreAllMocks());

/** The rules that apply, and how many results were computed for them to share. */
async function readings(script) {
  const keep = vi.spyOn(Recent.prototype, "keep");
  const { trace } = await translateTraced(script);
  return { rules: trace.map(({ rule }) => rule), count: keep.mock.calls.length };
}

// One is the parse, and the other is awk's simplified program or sed's steps.
test.each([
  ["awk/loop", `awk -v step="$1" '{ once += step; print once }' rows`],
  ["command/external", `awk '{ system("once " $1) }' rows`],
  ["sed/loop", "echo \"$1\" | sed -n '/once/h; $G; p'"],
  ["command/external", "sed 's/once/x/; l' rows"],
])("a program that ends at %s is read once for all the rules before it", async (rule, script) => {
  expect(await readings(script)).toEqual({ rules: expect.arrayContaining([rule]), count: 2 });
});

test("commands with one text keep their own values, files and options", async () => {
  const commands = [
    `sed "s/a/$first/" rows`,
    `sed "s/a/$second/" rows`,
    "sed F one",
    "sed F two",
    "sed 's/a+/b/p' rows",
    "sed -E 's/a+/b/p' rows",
    "sed -En 's/a+/b/p' rows",
    "awk -v n=1 '{ print n + NR }' rows",
    "awk -v n=2 '{ print n + NR }' rows",
  ];
  const code = async (command) => (await translateTraced(`first=$1 second=$2\n${command}`)).code;
  const [inRow, apart] = [[], []];
  for (const command of commands) inRow.push(await code(command));
  vi.spyOn(Recent.prototype, "find").mockReturnValue(undefined);
  for (const command of commands) apart.push(await code(command));
  expect(inRow).toEqual(apart);
  expect(new Set(inRow).size).toBe(commands.length);
});
