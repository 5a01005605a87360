import { describe, expect, test } from "vitest";
import { explanationOf } from "../support/explain.js";
import { nuOutput } from "../support/nu.js";

async function lessons(script, idea) {
  const { notes } = await explanationOf(script);
  return notes.filter(({ id }) => id === `idea/${idea}`).map(({ title, text }) => `${title}: ${text}`);
}

describe("an idea is taught in the script's own words", () => {
  test.each([
    ["greater-than", "echo hi > out.log", /`> out.log` would write no file.*`save --force "out.log"`/],
    ["greater-than", "git log >> all.log", /`>> all.log`.*`o>> "all.log"`/],
    [
      "greater-than",
      'size=$(wc -l < f); [ "$size" -gt 3 ] && echo big; echo end',
      /`\[ "\$size" -gt 3 \]`.*`.*\$size.* > 3`/,
    ],
    ["echo-returns", "echo ready", /`echo ready` would vanish.*`print "ready"`/],
    [
      "implicit-return",
      'shout() { echo "$1!"; }\nword=$(shout a)\necho "$word"',
      /`shout` ends with `\$"\(\$message\)!"`/,
    ],
    [
      "implicit-return",
      'is_root() { [ "$1" = root ]; }\nis_root "$1" && echo yes; echo end',
      /`is_root` ends with `.* == "root"`/,
    ],
    ["parse-first", 'eval "$1"', /no `eval`.*`eval "\$1"`/],
    ["parse-first", 'source "$1"', /`source "\$1"`.*constant path/],
    ["parse-first", 'a=1; name=$1; echo "${!name}"', /`\$\{!name\}` takes a name/],
    [
      "immutable-variables",
      'who=$(whoami)\nhere=$(git rev-parse HEAD)\necho "$who $here $who $here"',
      /declares `who` and `here` with `let`/,
    ],
    ["immutable-variables", 'limit=5\necho "$limit"', /never changes `limit`/],
    [
      "immutable-variables",
      'sum=0\nfor n in 1 2; do sum=$((sum + n)); echo "$sum"; done',
      /changes `sum`, which needs `mut`/,
    ],
    [
      "immutable-variables",
      'hits=0\nbump() { hits=$((hits + 1)); }\nbump\necho "$hits"',
      /`\$env.vars` holds `hits`/,
    ],
    ["scoped-environment", "export MODE=fast\nmake", /holds `MODE`.*`\$env.MODE = "fast"`/],
    ["scoped-environment", "enter() { cd build; }\nenter\nmake", /`--env` on `enter`/],
    ["scoped-environment", "(cd build; make)\nmake", /process for `\(cd build; make\)`/],
    ["scoped-environment", "CC=clang make", /`CC=clang make`.*`with-env \{CC: "clang"\}`/],
    ["errors", "set -euo pipefail\nmake", /`set -euo pipefail` asks bash/],
    ["errors", "make\necho done", /carries on if `make` fails.*`attempt`/],
    ["errors", "make || echo failed", /`make \|\| echo failed` depends on a status/],
    ["errors", 'make\necho "$?"', /There is no `\$\?`/],
    ["globs", 'for f in *.md; do echo "$f"; done', /Bash expands `\*\.md`.*`glob-names "\*\.md"`/],
    ["globs", "find . -name '*.md'", /quotes of `'\*\.md'`.*for `find`/],
    ["spread", 'flags=(-a -b)\ngit branch "${flags[@]}"', /dots of `\.\.\.\$flags`/],
  ])("%s: %j", async (idea, script, wording) => {
    expect(await lessons(script, idea)).toContainEqual(expect.stringMatching(wording));
  });
});

describe("an idea is not taught where the script does not show it", () => {
  test.each([
    ["greater-than", "echo 'a > b' >&2; make > /dev/null"],
    ["echo-returns", 'word=$(echo a); git tag "$word"'],
    ["implicit-return", "greet() { echo hi; }\ngreet"],
    ["parse-first", "echo eval source"],
    ["immutable-variables", "echo 'let x = 1'; awk '{ n += $1 } END { print n }' f"],
    ["scoped-environment", 'name=a; echo "$name"'],
    ["errors", "echo 'set -e $?'"],
    ["globs", "echo '*'; grep 'a*' f"],
    ["spread", "git commit -m '...more'"],
  ])("%s: %j", async (idea, script) => {
    expect(await lessons(script, idea)).toEqual([]);
  });
});

test("what the lessons say about Nushell is true", () => {
  const claims = {
    "`>` after a command is an argument": "(^echo a > f) == 'a > f' and not ('f' | path exists)",
    "`echo` vanishes before the end of a block": "(do { echo a; echo b }) == b",
    "a `let` cannot be assigned": "not ('let x = 1; $x = 2' | runs)",
    "a second `let` is allowed": "('let x = 1; let x = 2' | runs)",
    "a closure cannot read a `mut`": "not ('mut x = 1; do { $x }' | runs)",
    "a `def` cannot read a `mut`": "not ('mut x = 1; def f [] { $x }' | runs)",
    "`source` needs a constant": "not ('let p = \"script.nu\"; source $p' | runs)",
    "the environment and folder are scoped": "(do { $env.A = 1; cd / }; $env.A? == null and $env.PWD != '/')",
    "`--env` hands changes back": "(def --env f [] { $env.B = 1 }; f; $env.B == 1)",
    "a failure inside a pipeline is an error": "not ('^false | ^cat; print a' | runs)",
    "a status can be caught": "(try { ^sh -c 'exit 3'; 0 } catch {|error| $error.exit_code }) == 3",
    "only a bare pattern is expanded":
      "(let p = '*.nu'; (^echo *.nu '*.nu' $p ...[*.nu]) == 'script.nu *.nu *.nu *.nu')",
    "a quoted pattern is a name": "(try { ls '*.nu'; false } catch { true })",
    "a program refuses a list": "not ('let l = [a]; ^echo $l' | runs)",
  };
  const runs =
    "def runs [] { let code = $in; (^$nu.current-exe -n --no-std-lib -c $code | complete).exit_code == 0 }";
  const checks = Object.entries(claims).map(
    ([claim, code]) => `if not (${code}) { print ${JSON.stringify(claim)} }`,
  );
  expect(nuOutput([runs, ...checks, "print checked"].join("\n"))).toBe("checked\n");
});
