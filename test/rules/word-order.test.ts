import { test } from "vitest";
import { expectSame } from "../support/behaviour.js";

test("an argument's assignment lasts where the function is only a program", async () => {
  await expectSame(`show() { env printf '%s\\n' "$@"; }
count() { for _ in a b; do show "$((total++))"; done; }
total=0; if count; then count > saved; fi; echo "$total"`);
});

test("`$?` in a substitution is the status of the one before it", async () => {
  await expectSame('echo "$(sh -c "exit 4")" "$(echo "inner $?")" "outer $?"');
});
