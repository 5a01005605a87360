import { describe, expect, test } from "vitest";
import { bare, binary, bool, call, closure, external, int, pipe, str, variable } from "../../src/nu/build.js";
import { print, printInline } from "../../src/nu/print.js";
import { nu, nuBlock } from "../../src/nu/template.js";

const [line, items] = [variable("line"), variable("items")];
const printed = (body) => print(body).code.trimEnd();
const withoutHoles = (text) => nuBlock(Object.assign([text], { raw: [text] }));

test.each(
  String.raw`open --raw $file | lines | skip until {|row| $row =~ '\d' } | str join "\n"
let total: int = 1 + 2 * (3 - 4) ** 2
mut rows: list<string> = []
$env.STATE.count += 1
$rows ++= [1.5 -2 null true 0x[00] 1sec ...$more]
if not $a and ($b or $c) { 1 } else { 2 }
try { ^git push o> /dev/null e>> $log } catch {|error| $error.exit_code? } finally { cd - }
^make o+e>| lines
^$tool --flag ...$args
^(which sh | get 0.path) -c 'a\b'
{a: 1, "b c": {}, $key: 2, ...$rest}
[0..3 1..<$n 2.. 1..3..9 (-3)..-1 ..2 ($a + 1)..($b.0)]
$"($a) \(($b | str join ' ')\)"
$rows | where size > 3 and name =~ "x" | get name.0?
$rows | where {|row| $row } | reduce --fold 0 {|row: int, sum| $sum + $row }
do {|first?, ...rest| return ($rest | length) }
let value = (let a = 1; $a)
# a remark`.split("\n"),
)("reads back as written: %s", (text) => {
  expect(printed(withoutHoles(text))).toBe(text);
});

describe("builds the nodes", () => {
  test("of commands with several words", () => {
    expect(nu`(${line} | str replace --all a "b")`).toEqual(
      pipe(line, call("str replace", bare("--all"), bare("a"), str("b"))),
    );
    expect(nu`get length`).toEqual(call("get", bare("length")));
  });

  test("of operators, by precedence", () => {
    expect(nu`1 - 2 - 3 * 4`).toEqual(binary(binary(int(1), "-", int(2)), "-", binary(int(3), "*", int(4))));
  });

  test("of row conditions, unless the argument is a closure", () => {
    expect(nu`where ${line}`).toEqual(call("where", { kind: "rowCondition", condition: line }));
    expect(nu`where ${closure([], [line])}`).toEqual(call("where", closure([], [line])));
  });

  test("of strings, from the raw text", () => {
    expect(nu`"\n\u{41}\`"`).toEqual(str("\nA`"));
    expect(nu`'\n\${1}'`).toEqual({ ...str("\\n${1}"), style: "regex" });
  });
});

describe("a hole", () => {
  test("is never code", () => {
    expect(nu`^echo ${"a; rm (b)"}`).toEqual(external(str("echo"), [str("a; rm (b)")]));
    expect(nu`$"<(${"(b)"})>"`).toEqual(str("<(b)>"));
  });

  test("is nothing, or several nodes, among arguments and items", () => {
    expect(
      printInline(nu`f ${undefined} ${false} ${bool(false)} ${[line, items]} [${[]} ${1.5} ${2n}]`),
    ).toBe("f false $line $items [1.5 2]");
  });

  test("drops, splices and flattens stages", () => {
    expect(nu`${undefined} | ${nu`a | b`} | ${[]} | ${[call("c"), call("d")]}`).toEqual(nu`a | b | c | d`);
    expect(nu`${line} | ${false}`).toEqual(line);
  });

  test("splices statements, and holds them where a value is expected", () => {
    const body = nuBlock`let a = 1; $a`;
    expect(nuBlock`${body}; ${undefined}; f`).toEqual([...body, call("f")]);
    expect(printInline(nu`1 + ${body}`)).toBe("1 + (let a = 1; $a)");
    expect(printInline(nu`if $a { f } else { ${[]} }`)).toBe("if $a { f }");
  });

  test("stands in names, paths, ranges and keys", () => {
    const body = nuBlock`let ${"a"} = ${items}.0?.${"b c"}; ${line} = {${"k"}: ${1}..<${line}}; ^${"my tool"} ...${items} $${"a"}`;
    expect(printed(body)).toBe('let a = $items.0?."b c"\n$line = {k: 1..<$line}\n^"my tool" ...$items $a');
  });
});

describe("a variable that the template declares", () => {
  test("is renamed when it would capture a hole's variable", () => {
    expect(printInline(nu`each {|line| $line + ${line} }`)).toBe("each {|line2| $line2 + $line }");
    expect(printInline(nu`let line = 1; let line2 = 2; ${line} + $line`)).toBe(
      "(let line3 = 1; let line2 = 2; $line + $line3)",
    );
    expect(printInline(nu`for line in $a { let ${"line"} = 1; $line }`)).toBe(
      "(for line2 in $a { let line = 1; $line2 })",
    );
  });

  test("keeps its name for holes outside its scope", () => {
    expect(printInline(nu`${line} | each {|line| $line } | append ${line}`)).toBe(
      "$line | each {|line| $line } | append $line",
    );
    expect(printed(nuBlock`let line = ${line}; $line`)).toBe("let line = $line\n$line");
  });

  test("keeps a name that a hole gives", () => {
    expect(printInline(nu`each {|${line}| ${line} }`)).toBe("each {|line| $line }");
  });

  test("is named afresh at each use", () => {
    const add = (value) => printInline(nu`each {|line| ${value} }`);
    expect([add(line), add(items)]).toEqual(["each {|line2| $line }", "each {|line| $items }"]);
  });
});

test.each([
  ["f (a", "expected `)` at the end"],
  ['"a', "expected a closing quote"],
  [String.raw`"\d"`, "expected an escape"],
  ["if $a", "expected `{`"],
  ["[1 2", "expected a value"],
  ["$a $b", "expected the end of the statement"],
  ["f }", "expected the end"],
])("the malformed template %s is refused", (text, message) => {
  expect(() => withoutHoles(text)).toThrow(message);
});

test("a hole that cannot stand in its place is refused", () => {
  expect(() => nu`1 + ${undefined}`).toThrow("hole 1 needs a value");
  expect(() => nu`let ${1} = 1`).toThrow("hole 1 needs a name");
  expect(() => nu`f --flag=${line}`).toThrow("a space after a bare word");
});
