/** A script whose last act is `main "$@"` needs no second `main` to call its own. */
import { descriptionStart } from "../../src/engine/descriptions.js";
import { OWN_COMMAND } from "../../src/engine/polish/usage.js";
import type { Block, NodeOf, Statement } from "../../src/nu/ast.js";
import { isCode } from "../../src/nu/build.js";
import { visit } from "../../src/nu/walk.js";

function isDefinition(node: Statement, name: string): node is NodeOf<"def"> {
  return node.kind === "def" && node.name === name;
}

/** Whether the call hands the wrapper's list on under the same name, or there is nothing to hand on. */
function passesArguments(call: NodeOf<"call">, own: NodeOf<"def">): boolean {
  const [[argument, ...more], [parameter, ...others]] = [call.args, own.parameters];
  if (!argument || !parameter) return !argument && !parameter;
  const isWholeList =
    argument.kind === "spread" &&
    argument.value.kind === "variable" &&
    argument.value.name === parameter.name;
  return isWholeList && parameter.form === "rest" && more.length + others.length === 0;
}

export function mergeOwnMain(block: Block): Block {
  const wrapper = block.find((node) => isDefinition(node, "main"));
  const call = wrapper?.body.findLast(isCode);
  if (!wrapper || call?.kind !== "call" || !call.name.startsWith(`${OWN_COMMAND}main${OWN_COMMAND}`))
    return block;
  const own = block.find((node) => isDefinition(node, call.name));
  let calls = 0;
  visit(block, (node) => void (calls += Number(node.kind === "call" && node.name === call.name)));
  if (!own || calls > 1 || !passesArguments(call, own)) return block;
  const start = descriptionStart(block.slice(0, block.indexOf(own)));
  const end = block.indexOf(own);
  const comments = block.slice(start, end);
  const merged = { ...wrapper, body: wrapper.body.flatMap((node) => (node === call ? own.body : [node])) };
  return block
    .filter((_, index) => index < start || index > end)
    .flatMap((node) => (node === wrapper ? [...comments, merged] : [node]));
}
