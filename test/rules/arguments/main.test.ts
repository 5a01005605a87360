import { describe, expect, test } from "vitest";
import { translate } from "../../../src/index.js";
import { expectSame, runIn } from "../../support/behaviour.js";
import { NU } from "../../support/nu.js";

const options = { idiomatic: true };

async function signatureOf(script, name = "main", given = options) {
  const { code } = await translate(script, given);
  const head = new RegExp(`^def (?:--\\w+ )*${name} \\[[^\\]]*\\].*(?= \\{$)`, "m").exec(code)?.[0];
  return head?.replace(/\s+/g, " ");
}

describe("the idiomatic main", () => {
  test.each([
    ['cd "$1"; echo "${2:-all}"', 'def main [dir: string, name: string = "all", ..._]'],
    ['[ -z "$1" ] && exit 1; cat "$1"', "def main [file?: string, ..._]"],
    [
      'a=$1; shift; b=$1; shift; for key in "$@"; do echo "$a$b$key"; done',
      "def main [a: string, b: string, ...keys: string]",
    ],
    ['if [ -d x ]; then cat "$1"; fi', "def main [file?: string, ..._]"],
    ['git log "$@"', "def --wrapped main [...args]"],
    ['[ "$1" = true ] && echo yes', "def --wrapped main [...args]"],
    ['# bash2nu: exact\ncat "$1"', "def --wrapped main [...args]"],
  ])("%s has the signature %s", async (script, signature) => {
    expect(await signatureOf(script)).toBe(signature);
  });

  test.each([[[]], [["a"]], [["a", "b c"]], [["a", "", "*"]]])("counts %j as bash does", (args) =>
    expectSame(
      '[ $# -eq 0 ] && echo none; [ $# -ne 2 ] && echo "not two"; [ $# -gt 2 ] && echo many; echo "${1-unset}|$2"',
      { options, args },
    ),
  );

  test("passes options on as they were given", () =>
    expectSame('first=$1; shift; sh -c \'printf "<%s>" "$@"\' sh "$first" "$@"', {
      options,
      args: ["x", "--name=two words", "*", "true", "007"],
      files: { a: "" },
    }));

  test("keeps the default for an empty argument where files are removed", () =>
    expectSame('rm -rf "./${1:-build}/cache"', {
      options,
      args: [""],
      files: { "build/cache": "", cache: "" },
    }));

  test("stops at a missing argument under set -u, also in a branch", async () => {
    const { code } = await translate('set -u; if [ -d . ]; then echo "removing old/$1"; fi', options);
    const { seen } = runIn([NU, "-n"], code, {});
    expect([seen.stdout, seen.status]).toEqual(["", 1]);
  });

  test("reads an inherited variable plainly, unless the script tests it", async () => {
    const { code } = await translate('deploy "$TARGET" "$REGION"; [ -n "$REGION" ] || echo none', options);
    expect(code).toContain('deploy $env.TARGET ($env.REGION? | default "")');
  });

  test.each([
    [
      'for a in "$@"; do case $a in -q) quiet=1 ;; *) set -- "$@" "$a" ;; esac; shift; done; echo "$quiet $1"',
      ["x", "-q"],
    ],
    [
      'while :; do case $1 in -o) if [ -n "$2" ]; then out=$2; shift; else exit 1; fi ;; *) break ;; esac; shift; done; echo "$out $1"',
      ["-o", "f", "x"],
    ],
    ['while getopts v o; do case $o in v) echo version; exit ;; esac; done; echo "$1"', ["x"]],
  ])("has flags for %s", async (script, args) => {
    expect((await expectSame(script, { options, args })).code).toMatch(/def main \[[^\]]*--/);
  });

  test("keeps a loop whose option may or may not have a value", () =>
    expectSame(
      'while (($#)); do case $1 in --save) on=1 ;; --save=*) on=1; to=${1#*=} ;; esac; shift; done; echo "$on $to"',
      {
        options,
        args: ["--save=x"],
      },
    ));
});

describe("a function's signature", () => {
  test.each([
    ['f() { echo "$1" >&2; exit "${2:-1}"; }; f oops', "def f [message: string, code: int = 1]"],
    [
      'f() { echo "$1: $2"; }; for host in a b; do f "$host" up; done',
      "def f [host: string, message: string]",
    ],
    ['f() { [ -d "$1" ]; }; if f x; then echo yes; fi', "def f [dir: string]: nothing -> bool"],
    [
      'f() { echo "$1$mark"; }; mark=$1; echo "<$(f x)>"',
      "def f [message: string, mark: string]: nothing -> string",
    ],
    ['f() { [ $on = 1 ] && echo on; :; }; on=0; [ "$1" ] && on=1; f', "def f [on: bool]"],
  ])("%s is %s", async (script, signature) => {
    expect(await signatureOf(script, "f", {})).toBe(signature);
  });
});
