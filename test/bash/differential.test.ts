import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { expandBraces } from "../../src/syntax/bash/braces.js";
import { resolveEscapes } from "../../src/syntax/bash/read/ansi-c.js";
import { literalText } from "../../src/syntax/bash/words.js";
import { outlineOurs } from "../../tools/compare-parser/ours.js";
import { outlineShfmt } from "../../tools/compare-parser/shfmt.js";
import { rounds, seeded } from "../support/random.js";
import { lacks } from "../support/tools.js";
import { samples } from "./samples.js";
import { firstCommand, parser } from "./show.js";

test.skipIf(lacks("shfmt")).each(samples)("shfmt reads %j alike", (source) => {
  expect(outlineOurs(parser.parse(source))).toBe(outlineShfmt(source, resolveEscapes));
});

/** Runs each line in one bash, and pairs it with the line it prints. */
function inBash(cases, toLine) {
  const input = cases.map((text) => `${toLine(text)}\necho\n`).join("");
  const env = { PATH: process.env.PATH, LC_ALL: "C.UTF-8" };
  const lines = spawnSync("bash", ["-f"], { input, env, encoding: "utf8", maxBuffer: 1e9 }).stdout.split(
    "\n",
  );
  return cases.map((text, index) => [text, lines[index]]);
}

/** macOS ships bash 3, which reads these differently. */
const lacksBash5 = spawnSync("bash", ["-c", "((BASH_VERSINFO >= 5))"]).status !== 0 && !process.env.CI;

describe.skipIf(lacksBash5)("bash gives the same", { timeout: 0 }, () => {
  test("words for quotes, escapes and braces", () => {
    const random = seeded(2);
    const pieces = String.raw`{ { { } } } , , .. a c 1 03 -2 '{' \, \} '' "\a\"" $'\x41\u00e9\101\q\'' {1..3} {c..a..2} {-01..4..-3} {a,} {}`;
    const piece = () => random.pick(pieces.split(" "));
    const words = Array.from({ length: rounds(1500) }, () => random.times(1, 7, piece).join(""));
    const ours = (text) =>
      firstCommand(`: ${text}`)
        .words.flatMap(expandBraces)
        .map((word) => `<${literalText(word)}>`);
    expect(words.map((text) => [text, ours(text).join("")])).toEqual(
      inBash(words, (text) => `printf '<%s>' : ${text}`),
    );
  });

  test("values for arithmetic", () => {
    const random = seeded(3);
    const operands = "0 1 2 7 010 0x1F 2#101 64#_ 08 a b a++ b-- ++a --b".split(" ");
    const operators = "+ - * < <= > >= == != & | ^ && || , = += -=".split(" ");
    const expression = (depth) => {
      const inner = () => expression(depth - 1);
      if (depth === 0 || random.chance(0.2)) return random.pick(operands);
      return random.pick([
        () => [inner(), random.pick(operators), inner()].join(random.pick(["", " "])),
        () => [inner(), random.pick(operators), inner()].join(" "),
        () => `(${inner()}${random.pick([" / 3", " % 3", " ** 2", " << 2", " >> 1"])})`,
        () => `${random.pick(["-", "+", "!", "~"])}${inner()}`,
        () => `${inner()} ? ${inner()} : ${inner()}`,
      ])();
    };
    const texts = Array.from({ length: rounds(1500) }, () => expression(3));
    const ours = (tree) => (tree.kind === "unparsed" ? "" : String(evaluate(tree, { a: 3n, b: 5n })));
    expect(texts.map((text) => [text, ours(parser.parseArithmetic(text))])).toEqual(
      inBash(texts, (text) => `a=3 b=5 text='${text}'; printf %s $((text))`),
    );
  });
});

const operate = (operator, left, right) =>
  BigInt.asIntN(64, BigInt(new Function("left", "right", `return (left ${operator} right)`)(left, right)));

function evaluate(node, variables) {
  const value = (child) => evaluate(child, variables);
  const { kind, operator, target } = node;
  if (kind === "number") return node.value;
  if (kind === "variable") return variables[node.name];
  if (kind === "conditional") return value(value(node.condition) ? node.then : node.otherwise);
  if (kind === "unary") {
    const operand = value(node.operand);
    return { "-": -operand, "+": operand, "!": BigInt(!operand), "~": ~operand }[operator];
  }
  if (operator === "&&") return BigInt(Boolean(value(node.left) && value(node.right)));
  if (operator === "||") return BigInt(Boolean(value(node.left) || value(node.right)));
  if (kind === "binary") return operate(operator, value(node.left), value(node.right));
  const before = variables[target.name];
  variables[target.name] =
    kind === "step" ? before + BigInt(node.by) : operate(operator ?? ",", before, value(node.value));
  return kind === "step" && !node.prefix ? before : variables[target.name];
}
