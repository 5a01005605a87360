import type { BinaryOperator } from "./ast.js";

/** From the loosest to the tightest. */
const LEVELS: readonly (readonly (BinaryOperator | "not")[])[] = [
  ["or"],
  ["xor"],
  ["and"],
  ["not"],
  ["bit-or"],
  ["bit-xor"],
  ["bit-and"],
  [
    "==",
    "!=",
    "<",
    "<=",
    ">",
    ">=",
    "=~",
    "!~",
    "in",
    "not-in",
    "has",
    "not-has",
    "starts-with",
    "ends-with",
    "not-starts-with",
    "not-ends-with",
    "++",
  ],
  ["bit-shl", "bit-shr"],
  ["+", "-"],
  ["*", "/", "//", "mod"],
  ["**"],
];

const PRECEDENCE: ReadonlyMap<string, number> = new Map(
  LEVELS.flatMap((operators, level) => operators.map((operator) => [operator, level] as const)),
);

export function isBinaryOperator(word: string): word is BinaryOperator {
  return word !== "not" && PRECEDENCE.has(word);
}

export function precedence(operator: BinaryOperator | "not"): number {
  return PRECEDENCE.get(operator) ?? 0;
}
