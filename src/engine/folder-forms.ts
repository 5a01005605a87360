/** Does without the helpers for folders where the code shows where the script must go next. */
import { calledIn } from "./command-index.js";
import type { Block, Statement } from "../nu/ast.js";
import { declare, isCode, variable } from "../nu/build.js";
import { printInline } from "../nu/print.js";
import { nu, nuBlock } from "../nu/template.js";
import { callsIn, contains, transform, visit } from "../nu/walk.js";
import { isCall } from "./calls.js";
import { isJump } from "./polish/usage.js";

function lastOf(block: Block): Statement | undefined {
  return block.findLast((node) => isCode(node) && node.kind !== "def");
}

function withFinalLeaving(block: Block, replacement: Block): Block {
  const last = lastOf(block);
  return isCall(last, "leave-removed")
    ? block.flatMap((node) => (node === last ? replacement : [node]))
    : block;
}

function goesToRoot(node: Statement | undefined): boolean {
  return isCall(node, "cd") && /^"?\/"?$/.test(node.args.map(printInline).join());
}

/** A scope that ends goes back to its earlier folder by itself, and the script only needs one to end in. */
function withoutNeedlessLeaving(body: Block): Block {
  const followed = new Map<string, boolean>();
  const scoped = transform(body, {
    block: (block) =>
      block.filter((node, index) => !isCall(node, "leave-removed") || !goesToRoot(block[index + 1])),
    expr(node) {
      const [scope, ...others] = isCall(node, "do") ? node.args : [];
      if (node.kind !== "call" || scope?.kind !== "closure" || others.length > 0) return node;
      return { ...node, args: [{ ...scope, body: withFinalLeaving(scope.body, []) }] };
    },
  });
  const beforeRoot = new Set<Statement | undefined>();
  visit(scoped, (node) => {
    if (node.kind === "closure" && goesToRoot(node.body.at(-1))) beforeRoot.add(node.body.at(-2));
    if (node.kind === "call")
      followed.set(node.name, beforeRoot.has(node) && followed.get(node.name) !== false);
    return true;
  });
  const defined = scoped.map((node) =>
    node.kind === "def" && (node.name === "main" || followed.get(node.name))
      ? { ...node, body: withFinalLeaving(node.body, []) }
      : node,
  );
  const hasMain = defined.some((node) => node.kind === "def" && node.name === "main");
  return hasMain ? defined : withFinalLeaving(defined, nuBlock`cd /`);
}

/** Turns each `pushd` and the `popd` that follows it in its block into two `cd`s. */
function withPairsAsCd(block: Block, name: string): Block {
  const result = [...block];
  const open: number[] = [];
  for (const [index, node] of block.entries()) {
    if (isCall(node, "pushd")) open.push(index);
    else if (contains(node, (each) => isJump(each) && each.kind !== "call", true)) open.length = 0;
    const start = isCall(node, "popd") ? open.pop() : undefined;
    const pushing = start === undefined ? undefined : block[start];
    if (start === undefined || !isCall(pushing, "pushd") || node.kind !== "call") continue;
    const earlier = variable(open.length > 0 ? `${name}${open.length + 1}` : name);
    result[start] = {
      kind: "subexpression",
      body: [declare("let", earlier.name, nu`$env.PWD`), { ...pushing, name: "cd" }],
    };
    result[index] = { ...node, name: "cd", args: [earlier] };
  }
  return result.flatMap((node, index) =>
    node !== block[index] && node.kind === "subexpression" ? node.body : [node],
  );
}

const EARLIER = "previous_dir";

function withoutFolderStack(body: Block): Block {
  const isNamed = (node: Statement): boolean =>
    (node.kind === "variable" || node.kind === "declare") && node.name.startsWith(EARLIER);
  if (contains(body, isNamed)) return body;
  const paired = transform(body, { block: (block) => withPairsAsCd(block, EARLIER) });
  const called = callsIn(paired);
  return ["pushd", "popd", "folder-stack"].some((name) => called.has(name)) ? body : paired;
}

export function withPlainFolders(body: Block): Block {
  const called = calledIn(body);
  const left = called.has("leave-removed") ? withoutNeedlessLeaving(body) : body;
  return called.has("pushd") ? withoutFolderStack(left) : left;
}
