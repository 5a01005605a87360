import { test } from "vitest";
import { expectSame } from "../support/behaviour.js";

test("a number from outside the script may name its base", async () => {
  await expectSame('echo "$(($1 + $2 + $3))"', { args: ["2#101", "0XF", "-010"] });
});
