import { describe, expect, test } from "vitest";
import { BLANK, call, comment, external, int, pipe, str, variable } from "../../src/nu/build.js";
import { print, printInline } from "../../src/nu/print.js";
import { nu, nuBlock } from "../../src/nu/template.js";
import { runNu } from "../support/nu.js";
import { lacks } from "../support/tools.js";

const lines = (body, width = 100) => print(body, width).code.split("\n").slice(0, -1);
const heredoc = { ...str("one  \n  two\n"), style: "lines" };

describe("layout", () => {
  test("a long pipeline has one stage a line", () => {
    const long = nu`open --raw $log | lines | length`;
    expect(lines([long], 20)).toEqual(["open --raw $log", "| lines", "| length"]);
    expect(lines(nuBlock`let n = ${long}`, 20)).toEqual([
      "let n = (",
      "    open --raw $log",
      "    | lines",
      "    | length",
      ")",
    ]);
  });

  test("a closure that ends a pipeline opens on its line", () => {
    expect(lines(nuBlock`let all = $a | lines | each { f; g }`)).toEqual([
      "let all = $a | lines | each {",
      "    f",
      "    g",
      "}",
    ]);
  });

  test("a long command keeps flags with their values", () => {
    expect(lines([nu`^curl --silent --output page.html --retry 3 --fail`], 30)).toEqual([
      "(",
      "    ^curl --silent",
      "        --output page.html",
      "        --retry 3 --fail",
      ")",
    ]);
  });

  test("a long condition breaks before its operators", () => {
    expect(lines([nu`if $first == 1 and $second { f }`], 20)).toEqual([
      "if (",
      "    $first == 1",
      "    and $second",
      ") {",
      "    f",
      "}",
    ]);
  });

  test("chains of branches and loops always break", () => {
    expect(lines([nu`if $a { f } else if $b { g }`])).toEqual([
      "if $a {",
      "    f",
      "} else if $b {",
      "    g",
      "}",
    ]);
    expect(lines(nuBlock`while $a { f }; loop { }`)).toEqual(["while $a {", "    f", "}", "loop { }"]);
  });

  test("the lines of a string are left alone", () => {
    expect(lines([nu`if $a { ${heredoc} | save f }`])).toEqual([
      "if $a {",
      '    "one  ',
      "  two",
      '" | save f',
      "}",
    ]);
  });

  test("definitions", () => {
    const parameters = [
      { name: "text", form: "required", type: "string" },
      { name: "count", form: "optional", default: int(1) },
      { name: "all", form: "flag", short: "a" },
    ];
    const definition = {
      kind: "def",
      name: "my tool",
      parameters,
      body: [],
      env: true,
      exported: true,
      signature: "any -> int",
    };
    expect(lines([definition])).toEqual([
      'export def --env "my tool" [text: string, count = 1, --all (-a)]: any -> int { }',
    ]);
    const described = {
      kind: "def",
      name: "f",
      parameters: [{ name: "a", form: "optional", comment: " why" }],
      body: [],
    };
    expect(lines([described])).toEqual(["def f [", "    a? # why", "] { }"]);
    expect(lines([{ kind: "alias", name: "l", value: nu`^ls -l -a -h --color` }], 10)).toEqual([
      "alias l = ^ls -l -a -h --color",
    ]);
  });

  test("nothing prints as nothing", () => {
    expect(print([BLANK]).code).toBe("");
  });
});

describe("comments and blank lines", () => {
  test("are kept, without runs of blanks", () => {
    const body = [
      BLANK,
      comment("!/usr/bin/env nu"),
      BLANK,
      BLANK,
      { ...call("f"), trailingComment: " why" },
      comment(" a\rb\nc"),
      BLANK,
    ];
    expect(lines(body)).toEqual(["#!/usr/bin/env nu", "", "f # why", "# a", "#b", "#c"]);
  });

  test("move out of an interpolation", () => {
    expect(lines([nu`print $"(${[comment(" why"), call("f")]})!"`])).toEqual(["# why", 'print $"(f)!"']);
  });
});

