import { describe, expect, test } from "vitest";
import { translate } from "../../src/index.js";
import { expectSame, runIn } from "../support/behaviour.js";
import { NU } from "../support/nu.js";

/** It goes on only once its first line has had an effect, so a translation that collects its output prints "late". */
const FEED = `echo one
n=0; until [ -s seen ] || [ $n -gt 300 ]; do sleep 0.01; n=$((n+1)); done
[ -s seen ] && echo two || echo late
exit \${1:-0}
`;
const files = { feed: FEED, "a/x": "1\n", "b/": "", log: "starting\nready\n" };

const FLOWING = {
  "a function into tee": "main() { sh feed; echo end; }; main 2>&1 | tee seen",
  "a group's status under pipefail": "set -eo pipefail; { sh feed 3; echo never; } | tee seen; echo never",
  PIPESTATUS: 'sh feed 4 | tee seen; echo "${PIPESTATUS[@]}"',
  "a loop under pipefail": 'set -eo pipefail; sh feed 5 | while read -r l; do echo "$l" >> seen; done',
  "a search before a loop":
    'set -eo pipefail; sh feed | grep --line-buffered o | while read -r l; do cp log seen; echo "$l"; done',
  "a loop over a substitution": 'while read -r l; do echo "$l" >> seen; done < <(sh feed)',
  "a loop over a function": 'f() { sh feed; echo x; }; while read -r l; do echo "$l" >> seen; done < <(f)',
  "a function as a filter": "f() { tee seen; }; sh feed | f",
  "a function that reads later":
    'f() { echo head; while read -r l; do echo "$l" >> seen; done; }; sh feed | f',
  "two readers": 'sh feed | { read -r first; echo "$first" > seen; cat; }',
  "the rest of the script": "exec > >(tee seen) 2>&1; sh feed; echo end >&2",
  "one command's output": "sh feed > >(tee seen); sleep 0.1",
  "a descriptor": 'exec 3< <(sh feed); read -r -u 3 a; echo "$a" > seen; read -r -u 3 b; echo "$b"',
};

const ENDLESS = {
  "yes into two readers": 'yes | { read -r a; read -r b; echo "$a$b"; }',
  "yes into one read":
    'one() { read -r a; echo "$a"; }; yes | one; yes | { read -r a; echo "$a"; }; read -r a < <(yes)',
  "yes into a function": 'ask() { echo asking; read -r a; read -rn1 b; echo "$a$b"; }; yes | ask; echo over',
  "a loop into head":
    "while true; do echo y; done | head -n 2; x=$(while :; do echo z; done | head -n 1); echo $x",
  "a program in a function into head": "f() { echo a; sh -c yes; }; f | head -n 2",
};

const ISOLATED = {
  "a folder": "tar -C a -cf - . | (cd b && tar xf -); ls | { cd a; cat; }",
  "a variable": 'd=one; echo "$d" | { d=two; cat; }; export E=1; printenv E | (E=2; cat)',
  "a function's folder": "go() { cd a; ls; }; go | cat; echo | go; ls",
  "a function that moves before it reads": "f() { cd b; cat > got; }; ls | f; ls",
};

describe.each([{}, { idiomatic: true }])("with %o", (options) => {
  test.each(Object.entries(FLOWING))("output flows: %s", (_, script) =>
    expectSame(script, { files, options }),
  );

  test("an endless writer ends with its reader", () =>
    expectSame(Object.values(ENDLESS).join("\n"), { files, options }));

  test.each(Object.entries(ISOLATED))("a stage keeps to itself: %s", (_, script) =>
    expectSame(script, { files, options }),
  );
});

test("the script's own input is read as far as it is needed", () =>
  expectSame('read -r a; read -rn2 b; read -r c; x=$(</dev/stdin); echo "$a|$b|$c|$x"', {
    stdin: "one\ntwo\nthree\nfour",
  }));

test("bytes that are not UTF-8 pass through a stage", () =>
  expectSame('f() { while IFS= read -r l; do echo "$l"; done < in; sleep 0; }; f | tee out > /dev/null', {
    files: { in: Buffer.from("caf\xe9 x\n", "latin1") },
  }));

test.each([
  "f() { echo a; git log; }; f | grep x",
  "f() { echo a; make; }; f | sort",
  "f() { echo a; make; }; x=$(f | grep x)",
  'f() { echo a; x=$(cat); echo "$x"; }; make | f',
])("nothing runs beside the script where nobody could tell: %s", async (script) => {
  expect((await translate(script)).code).not.toContain("start-stage");
});

test("a function's programs follow each call's own redirection of errors", () =>
  expectSame(
    `set -e; f() { echo a; sh -c 'echo b >&2'; }; f 2>&1 >/dev/null | wc -l; f 2>/dev/null; f 2>err`,
  ));

test("a dash that the script gives as a default is standard input", () =>
  expectSame('f=${1:--}; cat -- "$f"', { stdin: "a\n" }));

// In bash this is a race, which the redirection nearly always wins.
test("a listing has the pipeline's own file", async () => {
  const { code } = await translate("find a | sort > a/list");
  expect(runIn([NU, "-n"], code, { files }).seen.files["a/list"]).toBe("a\na/list\na/x\n");
});

test.each([
  ["set -o pipefail; tail -f log | grep -q ready; echo $?", "status 141"],
  ["make > log 2> log", "opened twice"],
])("%s draws a warning", async (script, text) => {
  const { diagnostics } = await translate(script);
  expect(diagnostics.find(({ severity }) => severity === "warning")?.message).toContain(text);
});

test("a function whose branches each read all of the input takes it from the pipeline", async () => {
  const { code } =
    await expectSame(`f() { echo "$1:"; case $1 in up) tr a-z A-Z ;; *) if [ "$1" = n ]; then wc -l; else cat; fi ;; esac; }
    echo ab | f up; printf 'a\\nb\\n' | f n; echo c | f x`);
  expect(code).not.toContain("open-input");
});

test("a script with a running stage and an INT trap goes on after a failure", () =>
  expectSame(`trap 'echo caught; exit 1' INT
slow() { sh -c 'echo a'; sleep 0.01; echo b; }
slow | sh -c cat
sh -c 'exit 3'
echo "status $?"`).then(({ code }) => expect(code).toContain("start-stage")));

test("a program in the words of a later stage does not start the pipeline a second time", () =>
  expectSame(
    `sh -c 'echo ran >> log; echo a; echo b' | grep -v "$(sh -c 'echo a')"
sh -c 'echo ran >> log; echo a' | sh -c 'cat; echo "$0"' "$(sh -c 'echo word')"
sh -c 'echo ran >> log; echo a' | echo "<$(sh -c cat)>"`,
  ));
