/** `set`, `shopt` and `shift` */
import { type Argument, asList, isSingle, knownText } from "../../src/engine/argument.js";
import { type Context, report, warn } from "../../src/engine/context.js";
import { lineFlow } from "../../src/engine/flow.js";
import type { BuiltinRule } from "../../src/engine/program.js";
import { type Result, succeeds, testStatus } from "../../src/engine/result.js";
import { decline } from "../../src/engine/rule.js";
import { noteFailure, settle } from "../../src/engine/settle.js";
import { bind, hoist, temporary } from "../../src/engine/temporaries.js";
import { choicesOf, literal } from "../../src/engine/value.js";
import { bool, ifElse, int } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { compare } from "../arithmetic/expression.js";
import { numberOf } from "../arithmetic/numbers.js";
import { countOf } from "../control/jumps.js";
import { isOn, setOption } from "../variables/options.js";
import { assignArguments, leastCount, readArguments } from "../variables/positional.js";
import { expandWords } from "../words/expand.js";

const LETTERS: Readonly<Record<string, string>> = {
  a: "allexport",
  e: "errexit",
  f: "noglob",
  h: "hashall",
  m: "monitor",
  u: "nounset",
  v: "verbose",
  x: "xtrace",
  C: "noclobber",
  E: "errtrace",
  H: "histexpand",
  T: "functrace",
};
const FOLLOWED =
  /^(allexport|errexit|errtrace|noglob|nounset|noclobber|pipefail|nullglob|dotglob|globstar|nocaseglob|nocasematch|extglob|lastpipe|inherit_errexit|expand_aliases)$/;
/** They concern a person at a prompt, or change nothing that a script can see. */
const HARMLESS =
  /^(hashall|monitor|hist\w+|functrace|emacs|vi|ignoreeof|notify|checkwinsize|cmdhist|lithist|cdspell|dirspell|autocd|progcomp|promptvars|sourcepath|checkhash|no_empty_cmd_completion|interactive_comments|braceexpand)$/;

function switchOption(context: Context, name: string, on: boolean): void {
  if (name === "xtrace" || name === "verbose") {
    const shown =
      name === "xtrace" ? "only the programs that it is certain to be on for are shown" : "it prints nothing";
    if (on) report(context, "note", `Nushell has no \`${name}\`, so ${shown}`);
  } else if (
    !FOLLOWED.test(name) &&
    !HARMLESS.test(name) &&
    (on || !/^(posix|failglob|xpg_echo)$/.test(name))
  )
    warn(context, `the option \`${name}\` has no effect on the translation`);
  if (name === "errexit" && on && context.unit.variant)
    context.unit.facts.add(`sets-errexit:${context.unit.variant.family}`);
  setOption(context, name, on);
}

/** `#!/bin/bash -e` is taken to be how the script is started. */
export function applyShebangOptions(outer: Context): void {
  const shebang = outer.program.options.shebang ?? "";
  const context = { ...outer, rule: setRule.id, range: { start: 0, end: shebang.length } };
  const letters = /sh\s+-([a-zA-Z]+)/.exec(shebang)?.[1] ?? "";
  for (const name of [...letters].flatMap((letter) => LETTERS[letter] ?? []))
    switchOption(context, name, true);
  if (letters !== "")
    warn(
      context,
      `the translation follows -${letters}, which bash ignores when the script is run as \`bash FILE\`; use \`set -${letters}\``,
    );
}

function replaceArguments(args: readonly Argument[], context: Context): Result {
  const each = args.map((argument) => (isSingle(argument) ? choicesOf(argument) : argument.choices));
  const words = {
    expr: asList(args),
    traits: args.reduce((all, argument) => all | argument.traits, 0),
    choices: each.every((some) => some !== undefined) ? each.flat() : undefined,
  };
  return succeeds(assignArguments(context, words, args.filter(isSingle).length));
}

export const setRule: BuiltinRule = {
  id: "builtin/set",
  summary: "`set -e` needs nothing, and `set --` assigns the list of arguments",
  explanation:
    "A failing command already ends a Nushell script, and so does a failing stage of a pipeline. It is code without `set -e` that needs something added. Under `set -x` programs run through `trace`, which shows them. The other options are followed while translating, and leave no line of their own.",
  commands: ["set"],
  translate({ words }, context) {
    const pending = expandWords(words, context);
    if (pending.length === 0) decline("`set` lists variables");
    for (
      let text = knownText(pending[0]);
      text !== undefined && /^[-+]/.test(text);
      text = knownText(pending[0])
    ) {
      pending.shift();
      if (text === "--") return replaceArguments(pending, context);
      if (text === "-") break;
      for (const letter of text.slice(1)) {
        const name = letter === "o" ? knownText(pending.shift()) : LETTERS[letter];
        switchOption(
          context,
          name ?? decline(`the option ${text} of set is not translated`),
          text.startsWith("-"),
        );
      }
    }
    return pending.length > 0 ? replaceArguments(pending, context) : succeeds();
  },
};

function showOptions(names: readonly string[], flags: string, context: Context): Result {
  if (flags.includes("o") || !names.every((name) => FOLLOWED.test(name)))
    decline("the option is not one that the translation follows");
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
    const texts = expandWords(words, context).map(
      (argument) => knownText(argument) ?? decline("its option is known only at run time"),
    );
    const flags = texts.filter((text) => text.startsWith("-")).join("");
    const names = texts.filter((text) => !text.startsWith("-"));
    if (names.length === 0) decline("`shopt` lists options");
    if (!/[su]/.test(flags)) return showOptions(names, flags, context);
    for (const name of names) switchOption(context, name, flags.includes("s"));
    return succeeds();
  },
};

export const shiftRule: BuiltinRule = {
  id: "builtin/shift",
  summary: "`shift` becomes `skip`",
  explanation:
    "The arguments are an ordinary list, so dropping the first is `$args | skip`. In new code, declare parameters and flags on `def main` and let Nushell parse them.",
  commands: ["shift"],
  translate({ words }, context) {
    const given = countOf(words, context);
    const count = given ? hoist(context, numberOf(context, given), "count") : int(1);
    const amount = count.kind === "int" ? Number(count.value) : undefined;
    if ((amount ?? 0) < 0) decline("its count is negative");
    const least = leastCount(context);
    const args = readArguments(context);
    const rest = { ...args, expr: nu`${args.expr} | skip ${amount !== 1 && count}` };
    const shifting = assignArguments(context, rest, amount === undefined ? 0 : least - amount, amount);
    if (amount !== undefined && amount <= least) return succeeds(shifting);
    const isPossible = compare(nu`${args.expr} | length`, ">=", count);
    if (context.want === "ignore")
      return (
        noteFailure(context, "one"),
        succeeds(amount === 1 ? shifting : [ifElse(isPossible, shifting)])
      );
    if (context.want === "exit")
      return succeeds([...settle({ body: [], status: testStatus(isPossible) }, context).body, ...shifting]);
    const shifted = temporary(context, "shifted");
    return { body: [bind(shifted, isPossible), ifElse(shifted, shifting)], status: testStatus(shifted) };
  },
};
