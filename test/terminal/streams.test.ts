import { describe, expect, test } from "vitest";
import { playBoth } from "../support/terminal.js";
import { lacks } from "../support/tools.js";

const WHERE = `sh -c 'if [ -t "$0" ]; then echo "$0 terminal"; else echo "$0 other"; fi'`;

describe.skipIf(lacks("tmux"))("at a terminal", () => {
  test.each([
    [`f() { echo f; ${WHERE} 1; }; f; f > saved; cat saved`, [], "f\n1 terminal\nf\n1 other"],
    [
      `f() { read -rp '> ' a; ${WHERE} 0; }; echo x | { f </dev/tty; }`,
      [[">", "y", "Enter"]],
      "> y\n0 terminal",
    ],
    [
      `f() { printf 'Name? '; read -rs a; echo "<$a>"; }; f | tee log`,
      [["Name?", "ada", "Enter"]],
      "Name? <ada>",
    ],
    [
      `sed() { command sed "$@"; }; echo a | sed s/a/b/ > f; sed -n p f; read -rp '> ' a; echo "<$a>"`,
      [[">", "x", "Enter"]],
      "b\n> x\n<x>",
    ],
  ])("%s", async (script, steps, screen) => {
    const { bash, nushell, code } = await playBoth(script, steps);
    expect(bash.screen).toBe(`${screen}\n[0]`);
    expect(nushell, code).toEqual(bash);
  });

  test.each([
    "f() { echo start; ./hang; unlink data; }; f | tee log",
    'f() { echo start; ./hang; unlink data; }; f | while read -r l; do echo "$l"; done',
    "exec > >(tee log); ./hang",
    "./hang | { read -r a; read -r b; unlink data; }",
  ])("Ctrl-C ends `%s` and the script", async (script) => {
    const { nushell, code } = await playBoth(`${script}\nunlink data`, [["waiting", "C-c"]]);
    expect(nushell, code).toMatchObject({ keepsData: true, isRestored: true });
    expect(nushell.screen).toMatch(/^(start\n|waiting\n)+(\^C\n*)?\[130\]$/);
  });
});
