/** `alias` in a module: its definition, its use in later commands, and what is exported for it. */
import type { List, SimpleCommand } from "../../src/bash/ast.js";
import { literalText } from "../../src/bash/words.js";
import { type Argument, isSingle, single } from "../../src/engine/argument.js";
import { type Context, report, warn } from "../../src/engine/context.js";
import { tentatively } from "../../src/engine/dispatch.js";
import { OWN_COMMAND } from "../../src/engine/polish/usage.js";
import type { BuiltinRule, CommandRule } from "../../src/engine/program.js";
import { succeeds } from "../../src/engine/result.js";
import { decline, Declined } from "../../src/engine/rule.js";
import { isCheap } from "../../src/engine/temporaries.js";
import { asText, literal } from "../../src/engine/value.js";
import type { Block, Expr, Statement } from "../../src/nu/ast.js";
import { call, external, NULL, str } from "../../src/nu/build.js";
import { isBuiltinCommand } from "../../src/nu/names.js";
import { printInline } from "../../src/nu/print.js";
import type { Range } from "../../src/range.js";
import { codeIn, runFragment } from "../builtins/eval.js";
import { isFunction } from "../functions/call.js";
import { commandName } from "../project/guards.js";
import { setSetting, settingValues } from "../variables/knowledge.js";
import { assignText } from "../variables/write.js";
import { expandWords } from "../words/expand.js";
import { ALIAS_SUFFIX, exportMadeUp } from "./prompt.js";

interface Alias {
  readonly text: string;
  readonly range: Range;
}

/** The value of an alias's setting while it is not defined. Otherwise that is `=` and its text. */
const UNDEFINED = "";
const NAME = /^[\w.:+,@%~-]+$/;
const FIRST_WORD = /^\s*([^\s;&|<>()]+)/;

function definitionsOf({ unit: { facts } }: Context, name: string): Alias[] {
  const aliases = facts.all(`alias:${name}`).map((tag) => JSON.parse(tag) as Alias);
  return aliases.sort((one, other) => order(one.range, other.range));
}

function order(one: Range, other: Range): number {
  return one.start - other.start || (one.within?.start ?? 0) - (other.within?.start ?? 0);
}

/** The texts that an alias may have. One that is only defined on some paths is taken to be. */
function textsOf(context: Context, name: string): string[] {
  return settingValues(context, `alias:${name}`, UNDEFINED).flatMap((value) =>
    value === UNDEFINED ? [] : [value.slice(1)],
  );
}

/** Says which of several texts an alias was given while loading. */
function choiceVariable(name: string): string {
  return `alias_${name.replace(/\W/g, (character) => String(character.charCodeAt(0)))}`;
}

/** An alias's place in the module, until it is known what it becomes. */
function aliasNode(name: string, value: Expr = NULL): Statement {
  return { kind: "alias", name: `${OWN_COMMAND}${name}${OWN_COMMAND}alias`, value, exported: true };
}

/** Values that are spliced into an alias's text are fixed when it is defined, so each is kept in a variable. */
function textOfDefinition(argument: Argument, context: Context): string {
  if (!isSingle(argument)) return "";
  if (argument.known !== undefined) return argument.known;
  const pieces = argument.pieces.map((piece) =>
    printInline(piece.expr) === "$env.HOME" ? literal("${HOME}") : piece,
  );
  const { fragment, before } = codeIn([{ ...argument, pieces: [literal(": "), ...pieces] }], context);
  context.setup.push(...before);
  return fragment.text.slice(2);
}

function define(argument: Argument, context: Context): Block {
  if (argument.known === "--") return [];
  const [, name, text] = /^([^=]+)=(.*)$/s.exec(textOfDefinition(argument, context)) ?? [];
  if (name === undefined || text === undefined || !NAME.test(name))
    decline("it does not define an alias by a plain name");
  const { facts } = context.unit;
  facts.add("aliases", name);
  facts.add(`alias:${name}`, JSON.stringify({ text, range: context.range }));
  setSetting(context, `alias:${name}`, `=${text}`);
  const index = definitionsOf(context, name).findIndex((each) => each.text === text);
  const choice = facts.has("chosen-aliases", name)
    ? assignText(context, choiceVariable(name), literal(`form${index + 1}`))
    : [];
  return [aliasNode(name), ...choice];
}

