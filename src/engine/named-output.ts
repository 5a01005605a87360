/**
 * Nushell cannot copy a descriptor, so `2>&1` is at times `e>> /dev/stdout`. On Linux that opens a file anew, with a
 * place of its own, and under `script > log` the script's next line would overwrite what the program wrote.
 */
import type { Block, Expr, Statement } from "../nu/ast.js";
import { call, isCode } from "../nu/build.js";
import { contains, visit } from "../nu/walk.js";

function isOwnOutput(target: Expr): boolean {
  return target.kind === "string" && target.value === "/dev/stdout";
}

function mergesErrors(streams: Expr | undefined): boolean {
  const entries = streams?.kind === "record" ? streams.entries : [];
  const errors = entries.find(({ key }) => key?.kind === "string" && key.value === "stderr")?.value;
  return errors !== undefined && contains(errors, (node) => node.kind === "int" && node.value === 1n);
}

function writesByName(node: Statement): boolean {
  if (node.kind === "redirected") return node.redirections.some(({ target }) => isOwnOutput(target));
  if (node.kind === "assign") return node.target.kind === "member" && isOwnOutput(node.value);
  return (
    node.kind === "call" &&
    node.name === "detach-for-pid" &&
    !node.args.some((each) => each.kind === "bare" && each.text === "--stdout")
  );
}

/** The same, where the output is that of `capture` or `redirect` if one is in force. */
function mayWriteByName(node: Statement): boolean {
  return (
    node.kind === "call" &&
    (node.name === "output-file" || (node.name === "redirect" && mergesErrors(node.args[0])))
  );
}

export function appendingOutput(script: Block): Block {
  let found = false;
  visit(script, (node) => {
    const hasOwnOutput = node.kind === "call" && (node.name === "capture" || node.name === "start-stage");
    found ||= hasOwnOutput ? contains(node, writesByName) : writesByName(node) || mayWriteByName(node);
    return !found && !hasOwnOutput;
  });
  // A module cannot run anything as it is loaded.
  if (!found || script.some((node) => node.kind === "def" && node.exported)) return script;
  const start = script.findIndex(isCode);
  const opening = script.slice(0, start).findLastIndex((node) => node.kind !== "comment") + 1;
  return script.toSpliced(opening, 0, call("append-output"));
}
