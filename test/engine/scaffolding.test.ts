/** A translation holds only the safeguards that its script can need. */
import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { translate } from "../../src/index.js";
import { workspace } from "../support/cli.js";
import { NU } from "../support/nu.js";

const codeOf = async (script) => (await translate(`#!/bin/bash\n${script}\n`)).code;

async function run(script, ...args) {
  const path = workspace({ "s.nu": await codeOf(script) }).path("s.nu");
  return spawnSync(NU, ["--no-config-file", "--no-std-lib", path, ...args], { encoding: "utf8" });
}

test.each([
  ["do {}", "make; echo b", "npm start; echo b"],
  ["try { do {} } catch", "x=$(make | sort); echo $x", "make | awk '{ print $1 / NR }'; echo a"],
  ["report-error", "git fetch; if git pull; then echo a; fi", "make; if git pull; then echo a; fi"],
  ["--ignore-errors", "git tag a; echo b", 'for t in a b; do git tag "$t"; done; echo b'],
  ["attempt", "git tag a; echo b", "git checkout a; echo b"],
  ["output-of", 'echo "$(git log)"', 'echo "$(sw_vers)"'],
  ["status-of", "make; git push; exit $?", "make; ./push; exit $?"],
  ["127", 'if x=$(make); then echo "$x"; fi', 'x=$(make); echo "$? $x"'],
  ["return 126", "make; echo $?", "./make; echo $?"],
  ["sleep 50ms", "make; echo b", "trap 'echo bye' EXIT; make; echo b"],
  ["Exit \\{", "make; echo b", 'echo "${A:-$(make)}"'],
  ["sleep 10ms", 'echo "$(uname)"; make; echo b', 'echo "$(make)"'],
  ["date now", 'echo "$(make)"', 'for x in "$@"; do echo "$(make "$x")"; done'],
  ["--env", "make; echo b", "f() { cd /tmp && make; }; if f; then pwd; fi"],
  ["as-given", '[ $# = 0 ] || [ "$1" = -h ] && echo help', '[ "$1" = "~" ] && echo home'],
  ["interruptible", "echo a; make all", "set -e; make all; echo a"],
  ["exec make", "make --help", "make all"],
  ["exit 127", "set -e; make; echo a", "set -e; frobnicate; echo a"],
])("%s is left out of `%s`, and is in `%s`", async (text, without, needing) => {
  expect(await codeOf(without)).not.toContain(text);
  expect(await codeOf(needing)).toContain(text);
});

test("the last program gets its arguments as they are, and gives its status", async () => {
  const script = `sh -c 'printf "<%s>" "$@"; exit 7' - true 007 --a=b -rf '*' '~' ... "$@"`;
  expect(await codeOf(script)).toContain("exec sh");
  expect(await run(script, "--help", "~")).toMatchObject({
    stdout: "<true><007><--a=b><-rf><*><~><...><--help><~>",
    status: 7,
  });
});

test.each(["set -e; frobnicate; echo a", "set -e; trap 'echo bye' EXIT; frobnicate", "frobnicate"])(
  "a missing program ends `%s` with 127, and needs no hook",
  async (script) => {
    expect(await codeOf(script)).not.toContain("command_not_found");
    expect(await run(script)).toMatchObject({ status: 127, stderr: expect.stringContaining("frobnicate") });
  },
);

test("a comparison names the text that is no number, also beside one that is quiet", async () => {
  const { stderr } = await run('[ "$1" -eq 1 ] 2>/dev/null && echo a; [ "$1" -eq 2 ] && echo b', "text");
  expect(stderr).toBe("text: integer expression expected\n");
});

describe("a function that moves out of main", () => {
  test("takes its description along, also across a blank line", async () => {
    const code = await codeOf('echo "$1"\n# Stays.\n\n# Greets.\n\ngreet() { echo hi; }\ngreet');
    expect(code).toMatch(/# Greets\.\n\ndef greet[^]*def --wrapped main[^]*# Stays\./);
  });

  test("names a parameter after its first copy", async () => {
    const code = await codeOf('f() { local src=$1; echo "$src"; echo "$1" >&2; }; f "$1"');
    expect(code).toMatch(/def f \[src: string\] \{\n +print \$src\n +print --stderr \$src\n\}/);
  });
});

test("a chain of 3,000 calls is followed to the program at its end", async () => {
  const chain = Array.from({ length: 3000 }, (_, index) => `f${index + 1}() { f${index}; }`);
  const code = await codeOf(["set -e", "f0() { make; }", ...chain, "f3000"].join("\n"));
  expect(code).toContain("interruptible { f3000 }");
});
