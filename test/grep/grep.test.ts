import { describe, expect, test } from "vitest";
import { translateTraced } from "../../src/library/translate.js";
import { expectSame } from "../support/behaviour.js";
import { rounds, seeded } from "../support/random.js";
import { lacks } from "../support/tools.js";

const files = {
  "a.txt": "tea\ngreen tea\n\nTEA time\nteapot 12\nmilk\nwater\njuice 3\ncoffee\ntea\n",
  "b.txt": "milk 45\nsteam\n-tea-\n\x1b[1mbold\n",
  "empty.txt": "",
  "deep/er/c.log": "tea for 2\nnothing\n",
  "words.lst": "tea\nteapot\nmilk\n",
};

const PATTERNS = [
  "tea",
  "'^t'",
  "'[0-9][0-9]*'",
  "'[0-9]*'",
  "-E 'milk|te+a'",
  "-F -e tea -e milk",
  "-P '\\d+$'",
  "zebra",
  "''",
  "'^$'",
  "b",
  '"$1"',
  '-E "^$2"',
  '-F "$3"',
  '-e "$3" -e "$1"',
  "-Ff words.lst",
];
const FLAGS = [
  "-v",
  "-i",
  "-w",
  "-x",
  "-o",
  "-c",
  "-n",
  "-q",
  "-s",
  "-l",
  "-L",
  "-h",
  "-H",
  "-m1",
  "-m 2",
  "-A1",
  "-B 2",
  "-C1",
  "-A0",
];
const INPUTS = [
  "@ a.txt",
  "@ a.txt",
  "@ a.txt b.txt",
  "@ *.txt",
  "@ b.*",
  "@ missing",
  "@ b.txt missing a.txt",
  "@ a.txt deep",
  "@ -r deep",
  "@ -r b.txt",
  "@ -r --include='*.log'",
  "@ --exclude='a*' *.txt",
  "@ < a.txt",
  "cat a.txt | @",
  "echo 'green tea' | @",
  'echo "$3" | @',
  "cat b.txt | @ $4",
  "@ <(cat b.txt) -h",
];
const USES = [
  '@; echo "status $?"',
  '@; echo "status $?"',
  "if @; then echo yes; else echo no; fi",
  "@; echo done",
  'found=$(@); echo "[$found]"',
  "@ | cat; echo piped",
  "@ >/dev/null && echo yes; echo silent",
];

function randomCommand(random) {
  const input = random.pick(INPUTS);
  const flags = random
    .times(0, 3, () => random.pick(FLAGS))
    .filter((flag) => !input.includes("<(") || !/[lLH]/.test(flag));
  // With -o, a regex that is wholly unknown draws a warning.
  const pattern = random.pick(PATTERNS.filter((text) => !flags.includes("-o") || !text.includes("$1")));
  const command = input.replace("@", () => ["grep", ...flags, pattern].join(" "));
  return random.pick(USES).replace("@", () => command);
}

/** A script that hands on its arguments unchecked draws a warning. */
const NO_OPTIONS = 'case "$1" in -*) exit 2 ;; esac\n';

