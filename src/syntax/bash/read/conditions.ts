/** Reads the inside of `[[ ... ]]`. */
import type { Test, Word } from "../ast.js";
import { spanning } from "../words.js";
import { type Context, contexts } from "./parts.js";
import type { Reader } from "./reader.js";
import { eatKeyword, readValue, seesKeyword } from "./word.js";

const unaryOperators = Array.from("abcdefghknoprstuvwxzGLNORS", (letter) => `-${letter}`);
const binaryOperators = "= == != =~ -eq -ne -lt -le -gt -ge -nt -ot -ef".split(" ");

/** Starts after the `[[` at `start`, and consumes the `]]`. */
export function readCondition(reader: Reader, start: number): Test {
  const test = readOr(reader);
  if (eatKeyword(reader, ["]]"])) return test;
  if (reader.peek() === "") throw reader.unclosed(start, "[[", "]]");
  throw reader.unexpected("expected `&&`, `||` or `]]`");
}

function readOr(reader: Reader): Test {
  return readChain(reader, "or", () => readChain(reader, "and", () => readTerm(reader)));
}

function readChain(reader: Reader, kind: "and" | "or", readSide: () => Test): Test {
  let left = readSide();
  while (reader.eat(kind === "and" ? "&&" : "||")) {
    const right = readSide();
    left = { kind, left, right, range: spanning(left, right) };
  }
  return left;
}

function readTerm(reader: Reader): Test {
  reader.skipLines();
  const start = reader.position;
  if (eatKeyword(reader, ["!"])) {
    const range = reader.since(start);
    const operand = reader.nested(start, () => readTerm(reader));
    return { kind: "not", operand, range: spanning({ range }, operand) };
  }
  const test = reader.eat("(") ? readGroup(reader, start) : readComparison(reader);
  reader.skipLines();
  return test;
}

function readGroup(reader: Reader, start: number): Test {
  const test = reader.nested(start, () => readOr(reader));
  if (!reader.eat(")")) throw reader.unexpected("expected `&&`, `||` or `)`");
  return test;
}

function readComparison(reader: Reader): Test {
  const start = reader.position;
  const unary = eatKeyword(reader, unaryOperators);
  if (unary) {
    const operand = readOperand(reader, `expected a word after \`${unary}\``);
    return { kind: "unary", operator: unary, operand, range: reader.since(start) };
  }
  const left = readOperand(reader, "expected a condition");
  reader.skipBlanks();
  if (reader.sees(/&&|\|\||\)|$/y) || seesKeyword(reader, ["]]"])) {
    return { kind: "unary", operator: "-n", operand: left, range: left.range };
  }
  const operator = reader.match(/[<>](?![(<>&|])/y) ?? eatKeyword(reader, binaryOperators);
  if (!operator) throw reader.unexpected("expected a comparison operator or `]]`");
  const right = readOperand(
    reader,
    `expected a word after \`${operator}\``,
    operator === "=~" ? contexts.regex : contexts.word,
  );
  return { kind: "binary", operator, left, right, range: reader.since(start) };
}

function readOperand(reader: Reader, expectation: string, context?: Context): Word {
  reader.skipBlanks();
  if (seesKeyword(reader, ["]]"])) throw reader.unexpected(expectation);
  return readValue(reader, expectation, context);
}
