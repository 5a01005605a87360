/** A command whose name comes from an expansion, as in `"$@"` or `$EDITOR file`. */
import type { Word } from "../../src/bash/ast.js";
import { type Argument, asList, isSingle, type Several, single } from "../../src/engine/argument.js";
import { type Context, warn } from "../../src/engine/context.js";
import { byRule } from "../../src/engine/dispatch.js";
import { isSuccess, type Outcome, type Result, testStatus } from "../../src/engine/result.js";
import type { Rule } from "../../src/engine/rule.js";
import { blockOf, outcomeOf, settle } from "../../src/engine/settle.js";
import { hoist } from "../../src/engine/temporaries.js";
import { asText, choicesOf, knownPrefix, literal, May, may } from "../../src/engine/value.js";
import type { Expr, MatchArm } from "../../src/nu/ast.js";
import { member, NULL, str } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { expandWord, expandWords, wordOf } from "../words/expand.js";
import { runExternal } from "./external.js";
import { environmentOf, type Invocation, invoke, invokeWords } from "./simple.js";

export const computedRule: Rule = {
  id: "command/computed",
  summary: "A command name in a variable becomes `^$name`, or a `match` over the script's functions",
  explanation:
    "`^$name` runs a program whose name is known only at run time. It cannot reach a `def`, because Nushell binds those while it parses, so each function that the name could stand for gets an arm of a `match`. In new code, pass a closure and run it with `do`.",
};

type Rest = Omit<Invocation, "name" | "words">;

/** Builtins that no program of the same name can stand in for. */
const SHELL_ONLY = ["cd", "pushd", "popd", "exit", "umask", ":", "command", "type"];

export function runComputed(first: Word, words: readonly Word[], rest: Rest, context: Context): Result {
  const expanded = expandWord(first, context);
  const [head] = expanded;
  if (
    words.length === 0 &&
    context.want !== "ignore" &&
    first.parts.every((part) => part.kind === "commandSubstitution" && !part.quoted)
  ) {
    warn(
      context,
      "the output of this substitution is run as a command; if there is none, the status is 0 and not that of the substitution",
    );
  }
  const texts = expanded.flatMap((argument): readonly (string | undefined)[] =>
    isSingle(argument) ? [argument.known] : (argument.known ?? [undefined]),
  );
  const isInShell =
    texts[0] !== undefined && (context.program.outline.functions.has(texts[0]) || !texts[0].includes("/"));
  if (head?.kind === "single" && head.type === "bool" && expanded.length + words.length === 1)
    return { body: [], status: testStatus(head.expr) };
  if (!head || (isInShell && !texts.includes(undefined) && !isPlainProgram(texts[0], head, context))) {
    const known = texts.map((text) => wordOf(single(literal(text ?? "")), context));
    return invokeWords([...known, ...words], rest, context);
  }
  return byRule(computedRule, context, (inner) =>
    dispatchAtRunTime([...expanded, ...expandWords(words, inner)], rest, inner),
  );
}

/** A program that the script names through a variable keeps that variable. */
function isPlainProgram(name: string | undefined, head: Argument, context: Context): boolean {
  const { outline, rules } = context.program;
  const isRuled = [...rules.builtins, ...rules.tools].some((rule) => rule.commands.includes(name ?? ""));
  return isSingle(head) && head.expr.kind !== "string" && !isRuled && !outline.functions.has(name ?? "");
}

/** The functions and builtins that the first word could name. */
function candidates(head: Argument, rest: Rest, context: Context): string[] {
  const { functions, dataWords } = context.program.outline;
  const own = context.unit.variant?.definition.node.name;
  const reachable = rest.skipFunctions
    ? SHELL_ONLY.filter((name) => name !== "command")
    : [...functions.keys(), ...SHELL_ONLY];
  const inShell = [...reachable, "true", "false"];
  const choices = isSingle(head) ? choicesOf(head) : head.choices;
  if (choices) return inShell.filter((name) => choices.includes(name) && name !== own);
  const prefix = isSingle(head) ? knownPrefix(head) : head.unsplit ? knownPrefix(head.unsplit) : "";
  const isOpen = prefix !== "" || may(head, May.beScriptArgument);
  const isPossible = (name: string): boolean =>
    functions.has(name)
      ? isOpen || dataWords.has(name)
      : context.unit.variant !== undefined && dataWords.has(name) && SHELL_ONLY.includes(name);
  return inShell.filter((name) => name.startsWith(prefix) && name !== own && isPossible(name));
}

function dispatchAtRunTime(args: readonly Argument[], rest: Rest, context: Context): Result {
  const [head] = args as [Argument];
  const names = candidates(head, rest, context);
  const environment = environmentOf(rest.prefix, context);
  const mayBeNothing = !args.some((argument) => isSingle(argument) || argument.nonEmpty);
  const all = isSingle(head) ? undefined : hoist(context, asList(args), "command");
  const name: Expr = all
    ? member(all, 0, mayBeNothing)
    : hoist(context, asText(head as typeof head & { kind: "single" }), "command");
  const others: readonly Argument[] = all
    ? [
        {
          kind: "several",
          expr: nu`${all} | skip`,
          traits: args.reduce((traits, each) => traits | each.traits, 0),
        } satisfies Several,
      ]
    : args.slice(1);
  const program = (): Result => runExternal(all ?? name, all ? [] : others, environment, context);
  if (names.length === 0 && !mayBeNothing) return program();
  const shared =
    names.length === 0
      ? others
      : others.map((argument) => ({ ...argument, expr: hoist(context, argument.expr, "words") }));
  const { state } = context.unit;
  const inner = { ...context, certain: false, outermost: false };
  const branch = (
    patterns: readonly Expr[],
    translate: () => Result,
  ): { patterns: readonly Expr[]; outcome: Outcome; changes: ReturnType<typeof state.changesSince> } => {
    const [outcome, changes] = state.branch(() => settle(translate(), inner));
    return { patterns, outcome, changes };
  };
  const branches = [
    ...names.map((each) =>
      branch([str(each)], () =>
        invoke({ ...rest, name: each, words: shared.map((argument) => wordOf(argument, inner)) }, inner),
      ),
    ),
    ...(mayBeNothing ? [branch([NULL], () => ({ body: [], status: { kind: "known", code: 0 } }))] : []),
    branch([], () => runExternal(all ?? name, all ? [] : shared, environment, inner)),
  ];
  state.merge(branches.map(({ changes }) => changes));
  const want = branches.every(({ outcome }) => isSuccess(outcome.status)) ? "ignore" : context.want;
  const arms = branches.map(({ patterns, outcome }): MatchArm => ({
    patterns,
    body: blockOf(outcome, want),
  }));
  const [skip, only] = arms;
  if (names.length === 0 && all && skip && only)
    return outcomeOf(
      {
        kind: "if",
        condition: nu`${all} | is-not-empty`,
        then: only.body,
        otherwise: skip.body.length > 0 ? skip.body : undefined,
      },
      want,
    );
  return outcomeOf({ kind: "match", subject: name, arms }, want);
}
