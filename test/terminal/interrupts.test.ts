import { describe, expect, test } from "vitest";
import { translate } from "../../src/index.js";
import { NU } from "../support/nu.js";
import { playBoth, Terminal } from "../support/terminal.js";
import { lacks } from "../support/tools.js";

/** Bash starts a new line after `^C` in some places and not in others. */
const tidy = (screen) => screen.replace(/\^C\n*/g, "");

async function expectScreen(script, screen, keepsData) {
  const { bash, nushell, code } = await playBoth(script, [["waiting", "C-c"]]);
  const expected = { screen, keepsData, isRestored: true };
  expect({ ...bash, screen: tidy(bash.screen) }).toEqual(expected);
  expect({ ...nushell, screen: tidy(nushell.screen) }, code).toEqual(expected);
}

describe.skipIf(lacks("tmux"))("Ctrl-C", () => {
  test.each([
    "./hang",
    "./hang 2>/dev/null",
    "./hang >log 2>&1 || true",
    "./hang || { echo failed; exit 1; }",
    "./hang; echo $?",
    "./hang 2>/dev/null; echo $?",
    "if ./hang; then echo yes; else echo no; fi",
    "if ! ./hang 2>/dev/null; then echo no; fi",
    "until ./hang; do echo again; done",
    "n=0; while true; do n=$((n+1)); ./hang $n 2>/dev/null; done",
    'for f in a b; do ./hang "$f"; done',
    "x=$(./hang)",
    "x=$(./hang | sort | head -n 1)",
    "mapfile -t a < <(./hang)",
    'while read -r l; do echo "$l"; done < <(./hang)',
    "if ./hang | grep -q x; then echo found; else unlink data; fi",
    "set -e; x=$(./hang | head -n 1)",
    "set -e; ./hang | cut -c1 >out",
    'set -e; ./hang | while read -r l; do echo "$l"; done',
    "set -e; f() { ./hang | sort; }; x=$(f)",
    "set -euo pipefail; x=$(./hang | wc -l)",
    "set -e; trap 'true' EXIT; n=$(./hang | wc -l)",
    'x=$(./hang 2>&1) || echo "failed $x"',
    'x=$(./hang) || echo "failed $x"',
    'echo "$(./hang || echo none)"',
    'n=$(./hang | wc -l); echo "$n"',
    'for w in $(./hang); do echo "$w"; done',
    '[ "$(./hang)" = x ] || echo other',
    "./hang | grep -q x || echo none",
    "./hang | sort | tee out",
    "./hang | cat >out",
    './hang | while read -r l; do echo "$l"; done',
    'while read -r l; do ./hang "$l" </dev/null; done <list',
    "xargs -n1 ./hang <list",
    "find . -name list -exec ./hang {} \\;",
    "f() { ./hang; echo inside; }; f || echo failed",
    'f() { echo a; ./hang; echo b; }; x=$(f); echo "$x"',
    "x=$(./hang) || exit 2",
    "x=$(./hang) || x=other",
    'f() { [ -e data ] || exit 1; echo "$(./hang)"; }; x=$(f); echo "$x"',
    'x=$(cd . && ./hang); echo "$x"',
    "f() { echo a; ./hang; }; f >log 2>&1; f",
    "(cd /tmp; echo a) >/dev/null; (./hang; exit 3); echo $?",
    "echo waiting; sleep 60",
    "f() { echo waiting; sleep 60; }; if f; then echo yes; fi",
    "echo waiting; while :; do :; done",
    "echo waiting; sleep 60 & wait",
    "read -rp waiting\\  x; echo",
    "printf 'waiting\\n'; while read -r l; do echo \"$l\"; done",
    "set -e; ./hang",
    "exec >log; ./hang",
    "exec 2>/dev/null; x=1; f() { local x=2; g; }; g() { ./hang $x; }; f",
    "echo waiting; select a in b; do :; done 2>/dev/null",
    "A=1 ./hang",
    "{ ./hang; } 2>/dev/null",
    "eval ./hang",
    'c=./hang; "$c" && echo yes',
    "case $(./hang) in *) unlink data ;; esac",
    "./hang | cut -c1; ./hang | cut -c1",
    "echo waiting; for ((;;)); do :; done",
    "echo waiting; for ((i = 0; i < 100000000; i++)); do :; done",
    'set -e; x=$(./hang); echo "$x"',
    "set -e; ./hang | sort",
    'set -eo pipefail; ./hang | while read -r l; do echo "$l"; done',
    'set -e; n=1; f() { ./hang "$@"; }; n=$((n+1)); g() { f $n; }; g',
    'set -e; main() { ./hang "$@"; }; main "$@"',
  ])("ends `%s`", async (script) => {
    const { bash, nushell, code } = await playBoth(`${script}\nunlink data\n`, [["waiting", "C-c"]]);
    for (const { screen, keepsData } of [bash, nushell]) {
      expect(tidy(screen), code).toMatch(/^waiting\s*\[130\]$/);
      expect(keepsData).toBe(true);
    }
  });

  test.each([
    ["trap 'echo bye' EXIT; ./hang", "bye\n[130]"],
    ["set -e; trap 'echo bye' EXIT; ./hang", "bye\n[130]"],
    ["trap 'echo bye' EXIT; echo waiting; sleep 60", "bye\n[130]"],
    ["setup() { trap 'echo bye' EXIT; }; setup; x=$(./hang)", "bye\n[130]"],
    ["trap 'if [ -e data ]; then echo bye; fi; echo done' EXIT; xargs -n1 ./hang <list", "bye\ndone\n[130]"],
    ["trap 'echo stop; exit 3' INT; ./hang", "stop\n[3]"],
    ['set -e; f() { echo "stop $?"; exit 3; }; trap f INT; ./hang', "stop 130\n[3]"],
    ["trap 'echo stop; exit 3' INT; echo waiting; sleep 60", "stop\n[3]"],
    ["trap 'echo stop; exit 3' INT; while true; do ./calm; done", "stop\n[3]"],
    ["trap 'echo \"bye $?\"' EXIT; trap 'echo stop; exit 3' INT; ./hang", "stop\nbye 3\n[3]"],
    ["trap 'echo stop; exit 3' INT; trap - INT; ./hang", "[130]"],
    ["trap 'echo stop; trap - INT; kill -INT $$' INT; ./hang", "stop\n[130]"],
    ["trap 'echo \"bye $?\"' EXIT; if ./hang; then echo yes; fi", "bye 0\n[130]"],
    ["(trap 'echo bye' EXIT; ./hang; echo after)", "bye\n[130]"],
    ["trap 'echo stop; exit 3' INT; echo waiting; read -r x", "stop\n[3]"],
    ["set -e; trap 'echo stop' INT; ./hang", "stop\n[130]"],
  ])("runs the traps of `%s`", (script, end) =>
    expectScreen(`${script}\nunlink data\n`, `waiting\n${end}`, true),
  );

  test.each([
    ["./calm; echo after", "after"],
    ["./calm 1 2>/dev/null; echo after", "after"],
    ["./calm 4; echo $?", "4"],
    ["if ./calm; then echo yes; fi", "yes"],
    ["./calm 1 || echo failed", "failed"],
    ["./calm 1 || { echo failed; echo really; }; echo after", "failed\nreally\nafter"],
    ["f() { ./calm; echo after; }; f", "after"],
    ["set -e; ping; if [ -e data ]; then echo after; fi", "after"],
    ["trap 'echo noted' INT; ./hang; echo $?", "noted\n130"],
    ["trap 'echo noted' INT; echo waiting; sleep 60; echo after", "noted\nafter"],
  ])("does not end `%s`", (script, end) =>
    expectScreen(`${script}\nunlink data\n`, `waiting\n${end}\n[0]`, false),
  );

  test.each([
    ["./hang", "[130]"],
    ["if [ -e data ]; then ./hang; else ./calm; fi", "[130]"],
    ["set -e; ./calm; exit 0", "[0]"],
    ["./calm 4", "[4]"],
  ])("reaches the last program of `%s`", (script, end) =>
    expectScreen(`#!/bin/bash\n${script}\n`, `waiting\n${end}`, true),
  );

  test.each([
    "git log | sort",
    'x=$(git log | head -n 1); echo "$x"',
    "set -e; git status",
    "for n in 1 2; do git tag $n; done",
  ])("stops `%s`, whose program is seldom slow", async (script) => {
    const prepare = 'mkdir bin; ln -s ../hang bin/git; PATH="$PWD/bin:$PATH"';
    const { bash, nushell, code } = await playBoth(`${prepare}\n${script}\nunlink data\n`, [
      ["waiting", "C-c"],
    ]);
    expect([bash.keepsData, nushell.keepsData], code).toEqual([true, true]);
  });

  test("ends a module's command, and not the shell", async () => {
    const { code } = await translate("tidy() { ./hang; rm data; }", { module: true });
    const terminal = new Terminal({ "tools.nu": code, data: "" });
    terminal.start(NU, "--no-config-file", "--no-std-lib", "--execute", "use tools.nu *; print ready");
    try {
      await terminal.play([
        ["ready", "tidy", "Enter"],
        ["waiting", "C-c"],
        ["SIGINT", "6 * 707", "Enter"],
        ["4242"],
      ]);
      expect(terminal.has("data")).toBe(true);
    } finally {
      terminal.close();
    }
  });
});
