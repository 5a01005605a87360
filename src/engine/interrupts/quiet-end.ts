/** An interrupt that nothing catches shows as an error with status 1 or 254, so `interruptible` goes around the rest. */
import type { Block, NodeOf, Statement } from "../../nu/ast.js";
import { BLANK, call, closure, isCode } from "../../nu/build.js";
import { contains } from "../../nu/walk.js";
import { commentStart, descriptionStart } from "../descriptions.js";
import { withFinalValue } from "../insulation.js";
import { sealed, withFinalTriesDrained } from "../polish/guards.js";
import { usageOf } from "../polish/usage.js";
import { endingInExec } from "./last-program.js";
import type { Waits } from "./waiting.js";

function isDefinition(node: Statement): boolean {
  return node.kind === "def" || (node.kind === "declare" && node.keyword === "const");
}

function declaredIn(block: Block, keyword?: "mut"): string[] {
  return block.flatMap((node) =>
    node.kind === "declare" && (keyword ?? node.keyword) === node.keyword ? [node.name] : [],
  );
}

function uses(code: Statement | Block, names: readonly string[]): boolean {
  const { needs, writes } = usageOf(code);
  return names.some((name) => needs.has(name) || writes.has(name));
}

function returns(code: Statement | Block): boolean {
  return contains(code, ({ kind }) => kind === "return", true);
}

/** Marks the edge of a sourced file's code, which other scripts may share. */
function isMark(node: Statement): boolean {
  return node.kind === "call" && node.name === "\x01";
}

/** The number of statements that must stay in this block, because they make something that a definition can see. */
function fixedLength(block: Block): number {
  const seen = new Set(block.flatMap((node) => (node.kind === "def" ? [...usageOf(node).needs] : [])));
  const isFixed = (node: Statement): boolean =>
    node.kind === "declare"
      ? node.keyword !== "const" && seen.has(node.name)
      : node.kind === "alias" || isMark(node) || (node.kind === "call" && /^(source|use)$/.test(node.name));
  return block.findLastIndex(isFixed) + 1;
}

/** The shortest stretch that holds all the waiting, and can be a closure. */
function stretchOf(block: Block, waits: Waits): { start: number; end: number } {
  let start = block.findIndex(waits);
  let end = returns(block) ? block.length : block.findLastIndex(waits) + 1;
  for (let length = 0; length !== end - start;) {
    length = end - start;
    const inside = block.slice(start, end);
    const declared = declaredIn(inside.filter((node) => !isDefinition(node)));
    const first = block.findIndex((node) => uses(inside, declaredIn([node], "mut")));
    start = first < 0 ? start : Math.min(start, first);
    end = Math.max(end, block.findLastIndex((node) => uses(node, declared)) + 1);
  }
  return { start, end };
}

/** Definitions move above the closure, each with its comment. */
function interruptible(stretch: Block): Block {
  const [definitions, commands]: [Statement[], Statement[]] = [[], []];
  for (const node of stretch) {
    if (!isDefinition(node)) commands.push(node);
    else {
      const comments = commands.splice(
        node.kind === "def" ? descriptionStart(commands) : commentStart(commands),
      );
      definitions.push(BLANK, ...comments, node, BLANK);
    }
  }
  return [
    ...definitions,
    call("interruptible", closure([], withFinalValue(withFinalTriesDrained(sealed(commands))))),
  ];
}

/** Where no one closure can hold them all, each statement that can be one by itself is. */
function oneByOne(block: Block, waits: Waits): Block {
  const mutable = declaredIn(block, "mut");
  if (block.some(isMark)) return block;
  return block.flatMap((node) =>
    node.kind !== "declare" && waits(node) && !uses(node, mutable) && !returns(node)
      ? interruptible([node])
      : [node],
  );
}

function inBlock(block: Block, waits: Waits): Block {
  const fixed = block.slice(0, fixedLength(block));
  const rest = block.slice(fixed.length);
  if (!waits(rest)) return [...oneByOne(fixed, waits), ...rest];
  const { start, end } = stretchOf(rest, waits);
  if (uses(rest.slice(start, end), declaredIn(fixed, "mut"))) return oneByOne(block, waits);
  const before = rest.slice(0, start);
  const comments = commentStart(before);
  const from = [...fixed, ...before].some(isCode) ? comments : start;
  return [
    ...oneByOne(fixed, waits),
    ...rest.slice(0, from),
    ...interruptible(rest.slice(from, end)),
    // `interruptible` gives no value, so it needs no `null` after it.
    ...rest.slice(end).filter((node, index) => index > 0 || node.kind !== "null" || node.trailingComment),
  ];
}

/** The block with `exec` for its last programs, if nothing else in it waits. */
function withoutWaiting(block: Block, waits: Waits): Block | undefined {
  if (!waits(block)) return block;
  const replaced = endingInExec(block);
  return waits(replaced) ? undefined : replaced;
}

function isMain(node: Statement): node is NodeOf<"def"> {
  return node.kind === "def" && node.name === "main";
}

/** `ownsProcess`: the process has nothing left to do once the script's last command has started. */
export function withQuietEnd(script: Block, waits: Waits, ownsProcess: boolean): Block {
  const inLastBlock = (block: Block): Block =>
    (ownsProcess ? withoutWaiting(block, waits) : undefined) ?? inBlock(block, waits);
  if (!script.some(isMain)) return inLastBlock(script);
  return inBlock(
    script.map((node) => (isMain(node) ? { ...node, body: inLastBlock(node.body) } : node)),
    waits,
  );
}
