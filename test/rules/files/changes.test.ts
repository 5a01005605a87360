import { describe, expect, test } from "vitest";
import { expectSame } from "../../support/behaviour.js";
import { codeOf, expectTranslated, LINKS, TREE } from "./scripts.js";

describe("mkdir", () => {
  test("fails where the program does", () =>
    expectTranslated(
      [
        "mkdir new",
        "mkdir new",
        "mkdir no/parent",
        'mkdir "${A}"',
        'mkdir -p "${A}"',
        "mkdir d fresh",
        "mkdir -p a.txt/x y/z",
        'mkdir "~" "b*"',
        "mkdir dead",
      ],
      { env: { A: "" }, setup: LINKS },
    ));

  test("with -p is Nushell's own only for ordinary paths", async () => {
    expect(await codeOf('d=out; mkdir -p "$d/a" "$HOME/b"')).toMatch(/^mkdir /m);
    expect(await codeOf('mkdir -p "$1"')).toContain("^mkdir -p");
    expect(await codeOf("mkdir -p a/../b")).toContain("^mkdir -p");
  });
});

describe("rm", () => {
  test("removes no folder without -r", () =>
    expectTranslated(
      ["rm empty", "rm -f empty", 'rm -f "${A}"', "rm -f ./*", "rm missing", "rm -f missing"],
      {
        env: { A: "empty" },
      },
    ));

  test("takes names literally", () =>
    expectTranslated(
      ['rm "${A}*"', 'rm -rf "${A}?txt"', 'rm -rf "${B}"', 'rm -r "${B}"', 'rm -rf "${C}/x"', "rm -- -x"],
      {
        env: { A: "a", B: "", C: "./~" },
        files: { ...TREE, "~/x": "", "-x": "" },
      },
    ));

  test("follows links before `..`, and removes a link rather than its target", () =>
    expectTranslated(
      ["rm to-deep/../f.c", "rm -rf to-deep/../a.txt", "rm -rf d/.", "rm -rf d/e/..", "rm -r to-deep dead"],
      { setup: LINKS },
    ));

  test("goes on after a failure", () => expectTranslated(["rm missing a.txt d .hidden", 'rm "" "a*"']));

  test("needs an operand unless forced", () =>
    expectTranslated(['rm "${none[@]}"', 'rm -f "${none[@]}"'], {
      setup: "none=(); [ $# = 0 ] || none=(x)",
    }));

  test("in a module is the program, which knows no trash", async () => {
    expect(await codeOf("clean() { rm -rf build; }", { module: true })).toContain("^rm -rf build");
  });

  test("guards against the empty name that a failed mktemp leaves", () =>
    expectSame('work=$(mktemp -d missing/XXXXXX); rm -rf "$work"; ls', { files: TREE }));

  test("with -f and wildcards removes names that are not UTF-8", () =>
    expectTranslated(["rm -f ./*.tmp core", 'rm -rf "${A}"/*', "rm -f none/*", "rm -f d/* 2>/dev/null"], {
      env: { A: "empty" },
      setup: String.raw`env sh -c 'n=$(printf "\351"); touch core $n.tmp empty/$n'`,
    }));
});

describe("cp and mv", () => {
  const cases = [
    "a.txt b.txt",
    "missing x",
    '"a*" d',
    '.hidden "${A}"',
    '"${A}" x',
    ".hidden no/x",
    ".hidden .hidden",
    '.hidden missing "two words.log" empty',
    "d/* b.txt",
    "to-deep/../f.c top.c",
    "-t empty b.txt",
    "-t nowhere d/e/g.TXT",
  ];

  test.each(["cp", "mv"])("%s fails and touches as the program does", (tool) =>
    expectTranslated(
      cases.map((operands) => `${tool} ${operands}`),
      { env: { A: "" }, setup: LINKS },
    ),
  );

  test("mv leaves `.` alone", () =>
    expectTranslated(['mv "${A}" moved', "mv d/e empty", "mv dead d"], { env: { A: "d/." }, setup: LINKS }));
});

describe("a script that removes its current folder", () => {
  test.each([
    'top=$PWD; cd d/e; rm -rf "$top/d"; echo gone; touch lost; cd "$top"; touch back',
    "cd d/e; rm -rf ../e && echo gone; cd ..; touch back",
    'cd empty; rmdir "$PWD"; echo gone; cd - >/dev/null; touch back',
    'set -e; leave() { rm -r "$1"; echo gone; }; cd d; leave "$PWD"; cd ../empty; touch back',
    'work=$PWD/d; trap \'rm -rf "$work"; echo cleaned\' EXIT; cd "$work"; exit 3',
    'work=$PWD/d; cd "$work"; mv "$work" "$work.done"; echo moved; cd ..; touch back',
    'here=$(pwd); mkdir ../spare; rm -rf "$here"/*; ls; echo emptied',
  ])("carries on: %s", (script) => expectSame(script, { files: TREE }));
});

describe("a path that Nushell would expand", () => {
  test("reaches the script as it was given", () =>
    expectSame(`printf '<%s>\\n' "$@"`, {
      args: ["~", "~/f", "~root", "...", "pkg/...", "a ...", "~/*", "*", "true", "007", '~"', "--to=~/f", ""],
    }));

  test("is left alone in a part of a value, and by cd", () =>
    expectSame(
      'to=out=$1; echo text > "${to#out=}"; cd "$2/.." || echo missing; cd d/../d/e/.. && cd "$3" && touch mark',
      { args: ["~draft", "none", "~"], files: { ...TREE, "d/~/": "" } },
    ));

  test("draws a warning only where it is spelled with three dots", async () => {
    await expectSame("echo text > ...", { warns: true });
    await expectSame("[ -d ... ] || echo none; mkdir ...; [ -d ... ] && rmdir ...; echo text > '~'");
  });
});

test("touch", () =>
  expectTranslated(
    [
      "touch new 'n*'",
      'touch "${A}"',
      "touch no/x made",
      "touch -c absent",
      "touch -t 202001020304.05 new; date -r new +%F%T",
      "touch -r new a.txt; date -r a.txt +%s",
      "touch -d @86400 new; date -r new +%F",
    ],
    { env: { A: "" } },
  ));

test("mktemp puts the path where the program does", () =>
  expectTranslated(
    [
      "mktemp",
      "mktemp -d",
      "mktemp xXXXXXX",
      "mktemp -d xXXXXXX",
      "mktemp -d ./d/xXXXXXX",
      'mktemp "${A}/xXXXXXX"',
      "mktemp -p d xXXXXXX",
      "mktemp -t xXXXXXX",
      "mktemp -u --suffix=.c",
      "mktemp no/xXXXXXX",
    ].map((command) => `t=$(${command}) && echo "\${t//[[:alnum:]]/_}" && rm -r "$t"`),
    { env: { A: "d" }, setup: "export TMPDIR=empty" },
  ));
