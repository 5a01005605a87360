import { expect } from "vitest";
import { print } from "../../../src/nu/print.js";
import { nu } from "../../../src/nu/template.js";
import { runNu } from "../../support/nu.js";

const WORDS =
  String.raw`007 1.50 1e3 0x1f 0b1 1_000 -1 +1 -0 .5 5. 1sec 2kb 1..3 ..3 a..b 2024-01-01 inf -inf NaN
  true false null not in and if else let def _ _1 - -- -x --help --a=b = += ++= == => ... .... .../a a/.../b . .. ./a
  a/ a//b a/./b ~ ~/a a~ * *.txt ? a? a! [a] {a} {a,b} (a) $a $env o> e> o+e> o>> e>| out> err> 2>&1 && || | ; # a#b #a
  r#'a'# '# \ \\ \n \u{41} \( ^a %a @a : :a a: a:b , a,b 0x[00] $"(a)" é 😀 push dir/file.txt --format=%s`.split(
    /\s+/,
  );
const CHARACTERS = [
  ..." \n\t\r\"'`\\(){}[]#$|;.,:=-*~ar1",
  "\x01",
  "\x02",
  "\x10",
  "\x1b",
  "\x7f",
  "\x85",
  "\u2028",
  "\u202e",
  "\ufeff",
];

/** Texts that look like Nushell's syntax: each known word, then random mixtures. */
export function awkwardTexts(random, count) {
  return ["", ...WORDS, ...CHARACTERS, ...Array.from({ length: count }, () => awkwardText(random))];
}

export function awkwardText(random) {
  return random.times(1, 6, () => random.pick(random.chance(0.75) ? CHARACTERS : WORDS)).join("");
}

/** Runs each case's `body` in one Nushell, and compares its value with `expected`. A plain `print` would run tput. */
export function expectValues(cases, prelude = []) {
  const programs = cases.map(
    ({ body, width }) => print([nu`{value: (do {|| ${body} })} | to json --raw | print --raw`], width).code,
  );
  const run = (some) => runNu(print(prelude).code + some.join(""));
  const { stdout, status } = run(programs);
  if (status !== 0) {
    let suspects = programs;
    while (suspects.length > 1) {
      const half = suspects.slice(0, suspects.length / 2);
      suspects = run(half).status === 0 ? suspects.slice(half.length) : half;
    }
    expect.fail(`${suspects[0]}\n${run(suspects).stderr}`);
  }
  const lines = stdout.split("\n");
  cases.forEach(({ expected }, index) =>
    expect(JSON.parse(lines[index]).value, programs[index]).toEqual(expected),
  );
}
