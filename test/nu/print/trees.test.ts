import { test } from "vitest";
import { BLANK, after, binary, bool, comment, int, str, variable } from "../../../src/nu/build.js";
import { nu, nuBlock } from "../../../src/nu/template.js";
import { rounds, seeded } from "../../support/random.js";
import { awkwardText, expectValues } from "./support.js";

const PRELUDE = nuBlock`${{
  kind: "def",
  name: "total",
  parameters: [{ name: "numbers", form: "rest", comment: "it's (all] of them" }],
  body: nuBlock`0 | append $numbers | math sum`,
}}`;

const sum = (numbers) => numbers.reduce((left, right) => left + right, 0n);
const remainder = (left, right) => ((left % right) + right) % right;
const ARITHMETIC = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "bit-and": (a, b) => a & b,
  "bit-or": (a, b) => a | b,
  "bit-xor": (a, b) => a ^ b,
};
const COMPARISONS = {
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
  "<": (a, b) => a < b,
  ">=": (a, b) => a >= b,
};
const LOGIC = {
  and: (a, b) => a && b,
  or: (a, b) => a || b,
  xor: (a, b) => a !== b,
  "==": (a, b) => a === b,
};

/** Each form lists its operands' types, then how to build its tree and how to compute its value. */
function formsOf(random) {
  const operators = (type, table) =>
    Object.entries(table).map(([operator, apply]) => [[type, type], (a, b) => binary(a, operator, b), apply]);
  const remark = () => random.pick([[], [BLANK], [comment(awkwardText(random))]]);
  const noted = (node) => (random.chance(0.3) ? { ...node, trailingComment: awkwardText(random) } : node);
  const choose = (condition, a, b) => (condition ? a : b);
  const ofAnyType = (type) => [
    [["bool", type, type], (c, a, b) => nu`if ${c} { ${remark()}; ${noted(a)} } else { ${b} }`, choose],
    [
      ["bool", "bool", type, type],
      (c, d, a, b) => nu`if ${c} { ${a} } else if ${d} { ${b} } else { ${a} }`,
      (c, d, a, b) => choose(c || !d, a, b),
    ],
    [
      ["int", "bool", type, type],
      (n, c, a, b) => nu`match ${n} { -1 | 2 => ${noted(a)}, _ if ${c} => ${a}, _ => ${b} }`,
      (n, c, a, b) => choose(n === -1n || n === 2n || c, a, b),
    ],
    [
      ["bool", type, type],
      (c, a, b) => nu`try { if ${c} { error make {msg: "no"} }; ${b} } catch { ${a} }`,
      choose,
    ],
    [
      [type],
      (a) =>
        after([...remark(), ...nuBlock`let held = ${a}`.map(noted), ...remark()], noted(variable("held"))),
      (a) => a,
    ],
    [[type, type], (a, b) => nu`mut held: any = ${a}; $held = ${b}; $held`, (_, b) => b],
    [[type], (a) => nu`do { if false { } else { return ${a} } }`, (a) => a],
    [[type], (a) => nu`do {|given| $given } ${a}`, (a) => a],
    [[type, "int"], (a, n) => nu`{...{first: ${n}}, "the key": ${noted(a)}}."the key"?`, (a) => a],
    [[type], (a) => nu`match 1 { _ => {key: ${a}} } | get key`, (a) => a],
    [[type], (a) => nu`${noted(a)} | do { $in }`, (a) => a],
  ];
  return {
    int: [
      ...operators("int", ARITHMETIC),
      ...operators("int", ARITHMETIC),
      [["int"], (a) => nu`${a} mod 7`, (a) => remainder(a, 7n)],
      [["int"], (a) => nu`${a} // 3`, (a) => (a - remainder(a, 3n)) / 3n],
      [["int"], (a) => nu`${a} ** 2`, (a) => a ** 2n],
      [["int"], (a) => nu`${a} bit-shr 1`, (a) => a >> 1n],
      [
        ["int", "int", "list"],
        (a, b, items) => nu`total ${a} ${b} ...${items}`,
        (a, b, items) => sum([a, b, ...items]),
      ],
      [["list"], (items) => nu`${items} | length`, (items) => BigInt(items.length)],
      [
        ["list", "int"],
        (items, n) => nu`mut all = 0; for item in ${items} { $all += ${n}; continue }; $all`,
        (items, n) => n * BigInt(items.length),
      ],
      [
        ["bool"],
        (c) => nu`mut count = 0; while $count < 2 and ${c} { $count += 1 }; loop { break }; $count`,
        (c) => (c ? 2n : 0n),
      ],
      ...ofAnyType("int"),
    ],
    bool: [
      ...operators("int", COMPARISONS),
      ...operators("bool", LOGIC),
      ...operators("bool", LOGIC),
      [["bool"], (a) => nu`not ${a}`, (a) => !a],
      [["int", "list"], (a, items) => nu`${a} in ${items}`, (a, items) => items.includes(a)],
      [["text", "text"], (a, b) => nu`${a} starts-with ${b}`, (a, b) => a.startsWith(b)],
      ...ofAnyType("bool"),
    ],
    list: [
      [["int", "list"], (a, items) => nu`[${a} ...${items} -1]`, (a, items) => [a, ...items, -1n]],
      [["list", "list"], (a, b) => nu`${a} ++ ${b}`, (a, b) => [...a, ...b]],
      [
        ["list", "int"],
        (items, n) => nu`${items} | each {|item| $item + ${n} }`,
        (items, n) => items.map((item) => item + n),
      ],
      [
        ["list", "int", "bool"],
        (items, n, c) => nu`${items} | where $it > ${n} or ${c}`,
        (items, n, c) => items.filter((item) => item > n || c),
      ],
      [["list", "bool"], (items, c) => nu`${items} | where ${c}`, (items, c) => (c ? items : [])],
      [["int"], (a) => nu`${a}..${a} | each { $in }`, (a) => [a]],
      ...ofAnyType("list"),
    ],
    text: [
      [
        ["text", "int", "bool"],
        (a, n, c) => ({ kind: "interpolation", parts: [a, " (", n, ") ", c] }),
        (a, n, c) => `${a} (${n}) ${c}`,
      ],
      [["text"], (a) => ({ kind: "interpolation", parts: [a, "'"] }), (a) => `${a}'`],
      [["text", "text"], (a, b) => nu`${a} + ${b}`, (a, b) => a + b],
      [
        ["text", "text"],
        (a, b) => nu`"x" | str replace --all "x" ${a} | append ${b} | str join`,
        (a, b) => a + b,
      ],
      ...ofAnyType("text"),
    ],
  };
}

