/** A function that ends in `return $?` ends with that status anyway, and its last command may then give its output. */
import type { ListItem } from "../syntax/bash/ast.js";
import type { Fragment } from "./outline.js";

function shortened(item: ListItem, text: string): ListItem {
  const { command } = item;
  if (command.kind !== "function" || command.body.kind !== "group") return item;
  const list = command.body.body;
  const last = list.items.at(-1);
  const written =
    last && !last.background ? text.slice(last.command.range.start, last.command.range.end) : "";
  if (!last || list.items.length < 2 || !/^return +(\$\?|"\$\?"|\$\{\?\})$/.test(written)) return item;
  const closingComments = [...last.comments, ...list.closingComments];
  const body = { ...command.body, body: { ...list, items: list.items.slice(0, -1), closingComments } };
  return { ...item, command: { ...command, body } };
}

export function withoutFinalReturns(fragment: Fragment): Fragment {
  const { body, text } = fragment;
  if (!/\breturn +"?\$\{?\?/.test(text)) return fragment;
  return { ...fragment, body: { ...body, items: body.items.map((item) => shortened(item, text)) } };
}
