/** `alias` in a module: its definition, its use in later commands, and what is exported for it. */
import type { AliasExport, PlainAlias } from "../../src/analysis/aliases.js";
import type { AliasDefinition } from "../../src/analysis/site.js";
import { Declined } from "../../src/declined.js";
import { type Argument, isSingle } from "../../src/engine/argument.js";
import { runInclusion } from "../../src/engine/commands/list.js";
import { type Context, report, warn } from "../../src/engine/context.js";
import { drafted } from "../../src/engine/dispatch.js";
import { OWN_COMMAND } from "../../src/engine/polish/usage.js";
import type { BuiltinRule, CommandRule } from "../../src/engine/program.js";
import { succeeds } from "../../src/engine/result.js";
import { asText, literal } from "../../src/engine/value.js";
import { assignText } from "../../src/engine/variables/write.js";
import { expandWords } from "../../src/engine/words/expand.js";
import { choiceVariable, isDecoration } from "../../src/model/aliases.js";
import { isBuiltin } from "../../src/model/builtins/index.js";
import { sourceOf } from "../../src/model/outline.js";
import { may, May } from "../../src/model/traits.js";
import type { Block, Expr, Statement } from "../../src/nu/ast.js";
import { call, external, NULL, spread, str } from "../../src/nu/build.js";
import type { SimpleCommand } from "../../src/syntax/bash/ast.js";
import { commandName } from "../../src/syntax/bash/words.js";
import { assignSplices, holesOf, reportSplices } from "../builtins/eval.js";

/** An alias's place in the module, until it is known what it becomes. */
function aliasNode(name: string, value: Expr = NULL): Statement {
  return { kind: "alias", name: `${OWN_COMMAND}${name}${OWN_COMMAND}alias`, value, exported: true };
}

function define(
  { name, argument, splices, choice }: AliasDefinition,
  args: readonly Argument[],
  context: Context,
): Block {
  const holes = holesOf(args.slice(argument, argument + 1), undefined, context);
  context.setup.push(...assignSplices(splices, holes, context));
  if (splices.some(({ hole }) => may(holes[hole] ?? literal(""), May.holdBlank)))
    reportSplices("note", context);
  return [aliasNode(name), ...(choice ? assignText(context, choiceVariable(name), literal(choice)) : [])];
}

export const aliasRule: BuiltinRule = {
  id: "module/alias",
  summary: "An alias becomes `export alias`, or `export def` if it holds more than one command",
  explanation:
    "A Nushell alias stands for the start of one command, so a pipeline or a list needs a `def`. Aliases are made while parsing: they cannot depend on a condition, and `use` brings them into the shell.",
  commands: ["alias", "unalias"],
  accepts: (_, { program }) => program.options.module === true,
  translate({ words }, context) {
    if (context.unit.plan.variant || context.shell.parent)
      warn(
        context,
        "Nushell makes aliases while parsing, so a function cannot change them; this is dropped, so define the alias at the top level",
      );
    const { aliases = [] } = context.site;
    const args = aliases.length > 0 ? expandWords(words, context) : [];
    return succeeds(aliases.flatMap((alias) => define(alias, args, context)));
  },
};

export const aliasUseRule: CommandRule<SimpleCommand> = {
  id: "module/alias-use",
  summary: "In a module, an alias that starts a later command is replaced by its text",
  explanation:
    "An interactive bash expands aliases while it reads each command, also inside the functions that are defined later.",
  kinds: ["simple"],
  accepts: (_, { replacements }) => replacements !== undefined,
  translate({ words: [first] }, context) {
    const { replacements: [text] = [], form } = context.site;
    if (first && form === "doubtfulAlias")
      warn(
        context,
        `the alias ${sourceOf(context, first)} depends on a condition, and is taken to be its last definition; make it a function that tests the condition`,
      );
    return text ? runInclusion(text, context) : succeeds();
  },
};

/** The value of an alias that Nushell can hold as one. */
function aliasValue({ fragment, command, site, isFunction }: PlainAlias, outer: Context): Expr {
  const context = { ...outer, fragment, site, point: site.before };
  const name = commandName(command) ?? "";
  const values = expandWords(command.words.slice(1), context).map((each) => {
    if (isSingle(each)) return asText(each);
    return each.unsplit ? asText(each.unsplit) : spread(each.expr);
  });
  if (isFunction) return call(`${OWN_COMMAND}${name}`, ...values);
  return isBuiltin(name) ? call(name, ...values) : external(str(name), values);
}

function exportAlias(
  { name, texts, isConditional, form }: AliasExport,
  context: Context,
): Declined | undefined {
  const severity = texts.every((text) => isDecoration(name, text)) ? "note" : "warning";
  if (!form)
    return void report(
      context,
      severity,
      `this alias would hide Nushell's own \`${name}\`, so it is left out; \`^${name}\` runs the program`,
    );
  if (form instanceof Declined) return form;
  if (isConditional && severity === "note" && texts.length === 1)
    report(
      context,
      severity,
      "Nushell makes aliases while parsing, so this one is defined whatever the condition",
    );
  if ("command" in form)
    context.log.push({
      ...aliasNode(name, aliasValue(form, context)),
      origin: { rule: aliasRule.id, range: context.range },
    });
  return undefined;
}

export function exportAliases(aliases: readonly AliasExport[], outer: Context): void {
  for (const alias of aliases) {
    const context = { ...outer, range: alias.range, rule: aliasRule.id };
    const failed = drafted(context, (draft) => exportAlias(alias, draft));
    if (failed) report(context, "error", `this alias is not translated: ${failed.message}`);
  }
}
