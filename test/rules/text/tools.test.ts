import { describe, expect, it } from "vitest";
import { translate } from "../../../src/index.js";
import { expectSame } from "../../support/behaviour.js";

const files = {
  a: "one 1\ntwo 2\n",
  b: "three 3\n",
  open: "no end",
  empty: "",
  dos: "b\r\na\r\n",
  data: Buffer.from([0xff, 0xfe, 0, 10]),
  latin: Buffer.from("caf\xe9 noir\n", "latin1"),
  "folder/": "",
};
const native = (script, more = {}) => expectSame(script, { files, native: true, ...more });

describe("inputs", () => {
  it("goes on after a file that cannot be read, and then fails", () =>
    native(`cat a missing folder b; echo $?; cut -c1 a missing b; echo $?; head -n1 a folder missing b; echo $?
      wc -l a folder missing; echo $?; md5sum missing a; echo $?; sort a missing; echo $?`));

  it("says nothing of a missing file where errors are discarded", () =>
    native("cat missing a 2>/dev/null; wc -l a missing 2>/dev/null; cat missing 2>/dev/null | wc -l"));

  it("joins bytes for cat, and ends a line at the end of a file for cut", () =>
    native("cat open a; cut -c1-3 open a; cat data a > both; echo x | cat a - b - | wc -l"));

  it("reads standard input where a list of files is empty", () =>
    native('none=(); cat "${none[@]}"', { stdin: "piped\n" }));

  it("reads standard input or files, as an unquoted value turns out", () =>
    native('for name in a "" "a b"; do head -n1 $name; done', { stdin: "piped\n" }));

  it("reads the output of commands, also of one that fails", () =>
    native("paste <(seq 2) <(cat missing) a; comm <(sort missing) b; cat <(echo x) a; sort <(echo z) b"));

  it("keeps the file of a process substitution for a tool that stays external", () =>
    expectSame("tac -s ab <(echo 1ab2)"));
});

describe("exact bytes", () => {
  it("leaves a missing last newline missing", () =>
    native(`printf 'a\\nb' | tail -n1; printf 'a\\nb' | tac; printf 'ab' | rev; printf a | cat -n
      printf 'a\\nb' | wc -l; wc -l < open; tr '\\n' ' ' < a | head -n1`));

  it("keeps carriage returns in a file that is sorted in place", () => native("sort -o dos dos"));

  it("copies data that is not text", () =>
    native(
      "head -c3 data > start; tail -c2 data | base64; base64 data | base64 -d > copy; wc -c < data; cat -v data",
    ));

  it("makes text of bytes where they are valid, and cleans data that is not", () =>
    native(`x=$(head -c3 a); echo "$x"; echo aGk= | base64 -d | tr h H; tr -cd '[:print:]\\n' < latin`));

  it("gives nothing for nothing", () =>
    native(`sort -n empty; uniq -c empty; tac empty; nl empty; cut -f2 empty; paste -s empty; base64 empty; wc empty
      seq -s, 2 1; head -1 empty; echo "[$(tail -1 empty)]"; tr a b < empty; sort -z empty; wc -L < empty`));
});

describe("values known only at run time", () => {
  it("takes counts and positions", () =>
    native(
      `n=$1; head -n $n a; tail -n +"$n" a; head -n -"$n" a; seq $n; seq "$n" 1; seq -w $n 10
      for i in 1 2; do cut -d' ' -f$i a; cut -c$i-3 a; done; cut -c "$n"- a; cut -d "$2" -f2 a`,
      { args: ["2", "w"] },
    ));

  it("edits a value of several lines", () =>
    native(
      'x=$(echo "$1" | cut -d. -f2); y=$(echo "$1" | rev); z=$(echo "$1" | tr -d "\\n"); echo "$x|$y|$z"',
      {
        args: ["a.b\nc\nd."],
      },
    ));

  it("calculates as expr does, with its status", () =>
    native(
      `expr $1 / 2; expr $1 % 2; expr $1 + 7; echo $?; expr $2 + 1; echo $?; expr \\( 1 + 2 \\) \\* $1
      expr "$2" : 'x*'; echo $?; expr "$2" : '.*/\\(.*\\)'; expr length "$2"; expr substr "$2" 2 3; expr 2 '<' 10`,
      { args: ["-7", "usr/lib"] },
    ));
});

describe("streams", () => {
  it("leaves the lines after head's for the next command", () => native("{ head -n1; tr a-z A-Z; } < a"));

  it("stops a source that has no end", () =>
    native("yes | tr -d '\\n' | head -c5; yes a | tr a b | head -2"));

  it("leaves tr external where it would wait for the end of a device", () =>
    expectSame(
      "tr -dc a < /dev/urandom | head -c4; head -c9000 /dev/urandom | tr -dc b | head -c1; yes | tr -s '\\n' | head -1",
    ));

  it("has written tee's files before the next command runs", () =>
    expectSame(
      `echo x | tee one two; cat one two; seq 3 | tee -a one >/dev/null; cat one; wc -l < a | tee n; cat n
      echo 'a b' | tee >(wc > counts) > /dev/null; sleep 0.2`,
      { files },
    ));

  it("lays out wc's columns by the size of a file, but not through a pipe", () =>
    native("wc < a; cat a | wc; wc a b"));
});

describe("what stays external", () => {
  it.each([
    ["tail -f log", "-f"],
    ["sort -R a", "-R"],
    ["LC_ALL=de_DE.UTF-8 sort a", "locale"],
    ["tr é e", "bytes"],
    ['tr "$1" x', "run time"],
    ['cut -f "$1" a', "run time"],
    ["cut -f0 a", "invalid"],
    ["seq 1e3", "number"],
  ])("%s", async (script, reason) => {
    const { code, diagnostics } = await translate(script);
    expect(code).toContain("^");
    expect(diagnostics).toMatchObject([{ severity: "note", message: expect.stringContaining(reason) }]);
  });
});
