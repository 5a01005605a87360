import { describe, expect, test } from "vitest";
import { translate } from "../../../src/index.js";
import { expectSame } from "../../support/behaviour.js";
import { lacks } from "../../support/tools.js";

const files = { list: "one\ntwo\nthree\n", other: "four\nfive\n" };

function same(lines, scenario = {}) {
  return expectSame(lines.join("\n"), { files, native: true, ...scenario });
}

describe.skipIf(lacks("sed"))("as GNU sed does", () => {
  test("reads several files as one, and goes on after a missing one", () =>
    same([
      "sed -n '4p;$p' list other",
      "sed -s s/o/0/ list other",
      'sed 1d list gone other; echo "$?"',
      "sed p gone; echo $?",
    ]));

  test("reads standard input", () => same(["sed -n '/b/,$p' | sed '1!G;h;$!d'"], { stdin: "a\nb\nc\n" }));

  test("keeps carriage returns and a missing final newline where the script shows them", () =>
    same(
      [
        String.raw`printf 'a\nb' | sed 's/^/>/'`,
        String.raw`printf 'a\nb' | sed /b/d`,
        String.raw`printf 'a\nb' | sed '$a\'`,
        String.raw`printf 'a\r\nb\r\n' | sed 's/$/!/'`,
        String.raw`printf '%s' "$1" | sed 's/a/b/'`,
        String.raw`printf 'a\0b\nc\0d' | sed -z '/a/d;s/^/>/'`,
      ],
      { args: ["aa\na"] },
    ));

  test("reads the texts of a, i and c", () =>
    same([
      String.raw`sed '1a\  kept\tblanks' list`,
      "sed '2i\\\n  two\\\n  lines' list",
      "sed '2c $line; (p) \"x\"' list | wc -l",
      'word=plain; sed "1a $word" list',
    ]));

  test("reads the backslashes and blanks of a variable in a text", () =>
    same(
      [
        'sed "1a $1" list',
        'sed "1i\\\\$1" list',
        'sed "2c key=$1" list',
        'sed "1a $2" list | wc -l',
        'sed -i "/o/a $2" list',
      ],
      {
        args: [String.raw`  a\tb\\c\qd`, String.raw`\  x\ny`],
      },
    ));

  test("reads and writes other files", () =>
    same([
      "sed -e '1r other' -e '2r gone' list",
      "sed '0r other' list",
      "sed 'R other' list",
      "sed -n -e 's/o/0/w out' -e '/x/w none' list",
      "sed -n '1F;2w /dev/stdout' list",
    ]));

  test("takes its script from a here-document", () => same(["sed -f - list <<'END'\n# twice\n/t/p\nEND"]));

  test("gives spliced variables their meaning to sed", () =>
    same(
      [
        'sed "s/$1/$2/g" list',
        'sed "/$1/d" list',
        'part="2d;s/e/E/"; sed "$part" list',
        'n=2; sed -n "$n,\\$p" list',
      ],
      {
        args: [String.raw`\(t\)[wh]`, String.raw`<\1&\/$1>`],
      },
    ));

  test("hides no variable of the script", () =>
    same([
      'for line in o e; do for row in t; do sed "1!s/$row/$line/;/$line/a $row" list; sed -n "h;/$line/{G;p}" list; done; done',
    ]));

  test("sends a loop's output wherever it goes", () =>
    same(["sed 'x;G' <<< a > out", 'odd=$(sed "x;G" list); echo "[$odd]"', "sed -n 'x;p' list | sort"]));

  test("gives the status of q", () =>
    same(["sed /two/q5 list || echo $?", "sed /six/q5 list && echo none", "sed Q7 list"]));

  test("stops reading at q", () => expectSame("yes | sed 2q; yes | sed -n '3{h;G;p;q}'"));
});

test.each([
  [`sed '${"p;".repeat(101)}' list`, /more than 100 commands/],
  ["sed l list", /the command l/],
  ["sed 's/a/date/e' list", /shell commands/],
  ["sed --posix p list", /--posix/],
  ["sed 's/a/b' list", /at character 6 of its script, a replacement is not closed/],
  ['sed "s/a/b/$1" list', /a variable decides/],
  ['sed -n "$1p" list', /more than a line number/],
  ['sed "1a $1 $2" list', /where its text starts/],
  ["sed -s 1d list other", /-s with/],
  ["sed '/a/s/b/c/;s//d/' list", /empty regex/],
  ["sed -E '/(\\bab){2}/d' list", /repeats a word boundary/],
  ["sed ':a;n;:b;n;/x/ba;/y/bb' list", /branches cross/],
  ["sed -i 'x' list", /needs a loop/],
  ["sed -i '1r other' list", /bytes that r copies/],
  ["sed -i'old/*' 1d list", /backup name/],
  ["printf 'a\\nb' | sed 'h;G'", /missing final newline/],
])("%s stays external", async (script, reason) => {
  const { code, diagnostics } = await translate(script);
  expect(code).toContain("^sed");
  expect(diagnostics).toMatchObject([{ severity: "note", message: expect.stringMatching(reason) }]);
});
