/** Brings an option loop to the top level, out of a function such as `main` that is called once with `"$@"`. */
import { Declined } from "../../declined.js";
import type { Command, FunctionDefinition, List, ListItem } from "../../syntax/bash/ast.js";
import { forEachCommand, walk } from "../../syntax/bash/walk.js";
import { commandName, literal, literalText, makeWord } from "../../syntax/bash/words.js";
import type { Fragment } from "../outline.js";
import { textOf } from "./clause.js";
import { namesIn, readsArguments } from "./names.js";

export interface Inlined {
  readonly body: List;
  readonly functions: readonly FunctionDefinition[];
}

const NOT_AT_TOP = "it is not at the top level, or in a function that is called once from there";

function mentionsOf(name: string, body: List): number {
  let count = 0;
  walk(body, { word: (word) => void (literalText(word) === name && count++) });
  return count;
}

/** `local` at the top level: a literal value becomes a plain assignment, so that it can be a flag's default. */
function withoutLocal(item: ListItem): ListItem[] {
  const { command } = item;
  if (command.kind !== "simple" || commandName(command) !== "local") return [item];
  const [, ...words] = command.words;
  const isPlain = words.every(({ assignment, ...word }) =>
    assignment
      ? assignment.value.kind === "word" && literalText(assignment.value) !== undefined
      : /^\w+$/.test(literalText(word) ?? ""),
  );
  if (!isPlain)
    return [
      {
        ...item,
        command: {
          ...command,
          words: [makeWord([literal("declare", false, command.range)], command.range), ...words],
        },
      },
    ];
  return words
    .flatMap(({ assignment }) => assignment ?? [])
    .map((assignment, index) => ({
      ...item,
      comments: index === 0 ? item.comments : [],
      command: { ...command, words: [], assignments: [assignment] },
    }));
}

/** The function's commands, if they mean the same at the top level. */
function commandsOf(
  { body }: FunctionDefinition,
  others: readonly Command[],
  isLast: boolean,
): ListItem[] | Declined {
  if (body.kind !== "group" || body.redirects.length > 0) return new Declined(NOT_AT_TOP);
  const locals = body.body.items
    .map(({ command }) => command)
    .filter((command) => commandName(command) === "local");
  let refusal: Declined | undefined;
  forEachCommand(body, (command) => {
    if (commandName(command) === "return" || (commandName(command) === "local" && !locals.includes(command)))
      refusal = new Declined("its function returns early, or has `local` inside a block");
  });
  if (refusal) return refusal;
  // The functions that it calls see its locals either way. Those that run after it must not.
  const outside = namesIn(others, isLast);
  const declared = locals.flatMap((command) => (command.kind === "simple" ? command.words.slice(1) : []));
  if (
    declared.some(
      (word) =>
        outside.has(word.assignment?.name ?? literalText(word) ?? "") && literalText(word) !== "OPTIND",
    )
  )
    return new Declined("a local variable of its function is also used elsewhere");
  return body.body.items.flatMap(withoutLocal);
}

/** `a=1 b=2` as two commands, so that each can be a flag's default. */
function oneAssignmentEach(item: ListItem): ListItem[] {
  const { command } = item;
  if (command.kind !== "simple" || command.words.length + command.redirects.length > 0 || item.background)
    return [item];
  if (!command.assignments.every(({ value }) => value.kind === "word" && literalText(value) !== undefined))
    return [item];
  return command.assignments.map((assignment, index, all) => ({
    ...item,
    comments: index === 0 ? item.comments : [],
    blankBefore: index === 0 && item.blankBefore,
    trailingComment: index === all.length - 1 ? item.trailingComment : undefined,
    command: { ...command, assignments: [assignment] },
  }));
}

export function withLoopAtTop(loop: Command, { body, text }: Fragment): Inlined | Declined {
  const functions: FunctionDefinition[] = [];
  let { items } = body;
  while (!items.some(({ command }) => command === loop)) {
    const commands = items.map(({ command }) => command);
    const call = items.find(({ command }) => readsArguments([command]));
    const name =
      call && !call.background ? /^(\S+) "\$(?:@|\{@\})"$/.exec(textOf(text, call.command))?.[1] : undefined;
    const [definition, ...repeats] = commands
      .filter((command) => command.kind === "function")
      .filter((each) => each.name === name);
    if (!call || !definition || repeats.length > 0 || mentionsOf(definition.name, body) > 1)
      return new Declined(NOT_AT_TOP);
    const later = commands.slice(items.indexOf(call) + 1);
    if (readsArguments(later)) return new Declined("the arguments are read again after its function");
    const inner = commandsOf(
      definition,
      commands.filter((command) => command !== definition),
      later.length === 0,
    );
    if (inner instanceof Declined) return inner;
    items = items
      .filter(({ command }) => command !== definition)
      .flatMap((item) => (item === call ? inner : [item]));
    functions.push(definition);
  }
  return { body: { ...body, items: items.flatMap(oneAssignmentEach) }, functions };
}
