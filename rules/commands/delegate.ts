/** The last two levels: a command that no rule can translate runs in bash, or is left untranslated. */
import type { Command } from "../../src/bash/ast.js";
import { walk } from "../../src/bash/walk.js";
import { literalText } from "../../src/bash/words.js";
import { type Argument, single } from "../../src/engine/argument.js";
import { type Context, report, sourceOf, warn } from "../../src/engine/context.js";
import { byRule, tentatively } from "../../src/engine/dispatch.js";
import { type Result, succeeds } from "../../src/engine/result.js";
import { Declined, type Rule } from "../../src/engine/rule.js";
import { literal, textValue, type Value } from "../../src/engine/value.js";
import { comment, str } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { knowledgeOf } from "../variables/knowledge.js";
import { isPosition, readArguments } from "../variables/positional.js";
import { readOptional, readText } from "../variables/read.js";
import { lookUp } from "../variables/storage.js";
import { runExternal } from "./external.js";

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

interface Needs {
  readonly variables: Set<string>;
  readonly functions: Map<string, string>;
  arguments: boolean;
}

function gatherNeeds(node: Command, context: Context, needs: Needs, inFunction: boolean): Needs {
  const variable = (name: string): void => {
    if (name === "0") needs.arguments = true;
    else if (isPosition(name) || ["@", "*", "#"].includes(name)) needs.arguments ||= !inFunction;
    else if (/^[A-Za-z_]/.test(name)) needs.variables.add(name);
  };
  walk(node, {
    part: (part) => void (part.kind === "parameter" && variable(part.name)),
    arithmetic: (each) => void (each.kind === "variable" && variable(each.name)),
    word(word) {
      const name = literalText(word) ?? "";
      const definition = needs.functions.has(name)
        ? undefined
        : context.program.outline.functions.get(name)?.at(-1);
      if (!definition) return;
      needs.functions.set(
        name,
        definition.fragment.text.slice(definition.node.range.start, definition.node.range.end),
      );
      gatherNeeds(definition.node, context, needs, true);
    },
  });
  return needs;
}

/** The script's own variables, as text for the environment of another shell. */
function variablesFor(names: Iterable<string>, context: Context): Map<string, Value> {
  const passed = new Map<string, Value>();
  for (const name of names) {
    const found = lookUp(context, name);
    if (
      found.storage === "env" ||
      found.shape !== "scalar" ||
      knowledgeOf(context, name, "peek").assigned === "no"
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

function inBash(node: Command, context: Context, reason: string): Result {
  const needs = gatherNeeds(
    node,
    context,
    { variables: new Set(), functions: new Map(), arguments: false },
    false,
  );
  const code = [...needs.functions.values(), codeOf(node, context)].join("\n");
  const given: Argument[] = needs.arguments ? [single(readText(context, "0")), readArguments(context)] : [];
  warn(
    context,
    `this runs in bash, and what it sets there is lost: ${reason || "Nushell has no counterpart"}`,
  );
  const args = [
    single(literal("-c")),
    single({ ...literal(code), expr: { kind: "string", value: code, style: "lines" } }),
    ...given,
  ];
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
    : tentatively(context, () => byRule(delegateRule, context, (inner) => inBash(node, inner, reason)));
  if (delegated && !(delegated instanceof Declined)) return { ...delegated, rule: delegateRule.id };
  return untranslated(codeOf(node, context), context, reason || "Nushell has no counterpart");
}

export function untranslated(code: string, outer: Context, reason: string): Result {
  return byRule(untranslatedRule, outer, (context) => {
    report(context, "error", `not translated: ${reason}`);
    return succeeds([
      ...code.split("\n").map((line) => comment(` ${line}`)),
      nu`error make {msg: ${`not translated from bash: ${reason}`}}`,
    ]);
  });
}