test.each([
  [nu`not ($a == 1)`, "not ($a == 1)"],
  [nu`$a and $b or $c`, "($a and $b) or $c"],
  [nu`$a - ($b - 1) + ($c * 2)`, "$a - ($b - 1) + $c * 2"],
  [nu`f -1 (g) (1 + 2) ($a)`, "f (-1) (g) (1 + 2) $a"],
  [nu`if $a { 1 } | f`, "(if $a { 1 }) | f"],
  [nu`where "a" in $it`, 'where ("a" in $it)'],
  [nu`where not ("a" in $it)`, 'where not ("a" in $it)'],
  [nu`[{ f } {|| }]`, "[{|| f } {|| }]"],
  [nu`try { f } catch { }`, "try { f } catch { null }"],
  [nu`match $a { 1 => f, _ => 2 }`, "match $a { 1 => { f }, _ => 2 }"],
  [nu`[${1e21} ${0.5} ${-Infinity} 2.0]`, "[1e21 0.5 -inf 2.0]"],
])("inline form %#", (node, text) => {
  expect(printInline(node)).toBe(text);
});

test("the trace covers each node that has an origin", () => {
  const from = (rule, node) => ({ ...node, origin: { rule, range: { start: 0, end: 0 } } });
  const tool = from(
    "tool",
    external(str("tool"), [from("word", str("a")), nu`$"😀 (${from("nested", variable("b"))})"`]),
  );
  const redirected = from("redirected", nu`${tool} o> $file`);
  const body = [
    from("comment", comment(" é")),
    nu`if $a { ${from("pipeline", pipe(from("text", heredoc), redirected))} }`,
  ];
  const { code, trace } = print(body);
  expect(trace.map(({ origin, output }) => [origin.rule, code.slice(output.start, output.end)])).toEqual([
    ["comment", "# é"],
    ["pipeline", '"one  \n  two\n" | ^tool a $"😀 ($b)" o> $file'],
    ["text", '"one  \n  two\n"'],
    ["redirected", '^tool a $"😀 ($b)" o> $file'],
    ["tool", '^tool a $"😀 ($b)"'],
    ["word", "a"],
    ["nested", "$b"],
  ]);
});

test("very long programs print", () => {
  const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));
  expect(lines(many(10_000, (index) => nu`print ${index}`))).toHaveLength(10_000);
  expect(lines([nu`f | ${many(999, () => nu`each { f }`)}`])).toHaveLength(1000);
  expect(
    lines([many(1000, int).reduce((rest, next) => nu`if $a == ${next} { f } else { ${rest} }`)]),
  ).toHaveLength(2001);
  expect(lines([many(1000, int).reduce((left, next) => nu`${left} + ${next}`)])).toHaveLength(1002);
});

test.skipIf(lacks("sh"))("wrapping a command does not change what it does", () => {
  const noisy = (status) => nu`^sh -c ${`printf 'a\\n\\n'; echo b >&2; exit ${status}`} name`;
  const body = nuBlock`
    ${noisy(0)}
    ${noisy(0)} e> /dev/null | save --raw --force file
    let captured = ${noisy(0)} o+e>| lines
    let trimmed = ${noisy(0)} e> /dev/null
    "in" | ^sh -c "cat; exit 3" name | complete | to json --raw | print
    try { ${noisy(4)} | lines | print } catch {|error| print $error.exit_code }
    [(open --raw file) $captured $trimmed] | to json --raw | print
    ${noisy(5)}
    print unreachable`;
  const [wide, narrow] = [200, 10].map((width) => runNu(print(body, width).code));
  expect(wide.status).toBe(5);
  expect(wide.stdout).toContain(String.raw`["a\n\n",["a","","b"],"a\n"]`);
  expect(narrow).toEqual(wide);
});
