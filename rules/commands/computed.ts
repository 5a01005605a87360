/** A command whose name comes from an expansion, as in `"$@"` or `$EDITOR file`. */
import type { Word } from "../../src/bash/ast.js";
import { type Argument, asList, isSingle, single } from "../../src/engine/argument.js";
import { type Context, warn } from "../../src/engine/context.js";
import { byRule, hasRule } from "../../src/engine/dispatch.js";
import { type Result, succeeds, testStatus } from "../../src/engine/result.js";
import type { Rule } from "../../src/engine/rule.js";
import { settle } from "../../src/engine/settle.js";
import { hoist } from "../../src/engine/temporaries.js";
import { asText, choicesOf, knownPrefix, literal, May, may } from "../../src/engine/value.js";
import type { Expr, NodeOf } from "../../src/nu/ast.js";
import { ifElse, member, NULL, str } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { expandWord, expandWords, wordOf } from "../words/expand.js";
import { runExternal } from "./external.js";
import { environmentOf, type Invocation, invoke, invokeWords } from "./simple.js";
import { type Arm, chooseAmong } from "../control/branches.js";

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
  if (!head || (isInShell && !texts.includes(undefined) && !isPlainProgram(texts[0] ?? "", head, context))) {
    const known = texts.map((text) => wordOf(single(literal(text ?? "")), context));
    return invokeWords([...known, ...words], rest, context);
  }
  return byRule(computedRule, context, (inner) =>
    dispatchAtRunTime(head, [...expanded.slice(1), ...expandWords(words, inner)], rest, inner),
  );
}

/** A program that the script names through a variable keeps that variable. */
function isPlainProgram(name: string, head: Argument, context: Context): boolean {
  return (
    isSingle(head) &&
    head.expr.kind !== "string" &&
    !hasRule(context, name) &&
    !context.program.outline.functions.has(name)
  );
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

interface Command {
  readonly name: Expr;
  readonly args: readonly Argument[];
  /** All the words as one list, where it is not known which argument gives the name. */
  readonly whole?: Expr;
}

function commandOf(
  head: Argument,
  args: readonly Argument[],
  mayBeNothing: boolean,
  context: Context,
): Command {
  if (isSingle(head)) return { name: hoist(context, asText(head), "command"), args };
  const whole = hoist(context, asList([head, ...args]), "command");
  const traits = args.reduce((all, argument) => all | argument.traits, head.traits);
  return {
    name: member(whole, 0, mayBeNothing),
    args: [{ kind: "several", expr: nu`${whole} | skip`, traits }],
    whole,
  };
}

/** With only "nothing" and "a program" to choose from, an `if` reads better. */
function asCheck(match: NodeOf<"match">, whole: Expr): Expr {
  const [nothing, program, ...others] = match.arms;
  return nothing && program && others.length === 0
    ? ifElse(nu`${whole} | is-not-empty`, program.body, nothing.body)
    : match;
}

function dispatchAtRunTime(
  head: Argument,
  others: readonly Argument[],
  rest: Rest,
  context: Context,
): Result {
  const names = candidates(head, rest, context);
  const environment = environmentOf(rest.prefix, context);
  const mayBeNothing = ![head, ...others].some((argument) => isSingle(argument) || argument.nonEmpty);
  const { name, args, whole } = commandOf(head, others, mayBeNothing, context);
  const shared =
    names.length === 0
      ? args
      : args.map((argument) => ({ ...argument, expr: hoist(context, argument.expr, "words") }));
  const program = (inner: Context): Result =>
    runExternal(whole ?? name, whole ? [] : shared, environment, inner);
  if (names.length === 0 && !mayBeNothing) return program(context);
  const own = names.map((each): Arm => ({
    pattern: str(each),
    translate: (inner) =>
      settle(
        invoke({ ...rest, name: each, words: shared.map((argument) => wordOf(argument, inner)) }, inner),
        inner,
      ),
  }));
  const nothing: Arm[] = mayBeNothing ? [{ pattern: NULL, translate: () => succeeds() }] : [];
  const arms: Arm[] = [...own, ...nothing, { translate: (inner) => settle(program(inner), inner) }];
  return chooseAmong(name, arms, context, (match) =>
    whole && names.length === 0 ? asCheck(match, whole) : match,
  );
}