export const aliasRule: BuiltinRule = {
  id: "module/alias",
  summary: "An alias becomes `export alias`, or `export def` if it holds more than one command",
  explanation:
    "A Nushell alias stands for the start of one command, so a pipeline or a list needs a `def`. Aliases are made while parsing: they cannot depend on a condition, and `use` brings them into the shell.",
  commands: ["alias", "unalias"],
  translate({ name, words }, outer) {
    if (!outer.program.options.module) decline("");
    if (outer.unit.variant || outer.shell.parent) {
      warn(outer, "Nushell makes aliases while parsing, so a function cannot change them; this is dropped");
      return succeeds();
    }
    const { facts } = outer.unit;
    if (name === "alias")
      return succeeds(expandWords(words, outer).flatMap((argument) => define(argument, outer)));
    const names = words.map(literalText);
    for (const each of facts.all("aliases"))
      if (names.includes(each) || names.includes("-a")) setSetting(outer, `alias:${each}`, UNDEFINED);
    return succeeds();
  },
};

/** Replaces an alias at the start of a text, again and again. The name that is left is quoted, so that it stays. */
function expanded(
  text: string,
  textOf: (name: string) => string | undefined,
  seen: readonly string[],
): string {
  const [start = "", name = ""] = FIRST_WORD.exec(text) ?? [];
  if (seen.includes(name)) return `\\${text.trimStart()}`;
  const replacement = textOf(name);
  return replacement === undefined
    ? text
    : expanded(replacement + text.slice(start.length), textOf, [...seen, name]);
}

export const aliasUseRule: CommandRule<SimpleCommand> = {
  id: "module/alias-use",
  summary: "In a module, an alias that starts a later command is replaced by its text",
  explanation:
    "An interactive bash expands aliases while it reads each command, also inside the functions that are defined later.",
  kinds: ["simple"],
  translate({ words, assignments }, context) {
    const [first] = words;
    if (!context.program.options.module || !first) decline("");
    const { text } = context.fragment;
    // A made-up function for an alias is read at the prompt, when every alias is defined.
    const isLate = context.unit.variant?.definition.node.name.endsWith(ALIAS_SUFFIX);
    const textOf = (name: string): string | undefined => {
      const earlier = definitionsOf(context, name).filter(
        ({ range }) => isLate || order(range, context.range) < 0,
      );
      const possible = textsOf(context, name);
      return earlier.findLast((alias) => possible.includes(alias.text))?.text;
    };
    const name = text.slice(first.range.start, first.range.end);
    if (textOf(name) === undefined) decline("");
    if (
      settingValues(context, `alias:${name}`, UNDEFINED).length > 1 &&
      !isDecoration(name, textOf(name) ?? "")
    )
      warn(context, `the alias ${name} depends on a condition, and is taken to be its last definition`);
    const spell = (nodes: readonly { readonly range: Range }[]): string =>
      nodes.map(({ range }) => text.slice(range.start, range.end)).join(" ");
    const code = `${spell(assignments)} ${expanded(spell(words), textOf, [])}`;
    return runFragment(context.program.fragmentOf(code, context.range), context);
  },
};

/** An alias that only turns on colours on a terminal. */
function isDecoration(name: string, text: string): boolean {
  return text.replace(/(\s+(--colou?r(=auto|=tty)?|-G))*\s*$/, "") === name;
}

function onlyCommand({ items }: List): SimpleCommand | undefined {
  const [only, ...others] = items;
  const command = only && others.length === 0 && !only.background ? only.command : undefined;
  return command?.kind === "simple" && command.assignments.length + command.redirects.length === 0
    ? command
    : undefined;
}

const SAME_IN_NUSHELL = ["cd", "exit", "history"];

