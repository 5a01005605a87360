import { expect, test } from "vitest";
import { translate } from "../../../src/index.js";
import { expectSame } from "../../support/behaviour.js";

const LOGGING = `log=$1; shift; count=1
if [ "$log" != - ]; then
  echo logging
  exec >>"$log" 2>&1
fi
note() { echo "$count: $*"; }
for each; do note "$each"; count=$((count + 1)); done
[ $# -gt 1 ] || exec >/dev/null
sh -c 'echo child'
exit 3`;

test.each([[["-", "a"]], [["log", "a", "b"]]])(
  "an exec in a branch lasts to the end, given %j",
  async (args) => {
    await expectSame(LOGGING, { args });
  },
);

test("so does one in the function that the script ends with", async () => {
  const script = `main() { local word=$2; [[ $1 != -v ]] && exec 2>errors; echo "$word" >&2; sh -c 'echo late >&2'; }
main "$@"`;
  await expectSame(script, { args: ["-q", "early"] });
});

test("one that a trap would outlive is a warning", async () => {
  const { diagnostics } = await translate(`trap 'echo bye' EXIT\n[ -n "$1" ] && exec >log\necho hi`);
  expect(diagnostics.map(({ message }) => message).join()).toContain("holds only to the end of its block");
});