function generator(random) {
  const forms = formsOf(random);
  const leaves = {
    int: (value = BigInt(random.below(9) - 3)) => ({ node: int(value), value }),
    bool: (value = random.chance(0.5)) => ({ node: bool(value), value }),
    list: (value = random.times(0, 3, () => leaves.int().value)) => ({ node: nu`[${value}]`, value }),
    text: (value = awkwardText(random)) => ({
      node: { ...str(value), style: random.pick([undefined, "lines"]) },
      value,
    }),
  };
  return function generate(type, depth) {
    if (depth === 0 || random.chance(0.15)) return leaves[type]();
    const [types, build, compute] = random.pick(forms[type]);
    const operands = types.map((each) => generate(each, depth - 1));
    const node = build(...operands.map((operand) => operand.node));
    const origin = random.chance(0.3) ? { rule: "any", range: { start: 0, end: 0 } } : undefined;
    return { node: { ...node, origin }, value: compute(...operands.map((operand) => operand.value)) };
  };
}

function asJson(value) {
  if (Array.isArray(value)) return value.map(Number);
  return typeof value === "bigint" ? Number(value) : value;
}

test.each([10, 40, 100])("random trees keep their value at width %i", (width) => {
  const random = seeded(width);
  const generate = generator(random);
  const cases = Array.from({ length: rounds(300) }, () => {
    const { node, value } = generate(random.pick(["int", "bool", "list", "text"]), 1 + random.below(4));
    return { body: [node], width, expected: asJson(value) };
  });
  expectValues(cases, PRELUDE);
});
