/** The last two levels: a command that no rule can translate runs in bash, or is left untranslated. */
import { Declined } from "../../src/declined.js";
import { type Argument, asItems, single } from "../../src/engine/argument.js";
import { type Context, report, warn } from "../../src/engine/context.js";
import { byRule, drafted } from "../../src/engine/dispatch.js";
import { type Result, succeeds, testStatus } from "../../src/engine/result.js";
import type { Rule } from "../../src/engine/rule.js";
import { literal, textValue, type Value } from "../../src/engine/value.js";
import { assignList } from "../../src/engine/variables/arrays.js";
import { ANY_TEXT } from "../../src/model/traits.js";
import { readArguments } from "../../src/engine/variables/positional.js";
import { orEmpty, readOptional, readText } from "../../src/engine/variables/read.js";
import { emptyOf, lookUp, variableFor } from "../../src/engine/variables/storage.js";
import { store } from "../../src/engine/variables/write.js";
import { needsOf } from "../../src/model/delegation.js";
import { sourceOf } from "../../src/model/outline.js";
import type { Block } from "../../src/nu/ast.js";
import { comment, str } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import type { Command } from "../../src/syntax/bash/ast.js";
import { walk } from "../../src/syntax/bash/walk.js";
import { literalText } from "../../src/syntax/bash/words.js";
import { runExternal } from "./external.js";
import { type Environment, environmentRecord } from "./simple.js";

export const delegateRule: Rule = {
  id: "fallback/bash",
  summary: "What Nushell cannot express runs through `^bash -c`",
  explanation:
    "The original command is handed to bash with the variables, functions and arguments that it uses. What it prints and its status come back, but a variable that it sets, or a folder that it enters, does not. Rewrite it to remove the need for bash.",
};

export const untranslatedRule: Rule = {
  id: "fallback/untranslated",
  summary: "What cannot even be handed to bash becomes a comment and an error",
  explanation:
    "The original is kept as a comment, and `error make` stops the script if it gets there, so that nothing goes wrong unnoticed.",
};

/** The script's own variables, as text for the environment of another shell. */
function variablesFor(names: Iterable<string>, context: Context): Map<string, Value> {
  const passed = new Map<string, Value>();
  for (const name of names) {
    const found = lookUp(context, name);
    if (
      found.storage === "env" ||
      found.shape !== "scalar" ||
      context.point.knowledgeOf(name).assigned === "no"
    )
      continue;
    const { value, unset } = readOptional(context, name, "default");
    if (unset !== "yes") passed.set(name, unset === "no" ? value : textValue(nu`${value.expr} | default ""`));
  }
  return passed;
}

/** The text of a command, with the bodies of its here-documents, which lie beyond its own range. */
function codeOf(node: Command, context: Context): string {
  let bodies = "";
  walk(node, {
    redirect(redirect) {
      if (redirect.operator !== "<<" || redirect.target.range.start < node.range.end) return;
      const { text } = context.fragment;
      const lineEnd = text.indexOf("\n", redirect.target.range.end);
      bodies += `\n${text.slice(redirect.target.range.start, lineEnd < 0 ? undefined : lineEnd)}`;
    },
  });
  return sourceOf(context, node) + bodies;
}

function argumentsFor(context: Context): Argument[] {
  const { takesList, run } = context.unit.plan;
  if (takesList) return [readArguments(context)];
  return Array.from({ length: run.positions }, (_, index) =>
    single(orEmpty(context, readOptional(context, String(index + 1), "default"), undefined)),
  );
}

/** `[[ ... =~ ... ]]`, whose groups come back. */
function matchInBash(
  code: string,
  given: readonly Argument[],
  variables: Environment,
  context: Context,
): Result {
  const printing = `${code} && printf '%s\\0' "\${BASH_REMATCH[@]}"; true`;
  const call = nu`^bash -c ${printing} ${asItems(given)}`;
  const output = variables.size > 0 ? nu`with-env ${environmentRecord(variables)} { ${call} }` : call;
  const groups: Argument = {
    kind: "several",
    expr: nu`${output} | into string | split row (char nul) | drop`,
    traits: ANY_TEXT,
  };
  const status = testStatus(nu`${lookUp(context, "BASH_REMATCH").target} | is-not-empty`);
  return { body: assignList(context, "BASH_REMATCH", [groups]), status };
}

function inBash(node: Command, context: Context, reason: string): Result {
  const needs = needsOf(node, context.program.outline);
  const code = [...needs.functions.values(), codeOf(node, context)].join("\n");
  // The tree has no `$0` left where the script reads its own text, but the code still does.
  const ownPath = needs.arguments || /\$\{?0/.test(code) ? [single(readText(context, "0"))] : [];
  const given: Argument[] = needs.arguments ? [...ownPath, ...argumentsFor(context)] : ownPath;
  warn(
    context,
    `this runs in bash, and what it sets there is lost: ${reason || "Nushell has no counterpart"}`,
  );
  const args = [
    single(literal("-c")),
    single({ ...literal(code), expr: { kind: "string", value: code, style: "lines" } }),
    ...given,
  ];
  if (node.kind === "test" && context.site.assigned?.some(({ name }) => name === "BASH_REMATCH"))
    return matchInBash(code, given, variablesFor(needs.variables, context), context);
  return runExternal(str("bash"), args, variablesFor(needs.variables, context), context);
}

/** Commands that act on the shell around them, which another bash cannot do. */
function controlsShell(node: Command): boolean {
  const name = node.kind === "simple" && node.words[0] ? literalText(node.words[0]) : undefined;
  return node.kind === "coproc" || ["return", "break", "continue", "shift"].includes(name ?? "");
}

export function fallback(node: Command, context: Context, reason: string): Result {
  const delegated = controlsShell(node)
    ? undefined
    : drafted(context, (draft) => byRule(delegateRule, draft, (inner) => inBash(node, inner, reason)));
  const result =
    delegated && !(delegated instanceof Declined)
      ? { ...delegated, rule: delegateRule.id }
      : untranslated(codeOf(node, context), context, reason || "Nushell has no counterpart");
  return { ...result, body: [...declarations(context), ...result.body] };
}

/** A variable that only this command was to assign must still be declared. */
function declarations(context: Context): Block {
  return [...new Set(context.site.assigned)].flatMap((use) => {
    const found = variableFor(context, context.program.plan.variables.of(use));
    return found.storage === "const" || found.storage === "top"
      ? [store(context, found, emptyOf(found))]
      : [];
  });
}

function untranslated(code: string, outer: Context, reason: string): Result {
  return byRule(untranslatedRule, outer, (context) => {
    report(context, "error", `not translated: ${reason}`);
    return succeeds([
      ...code.split("\n").map((line) => comment(` ${line}`)),
      nu`error make {msg: ${`not translated from bash: ${reason}`}}`,
    ]);
  });
}
