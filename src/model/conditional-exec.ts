/**
 * An `exec >log` under a condition redirects the rest of the script, and a translation can redirect only the rest
 * of a block. So that rest becomes a function, which each branch calls last.
 */
import type { Range } from "../range.js";
import type { Command, If, List, ListItem, Redirect, SimpleCommand, Word } from "../syntax/bash/ast.js";
import { asGroup } from "../syntax/bash/groups.js";
import { forEachCommand } from "../syntax/bash/walk.js";
import { commandName, literal, makeWord, spanning } from "../syntax/bash/words.js";

/** No script can give a function such a name. */
export const REST = "rest of ";

/** The redirections of each `exec` whose block now lasts to the end of the script. */
export const lastingExecs = new WeakSet<readonly Redirect[]>();

function redirectsStandard(node: Command): node is SimpleCommand {
  return (
    node.kind === "simple" &&
    node.words.length === 1 &&
    commandName(node) === "exec" &&
    node.redirects.some(({ operator, descriptor }) => operator.includes(">") && Number(descriptor ?? 1) <= 2)
  );
}

function itemOf(command: Command): ListItem {
  const { range } = command;
  return { command, range, background: false, comments: [], blankBefore: false, trailingComment: undefined };
}

function listOf(items: readonly ListItem[], range: Range): List {
  return { items, closingComments: [], range };
}

/** `a && exec ...` and `a || exec ...` as an `if`. */
function asBranches(node: Command): If | undefined {
  if (node.kind === "if") return node.redirects.length === 0 ? node : undefined;
  if (node.kind !== "andOr") return undefined;
  const { left, right, range } = node;
  const run =
    right.kind === "group" && right.redirects.length === 0
      ? right.body
      : listOf([itemOf(right)], right.range);
  const [body, otherwise] = node.operator === "&&" ? [run, undefined] : [listOf([], range), run];
  return {
    kind: "if",
    branches: [{ condition: listOf([itemOf(left)], left.range), body }],
    otherwise,
    redirects: [],
    range,
  };
}

function execsIn(choice: If | undefined): SimpleCommand[] {
  return [...(choice?.branches.map(({ body }) => body) ?? []), choice?.otherwise]
    .flatMap((list) => list?.items ?? [])
    .flatMap(({ command, background }) => (!background && redirectsStandard(command) ? [command] : []));
}

function callOf(name: string, range: Range): ListItem {
  const all = {
    kind: "parameter",
    name: "@",
    index: undefined,
    indirect: false,
    operation: undefined,
    quoted: true,
    range,
  } as const;
  const words: Word[] = [makeWord([literal(name, true, range)], range), makeWord([all], range)];
  return itemOf({ kind: "simple", assignments: [], words, redirects: [], range });
}

/** The list up to its first such branch, and the functions that must be defined before it. */
function split(
  list: List,
  name: string,
  lasting: typeof lastingExecs,
): { definitions: ListItem[]; list: List } | undefined {
  const at = list.items.findIndex(
    ({ command, background }) => !background && execsIn(asBranches(command)).length > 0,
  );
  const item = list.items[at];
  const choice = item && asBranches(item.command);
  const later = list.items.slice(at + 1);
  const commands = later.filter(({ command }) => command.kind !== "function");
  const [first, last] = [commands[0], commands.at(-1)];
  if (!item || !choice || !first || !last) return undefined;
  for (const exec of execsIn(choice)) lasting.add(exec.redirects);
  const rest = { ...list, items: commands, range: spanning(first, last) };
  const inner = split(rest, `${name} again`, lasting);

  const end = { start: choice.range.end, end: choice.range.end };
  const ending = (body = listOf([], end)): List => ({
    ...body,
    items: [...body.items, callOf(name, end)],
  });
  const command: If = {
    ...choice,
    branches: choice.branches.map(({ condition, body }) => ({ condition, body: ending(body) })),
    otherwise: ending(choice.otherwise),
  };
  return {
    definitions: [
      ...later.filter((each) => !commands.includes(each)),
      ...(inner?.definitions ?? []),
      itemOf({ kind: "function", name, body: asGroup(inner?.list ?? rest), range: rest.range }),
    ],
    list: listOf([...list.items.slice(0, at), { ...item, command }], list.range),
  };
}

/** In the top level, and in a function that only the script's last command names.  */
export function withLastingExecs(body: List, text: string): List {
  if (!/\bexec +[12&]?>/.test(text)) return body;
  // A trap runs outside the rest, so there the redirection still ends too early.
  const lasting = /\btrap\b/.test(text) ? new WeakSet<readonly Redirect[]>() : lastingExecs;
  const top = split(body, `${REST}script`, lasting);
  if (top) return { ...top.list, items: top.list.items.toSpliced(-1, 0, ...top.definitions) };
  const last = body.items.at(-1);
  const main = last && !last.background ? commandName(last.command) : undefined;
  const items = body.items.flatMap((item) => {
    const { command } = item;
    if (command.kind !== "function" || command.name !== main || command.body.kind !== "group") return [item];
    const inner = isCalledOnce(main, body) ? split(command.body.body, REST + main, lasting) : undefined;
    if (!inner) return [item];
    return [
      ...inner.definitions,
      { ...item, command: { ...command, body: { ...command.body, body: inner.list } } },
    ];
  });
  return items.length === body.items.length ? body : { ...body, items };
}

function isCalledOnce(name: string, body: List): boolean {
  let calls = 0;
  forEachCommand(body, (node) => void (commandName(node) === name && calls++));
  return calls === 1;
}
