/** A plain `print` sets up table rendering each time, which makes a long loop hundreds of times slower. */
import type { Block, Statement } from "../nu/ast.js";
import { bare } from "../nu/build.js";
import { contains, mapChildren, mentions } from "../nu/walk.js";
import { isCall } from "./calls.js";
import { calledIn, indexOf } from "./command-index.js";
import { definitionsIn } from "./interrupts/definitions.js";
import { isJump } from "./polish/usage.js";

function isLongLoop(node: Statement): boolean {
  if (node.kind === "while") return !mentions(node.condition, "args");
  if (node.kind === "for")
    return node.items.kind !== "list" && !contains(node.items, (each) => isCall(each, "getopts"));
  return node.kind === "loop";
}

/** The `def`s that such a loop calls, but for those that end the script and so run once. */
function calledFromLoops(script: Block): Set<string> {
  const { commands } = indexOf(script);
  const bodies = definitionsIn(script);
  const returningIn = (block: Block): string[] =>
    [...calledIn(block)].filter(
      (name) => bodies.get(name)?.some((node) => node.kind === "call" && isJump(node)) === false,
    );
  const called = new Set(
    commands.filter(isLongLoop).flatMap((loop) => ("body" in loop ? returningIn(loop.body) : [])),
  );
  for (const name of called) for (const callee of returningIn(bodies.get(name) ?? [])) called.add(callee);
  return called;
}

function inBlock(block: Block, repeated: ReadonlySet<string>, inLoop: boolean): Block {
  const inNode = <Node extends Statement>(node: Node): Node => {
    if (node.kind === "def" && !calledIn(node.body).has("print")) return node;
    const repeats = inLoop || isLongLoop(node) || (node.kind === "def" && repeated.has(node.name));
    const mapped = mapChildren(node, { expr: inNode, block: (inner) => inBlock(inner, repeated, repeats) });
    const isPlainPrint =
      mapped.kind === "call" &&
      mapped.name === "print" &&
      mapped.args.length > 0 &&
      !mapped.args.some(
        (argument) => argument.kind === "bare" && ["--raw", "--stderr"].includes(argument.text),
      );
    return inLoop && isPlainPrint ? { ...mapped, args: [bare("--raw"), ...mapped.args] } : mapped;
  };
  return block.map(inNode);
}

export function withRawPrints(script: Block): Block {
  return inBlock(script, calledFromLoops(script), false);
}
