import { describe, expect, test } from "vitest";
import { translate } from "../../../src/index.js";
import { expectSame } from "../../support/behaviour.js";

const FILE_HELPERS = /\b(capture|say|emit)\b/;

describe("a captured function returns what it writes", () => {
  test.each([
    [
      "with its status",
      `find_it() { for f in "$@"; do if [ -f "$f" ]; then echo "$f"; return 0; fi; done; return 1; }
       touch b; x=$(find_it a b) || exit 3; if y=$(find_it c); then echo "$y"; else echo "none [$y]"; fi; echo "$x"`,
    ],
    [
      "with a number",
      `f() { case $1 in a) echo one ;; b) echo two; return 4 ;; *) return 5 ;; esac; }
       for w in a b c; do x=$(f $w); echo "$? [$x]"; done`,
    ],
    [
      "when it is printed too",
      `f() { [ -n "$1" ] && echo "$1"; }; x=$(f "") || x=empty; f c; f ""; echo "$x"`,
    ],
    [
      "from several writes",
      `f() { echo head; for i in 1 2; do printf '%s,' $i; [ $i = 1 ] && continue; echo; done; sh -c 'echo out; exit 3'; cat missing 2>/dev/null; echo; }
       x=$(f); echo "[$x]"`,
    ],
    [
      "from several writes, with its status",
      `output=kept; f() { echo a; echo $output; [ "$1" = ok ] || return 2; echo c; }; x=$(f no); echo "$? $x"; x=$(f ok); echo "$? $x"`,
    ],
    [
      "unless it exits first",
      `die() { echo "$*" >&2; exit 4; }; get() { [ -n "$1" ] || die none; echo "v$1"; }
       x=$(get ""); echo "$? [$x]"; x=$(get ""); echo "[$x]"; set -e; x=$(get 1); echo "$x"; x=$(get ""); echo never`,
    ],
    [
      "and so does a list",
      `mkdir d; x=$(cd d && sh -c 'echo in; exit 1'); y=$(cd no && pwd); z=$(echo a; sh -c 'echo b'); ls; echo "$x,$y,$z"`,
    ],
    [
      "past programs that print nothing",
      `f() { mkdir -m 700 d; if cmp -s /dev/null /dev/null; then chmod 755 d; echo same; fi; }; x=$(f); echo "$x"`,
    ],
    [
      "when callers send it to different places",
      `usage() { echo one; echo two; }; usage >out; usage >&2; usage`,
    ],
  ])("%s", async (_, script) => {
    expect((await expectSame(script)).code).not.toMatch(FILE_HELPERS);
  });

  test("and keeps bytes that are not UTF-8", () =>
    expectSame(`printf 'caf\\351\\n' >in; f() { echo a; cat in; echo b; }; x=$(f); echo "$x" >out`));

  test("or goes through a file if it may exit after a write", () =>
    expectSame(`f() { echo a; [ -n "$1" ] || exit 2; echo b; }; x=$(f ""); echo "$? $x"`));
});

test("the messages of a captured function go where its call sends them", () =>
  expectSame(
    `f() { echo bad >&2; sh -c 'echo worse >&2; echo a'; cat missing; }; g() { y=$(f); echo "$y"; }
     x=$(f 2>/dev/null); z=$(g 2>/dev/null); w=$({ f; } 2>/dev/null); echo "$x $z $w"`,
  ));

test("a capture that fails is replaced, or ends the script", async () => {
  const { code } = await expectSame(
    `a=$(sh -c 'echo part; exit 1') || a=other; b=$(sh -c 'echo b; echo') || exit 2; sh -c "echo $a $b"
     c=$(sh -c 'exit 1') || { echo stop; exit 7; }; echo "$c"`,
  );
  expect(code).not.toContain("result-of");
});

test("quick programs need no guard", async () => {
  const { code } = await expectSame(
    `git tag one; head=$(git rev-parse HEAD); if git show-ref one >/dev/null 2>&1; then echo yes; else echo "no $head"; fi`,
    { stubs: ["git"], stubStatus: 1 },
  );
  expect(code).not.toContain("def ");
});

test("a status that is only compared with 0 is no number", async () => {
  const { code } = await expectSame(
    `sh -c 'exit 3'; if [ $? -ne 0 ]; then echo failed; fi; sh -c :; [ $? -eq 0 ] && echo fine
     enter() { cd "$1" 2>/dev/null || exit; echo in; }; enter /; enter /missing; echo never`,
  );
  expect(code).not.toContain("status-of");
});

test.each(["", "a", "b"])("the ERR trap that is in force runs, given %j", (choice) =>
  expectSame(
    `arm() { trap 'echo "armed $?"' ERR; }
     if [ "$1" = a ]; then trap 'echo "first $?"' ERR; elif [ "$1" = b ]; then arm; fi
     sh -c 'exit 3'; false; if [ "$1" = b ]; then trap - ERR; fi; false; echo end`,
    { args: [choice] },
  ),
);

test.each([false, true])("a script may remove its last folder (idiomatic: %s)", async (idiomatic) => {
  const { code } = await expectSame(`top=$PWD; mkdir a b; (cd a; rm -rf "$top/a"); cd b; rm -rf "$top/b"`, {
    options: { idiomatic },
  });
  expect(code).not.toContain("leave-removed");
});

test("an exit trap that prints draws a warning at a redirected call that may exit", async () => {
  const warnings = async (trap) => {
    const { diagnostics } = await translate(`trap '${trap}' EXIT\nf() { echo a; exit 1; }\nf >log`);
    return diagnostics.filter(({ severity }) => severity === "warning").map(({ span }) => span.start.line);
  };
  expect(await warnings("echo bye")).toEqual([3]);
  expect(await warnings("rm -f lock")).toEqual([]);
});

test.each([
  [
    "pushd and popd in pairs",
    "set -e; mkdir -p a/b; pushd a >/dev/null; pushd b >/dev/null; touch 1; popd >/dev/null; touch 2; popd >/dev/null; touch 3",
  ],
  [
    "an exit trap that removes the folder",
    `set -e; d=$PWD/a; tidy() { rm -rf "$d"; }; trap tidy EXIT; mkdir a; cd a; touch b`,
  ],
])("%s needs no helper for folders", async (_, script) => {
  expect((await expectSame(script)).code).not.toMatch(/def .*(pushd|leave-removed)/);
});
