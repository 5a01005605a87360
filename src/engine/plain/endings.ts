/** The last statement of a script or a `def`, in its shortest form. */
import type { Block, Statement } from "../../nu/ast.js";
import { bare, call, closure, isCode } from "../../nu/build.js";
import { contains, mapChildren, mentions } from "../../nu/walk.js";
import { isCall } from "../calls.js";
import { isPlain } from "../failure-policy.js";
import { sealed } from "../polish/guards.js";
import { withUnsetAllowed } from "./unset.js";

/** A `try` that ends a block needs a `null` after it, to keep it from holding its program's output back. */
function withoutFinalTry(block: Block): Block {
  const [before, last] = block.slice(-2);
  if (last?.kind !== "null" || !before) return block;
  const readsMutable = (code: Block): boolean =>
    contains(block, (node) => node.kind === "declare" && node.keyword === "mut" && mentions(code, node.name));
  const ignoring = (node: Statement): Statement | undefined => {
    if (node.kind === "try") {
      const isOne = isPlain(node) && !node.catch && node.body.length === 1 && !readsMutable(node.body);
      return isOne
        ? {
            ...call("do", bare("--ignore-errors"), closure([], withUnsetAllowed(node).body)),
            origin: node.origin,
            trailingComment: node.trailingComment,
          }
        : undefined;
    }
    if (node.kind !== "if" && node.kind !== "match") return sealed([node]).length > 1 ? undefined : node;
    let isPossible = true as boolean;
    const mapped = mapChildren(node, {
      expr: (child) => child,
      block: (branch) =>
        branch.map((each) => {
          const changed = each === branch.findLast(isCode) ? ignoring(each) : each;
          isPossible &&= changed !== undefined;
          return changed ?? each;
        }),
    });
    return isPossible ? mapped : undefined;
  };
  const changed = sealed([before]).length > 1 ? ignoring(before) : undefined;
  return changed ? [...block.slice(0, -2), changed] : block;
}

/** At the end of a script, `command; exit $?` says only what would happen anyway. */
function withoutFinalExit(block: Block): Block {
  const last = block.findLast((node) => isCode(node) && node.kind !== "def");
  const [status] = isCall(last, "exit") ? last.args : [];
  const result = status?.kind === "try" && isPlain(status) ? status.body.at(-1) : undefined;
  if (status?.kind !== "try" || result?.kind !== "int" || result.value !== 0n) return block;
  return sealed(block.flatMap((node) => (node === last ? status.body.slice(0, -1) : [node])));
}

export function withPlainEndings(body: Block): Block {
  const inDefinition = (node: Statement): Statement => {
    if (node.kind !== "def") return node;
    return { ...node, body: withoutFinalTry(node.name === "main" ? withoutFinalExit(node.body) : node.body) };
  };
  return withoutFinalTry(withoutFinalExit(body)).map(inDefinition);
}
