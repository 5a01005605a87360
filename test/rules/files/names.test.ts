import { expect, test } from "vitest";
import { codeOf, expectTranslated, LINKS, notesOf } from "./scripts.js";

const PATHS = [
  "",
  "/",
  "//",
  "a",
  "a/",
  "a/b/",
  "/a",
  "//a",
  "a//b",
  ".",
  "..",
  "a/.",
  "a/..",
  "./a",
  "a/./b",
  ".c",
  "x.c/",
  "a b/c d.c",
];

test("basename and dirname of any path", () =>
  expectTranslated(
    [
      'for p; do basename -- "$p"; basename -- "$p" .c; dirname -- "$p"; done',
      'basename -s .c -- "$@"',
      'dirname -- "$@"',
    ],
    { args: PATHS },
  ));

test("basename and dirname of paths that are written out", () =>
  expectTranslated(PATHS.flatMap((path) => [`basename "${path}"`, `dirname "${path}"`])));

test("an unquoted path is split", () =>
  expectTranslated(['for p in "a/b.c .c" "" x/y "a b c"; do basename $p; echo $?; dirname $p; done']));

test("a path that ends in a name needs no helper", async () => {
  expect(await codeOf('basename "$1/notes.txt"')).not.toContain("def basename");
});

test.each(["realpath", "realpath -e", "realpath -m", "readlink -f", "readlink"])("%s", (command) =>
  expectTranslated([`for p; do ${command} -- "$p"; echo $?; done`], {
    setup: LINKS,
    args: ["", ".", "to-file", "dead", "to-deep/..", "to-deep/new", "no/such", "d/", "d//e/../f.c"],
  }),
);

test("realpath goes on after a path that fails", () => expectTranslated(["realpath d no/such a.txt"]));

test("pwd", () => expectTranslated(["cd to-deep", "pwd", "pwd -P"], { setup: LINKS }));

test("ls as a source of names", () =>
  expectTranslated(
    [
      "",
      "-a",
      "-A",
      "-r",
      "-t",
      "-tr",
      "-S d/e",
      "d",
      "-a d",
      "a.txt",
      "d/f.c",
      "to-deep",
      "dead",
      "missing",
      "d a.txt empty",
      "missing d",
      "-d d a.txt",
      "-d */",
      "-t *.txt *.log",
      "-r d/*",
      "none*",
    ].map((words) => `ls -1 ${words}`),
    { setup: `${LINKS}; touch -d 2020-01-01 a.txt d empty; touch -d 2021-01-01 *.log` },
  ));

test("a missing folder does not stop the rest of a pipeline", () => expectTranslated(["ls missing | wc -l"]));

test("a listing includes the file that it is written to", () =>
  expectTranslated(["ls > names", "find . -name '*.found' > all.found"]));

test("ls for a person to read stays, without a note", async () => {
  expect(await codeOf("ls d")).toContain("^ls d");
  expect(await notesOf("ls d; ps aux; df -h; du -sh .")).toBe("");
});
