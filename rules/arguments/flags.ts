/** Under `--structured` or `--idiomatic`, an option loop becomes the flags of `main`. */
import { runInclusion } from "../../src/engine/commands/list.js";
import { at, type Context, nested, report, warn } from "../../src/engine/context.js";
import { renameInBlock } from "../../src/engine/polish/snapshots.js";
import { assignedName, usageOf } from "../../src/engine/polish/usage.js";
import type { CommandRule, Program } from "../../src/engine/program.js";
import { succeeds } from "../../src/engine/result.js";
import { intValue, textValue, type Value } from "../../src/engine/value.js";
import { argumentList, assignArguments } from "../../src/engine/variables/positional.js";
import { assignText } from "../../src/engine/variables/write.js";
import { VALUE } from "../../src/model/flags/clause.js";
import { type Flag, type FlagPlan, inOrderOfUse, isCounted } from "../../src/model/flags/plan.js";
import { FROM_CALLER, isNumeral, May, traitsOfText } from "../../src/model/traits.js";
import type { Block, Expr, NodeOf, Parameter, Statement } from "../../src/nu/ast.js";
import { ifElse, int, not, str, variable } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { contains, substitute } from "../../src/nu/walk.js";
import type { List, While } from "../../src/syntax/bash/ast.js";
import { isGiven, withOptionsInFront } from "./flags-given.js";

/** The script's commands, without those that the signature of `main` takes over. */
export function withTypedFlags(context: Context): List {
  const { flags, script } = context.program.sources;
  for (const [loop, reason] of flags.refused)
    report(at(context, loop, flagsRule.id), "note", `this option loop stays a loop: ${reason}`);
  return flags.plan?.body ?? script.body;
}

function parameterOf(flag: Flag): Parameter {
  const { option, name, long, short, description, sets } = flag;
  const parameter: Parameter = { name, long, form: "flag", short, comment: description && ` ${description}` };
  if (!option.takesValue) return parameter;
  if (isCounted(flag)) return { ...parameter, type: "int", default: int(BigInt(sets?.initial ?? 0)) };
  return { ...parameter, type: "string", default: sets && str(sets.initial) };
}

/** The parameters of `main`, if the script's option loop has become those. */
export function typedParameters(program: Program, argumentsName: string): Parameter[] | undefined {
  const plan = program.sources.flags.plan;
  const rest: Parameter[] =
    plan?.operands === "refused" ? [] : [{ name: argumentsName, form: "rest", type: "string" }];
  return plan && [...plan.flags.map(parameterOf), ...rest];
}

function switchValue(flag: Expr, on: string, off: string): Value {
  const choices = [on, off];
  if (choices.toSorted().join() === "false,true")
    return { expr: on === "true" ? flag : not(flag), type: "bool", traits: May.holdNonDigit, choices };
  if (!choices.every(isNumeral))
    return {
      ...textValue(ifElse(flag, [str(on)], [str(off)]), traitsOfText(on) | traitsOfText(off)),
      choices,
    };
  const number =
    on === "1" && off === "0" ? nu`${flag} | into int` : ifElse(flag, [int(BigInt(on))], [int(BigInt(off))]);
  return { ...intValue(number, !choices.join().includes("-")), choices };
}

function valueOf(flag: Flag): Value {
  const given = variable(flag.name);
  if (flag.sets?.on !== undefined) return switchValue(given, flag.sets.on, flag.sets.initial);
  return isCounted(flag) ? intValue(given, false) : textValue(given, FROM_CALLER);
}

/** The code reads the flag itself, in place of the variable that it is copied to. */
function withValueNamed(code: Block, [copy]: Block, flag: string): Block {
  const name = copy && assignedName(copy);
  const isPlain = copy?.kind === "assign" && copy.value.kind === "variable";
  return name && isPlain && !usageOf(code).writes.has(name) ? substitute(code, name, variable(flag)) : code;
}

/** `runNext` gives the next piece of the loop's code. */
function applyFlag(flag: Flag, runNext: () => Block, context: Context): Block {
  const { option, sets, name } = flag;
  if (sets) return assignText(context, sets.variable, valueOf(flag));
  const value = option.takesValue ? assignText(context, VALUE, valueOf(flag)) : [];
  const body = [
    ...value.map((node) => (node.kind === "assign" ? { ...node, temporary: true, placeholder: true } : node)),
    ...withValueNamed(runNext(), value, name),
  ];
  return [ifElse(isGiven(flag), body)];
}

function warnOfDifferences({ flags, contested, keepsOptions }: FlagPlan, context: Context): void {
  if (keepsOptions && flags.filter(({ option }) => !option.exits).length > 1)
    report(
      context,
      "note",
      "the script also reads its options as arguments, and gets them one by one in the order of the signature; use the flags there",
    );
  if (contested !== undefined)
    warn(
      context,
      `several options set ${contested}: if more than one is given, the last in the signature counts, and not the last given; pass only one of them`,
    );
  for (const { option, long, short } of flags) {
    const lost = option.spellings.filter(
      (spelling) => spelling !== `--${long}` && spelling !== `-${short ?? ""}`,
    );
    const isAbbreviated = lost.length > 1 && lost.every((spelling) => `--${long}`.startsWith(spelling));
    if (lost.length > 0)
      warn(
        context,
        `a Nushell flag has one long and one short name, so ${isAbbreviated ? "each abbreviation" : lost.join(" and ")} is now --${long}; change the callers`,
      );
  }
}

export const flagsRule: CommandRule<While> = {
  id: "arguments/flags",
  summary: "Under `--structured` or `--idiomatic`, an option loop becomes the flags of `def main`",
  explanation:
    "Nushell parses the flags that a signature declares, checks their types, fills in their defaults and answers `--help` from the comments beside them. A flag without a type is a bool, and one without a default is null when it is not given.",
  kinds: ["while"],
  accepts: (_, { replacements }) => replacements !== undefined,
  translate(_, context) {
    const { plan } = context.program.sources.flags;
    if (!plan) return succeeds();
    const pending = [...(context.site.replacements ?? [])];
    const runNext = (): Block =>
      pending.splice(0, 1).flatMap((code) => runInclusion(code, nested(context)).body);
    warnOfDifferences(plan, context);
    const whole = plan.keepsOptions ? withOptionsInFront(plan, argumentList(context)) : undefined;
    const restored = whole ? assignArguments(context, whole) : [];
    const options = inOrderOfUse(plan).flatMap((flag) => applyFlag(flag, runNext, context));
    const handled = pending.length > 1 ? runNext() : [];
    const emptied = runNext().map((step) => (step.kind === "assign" ? { ...step, placeholder: true } : step));
    return succeeds([...restored, ...options, ...handled, ...emptied]);
  },
};

/** `let FORCE = $force` only renames a flag. */
export function withoutFlagCopies(body: Block, flags: readonly Flag[]): Block {
  const isCopy = (node: Statement): node is NodeOf<"declare"> => {
    const name =
      node.kind === "declare" && node.keyword === "let" && node.value.kind === "variable" && node.value.name;
    const isRebinding = (each: Statement): boolean =>
      (each.kind === "declare" || each.kind === "for") && each.name === name;
    return flags.some((flag) => flag.name === name) && !contains(body, isRebinding);
  };
  const copy = body.find(isCopy);
  if (!copy) return body;
  const index = body.indexOf(copy);
  return withoutFlagCopies(
    [...body.slice(0, index), ...renameInBlock(body.slice(index + 1), copy.name, copy.value)],
    flags,
  );
}
