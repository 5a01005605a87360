/** `command; exit $?` ends a script just as the command alone does at its end. */
import { isWellKnown } from "../model/programs.js";
import type { Block, Statement } from "../nu/ast.js";
import { call, int, isCode } from "../nu/build.js";
import { contains, mapChildren } from "../nu/walk.js";
import { isCall } from "./calls.js";
import { OWN_COMMAND } from "./polish/usage.js";

/** Its failure may need a status that the error does not carry, such as 127. */
function needsStatus(node: Statement): boolean {
  if (node.kind === "call") return node.name.startsWith(OWN_COMMAND);
  if (node.kind !== "external") return false;
  return (
    node.command.kind !== "string" || node.command.value.includes("/") || !isWellKnown(node.command.value)
  );
}

function commandsBeforeExit(node: Statement): Block | undefined {
  const [status] = isCall(node, "exit") ? node.args : [];
  const [block] = isCall(status, "status-of") ? status.args : [];
  return block?.kind === "closure" && !contains(block, needsStatus) ? block.body : undefined;
}

/** `isFinal`: the script ends with this block. Nothing catches an error in the blocks that are searched. */
function inBlock(block: Block, isFinal: boolean): Block {
  const last = block.findLast(isCode);
  return block.flatMap((node): Block => {
    const ends = isFinal && node === last;
    const isMain = node.kind === "def" && node.name === "main";
    if (isMain || node.kind === "if" || node.kind === "match")
      return [
        mapChildren(node, { expr: (child) => child, block: (inner) => inBlock(inner, ends || isMain) }),
      ];
    const commands = commandsBeforeExit(node);
    if (!commands) return [node];
    return ends ? commands : [...commands.filter(({ kind }) => kind !== "null"), call("exit", int(0))];
  });
}

export function withoutPassedStatus(script: Block): Block {
  return inBlock(script, !script.some((node) => node.kind === "def" && node.name === "main"));
}
