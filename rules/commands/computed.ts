/** A command whose name comes from an expansion, as in `"$@"` or `$EDITOR file`. */
import { isReadIn } from "../../src/analysis/computed.js";
import type { Resolution } from "../../src/analysis/site.js";
import type { Declined } from "../../src/declined.js";
import { type Argument, asList, isSingle, single } from "../../src/engine/argument.js";
import { type Arm, chooseAmong } from "../../src/engine/commands/branches.js";
import { type Context, orRefuse, warn } from "../../src/engine/context.js";
import { byRule } from "../../src/engine/dispatch.js";
import { asGiven } from "../../src/engine/plain/commands.js";
import { OWN_COMMAND } from "../../src/engine/polish/usage.js";
import { type Outcome, type Result, succeeds, testStatus } from "../../src/engine/result.js";
import type { Rule } from "../../src/engine/rule.js";
import { settle } from "../../src/engine/settle.js";
import { hoist } from "../../src/engine/temporaries.js";
import { asText, literal, textValue } from "../../src/engine/value.js";
import { assignText } from "../../src/engine/variables/write.js";
import { expandWord, expandWords, wordOf } from "../../src/engine/words/expand.js";
import type { Expr, NodeOf } from "../../src/nu/ast.js";
import { call as callOf, ifElse, list, member, NULL, str } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import type { Word } from "../../src/syntax/bash/ast.js";
import { callFunction } from "./call.js";
import { runExternal } from "./external.js";
import { callLoaded } from "./loaded-code.js";
import { mayLackShebang, runWithShell } from "./other-script.js";
import { type Environment, environmentOf, type Invocation, invoke, invokeWords } from "./simple.js";

export const computedRule: Rule = {
  id: "command/computed",
  summary: "A command name in a variable becomes `^$name`, or a `match` over the script's functions",
  explanation:
    "`^$name` runs a program whose name is known only at run time. It cannot reach a `def`, because Nushell binds those while it parses, so each function that the name could stand for gets an arm of a `match`. In new code, pass a closure and run it with `do`.",
};

type Rest = Omit<Invocation, "name" | "words">;

/** For a name that the translation puts in the place of a program's. */
const A_PROGRAM: Resolution = { kind: "choice", arms: new Map(), dispatcher: undefined };

export function runComputed(
  first: Word,
  words: readonly Word[],
  rest: Rest,
  context: Context,
): Result | Declined {
  const expanded = expandWord(first, context);
  const [head] = expanded;
  if (
    words.length === 0 &&
    context.want !== "ignore" &&
    first.parts.every((part) => part.kind === "commandSubstitution" && !part.quoted)
  ) {
    warn(
      context,
      "the output of this substitution is run as a command; if there is none, the status is 0 and not that of the substitution; assign the output to a variable first",
    );
  }
  const resolution =
    context.site.resolutions?.get(first) ??
    [...(context.site.resolutions?.values() ?? [])].at(-1) ??
    A_PROGRAM;
  if (head?.kind === "single" && head.type === "bool" && expanded.length + words.length === 1)
    return { body: [], status: testStatus(head.expr) };
  if (resolution.kind !== "choice" || !head) {
    const known =
      resolution.kind === "known"
        ? resolution.words.map((text) => wordOf(single(literal(text)), context))
        : [];
    return invokeWords([...known, ...words], rest, context);
  }
  if (
    resolution.arms.size === 0 &&
    !resolution.dispatcher &&
    !context.site.loading &&
    isSingle(head) &&
    mayLackShebang(first, context)
  )
    return byRule(computedRule, context, (inner) =>
      runWithShell([...expanded, ...expandWords(words, inner)], environmentOf(rest.prefix, inner), inner),
    );
  return byRule(computedRule, context, (inner) =>
    dispatchAtRunTime(
      resolution,
      [
        words.length > 0 ? head : asGiven(head, first, inner),
        ...expanded.slice(1),
        ...expandWords(words, inner),
      ],
      rest,
      inner,
    ),
  );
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

type Choice = Extract<Resolution, { kind: "choice" }>;

/** The list of the functions that the dispatcher knows is written once, and not as a `const`: see `plan/captures.ts`. */
function dispatching(
  { names, call }: NonNullable<Choice["dispatcher"]>,
  { name, args }: Command,
  environment: Environment,
  context: Context,
): Arm {
  const { needs, plan } = context.program;
  const key = call.callee.variant?.definition;
  const known: NodeOf<"def"> = needs.nameLists.get(key) ?? {
    kind: "def",
    name: `${OWN_COMMAND}function-names${OWN_COMMAND}${plan.functionOf(call.callee).id}@${needs.definitions++}`,
    parameters: [],
    body: [list(names.map(str))],
  };
  needs.nameLists.set(key, known);
  return {
    guard: nu`${name} in (${callOf(known.name)})`,
    translate: (inner) =>
      settle(
        callFunction([call], [single(textValue(name)), ...args], environment, { ...inner, site: call.site }),
        inner,
      ),
  };
}

function dispatchAtRunTime(
  { arms, dispatcher }: Choice,
  [head, ...others]: readonly [Argument, ...Argument[]],
  rest: Rest,
  context: Context,
): Result {
  const environment = environmentOf(rest.prefix, context);
  const mayBeNothing = ![head, ...others].some((argument) => isSingle(argument) || argument.nonEmpty);
  const isProgram = arms.size === 0 && !dispatcher;
  const { name, args, whole } = commandOf(head, others, mayBeNothing, context);
  const shared = isProgram
    ? args
    : args.map((argument) => ({ ...argument, expr: hoist(context, argument.expr, "words") }));
  const program = (inner: Context): Result =>
    context.site.loading
      ? callLoaded(name, shared, context.site.loading, inner)
      : runExternal(whole ?? name, whole ? [] : shared, environment, inner);
  if (isProgram && !mayBeNothing) return program(context);
  const own = [...arms].map(([each, site]): Arm => ({
    pattern: str(each),
    translate(outer) {
      const inner = { ...outer, site, point: site.before };
      const words = shared.map((argument) => wordOf(argument, inner));
      return settle(orRefuse(inner, invoke({ ...rest, name: each, words }, inner), succeeds()), inner);
    },
  }));
  const assignAlone = (inner: Context): Outcome =>
    succeeds(
      [...environment].flatMap(([each, value]) =>
        isReadIn(inner.fragment, each) ? assignText(inner, each, value) : [],
      ),
    );
  const choices: Arm[] = [
    ...own,
    ...(mayBeNothing ? [{ pattern: NULL, translate: assignAlone }] : []),
    ...(dispatcher ? [dispatching(dispatcher, { name, args: shared }, environment, context)] : []),
    { translate: (inner) => settle(program(inner), inner) },
  ];
  return chooseAmong(name, choices, context, (match) =>
    whole && isProgram ? asCheck(match, whole) : asIf(match),
  );
}

/** A `match` with one guard and nothing else to choose by is an `if`. */
function asIf(match: NodeOf<"match">): Expr {
  const [first, second, ...others] = match.arms;
  return first?.guard && second && others.length === 0 ? ifElse(first.guard, first.body, second.body) : match;
}
