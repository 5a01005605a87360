/** Writes plain file names without quotes, as people do. */
import type { Block, Expr } from "./ast.js";
import { isBareWord } from "./print/quote.js";
import { transform } from "./walk.js";

const TAKES_PATHS = new Set(["open", "save", "cd", "rm", "cp", "mv", "touch", "mkdir", "ls", "du"]);

/** Nothing in it is a flag, a number, a wildcard or a step up. */
const PLAIN_PATH = /^(?!.*\.\.)\/?\.?[A-Za-z_][\w./-]*$/;

function unquoted(node: Expr): Expr {
  const isPlain = node.kind === "string" && PLAIN_PATH.test(node.value) && isBareWord(node.value);
  return isPlain ? { kind: "bare", text: node.value, ...(node.origin && { origin: node.origin }) } : node;
}

export function withBarePaths(body: Block): Block {
  return transform(body, {
    expr: (node) =>
      node.kind === "call" && TAKES_PATHS.has(node.name) ? { ...node, args: node.args.map(unquoted) } : node,
  });
}
