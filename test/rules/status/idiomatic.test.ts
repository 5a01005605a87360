import { describe, expect, test } from "vitest";
import { translate } from "../../../src/index.js";
import { expectSame, runIn } from "../../support/behaviour.js";
import { NU } from "../../support/nu.js";

const options = { idiomatic: true };

async function codeOf(script) {
  const { code } = await translate(script, options);
  return code.replace(/^#.*\n/gm, "").trim();
}

test.each([
  ["make; make install", "make\nmake install"],
  ["chmod +x a 2>/dev/null; ./run", "try { chmod +x a e> /dev/null }\n./run"],
  ["make || true; echo done; ps -Z", 'do --ignore-errors { make }\nprint "done"\n^ps -Z'],
  ['MODE=fast DIR="$HOME" make', "MODE=fast DIR=$env.HOME make"],
  ["make; exit $?", "make"],
  ["make || exit 1; app", "make\napp"],
  ["pkill app; app", "try { pkill app }\napp"],
  ["cd src && make; pwd -P >/dev/null; app", /^cd "?src"?\nmake\n/],
  ['echo "at $(git rev-parse HEAD)"', 'print $"at (git rev-parse HEAD)"'],
  ["if git diff --quiet; then app; fi", "if (git diff --quiet | complete).exit_code == 0 { app }"],
  ['for n in a b; do app "$n"; done', /^for n in \[.*\] \{\s*app \$n\s*\}$/],
])("`%s` has no wrapper", async (script, expected) => {
  if (typeof expected === "string") expect(await codeOf(script)).toBe(expected);
  else expect(await codeOf(script)).toMatch(expected);
});

describe("where the script expects a failure, it goes on", () => {
  test.each([
    ["a test for emptiness", `x=$(tool); if [ -z "$x" ]; then echo none; fi; [ -n "$(tool)" ] || echo empty`],
    ["`set +e`", "set +e; tool; echo after"],
    ["a caller's test", "f() { tool; echo after; }; if f; then echo fine; fi; f || true"],
    ["`$?`", 'tool; echo "got $?"; tool; if [ $? -ne 0 ]; then echo failed; fi'],
    ["a fallback", `a=$(tool) || a=one; b=$(tool || echo two); sh -c "echo $a $b"`],
    [
      "a handler that is a program",
      "tool || cat; tool && echo never; if tool; then :; else sh -c 'echo no'; fi",
    ],
    [
      "a second choice",
      `x=$(tool || sh -c 'echo b; cat'); mkdir d; y=$(cd d && tool); cd no 2>/dev/null || cd d; echo "$x [$y]"; ls ..`,
    ],
    [
      "a message",
      "if tool; then echo yes; else cat; fi; if sh -c :; then sh -c 'echo a'; else exit 1; fi; tool 2>/dev/null",
    ],
    ["an ERR trap", "set -e; trap 'echo failed' ERR; sh -c 'echo a'; tool; echo never"],
    ["several choices", "tool || tool || sh -c 'echo third; cat'; tool || sh -c : || echo never; echo end"],
    ["a search", `printf 'a\\n' >f; printf 'b\\n' >g; d=$(diff f g); echo "$d"; cmp -s f g; echo after`],
    ["a missing program", "if absent --version >/dev/null 2>&1; then echo there; else echo missing; fi"],
  ])("%s", async (_, script) => {
    const files = { "bin/": "" };
    const tool = `printf '#!/bin/sh\\nexit 3\\n' >bin/tool; chmod +x bin/tool; PATH=$PWD/bin:$PATH\n`;
    const { code } = await expectSame(tool + script, { options, files, stdin: "typed\n" });
    expect(code).not.toMatch(/^def (?!f )/m);
  });
});

test("a capture loses its newline wherever it is used", () =>
  expectSame(
    `a=$(sh -c 'echo a'); a=$(sh -c "echo $a$a"); [ -z "$(sh -c echo)" ] && echo blank
     printf '%s|' "$(sh -c 'echo b')" >out; echo "\${none:-$(sh -c 'echo c')} $a"
     f() { echo head; sh -c 'echo body'; echo foot; }; x=$(f); echo "$x"
     g() { sh -c 'echo g'; }; g | tr g h; printf %s "$(g)" | sh -c cat; printf %s "$(sh -c 'echo d' 2>/dev/null)" >quiet`,
    { options },
  ));

test("a failure that nothing handles ends the script, and the note says so", async () => {
  const { code, diagnostics } = await translate(
    "sh -c 'exit 3'\n(cd missing || exit 1)\necho after",
    options,
  );
  expect(runIn([NU, "-n"], code, {}).seen).toMatchObject({ stdout: "", status: 3 });
  expect(diagnostics.map(({ rule }) => rule)).toContain("assume/stop-on-failure");
  expect(code).not.toContain("def ");
});

test("a file that is not UTF-8 is not rewritten", async () => {
  const { code } = await translate("sort in >out", options);
  const { seen } = runIn([NU, "-n"], code, { files: { in: Buffer.from([0x61, 0xe9, 0x0a]) } });
  expect(seen.status).not.toBe(0);
  expect(seen.files.out ?? "").toBe("");
});

test("a command that is marked exact keeps its guard", async () => {
  expect(await codeOf("# bash2nu: exact\nmake\napp\napp")).toMatch(/^attempt \{ \^make \}\napp\n/);
});

test("a function that only downloads is called as a program is", async () => {
  const script = `get() { curl -s "$@"; }; get example.test >/dev/null || echo down; page=$(get example.test); echo "$page"`;
  expect((await expectSame(script, { options, stubs: ["curl"] })).code).not.toContain("emit");
});