/** The value of an alias that Nushell can hold as one. */
function asAliasValue(text: string, outer: Context): Expr | undefined {
  const context = { ...outer, setup: [], cleanup: [] };
  const [first, ...words] = onlyCommand(context.program.fragmentOf(text, context.range).body)?.words ?? [];
  const name = first && literalText(first);
  const args = expandWords(words, context).map((each) =>
    name === "cd" && !isSingle(each) && each.unsplit ? single(each.unsplit) : each,
  );
  if (
    name === undefined ||
    context.setup.length > 0 ||
    !args.every((each) => isSingle(each) && isCheap(each.expr))
  )
    return undefined;
  const values = args.filter(isSingle).map(asText);
  if (isFunction(context, name)) return call(`${OWN_COMMAND}${name}`, ...values);
  const isBuiltin = context.program.rules.builtins.some(({ commands }) => commands.includes(name));
  if (!isBuiltin) return external(str(name), values);
  return SAME_IN_NUSHELL.includes(name) && (name === "cd" ? args.length < 2 : args.length === 0)
    ? call(name, ...values)
    : undefined;
}

/** Arguments follow an alias's text, unless that ends its last command. */
function withArguments(text: string, context: Context): string {
  const last = context.program.fragmentOf(text, context.range).body.items.at(-1);
  let command = last?.command;
  while (command?.kind === "andOr" || command?.kind === "pipeline")
    command = command.kind === "andOr" ? command.right : command.stages.at(-1);
  const isComplete = command?.kind === "simple" && commandName(command) === "cd" && command.words.length > 1;
  return command?.kind === "simple" && !isComplete && text.slice(command.range.end).trim() === ""
    ? `${text} "$@"`
    : text;
}

function exportAlias(name: string, context: Context): void {
  const all = definitionsOf(context, name);
  const texts = textsOf(context, name);
  const [text = ""] = texts;
  const full = (each: string): string => expanded(each, (other) => textsOf(context, other).at(-1), [name]);
  if (isBuiltinCommand(name) && texts.every((each) => FIRST_WORD.exec(each)?.[1] === name)) {
    const severity = texts.every((each) => isDecoration(name, each)) ? "note" : "warning";
    return report(
      context,
      severity,
      `this alias would hide Nushell's own \`${name}\`, so it is left out; \`^${name}\` runs the program`,
    );
  }
  if (texts.length > 1) {
    context.unit.facts.add("chosen-aliases", name);
    const clauses = all.flatMap(({ text: each }, index) =>
      texts.includes(each) ? [`form${index + 1}) ${withArguments(full(each), context)}\n;;`] : [],
    );
    const body = `case $${choiceVariable(name)} in ${clauses.join("\n")} *) \\${name} "$@";; esac`;
    return exportMadeUp(`${name}${ALIAS_SUFFIX}`, body, context);
  }
  if (settingValues(context, `alias:${name}`, UNDEFINED).length > 1)
    report(
      context,
      isDecoration(name, text) ? "note" : "warning",
      "Nushell makes aliases while parsing, so this one is defined whatever the condition",
    );
  const value = asAliasValue(full(text), context);
  if (value)
    context.unit.definitions.push({
      ...aliasNode(name, value),
      origin: { rule: aliasRule.id, range: context.range },
    });
  else exportMadeUp(`${name}${ALIAS_SUFFIX}`, withArguments(full(text), context), context);
}

export function exportAliases(outer: Context): void {
  for (const name of outer.unit.facts.all("aliases")) {
    const range = definitionsOf(outer, name).at(-1)?.range;
    if (!range || textsOf(outer, name).length === 0) continue;
    const context = { ...outer, range, rule: aliasRule.id };
    const failed = tentatively(context, () => exportAlias(name, context));
    if (failed instanceof Declined)
      report(context, "error", `this alias is not translated: ${failed.message}`);
  }
}

/** What is typed after an alias may be options, so the program that gets it is not replaced. */
export function getsAliasArguments({ unit }: Context, args: readonly Argument[]): boolean {
  const last = args.at(-1);
  return (
    unit.variant?.definition.node.name.endsWith(ALIAS_SUFFIX) === true &&
    last !== undefined &&
    !isSingle(last)
  );
}
