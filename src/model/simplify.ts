/** Roundabout ways of writing bash, replaced with the plain ones before anything is analysed. */
import type { Command, List, ListItem } from "../syntax/bash/ast.js";
import { forEachCommand } from "../syntax/bash/walk.js";
import { literalText } from "../syntax/bash/words.js";
import { isSilentTest } from "./answers.js";
import type { Fragment } from "./outline.js";

/** A function ends with its last command's status anyway, and that command may then give its output. */
function withoutFinalReturn(item: ListItem, text: string): ListItem {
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

/** The commands of `$(git diff --quiet)` where that is a whole command. With no output to run, only its status counts. */
function silentSubstitution(node: Command): List | undefined {
  if (
    node.kind !== "simple" ||
    node.words.length !== 1 ||
    node.assignments.length + node.redirects.length > 0
  )
    return undefined;
  const [part, ...others] = node.words[0]?.parts ?? [];
  if (part?.kind !== "commandSubstitution" || part.quoted || others.length > 0) return undefined;
  const [only, ...more] = part.body.items;
  const command = only?.command.kind === "pipeline" ? only.command.stages.at(-1) : only?.command;
  if (command?.kind !== "simple" || more.length > 0 || only?.background) return undefined;
  const [first, ...later] = command.redirects;
  const isDropped =
    first !== undefined &&
    (first.operator === "&>" || (first.operator === ">" && (first.descriptor ?? 1) === 1)) &&
    literalText(first.target) === "/dev/null" &&
    later.every(({ descriptor }) => descriptor === 2);
  const isSilent = isSilentTest(command.words.map((word) => literalText(word) ?? ""));
  return isDropped || (isSilent && command.redirects.every(({ target }) => literalText(target) !== "1"))
    ? part.body
    : undefined;
}

/** The tree must be fresh from the parser: a substitution that is a test becomes a subshell in place. */
export function simplified(fragment: Fragment): Fragment {
  const { body, text } = fragment;
  if (/(\b(if|elif|while|until)|!|&&|\|\|) +(\$\(|`)/.test(text))
    forEachCommand(body, (node) => {
      const inner = silentSubstitution(node);
      if (inner) Object.assign(node, { kind: "subshell", body: inner });
    });
  if (!/\breturn +"?\$\{?\?/.test(text)) return fragment;
  return { ...fragment, body: { ...body, items: body.items.map((item) => withoutFinalReturn(item, text)) } };
}
