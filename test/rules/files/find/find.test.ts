import { expect, test } from "vitest";
import { rounds, seeded } from "../../../support/random.js";
import { expectTranslated, LINKS, notesOf } from "../scripts.js";

const TESTS = [
  "-name '*.txt'",
  "-iname '*.txt'",
  "-name e",
  "-name '[a-d]*'",
  "-path './d/*'",
  "-type d",
  "-type f,l",
  "-regex '.*/[a-f]\\.?[a-z]+'",
  "-true",
  "-false",
];
const DETAILS = [
  "-empty",
  "-size +2",
  "-size -2k -type f",
  "-size 4c",
  "-mtime +2",
  "-mtime 2",
  "-mmin -30",
  "-newer d/f.c",
  "-perm 600",
  "-perm -g+r",
  "-perm /111",
  "-lname '*e'",
  "-links 1",
];
const ACTIONS = ["-print", "-printf '%d %y %f|%h\\n'", "-exec echo run {} \\;", "-exec test -s {} \\;"];
const SETUP = `${LINKS}; touch -d '60 hours ago' d/f.c; touch -d '4 days ago' a.txt; chmod 600 .hidden`;

/** Two copies of a tree need not list their entries in the same order. */
function sorted(searches) {
  return searches.map((search) => `find ${search} | sort`);
}

function expression(random, leaves, depth) {
  if (depth === 0 || random.chance(0.25)) return random.pick(leaves);
  const [left, right] = random.times(2, 2, () => expression(random, leaves, depth - 1));
  return random.pick([`${left} ${right}`, `${left} -o ${right}`, `! ${left}`, `\\( ${left} -o ${right} \\)`]);
}

test.each([
  ["tests", [...TESTS, ...DETAILS]],
  ["actions", [...TESTS, "-size 4c", ...ACTIONS, ...ACTIONS]],
  ["pruning", [...TESTS, "-prune", "-prune", "-prune", "-print", "-print"]],
])("random expressions with %s", (_, leaves) => {
  const random = seeded(leaves.length);
  const searches = Array.from(
    { length: rounds(20) },
    () =>
      `. ${random.pick(["", "", "-mindepth 1", "-maxdepth 2", "-depth"])} ${expression(random, leaves, 3)}`,
  );
  return expectTranslated(sorted(searches), { setup: SETUP });
});

test("each test by itself", () =>
  expectTranslated(sorted([...TESTS, ...DETAILS].map((each) => `. ${each}`)), { setup: SETUP }));

test("start paths keep their spelling", () =>
  expectTranslated(
    [
      ...sorted([
        "",
        "./d/",
        "d//e",
        "to-deep",
        "to-deep/",
        "to-deep/..",
        "dead",
        "a.txt d/e",
        '"$PWD/d"',
        "d -maxdepth 0",
        "* -name '*.c'",
        "d -printf '%P|%5s|%-9f|\\n'",
      ]),
      "find missing",
      "find missing | wc -l",
      "find missing empty",
      'find ""',
    ],
    { setup: LINKS },
  ));

test("values that are known only at run time", () =>
  expectTranslated(
    sorted([
      '. -name "$1"',
      '. -name "*$2*"',
      '. -maxdepth "$3"',
      '. -mtime "+$3"',
      '. -size "+$3k"',
      '. -regextype egrep -regex ".*$2.*"',
    ]),
    { args: ["*.[ct]*", "f", "1"], setup: SETUP },
  ));

test("a comma runs both sides", () =>
  expectTranslated(
    sorted([". -name d -prune , -type f", ". -name '*.c' -print , -type d -printf '%p/\\n'"]),
  ));

test("the order is the program's", () =>
  expectTranslated(['[ "$(find .)" = "$(env find .)" ]', '[ "$(find . -depth)" = "$(env find . -depth)" ]']));

test("-depth puts a folder after its contents", () => expectTranslated(["find d -depth -type d"]));

test("actions that change the tree", () =>
  expectTranslated([
    "find . -name '*.txt' -exec mv {} {}.old \\;",
    "find d -type f -execdir cp {} {}.copy \\;",
    "find . -name '*.copy' -exec rm {} +",
    "find . -name f.c -exec cat {} \\; -exec cat {} \\; > twice",
    "find . -name d -delete",
    "find . -name g.TXT -delete -print",
    "find . -type d -empty -delete",
    "find . -name e -prune -exec rm -rf {} \\;",
    "find . -name d -exec false {} +",
    "find d -name '*.c' -print -quit",
  ]));

test("-print0 feeds a read loop", () =>
  expectTranslated([`find . -type f -print0 | while IFS= read -r -d '' f; do echo "<$f>"; done | sort`]));

test.each([
  ["find -L .", "-L"],
  ["find . -name *.c", "unquoted"],
  ["find . -ctime 1", "-ctime"],
  ['find "$@"', "run time"],
  ["find . \\( -name a", "parentheses"],
  ["find . -exec cat {}", "no end"],
  ["find . -exec grep -q x {} \\; -prune", "steers"],
  ["find / -path /proc -prune -o -print", "prunes"],
])("%s keeps its program", async (script, reason) => expect(await notesOf(script)).toContain(reason));
