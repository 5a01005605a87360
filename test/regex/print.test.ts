import { expect, test } from "vitest";
import { RegexError } from "../../src/syntax/regex/ast.js";
import { withExtent } from "../../src/syntax/regex/extent.js";
import { parsePattern } from "../../src/syntax/regex/parse.js";
import { printRegex } from "../../src/syntax/regex/print.js";
import { parseReplacement, printReplacement } from "../../src/syntax/regex/replacement.js";
import { rounds, seeded } from "../support/random.js";

const raw = String.raw;

test.each([
  ["basic", raw`^\(a\|b\)\{2,\}+?$`, raw`^(a|b){2,}\+\?$`],
  ["basic", "*a^b$c", raw`\*a\^b\$c`],
  ["basic", raw`[\n][]-][^][]`, raw`[\\n][\]-][^\]\[]`],
  ["basic", raw`\(a\)\10`, raw`(a)\k<1>0`],
  ["sed-basic", raw`[^\t]\n\x41`, raw`[^\t]\nA`],
  ["extended", "[[:alpha:]_][^[:space:]][[:digit:]][.]", raw`[\p{Alpha}_]\S[0-9]\.`],
  ["extended", "*a+?b{,3}{x", raw`(?:a+)?b{0,3}\{x`],
  ["extended", raw`\d\<a\>`, raw`d\<a\>`],
  ["awk", raw`\/\y[\]\t]\101\b`, raw`/\b[\]\t]A\x08`],
  ["emacs", raw`.*\.\(c\|h\)p+{2}`, raw`.*\.(c|h)p+\{2\}`],
  ["perl", raw`(?x) (?<n>a) \h \k<n> (?1) \Q.\E # note`, raw`(a)[ \t]\1a\.`],
  ["perl", "a(?i)b|c", "a(?i:b)|(?i:c)"],
  ["fixed", "a.b[0]", raw`a\.b\[0\]`],
  ["shell", "*.[!ch]?[", raw`.*\.[^ch].\[`],
  ["shell", "+(a|b)?(c)", "(?:a|b)+c?"],
])("%s %s is %s", (dialect, pattern, printed) => {
  expect(printRegex(parsePattern([pattern], dialect)).join("")).toBe(printed);
});

test("quoted text and holes match only themselves", () => {
  const tree = parsePattern(["^", { quoted: "a*" }, { hole: 3 }, "$"], "extended");
  expect(printRegex(tree)).toEqual(["^", "a", raw`\*`, 3, "$"]);
});

test("a quoted range is still a range for bash's =~", () => {
  expect(printRegex(parsePattern(["[", { quoted: "a-z" }, "]", { quoted: "." }], "bash")).join("")).toBe(
    raw`[a-z]\.`,
  );
});

test("flags appear only where they change something", () => {
  const print = (pattern, multiline) =>
    printRegex(parsePattern([pattern], "sed-basic", multiline), { newlines: true }).join("");
  expect([print("a$"), print("a.$"), print(raw`^a.\'`, true)]).toEqual(["a$", "(?s)a.$", raw`(?m)^a.\z`]);
});

test.each([
  ["basic", "never closed", raw`\(a`],
  ["basic", "group 1", raw`a\1`],
  ["extended", "backwards", "[z-a]"],
  ["extended", "outside brackets", "[:digit:]"],
  ["extended", "invalid count", "a{3,2}"],
  ["extended", "nested too deeply", "(".repeat(5000)],
  ["sed-basic", "not a character", raw`\xe9`],
  ["perl", "Nushell lacks", "a(*SKIP)(*F)|b"],
  ["shell", "wildcard after", "!(a)*b"],
])("a %s pattern is rejected with: %s", (dialect, reason, pattern) => {
  expect(() => parsePattern([pattern], dialect)).toThrow(reason);
});

test.each([
  ["cat|dog", "cat|dog"],
  ["in|int|integer", "integer|int|in"],
  [raw`\<(in|int)\>`, raw`\<(in|int)\>`],
  [raw`[0-9]+|[0-9]+\.[0-9]+`, raw`[0-9]+\.[0-9]+|[0-9]+`],
  ["x(a|ab)?", "x(ab|a)?"],
])("the longest match of %s is the first of %s", (pattern, printed) => {
  expect(printRegex(withExtent("longest", parsePattern([pattern], "extended"))).join("")).toBe(printed);
});

test.each(["a?(ab)?", '"[^"]*"|[^,]*'])("no order gives the longest match of %s", (pattern) => {
  expect(() => withExtent("longest", parsePattern([pattern], "extended"))).toThrow("longest match");
});

test.each([
  ["sed", raw`&\&\1x\2-$\n`, "$0&${1}x$2-$$\n"],
  ["awk", raw`\&\\&\q`, raw`&\$0\q`],
  ["gensub", raw`\0\1\q`, "$0${1}q"],
  ["bash", raw`&\&\1`, raw`$0&\1`],
])("the %s replacement %s", (dialect, text, printed) => {
  expect(printReplacement(parseReplacement([text], dialect)).join("")).toBe(printed);
});

test("any text is either translated or rejected", () => {
  const random = seeded(1);
  const tokens = [
    ..."ab1()[]{}|*+?^$.\\-,:!@=<>\n\uffff😀",
    "\\(",
    "\\)",
    "\\{",
    "\\}",
    "[:alpha:]",
    "(?",
    "(?i)",
    "\\1",
    "\\x",
    "\\Q",
    "\\p{L}",
    "{9}",
  ];
  const dialects = [
    "basic",
    "extended",
    "sed-basic",
    "sed-extended",
    "awk",
    "emacs",
    "bash",
    "perl",
    "fixed",
    "shell",
  ];
  const outcomes = Array.from({ length: rounds(5000) }, () => {
    const source = random.times(0, 10, () =>
      random.chance(0.05) ? random.pick([{ hole: 0 }, { quoted: "*" }]) : random.pick(tokens),
    );
    try {
      return typeof printRegex(withExtent("longest", parsePattern(source, random.pick(dialects)))).join("");
    } catch (error) {
      return error instanceof RegexError ? "rejected" : `${JSON.stringify(source)}: ${error}`;
    }
  });
  expect([...new Set(outcomes)].sort()).toEqual(["rejected", "string"]);
});
