/** A script whose last act is `main "$@"` needs no second `main` to call its own. */
import { descriptionStart } from "../../src/engine/descriptions.js";
import { OWN_COMMAND } from "../../src/engine/polish/usage.js";
import type { Block, NodeOf, Statement } from "../../src/nu/ast.js";
import { isCode } from "../../src/nu/build.js";
import { visit } from "../../src/nu/walk.js";

function isDefinition(node: Statement, name: string): node is NodeOf<"def"> {
  return node.kind === "def" && node.name === name;
}

/** Whether the call hands each of its variables on under the same name. */
function passesArguments({ args }: NodeOf<"call">, { parameters }: NodeOf<"def">): boolean {
  return (
    args.length === parameters.length &&
    args.every((argument, index) => {
      const value = argument.kind === "spread" ? argument.value : argument;
      const { name, form } = parameters[index] ?? {};
      return value.kind === "variable" && value.name === name && (form === "rest") === (value !== argument);
    })
  );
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
