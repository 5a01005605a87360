import { describe, expect, test } from "vitest";
import { BashSyntaxError } from "../../src/syntax/bash/errors.js";
import { forEachCommand } from "../../src/syntax/bash/walk.js";
import { argument, firstCommand, outline, parser, refusal } from "./show.js";

describe("structure", () => {
  test.each([
    ["a || b && c | d", "(&& (|| (run <a>) (run <b>)) (pipeline (run <c>) (run <d>)))"],
    ["! a | b", "(pipeline! (run <a>) (run <b>))"],
    ["! ! a", "(run <a>)"],
    ["!(a)", "(pipeline! (subshell (list (run <a>))))"],
    ["a | time b", "(pipeline (run <a>) (run <time> <b>))"],
    ["a >f |& b", "(pipeline (redirected (run <a>) (> <f>) (2>& <1>)) (run <b>))"],
    ["((a); b)", "(subshell (list (subshell (list (run <a>))) (run <b>)))"],
    ["$((a) | b)", "(run <($ (list (pipeline (subshell (list (run <a>))) (run <b>))))>)"],
    ["f() { a; } && b", "(&& (function f (group (list (run <a>)))) (run <b>))"],
    ["f() for i in a; { b; }", "(function f (for i (in <a>) (list (run <b>))))"],
    ["case a in a) ;& b) ;;& esac", "(case <a> (;& <a> (list)) (;;& <b> (list)))"],
    ["case in in esac", "(case <in>)"],
    ["a=1 if fi }", "(run (= a <1>) <if> <fi> <}>)"],
    ['"f()" $()', "(run <«f()»> <($ (list))>)"],
    ["i\\\nf a &\\\n& b; then $c\\\nd; fi", "(if (list (&& (run <a>) (run <b>))) (list (run <($ cd)>)))"],
    ["eval a=(1  2)", "(run <eval> <a=«(»1« »2«)»>)"],
    ["local a={1,2}", "(run <local> <a={1,2}>)"],
    ["a 2>f 2 >g a2>h", "(redirected (run <a> <2> <a2>) (2> <f>) (> <g>) (> <h>))"],
  ])("%j", (source, expected) => expect(outline(source)).toBe(expected));

  test("`!` binds tighter than `&&`, and `&&` than `||`, in a test", () => {
    expect(firstCommand("[[ a = b || ! c && -z d ]]").expression).toMatchObject({
      kind: "or",
      left: { kind: "binary", operator: "=" },
      right: { kind: "and", left: { kind: "not", operand: { operator: "-n" } }, right: { operator: "-z" } },
    });
  });
});

describe("words", () => {
  test.each([
    ['"${a:-\\n"\\n"}"', "<«($ a :- <«\\nn»>)»>"],
    ["$a#b", "<($ a)#b>"],
    ["${a////b}", "<($ a // </> <b>)>"],
    ["${#}${##}${###}", "<($ #)($ # length)($ # ## <>)>"],
    ["\"${a:-'$b}'}\"", "<«($ a :- <«'($ b)}'»>)»>"],
    ["\"${a#'*'?}\"", "<«($ a # <«*»?>)»>"],
    ["`a \\`b\\` '\\\\'`", "<($ (list (run <a> <($ (list (run <b>)))> <«\\»>)))>"],
    ["$'\\xff\\xc3\\xa9\\0b'", "<«\udcffé»>"],
    ['a$ "$"', "<a$> <«$»>"],
    ["${a b} ${} `if`", "<(bad)> <(bad)> <(bad)>"],
  ])("%j", (text, expected) => expect(outline(`e ${text}`)).toBe(`(run <e> ${expected})`));

  test.each([
    ["~", ["tilde"]],
    ["~me/a", ["tilde", "literal"]],
    ["a=~:~", ["literal", "tilde", "literal", "tilde"]],
    ["--a=~", ["literal"]],
    ['~"/a"', ["literal", "literal"]],
    ["{}", ["literal"]],
    ["{1..$n}", ["literal", "parameter", "literal"]],
    ['""', ["literal"]],
  ])("%j has the parts %j", (text, kinds) =>
    expect(argument(text).parts.map((part) => part.kind)).toEqual(kinds),
  );

  test("parseWord reads spaces and operators as text", () => {
    expect(parser.parseWord("a b;'c'$d").parts).toMatchObject([
      { text: "a b;" },
      { text: "c", quoted: true },
      { name: "d" },
    ]);
  });

  test.each([
    ["cat <<E\nE", ""],
    ["cat <<E\na\\\nE\nE", "aE\n"],
    ["cat <<\\E\n$a\\\nE", "$a\\\n"],
    ["cat <<-E\n\t\ta\tb\n\tE", "a\tb\n"],
    ["cat <<E\n E\nlast", " E\nlast\n"],
  ])("the body of %j", (source, text) => {
    expect(firstCommand(source).redirects[0].target.parts).toMatchObject([{ text, quoted: true }]);
  });
});

