/** `set`, `shopt` and `shift` */
import { Declined } from "../../src/declined.js";
import { asList } from "../../src/engine/argument.js";
import { compare } from "../../src/engine/arithmetic/expression.js";
import { numberOf } from "../../src/engine/arithmetic/numbers.js";
import { type Context, report, warn } from "../../src/engine/context.js";
import { lineFlow } from "../../src/engine/flow.js";
import type { BuiltinRule } from "../../src/engine/program.js";
import { type Result, succeeds, testStatus } from "../../src/engine/result.js";
import { settle } from "../../src/engine/settle.js";
import { assume, isIdiomatic } from "../../src/engine/style.js";
import { bind, hoist, temporary } from "../../src/engine/temporaries.js";
import { literal } from "../../src/engine/value.js";
import { expectsArgument } from "../../src/engine/variables/expected.js";
import { isOn } from "../../src/engine/variables/options.js";
import { assignArguments, readArguments } from "../../src/engine/variables/positional.js";
import { expandWords } from "../../src/engine/words/expand.js";
import { parseSet, parseShopt, shebangOptions, type Switch } from "../../src/model/builtins/options.js";
import { getoptsConditionOf } from "../../src/model/loops.js";
import { optionShifts } from "../../src/model/operands.js";
import { bool, ifElse, int } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import type { SimpleCommand } from "../../src/syntax/bash/ast.js";
import { literalText } from "../../src/syntax/bash/words.js";
import { countOf } from "./jumps.js";

const FOLLOWED =
  /^(allexport|errexit|errtrace|noglob|nounset|noclobber|pipefail|nullglob|dotglob|globstar|nocaseglob|nocasematch|extglob|lastpipe|inherit_errexit|expand_aliases)$/;
/** They concern a person at a prompt, or change nothing that a script can see. */
const HARMLESS =
  /^(hashall|monitor|hist\w+|functrace|emacs|vi|ignoreeof|notify|checkwinsize|cmdhist|lithist|cdspell|dirspell|autocd|progcomp|promptvars|sourcepath|checkhash|no_empty_cmd_completion|interactive_comments|braceexpand)$/;

function reportSwitch(context: Context, { name, on }: Switch): void {
  if (name === "xtrace" || name === "verbose") {
    const shown =
      name === "xtrace" ? "only the programs that it is certain to be on for are shown" : "it prints nothing";
    if (on) report(context, "note", `Nushell has no \`${name}\`, so ${shown}`);
  } else if (
    !FOLLOWED.test(name) &&
    !HARMLESS.test(name) &&
    (on || !/^(posix|failglob|xpg_echo)$/.test(name))
  )
    warn(
      context,
      `the option \`${name}\` has no effect on the translation; check whether the script relies on it`,
    );
}

/** `#!/bin/bash -e` is taken to be how the script is started. */
export function reportShebangOptions(outer: Context): void {
  const shebang = outer.program.options.shebang ?? "";
  const context = { ...outer, rule: setRule.id, range: { start: 0, end: shebang.length } };
  const { letters, switches } = shebangOptions(shebang);
  for (const each of switches) reportSwitch(context, each);
  if (letters !== "")
    warn(
      context,
      `the translation follows -${letters}, which bash ignores when the script is run as \`bash FILE\`; use \`set -${letters}\``,
    );
}

export const setRule: BuiltinRule = {
  id: "builtin/set",
  summary: "`set -e` needs nothing, and `set --` assigns the list of arguments",
  explanation:
    "A failing command already ends a Nushell script, and so does a failing stage of a pipeline. It is code without `set -e` that needs something added. Under `set -x` programs run through `trace`, which shows them. The other options are followed while translating, and leave no line of their own.",
  commands: ["set"],
  translate({ words }, context) {
    const parsed = parseSet(expandWords(words, context));
    if (parsed instanceof Declined) return parsed;
    for (const each of parsed.switches) reportSwitch(context, each);
    return succeeds(parsed.operands && assignArguments(context, asList(parsed.operands)));
  },
};

function showOptions(names: readonly string[], flags: string, context: Context): Result | Declined {
  if (flags.includes("o") || !names.every((name) => FOLLOWED.test(name)))
    return new Declined("the option is not one that the translation follows");
  const states = names.map((name) => [name, isOn(context, name)] as const);
  const lines = states.map(([name, on]) =>
    flags.includes("p") ? `shopt -${on ? "s" : "u"} ${name}` : `${name.padEnd(15)}\t${on ? "on" : "off"}`,
  );
  const output = flags.includes("q") ? undefined : lineFlow(literal(lines.join("\n")));
  return { body: [], output, status: testStatus(bool(states.every(([, on]) => on))) };
}

export const shoptRule: BuiltinRule = {
  id: "builtin/shopt",
  summary: "`shopt` changes how later globs and patterns are translated",
  explanation:
    "Nushell has no switches for globbing. Options such as `nullglob` and `globstar` are followed while translating, and show as flags on the globs that they affect.",
  commands: ["shopt"],
  translate({ words }, context) {
    const parsed = parseShopt(expandWords(words, context));
    if (parsed instanceof Declined) return parsed;
    const { flags, names } = parsed;
    if (!/[su]/.test(flags)) return showOptions(names, flags, context);
    for (const name of names) reportSwitch(context, { name, on: flags.includes("s") });
    return succeeds();
  },
};

/** The letters of the `getopts` loop whose options the command drops. */
function lettersBefore(node: SimpleCommand, context: Context): string | undefined {
  const loop = optionShifts(context.program.sources).get(node.range);
  const site = loop && context.scope.sites.get(loop);
  const [letters] = (loop && getoptsConditionOf(loop)) ?? [];
  return letters && site?.loop?.form === "getopts" ? literalText(letters) : undefined;
}

export const shiftRule: BuiltinRule = {
  id: "builtin/shift",
  summary: "`shift` becomes `skip`",
  explanation:
    "The arguments are an ordinary list, so dropping the first is `$args | skip`. In new code, declare parameters and flags on `def main` and let Nushell parse them.",
  commands: ["shift"],
  translate({ words, node }, context) {
    const letters = lettersBefore(node, context);
    if (letters !== undefined)
      return succeeds(assignArguments(context, nu`${readArguments(context).expr} | operands ${letters}`));
    const given = countOf(words, context);
    const count = given ? hoist(context, numberOf(context, given), "count") : int(1);
    const amount = count.kind === "int" ? Number(count.value) : undefined;
    const least = context.point.leastCount();
    const args = readArguments(context);
    const shifting = assignArguments(context, nu`${args.expr} | skip ${amount !== 1 && count}`);
    if (amount !== undefined && amount <= least) return succeeds(shifting);
    const isExpected = context.want === "exit" || (context.want === "ignore" && amount !== 1);
    if (
      isExpected &&
      isIdiomatic(context) &&
      expectsArgument(context, "1") &&
      assume(context, "set-variables")
    )
      return succeeds(shifting);
    const isPossible = compare(nu`${args.expr} | length`, ">=", count);
    if (context.want === "ignore") return succeeds(amount === 1 ? shifting : [ifElse(isPossible, shifting)]);
    if (context.want === "exit")
      return succeeds([...settle({ body: [], status: testStatus(isPossible) }, context).body, ...shifting]);
    const shifted = temporary(context, "shifted");
    return { body: [bind(shifted, isPossible), ifElse(shifted, shifting)], status: testStatus(shifted) };
  },
};
