/** Under `--structured`, an option loop becomes the flags of `main`. */
import type { List, While } from "../../src/bash/ast.js";
import { forEachCommand } from "../../src/bash/walk.js";
import { at, type Context, report, warn } from "../../src/engine/context.js";
import type { CommandRule, Program } from "../../src/engine/program.js";
import { succeeds } from "../../src/engine/result.js";
import { decline, Declined } from "../../src/engine/rule.js";
import { intValue, isNumeral, May, textValue, traitsOfText, type Value } from "../../src/engine/value.js";
import type { Block, Expr, Parameter } from "../../src/nu/ast.js";
import { ifElse, int, not, str, variable } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { runFragment } from "../builtins/eval.js";
import { asBranch } from "../control/branches.js";
import { familyOf } from "../functions/variants.js";
import { readArguments } from "../variables/positional.js";
import { FROM_CALLER } from "../variables/read.js";
import { assignText } from "../variables/write.js";
import { VALUE } from "./clause.js";
import { isOptionLoop } from "./loop.js";
import { type Flag, type Plan, planFlags } from "./plan.js";

const plans = new WeakMap<Program, Plan>();

/** The script's commands, without those that the signature of `main` takes over. */
export function withTypedFlags(context: Context): List {
  const { program, unit } = context;
  const loops: While[] = [];
  if (program.options.structured)
    forEachCommand(program.script.body, (node) => void (isOptionLoop(node) && loops.push(node)));
  for (const loop of loops) {
    try {
      if (plans.get(program)?.loop !== loop) plans.set(program, planFlags(program.script, loop));
    } catch (error) {
      if (!(error instanceof Declined)) throw error;
      report(at(context, loop, flagsRule.id), "note", `this option loop stays a loop: ${error.message}`);
    }
  }
  for (const name of plans.get(program)?.displaced ?? []) unit.facts.add(`displaced:${name}`);
  for (const { name } of plans.get(program)?.functions ?? [])
    for (const definition of program.outline.functions.get(name) ?? [])
      unit.facts.add(`called:${familyOf(definition)}`);
  return plans.get(program)?.body ?? program.script.body;
}

function isCounted({ option, sets }: Flag): boolean {
  return option.takesValue && sets !== undefined && isNumeral(sets.initial);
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
  const plan = program.solver.tags("typed-flags").length > 0 ? plans.get(program) : undefined;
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

function runCode(code: string, context: Context): Block {
  return runFragment(context.program.fragmentOf(code, context.range), {
    ...context,
    want: "ignore",
    tail: undefined,
  }).body;
}

function applyFlag(flag: Flag, outer: Context): Block {
  const context = { ...outer, site: `${outer.site}.${flag.name}` };
  const { option, sets, name } = flag;
  if (sets) return assignText(context, sets.variable, valueOf(flag));
  const body = context.unit.state.perhaps(() => {
    const inner = asBranch(context);
    const value = option.takesValue ? assignText(inner, VALUE, valueOf(flag)) : [];
    return [
      ...value.map((node) => (node.kind === "assign" ? { ...node, temporary: true } : node)),
      ...runCode(option.commands.join("\n"), inner),
    ];
  });
  return [ifElse(option.takesValue ? nu`${variable(name)} != null` : variable(name), body)];
}

function warnOfDifferences({ flags, contested }: Plan, context: Context): void {
  if (contested !== undefined)
    warn(
      context,
      `several options set ${contested}: if more than one is given, the last in the signature counts, and not the last given`,
    );
  for (const { option, long, short } of flags) {
    const lost = option.spellings.filter(
      (spelling) => spelling !== `--${long}` && spelling !== `-${short ?? ""}`,
    );
    if (lost.length > 0)
      warn(
        context,
        `a Nushell flag has one long and one short name, so ${lost.join(" and ")} is now --${long}`,
      );
  }
}

export const flagsRule: CommandRule<While> = {
  id: "arguments/flags",
  summary: "Under `--structured`, an option loop becomes the flags of `def main`",
  explanation:
    "Nushell parses the flags that a signature declares, checks their types, fills in their defaults and answers `--help` from the comments beside them. A flag without a type is a bool, and one without a default is null when it is not given.",
  kinds: ["while"],
  translate(node, context) {
    const plan = plans.get(context.program);
    if (plan?.loop !== node) decline("");
    const { flags, operands } = plan;
    context.unit.facts.add("typed-flags");
    readArguments(context);
    warnOfDifferences(plan, context);
    const options = [...flags.filter(({ sets }) => sets), ...flags.filter(({ sets }) => !sets)].flatMap(
      (flag) => applyFlag(flag, context),
    );
    if (typeof operands === "string") return succeeds(options);
    const collected = /^(\w+)\+=\("\$\{OPTARG\}"\)$/.exec(operands.join("\n"))?.[1];
    const each = collected
      ? `${collected}+=("$@")`
      : `for ${VALUE} in "$@"; do :\n${operands.join("\n")}\ndone`;
    const handled = operands.length > 0 ? runCode(each, context) : [];
    const emptied = runCode("set --", context).map((step) =>
      step.kind === "assign" ? { ...step, placeholder: true } : step,
    );
    return succeeds([...options, ...handled, ...emptied]);
  },
};