test("ranges inside backticks and heredocs point into the script", () => {
  const source = "echo 🎉 `a \\$x \\`b c\\``\ncat <<-E\n\t\tx\n\t$(d e) `f`\n\tE\n";
  const texts = [];
  forEachCommand(parser.parse(source), ({ range }) => texts.push(source.slice(range.start, range.end)));
  expect(texts).toEqual(["echo 🎉 `a \\$x \\`b c\\``", "a \\$x \\`b c\\`", "b c", "cat <<-E", "d e", "f"]);
});

describe("comments", () => {
  const texts = (comments) => comments.map(({ text, blankBefore }) => (blankBefore ? `blank ${text}` : text));

  test("belong to the item below, beside or around them", () => {
    const { shebang, body } = parser.parse("#!/bin/sh\n\n#1\n#2\n\na; b #3\nc=( #4\n) | #5\nd\n\n#6");
    expect(shebang).toBe("#!/bin/sh");
    expect(
      body.items.map((item) => [texts(item.comments), item.blankBefore, item.trailingComment?.text]),
    ).toEqual([
      [["blank 1", "2"], true, undefined],
      [[], false, "3"],
      [["4", "5"], false, undefined],
    ]);
    expect(texts(body.closingComments)).toEqual(["blank 6"]);
  });

  test("stay inside their case clause", () => {
    const { clauses } = firstCommand("case a in\n#1\na) #2\nb;; #3\n#4\nc) d\n#5\n;;\nesac");
    expect(clauses.map(({ comments }) => texts(comments))).toEqual([["1"], ["4"]]);
    expect(clauses[0].body.items[0]).toMatchObject({
      comments: [{ text: "2" }],
      trailingComment: { text: "3" },
    });
    expect(texts(clauses[1].body.closingComments)).toEqual(["5"]);
  });
});

test.each([
  ["a\n‸fi", "unexpected `fi`"],
  ["a\n‸if b; then c", "`fi` is missing"],
  ["‸{ a }", "`}` is missing"],
  ["if a; then ‸fi", "expected a command after `then`"],
  ["while a; do b; ‸fi", "needs `done`"],
  ["for i in a do b; ‸done", "expected `do`"],
  ["for ‸((a; b)); do c; done", "three expressions"],
  ["a &&‸", "expected a command after `&&`"],
  ["a | ‸! b", "expected a command after `|`"],
  ["a &‸; b", "unexpected `;`"],
  ["echo ‸'a", "never closed"],
  ['echo "a‸$(b', "`)` is missing"],
  ["echo ‸${a", "`}` is missing"],
  ["echo a‸(b)", "quote it"],
  ["a >‸\nb", "expected a word after `>`"],
  ["{ a; } ‸b", "unexpected `b`"],
  ["f() ‸a", "function's body"],
  ["case a in b ‸c) ;; esac", "after a pattern"],
  ["[[ a ‸b ]]", "comparison operator"],
  ["[[ -f ‸]]", "after `-f`"],
  ["a=(b ‸; c)", "array element"],
  ["a‸\0", "NUL"],
])("%j is refused at the mark", (marked, cause) => {
  const error = refusal(marked.replace("‸", ""));
  expect(error).toBeInstanceOf(BashSyntaxError);
  expect(error.message).toContain(cause);
  expect(error.range.start).toBe(marked.indexOf("‸"));
});
