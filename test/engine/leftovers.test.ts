import { expect, test } from "vitest";
import { translate } from "../../src/index.js";
import { expectSame } from "../support/behaviour.js";

// test/rules/language/tidy.txt runs these shapes beside bash.
test.each([
  ['[ "$X" = a ] || [ "$X" = b ] && echo yes', '$env.X? not-in ["a" "b"]', " or "],
  ['if [ "$X" != "" ]; then echo yes; fi', "$env.X? | is-not-empty", "default"],
  ['while [ "$1" != "" ]; do echo "$1"; shift; done', "$args.0\n", 'default ""'],
  [
    'f() { :; }; if [ "$X" ]; then echo 1; elif type f >/dev/null; then echo 2; else echo 3; fi',
    'else { print "2" }',
    "if true",
  ],
  ['shift; shift; ls "$@"', "skip 2", "skip\n"],
  ["case $X in a) echo 1;; b) echo 2;; esac", "match $env.X? {", "subject"],
  ['x=$(id); if [ -n "$x" ]; then y=$x; else y=no; fi; echo "$y"', '$x | default --empty "no"', "else"],
  ['x=$(command -v git); echo "$x"', "str join", "chomp"],
  ["x=$(git rev-list --tags --max-count=1); git describe $x", "git describe", "glob-paths"],
  ["x=$(git tag | grep -v rc | sort); git show $x", "git show", "glob-paths"],
  ['x=$X; echo "$x"; x=$((x - 1)); [ "$x" -lt 0 ] && echo low', "| into int", "test-int"],
  ['[[ $X =~ ^(a) ]] && echo a; [[ $Y =~ (b) ]] && echo "${BASH_REMATCH[1]}"', "=~ '^", "(^(a))"],
  ['for f in *.jpg; do echo "$f"; done', "glob $pattern", "folder"],
])("%s is written plainly", async (script, wanted, unwanted) => {
  const { code } = await translate(script);
  expect(code).toContain(wanted);
  expect(code).not.toContain(unwanted);
});

test("the idiomatic style tests folders and programs without the test program", async () => {
  const script = `for p in "$@"; do if [ -d "$p" ]; then echo "folder $p"; fi; done
chmod +x bin/yes
for name in yes no none; do if [ -x "./bin/$name" ]; then echo "runs $name"; fi; done`;
  const files = { "bin/yes": "", "bin/no": "" };
  const { code } = await expectSame(script, {
    files,
    args: ["", "bin", "bin/no/x"],
    options: { idiomatic: true },
  });
  expect(code).not.toContain("test -");
});

test.each([
  ["export", "$env\n"],
  ["type git", 'which "git"\n'],
])("%s shows Nushell's own table", async (script, wanted) => {
  expect((await translate(script, { idiomatic: true, structured: true })).code).toBe(wanted);
});

test("the idiomatic style starts a plug-in directly", async () => {
  const { code } = await translate('"./plugins/$1" run', { idiomatic: true });
  expect(code).toContain("./plugins/");
  expect(code).not.toContain("with-shell");
});
