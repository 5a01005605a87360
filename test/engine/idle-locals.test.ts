import { expect, test } from "vitest";
import { expectSame } from "../support/behaviour.js";

test("a local that is always set again before its use has no first value", async () => {
  const script = `f() { local again="" kept="none"
  for word in "$@"; do again="<$word>"; echo "$again"; done
  if [ -n "$2" ]; then kept=$2; fi; echo "$kept"; }
f "$1"`;
  const { code } = await expectSame(script, { args: ["a"] });
  expect(code).not.toContain('again = ""');
});
