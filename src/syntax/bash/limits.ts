/** Limits that keep time, memory and stack bounded, for the parser and for code that recurses over its tree. */
import type { Range } from "../../range.js";
import { BashLimitError } from "./errors.js";
import { type Node, walk } from "./walk.js";

export const limits = {
  /** In UTF-16 units. */
  sourceLength: 4_000_000,
  /** Each takes some kilobytes to translate. */
  commands: 100_000,
  /** Blocks, substitutions, expansions, braces and parentheses inside one another. */
  nesting: 100,
  /** The same, where each `elif`, and each operator of a chain such as `a && b && c` or `1 + 2`, is a level. */
  chainedNesting: 300,
  /** Words that one brace expansion may give. */
  braceWords: 100_000,
  /** Once the expansions of a script have given this many words, no further one is written out. */
  scriptBraceWords: 200_000,
} as const;

export function checkLength(source: string): void {
  if (source.length <= limits.sourceLength) return;
  const message = `the script has ${source.length} characters; the limit is ${limits.sourceLength}`;
  throw new BashLimitError(message, { start: 0, end: 0 });
}

export function checkCommands(count: number, range: Range): void {
  if (count <= limits.commands) return;
  throw new BashLimitError(`the script has too many commands; the limit is ${limits.commands}`, range);
}

export function checkNesting(depth: number, range: Range): void {
  if (depth <= limits.nesting) return;
  throw new BashLimitError(`this is nested too deeply; the limit is ${limits.nesting} levels`, range);
}

/** Chains are read by loops but nest to the left, so only the finished tree shows their depth. */
export function checkChains(root: Node): void {
  const levels = [0];
  walk(root, (node, type, depth) => {
    const isLevel = type === "command" || type === "arithmetic" || type === "test" || type === "part";
    const elifs = "branches" in node ? node.branches.length - 1 : 0;
    const level = (levels[depth] ?? 0) + Number(isLevel) + elifs;
    levels[depth + 1] = level;
    if (level <= limits.chainedNesting) return;
    const limit = `the limit is ${limits.chainedNesting} operators and levels of nesting`;
    throw new BashLimitError(`this chain is too long; ${limit}`, node.range);
  });
}
