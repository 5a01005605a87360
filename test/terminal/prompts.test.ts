import { describe, expect, test } from "vitest";
import { playBoth } from "../support/terminal.js";
import { lacks } from "../support/tools.js";

const show = 'echo "$? <$a>"';

describe.skipIf(lacks("tmux"))("at a terminal", () => {
  test.each([
    [`read -rp 'Name? ' a; ${show}`, [["Name?", "adx", "BSpace", "a", "Enter"]], "Name? ada\n0 <ada>"],
    [`printf 'Name? '; read a; ${show}`, [["Name?", "é", "Enter"]], "Name? é\n0 <é>"],
    [`read -rp 'Name? ' a; ${show}`, [["Name?", "C-d"]], "Name? 1 <>"],
    [`read -rp 'Name? ' a; ${show}`, [["Name?", "ad", "C-d", "C-d"]], "Name? ad1 <ad>"],
    [`read -rp 'Name? ' b; read -r a; ${show}`, [["Name?", "x", "Enter", "y", "Enter"]], "Name? x\ny\n0 <y>"],
    [`f() { read -rp 'Name? ' b; echo "$b"; }; a=$(f); ${show}`, [["Name?", "x", "Enter"]], "Name? x\n0 <x>"],
    [`read -rsp 'Secret? ' a; ${show}`, [["Secret?", "abc", "Enter"]], "Secret? 0 <abc>"],
    [`read -sp 'Secret? ' a </dev/tty; ${show}`, [["Secret?", "abc", "Enter"]], "Secret? 0 <abc>"],
    [
      `read -rsp 'Secret? ' a; printf 'done'; uname >/dev/null; seq -s, 2 | rev; env echo x`,
      [["Secret?", "C-d"]],
      "Secret? done2,1\nx",
    ],
    [`read -n1 -p 'Sure? ' a; ${show}`, [["Sure?", "y"]], "Sure? y0 <y>"],
    [`read -rn1 -p 'Sure? ' a; ${show}`, [["Sure?", "Enter"]], "Sure?\n0 <>"],
    [`read -rn2 -p 'Sure? ' a </dev/tty; ${show}`, [["Sure?", "no"]], "Sure? no0 <no>"],
    [`read -rsn1 -p 'Key? ' b; read -rsn2 a; ${show}`, [["Key?", "Up"]], "Key? 0 <[A>"],
    [`read -rd, -p 'Item? ' a; ${show}`, [["Item?", "ab,"]], "Item? ab,0 <ab>"],
    [`read -rt 0.2 -p 'Quick? ' a; ${show}`, [], "Quick? 142 <>"],
    [`t=60; read -rt $t -p 'Quick? ' a; ${show}`, [["Quick?", "ax", "BSpace", "Enter"]], "Quick? a\n0 <a>"],
    [`read -rsn1 -t 0.2 a || echo late`, [], "late"],
    [
      `read -e -i main -p 'Branch? ' a; ${show}`,
      [["main", "BSpace", "l", "Enter"]],
      "Branch? mail\n0 <mail>",
    ],
    [`read -e -i main -p 'Branch? ' a; ${show}`, [["main", "C-u", "Enter"]], "Branch?\n0 <>"],
    [
      `while read -rp '> ' a; do echo "got $a"; done; echo end`,
      [
        [">", "x", "Enter"],
        ["got x\n>", "C-d"],
      ],
      "> x\ngot x\n> end",
    ],
    [
      `echo go; while read -r a; do echo "got $a"; done; echo end`,
      [
        ["go", "x", "Enter"],
        ["got x", "C-d"],
      ],
      "go\nx\ngot x\nend",
    ],
    [
      `echo go; while read -r a; do echo "got $a"; done </dev/tty`,
      [
        ["go", "x", "Enter"],
        ["got x", "C-d"],
      ],
      "go\nx\ngot x",
    ],
    [
      `PS3='Pick: '; select a in red blue; do echo "$REPLY <$a>"; [ "$a" ] && break; done`,
      [
        ["Pick:", "7", "Enter"],
        ["<>\nPick:", "2", "Enter"],
      ],
      "1) red\n2) blue\nPick: 7\n7 <>\nPick: 2\n2 <blue>",
    ],
    [`select a in red; do echo "$a"; done; echo end`, [["#?", "C-d"]], "1) red\n#?\nend"],
  ])("`%s`", async (script, steps, screen) => {
    const { bash, nushell, code } = await playBoth(script, steps);
    expect(bash.screen).toBe(`${screen}\n[0]`);
    expect(nushell, code).toEqual(bash);
  });

  test.each([
    'while read -r f; do read -rp "$f? " a </dev/tty; echo "$f=$a"; done <list',
    'cat list | while read -r f; do read -rp "$f? " a <&1; echo "$f=$a"; done',
    'while read -r f; do read -u 2 -rp "$f? " a; echo "$f=$a"; done <list',
    'while read -r f <&3; do read -rp "$f? " a; echo "$f=$a"; done 3<list',
    'exec 3<&0; while read -r f; do read -u 3 -rp "$f? " a; echo "$f=$a"; done <list',
    'exec 3</dev/tty; while read -r f; do read -rp "$f? " a <&3; echo "$f=$a"; done <list',
    'ask() { read -rp "$1? " a; echo "$1=$a"; }; while read -r f; do ask "$f" </dev/tty; done <list',
    'ask() { printf "%s? " "$1"; read -r a </dev/tty; echo "$1=$a"; }; while read -r f; do ask "$f"; done <list',
    'for f in one two; do read -rp "$f? " a; echo "$f=$a"; done </dev/tty',
  ])("a loop asks in `%s`", async (script) => {
    const { bash, nushell, code } = await playBoth(script, [
      ["one?", "y", "Enter"],
      ["two?", "n", "Enter"],
    ]);
    expect(bash.screen).toBe("one? y\none=y\ntwo? n\ntwo=n\n[0]");
    expect(nushell, code).toEqual(bash);
  });

  test.each(["-s", "-n1", "-sn1 </dev/tty", "-t 60"])(
    "Ctrl-C at `read %s` restores the terminal",
    async (options) => {
      const script = `trap 'echo bye' EXIT; read -p 'Sure? ' ${options}; rm data`;
      const { bash, nushell, code } = await playBoth(script, [["Sure?", "C-c"]]);
      const screen = expect.stringMatching(/^Sure\? (\^C)?bye\n\[130\]$/);
      expect(bash).toMatchObject({ screen, keepsData: true });
      expect(nushell, code).toEqual({ screen, keepsData: true, isRestored: true });
    },
  );
});
