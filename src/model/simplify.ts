/** Roundabout ways of writing bash, replaced with the plain ones before anything is analysed. */
import type { Command, List, ListItem, Word, WordPart } from "../syntax/bash/ast.js";
import { forEachCommand } from "../syntax/bash/walk.js";
import { commandName, literal, literalText } from "../syntax/bash/words.js";
import { isSilentTest } from "./answers.js";
import type { Fragment } from "./outline.js";
import { isList } from "./word-evidence.js";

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

/** The parts that follow a leading letter, if they are sure to be one word. */
function afterLetter({ parts, range }: Word, letter: string): WordPart[] | undefined {
  const [first, ...later] = parts;
  if (first?.kind !== "literal" || !first.text.startsWith(letter)) return undefined;
  const isOneWord = parts.every((part) =>
    part.kind === "literal"
      ? part.quoted || /^[\w./-]*$/.test(part.text)
      : "quoted" in part && part.quoted && !isList(part),
  );
  if (!isOneWord) return undefined;
  return first.text.length > 1 || later.length === 0
    ? [literal(first.text.slice(1), true, range), ...later]
    : later;
}

/** `[ "x$name" = x ]` guards against shells that are long gone. */
function dropGuardLetters(node: Command): void {
  if (node.kind !== "simple") return;
  const name = commandName(node);
  const words = name === "[" ? node.words.slice(1, -1) : node.words.slice(1);
  const [left, operator, right, ...others] = words;
  if ((name !== "[" && name !== "test") || !left || !operator || !right || others.length > 0) return;
  if (!/^(==?|!=)$/.test(literalText(operator) ?? "") || literalText(left) !== undefined) return;
  for (const letter of ["x", "X"]) {
    const [first, second] = [afterLetter(left, letter), afterLetter(right, letter)];
    if (!first || !second) continue;
    Object.assign(left, { parts: first });
    Object.assign(right, { parts: second });
    return;
  }
}

/** The tree must be fresh from the parser, as tests are changed in place. */
export function simplified(fragment: Fragment): Fragment {
  const { body, text } = fragment;
  if (/(\[|test) +"?[xX]"?\$/.test(text)) forEachCommand(body, dropGuardLetters);
  if (/(\b(if|elif|while|until)|!|&&|\|\|) +(\$\(|`)/.test(text))
    forEachCommand(body, (node) => {
      const inner = silentSubstitution(node);
      if (inner) Object.assign(node, { kind: "subshell", body: inner });
    });
  if (!/\breturn +"?\$\{?\?/.test(text)) return fragment;
  return { ...fragment, body: { ...body, items: body.items.map((item) => withoutFinalReturn(item, text)) } };
}
