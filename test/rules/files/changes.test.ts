import { describe, expect, test } from "vitest";
import { expectSame } from "../../support/behaviour.js";
import { codeOf, expectTranslated, LINKS, notesOf, TREE } from "./scripts.js";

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

  test("with -p is the plain command", async () => {
    expect(await codeOf('set -e; d="${1:-out}"; mkdir -p "$d"')).toMatch(/^ *mkdir \$d$/m);
  });

  test("keeps the program for a lock", async () => {
    expect(await notesOf('mkdir "$lock_dir" || exit')).toContain("lock");
    expect(await notesOf("mkdir blocks || exit")).toBe("");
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

  test("is the plain command for a temporary folder that the script never enters", async () => {
    const script =
      'work=$(mktemp -d) || exit; touch "$work/a"; rm -rf "$work"; ls -d "$work" >/dev/null 2>&1';
    expect((await expectSame(script)).code).toContain("rm --recursive --force $work");
    expect(await codeOf(`cd /tmp; ${script}`)).toContain("remove --recursive --force $work");
  });

  test("guards against the empty name that a failed mktemp leaves", () =>
    expectSame('work=$(mktemp -d missing/XXXXXX); rm -rf "$work"; ls', { files: TREE }));

  test("removes the current folder", () =>
    expectSame('top=$PWD; cd d/e; rm -rf "$top/d"; cd "$top"; echo done', { files: TREE, native: true }));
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

  test("a tree is copied natively only where no failure can be missed", async () => {
    await expectSame("cp -r d copy; cp -r d empty; echo done", { files: TREE, native: true });
    expect(await notesOf("cp -r d copy || exit")).toContain("cannot be checked");
    expect(await notesOf("cp -r d/. copy; echo")).toContain("cannot be checked");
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
