/** A script keeps a record of its ERR trap only if some command must ask which one is in force. */
import { hasCommand } from "./command-index.js";
import type { Block, Statement } from "../nu/ast.js";
import { contains, transform } from "../nu/walk.js";
import { rootName } from "./polish/usage.js";

function isRecord(node: Statement, length: number): boolean {
  return (
    node.kind === "member" &&
    node.path.length === length &&
    node.path[0]?.key === "traps" &&
    rootName(node) === "env"
  );
}

export function withoutUnreadTraps(body: Block): Block {
  const keeps = (node: Statement): boolean => node.kind === "assign" && isRecord(node.target, 1);
  if (!hasCommand(body, keeps) || contains(body, (node) => isRecord(node, 2))) return body;
  return transform(body, { block: (block) => block.filter((node) => !keeps(node)) });
}
