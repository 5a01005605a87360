import { expect, test } from "vitest";
import { expectSame } from "../support/behaviour.js";

test("the words of `exec` name no builtin, so variables can be set for them", async () => {
  const script = 'sep=":"; launch() { shift; MODE="fast$sep" exec "$@"; }; launch "$@"';
  await expectSame(script, { args: ["ignored", "printenv", "MODE"] });
});

test("a setting that an option can replace names a program", async () => {
  const script = `greet() { echo hello; }; greet; pager=\${PAGER_PROGRAM:-cat}
while [ $# -gt 0 ]; do case $1 in --pager) pager=$2; shift 2;; *) shift;; esac; done
echo text | "$pager"`;
  const { code } = await expectSame(script, { args: ["--pager", "rev"] });
  expect(code).not.toContain('"greet"');
});

test("a look-up lists only the functions that its name can be", async () => {
  const script = `do_a() { :; }; do_b() { :; }; other() { :; }
for each in "$@"; do command -v "do_$each"; type -t "do_$each"; command -v "s$each" | wc -l; done; true`;
  const { code } = await expectSame(script, { args: ["a", "c", "ort"] });
  expect(code).not.toContain('"other"');
});