describe.skipIf(lacks("grep"))("against grep", () => {
  test.each(Array.from({ length: rounds(3) }, (_, at) => at))("random options, batch %i", async (batch) => {
    const random = seeded(batch * 7919);
    const commands = Array.from({ length: 25 }, () => randomCommand(random));
    const script = commands.map((command, at) => `echo '== ${at}'\n${command}\n`).join("");
    const { diagnostics } = await expectSame(NO_OPTIONS + script, {
      files,
      args: ["te\\(a\\|x\\)", "mil?k", "tea\nmilk", ""],
    });
    expect(diagnostics.length).toBeLessThan(commands.length / 3);
  });

  test("an empty file of patterns matches nothing", async () => {
    await expectSame("grep -vf empty.txt b.txt; grep -Ff empty.txt a.txt", { files, native: true });
  });

  test("a filter that follows a limit or a numbering does not jump ahead of it", async () => {
    await expectSame("grep -m2 tea a.txt | grep -v green\ngrep -n tea a.txt | grep '^1'", {
      files,
      native: true,
    });
  });

  test("exclusions with flags or back-references keep their meaning when joined", async () => {
    await expectSame(
      "grep -vi TIME a.txt | grep -v MILK | grep -v '\\(x\\)y' | grep -v '\\(.\\)\\1' | grep -vx tea",
      { files, native: true },
    );
  });

  test("a pattern's variable is not hidden by a closure's parameter", async () => {
    await expectSame(
      'file=$1 line=$1 row=$1\ngrep -nF -e "$file" -e "$row" *.txt\ngrep -A1 -e "$line" a.txt',
      {
        files,
        args: ["milk"],
        native: true,
      },
    );
  });

  test("-r searches the current folder without an operand, and nothing for an empty one", async () => {
    await expectSame('grep -r "for 2"; grep -rl nothing\ngrep -r tea -- "$1"; echo "status $?"', {
      files,
      args: [""],
      native: true,
    });
  });

  // A home folder that exists shows an expansion in the status too.
  test.each([
    ["is there", { "~/own.txt": "tea here\n" }],
    ["is missing", {}],
  ])("a ~ in a value names a folder that %s, and not the home folder", async (_, own) => {
    const commands = [
      'grep -r tea "$dir"',
      'grep -Rl tea "$dir/"',
      'grep -rq tea "$dir"',
      'grep -r tea "$dir/secret.txt"',
      'grep -sc tea "$dir/secret.txt" "$dir/own.txt"',
      "grep -r --exclude-dir='x*' tea \"$dir\"",
      "grep -r here",
    ];
    const script = commands.map((command) => `${command}; echo "status $?"\n`).join("");
    await expectSame(`for dir in '~' "$FOLDER"; do\n${script}done`, {
      files: { "home/secret.txt": "tea at home\n", ...own },
      env: { HOME: "home", FOLDER: "~" },
      native: true,
    });
  });

  test("`..` after a link is the parent of its target, among several files", async () => {
    await expectSame(
      "ln -s deep/er link\ngrep . link/../a link/../b; grep -c . link/../a link/../b; grep -rh . link/..",
      {
        files: {
          "deep/er/": "",
          "deep/a": "right\n",
          "deep/b": "right\n",
          a: "wrong\nwrong\n",
          b: "wrong\n",
        },
      },
    );
  });

  test("a binary file below a folder prints no lines", async () => {
    await expectSame("grep -r tea .; grep -rlI tea .", {
      files: { "a.txt": "tea\n", "b.bin": "tea\0\n" },
      native: true,
    });
  });
});

test("-o warns that it cannot order the alternatives of an unknown regex", async () => {
  const { diagnostics } = await translateTraced('grep -o -e "$1" f');
  expect(diagnostics).toMatchObject([{ severity: "warning", message: expect.stringContaining("longest") }]);
});

test("plain words in a variable need no helper", async () => {
  const { code } = await translateTraced('for key in host port; do grep "^$key=" app.conf; done');
  expect(code).toContain('$it starts-with $"($key)="');
});

test.each([
  ["grep -b a f", "-b"],
  ["grep --color=always a f", "colours"],
  ["grep -oE 'a?(ab)?' f", "longest match"],
  ["grep -E '(\\bco){2}' f", "word boundary"],
  ["grep a - f", "standard input"],
  ["LC_ALL=C grep '^.$' f", "locale"],
  ["grep '[' f", "never closed"],
])("%s stays external", async (script, reason) => {
  const { code, diagnostics } = await translateTraced(script);
  expect(code).toContain("^grep");
  expect(diagnostics).toMatchObject([{ severity: "note", message: expect.stringContaining(reason) }]);
});

test("a run-time regex between a program and the terminal stays with grep, and fuses elsewhere", async () => {
  const scenario = { stubs: ["tool"], args: ["", "l.out"] };
  const alone = await expectSame('tool | grep -- "$2"', scenario);
  expect(alone.code).toContain("^grep");
  expect(alone.diagnostics.map(({ severity }) => severity)).toEqual(["note"]);
  const fused = await expectSame('tool | grep -- "$2" | cut -d- -f2', scenario);
  expect(fused.code).not.toContain("^grep");
});
