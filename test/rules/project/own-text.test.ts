import { expect, test } from "vitest";
import { linesNeeded } from "../../../src/model/needed-lines.js";
import { expectSame } from "../../support/behaviour.js";

test("usage text comes from the original comments", async () => {
  const script = `#!/bin/bash
## Usage: tool FILE
## Copies it.

# Not part of the usage.
me=$0
grep '^##' "$me" | cut -c4-
sed -n '2,/^$/p' "\${BASH_SOURCE[0]}"
head -n 1 < "$0"
cat "$0" | awk '/^# / { print $2 }'`;
  expect((await expectSame(script)).code).not.toContain("BASH_SOURCE");
});

test("a payload after `exit` need not be bash", async () => {
  await expectSame(`start=$(grep -n '^== data' "$0" | cut -d: -f1)
tail -n "+$((start + 1))" "$0"
exit
== data
it's ( not bash
`);
});

test("a script runs itself again through bash", async () => {
  const script =
    '[ -n "$INNER" ] || { INNER=1 bash "$0" first; exec env INNER=2 bash "$0" "$@"; }\necho "$INNER $1"';
  await expectSame(script, { args: ["a b"] });
});

test("a script with no #! line runs, if it may be run", async () => {
  const script = `mkdir hooks; echo 'echo "hook $1 \${BASH_VERSION:+bash}"' > hooks/one
hooks/one 2>/dev/null || echo refused
chmod +x hooks/one; hooks/one first; "hooks/$1" second`;
  await expectSame(script, { args: ["one"] });
});

const TEXT = "#!/bin/sh\n#/ a\n# b\n\ncode\nEND\ndata\n";

test.each([
  ["grep ^#/", "#/ a\n"],
  ["grep ^#/*", "#!/bin/sh\n#/ a\n# b\n"],
  ["grep -e ^[[:space:]]*cox*de -e ata$", "code\ndata\n"],
  ["grep -E x{0,1}EN", "END\n"],
  ["grep -E co(ffee)?", "code\n"],
  ["grep -i end", TEXT],
  ["grep -v ^#/", TEXT],
  ["grep -n ^#/", TEXT],
  ["grep -E ^#|code", TEXT],
  ["sed -n s|^#/||p", "#/ a\n"],
  ["sed -n 2,3p", "#!/bin/sh\n#/ a\n# b\n"],
  ["sed 2,3p", TEXT],
  ["sed -ne /^#/!q;1d;p", "#!/bin/sh\n#/ a\n# b\n\n"],
  ["sed /^[^#]/q", "#!/bin/sh\n#/ a\n# b\n\ncode\n"],
  ["sed /^$/q;N", TEXT],
  ["sed 1,4d;/^$/q", TEXT],

  ["sed 1,/^END$/d", "\nEND\ndata\n"],
  ["head -n -1", TEXT],
  ["awk /^#/{print(NR)}", TEXT],
])("%s needs %j", (command, lines) => {
  expect(linesNeeded(TEXT, command.split(" "))).toBe(lines);
});
