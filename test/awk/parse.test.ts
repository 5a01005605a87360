import { describe, expect, test } from "vitest";
import { Unsupported } from "../../src/syntax/awk/ast.js";
import { parseAwk } from "../../src/syntax/awk/parse.js";
import { simplify } from "../../src/syntax/awk/simplify/script.js";
import { holeMark } from "../../src/syntax/awk/tokens.js";
import { rounds, seeded } from "../support/random.js";

const tree = (source) => parseAwk(source).program;
const statement = (source) => tree(`{ ${source} }`).rules[0].body[0];

describe("precedence", () => {
  test.each([
    ["x = 1 + 2 * 3", "x = 1 + (2 * 3)"],
    ["x = a - b - c", "x = (a - b) - c"],
    ["x = a ^ b ^ c", "x = a ^ (b ^ c)"],
    ["x = -a ^ b", "x = -(a ^ b)"],
    ["x = a ^ -b", "x = a ^ (-b)"],
    ["x = a b + c", "x = a (b + c)"],
    ['x = a " " -1', 'x = a (" " - 1)'],
    ["x = a b < c", "x = (a b) < c"],
    ["x = !a ~ b", "x = (!a) ~ b"],
    ["x = a < b ~ c", "x = (a < b) ~ c"],
    ["x = a in b && c", "x = (a in b) && c"],
    ["x = a || b && c", "x = a || (b && c)"],
    ["x = a ? b : c ? d : e", "x = a ? b : (c ? d : e)"],
    ["a && b = c", "a && (b = c)"],
    ["x = $NF - 1", "x = ($NF) - 1"],
    ["x = $a++", "x = ($(a)++)"],
    ["x = a / b / c", "x = (a / b) / c"],
    ["x = (a, b) in c", "x = (a SUBSEP b) in c"],
    ["print(a)(b)", "print (a b)"],
    ["print(a, b)", "print a, b"],
    ['print a > "x" b', 'print a > ("x" b)'],
    ['x = "ls" a | getline b > 0', 'x = (("ls" a) | getline b) > 0'],
    ["x = 010 + 0x10", "x = 8 + 16"],
  ])("%s", (written, grouped) => {
    expect(statement(written)).toEqual(statement(grouped));
  });
});

test("`>` after print redirects, unless it is in parentheses", () => {
  expect(statement('print $1, $2 > "f"')).toMatchObject({ args: [{}, {}], redirect: { operator: ">" } });
  expect(statement("print ($1 > $2)")).toMatchObject({ args: [{ kind: "compare" }], redirect: undefined });
});

test("a slash in brackets does not end a regex", () => {
  expect(tree("/[/]\\/x/").rules[0].pattern).toEqual({
    kind: "regex",
    pattern: { kind: "string", value: "[/]\\/x" },
  });
});

test("else may follow line breaks and comments", () => {
  const { rules, comments } = tree("{\n if (a) b = 1; # why\n\n else\n b = 2 }");
  expect(rules[0].body).toMatchObject([{ kind: "if", otherwise: [{ kind: "expression" }] }]);
  expect(comments).toEqual([" why"]);
});

test("shell values are holes in strings, regexes and code", () => {
  const { program, codeHoles } = parseAwk(`/a${holeMark(0)}/ { print "b${holeMark(1)}", $${holeMark(2)} }`);
  expect(program.rules[0].pattern).toMatchObject({
    pattern: { parts: [{ value: "a" }, { index: 0, escapes: false }] },
  });
  expect(program.rules[0].body[0]).toMatchObject({
    args: [{ parts: [{}, { index: 1, escapes: true }] }, { index: { index: 2 } }],
  });
  expect([...codeHoles]).toEqual([2]);
});

test.each([
  ["{ print $1", "unexpected end at line 1, column 11"],
  ["{\n  x = = 1 }", 'unexpected "=" at line 2, column 7'],
  ['{ print "a }', "line 1, column 9"],
  [`{ x${holeMark(0)} = 1 }`, "spliced into its code"],
  ["(".repeat(5000), "nested too deeply"],
])("rejects %.20s and says where", (source, message) => {
  expect(() => parseAwk(source)).toThrow(message);
});

test("damaged programs are read or rejected, and never crash", () => {
  const words =
    `BEGIN END { { } } ( ) [ ] ; , \n $ $1 NF x y a[x] "s" " /r/ / 1 2.5 = += ++ - ! ~ < > >> | || && ? : in if else
    while for do break next exit return delete print printf getline function f( length sub( split( switch case # \\`.split(
      / +/,
    );
  const samples = [
    'BEGIN { FS = "," } NR > 1 { a [ $1 ] += $2 } END { for ( x in a ) printf "%s" , x > "f" }',
    "function f( x , y ) { return x ? f( x - 1 ) : y } { do { x ++ } while ( sub( /r/ , y ) ) ; print f( $1 ) }",
    '/r/ , /s/ { if ( ( getline y < "f" ) > 0 ) next ; else delete a [ y ] }',
  ];
  const random = seeded(5);
  const outcomes = { read: 0, rejected: 0 };
  for (let round = 0; round < rounds(3000); round++) {
    const tokens = random.pick(samples).split(" ");
    random.times(1, 3, () =>
      tokens.splice(
        random.below(tokens.length),
        random.below(2),
        ...random.times(0, 1, () => random.pick(words)),
      ),
    );
    const source = tokens.join(" ");
    try {
      simplify(tree(source), { holes: [], given: [], hasOneInput: true });
      outcomes.read++;
    } catch (error) {
      expect(error, source).toBeInstanceOf(Unsupported);
      outcomes.rejected++;
    }
  }
  expect(Math.min(outcomes.read, outcomes.rejected)).toBeGreaterThan(rounds(3000) / 10);
});
