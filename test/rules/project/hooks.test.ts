import { test } from "vitest";
import { expectSame } from "../../support/behaviour.js";

test("a hook that settings may define is looked for and run", async () => {
  const script = `. ./my.conf
if declare -F before >/dev/null; then before x; fi
[ "$(type -t after)" = function ] && after y
declare -F missing || echo "no hook"`;
  const files = { "my.conf": 'before() { echo "before $1"; }\nafter() { echo "after $1"; }\n' };
  await expectSame(script, { files, warns: true });
});

test("`command -v` finds the functions of a library that is read at run time", async () => {
  const script = '. "$(cat folder)/lib.sh"\ncommand -v my_hook && my_hook a; command -v other || echo none';
  await expectSame(script, { files: { folder: "x\n", "x/lib.sh": 'my_hook() { echo "hook $1"; }\n' } });
});
