/** The input of a `def` flows into its first statement by itself, where `$in` would wait for all of it. */
import type { Block, Statement } from "../../src/nu/ast.js";
import { isCode, pipe } from "../../src/nu/build.js";
import { mentions } from "../../src/nu/walk.js";

/** They hand their input to the first statement of their block. */
const PASSING_ON = /^(do|attempt|status-of|succeeds|with-env)$/;

function inFirst(block: Block, name: string): Block | undefined {
  const first = block.find(isCode);
  const changed = first && withoutHead(first, name);
  return changed && block.map((node) => (node === first ? changed : node));
}

/** The statement without the variable that it starts with. */
function withoutHead(node: Statement, name: string): Statement | undefined {
  if (node.kind === "try") {
    const body = inFirst(node.body, name);
    return body && { ...node, body };
  }
  const block = node.kind === "call" && PASSING_ON.test(node.name) ? node.args.at(-1) : undefined;
  if (node.kind === "call" && block?.kind === "closure") {
    const body = inFirst(block.body, name);
    return body && { ...node, args: [...node.args.slice(0, -1), { ...block, body }] };
  }
  const [head, next, ...rest] = node.kind === "pipeline" ? node.stages : [];
  if (head?.kind !== "variable" || head.name !== name || !next) return undefined;
  return { ...pipe(next, ...rest), origin: node.origin, trailingComment: node.trailingComment };
}

export function withImplicitInput(block: Block): Block {
  const first = block.find(isCode);
  if (first?.kind !== "declare" || first.value.kind !== "variable" || first.value.name !== "in")
    return inFirst(block, "in") ?? block;
  const direct = inFirst(
    block.filter((node) => node !== first),
    first.name,
  );
  return direct && !mentions(direct, first.name) ? direct : block;
}
