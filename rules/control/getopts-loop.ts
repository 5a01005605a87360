/** `while getopts ...; do ...; done` as a loop over the options. */
import type { While } from "../../src/bash/ast.js";
import { literalText } from "../../src/bash/words.js";
import { asList, knownText } from "../../src/engine/argument.js";
import type { Context } from "../../src/engine/context.js";
import type { CommandRule } from "../../src/engine/program.js";
import { decline } from "../../src/engine/rule.js";
import { temporary } from "../../src/engine/temporaries.js";
import { intValue, May, textValue } from "../../src/engine/value.js";
import type { Block, Expr } from "../../src/nu/ast.js";
import { bare, binary, ifElse, int, member } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { readNumber } from "../arithmetic/numbers.js";
import { markSuccess } from "../commands/status.js";
import { knowledgeOf } from "../variables/knowledge.js";
import { readArguments } from "../variables/positional.js";
import { FROM_CALLER } from "../variables/read.js";
import { assignText } from "../variables/write.js";
import { expandWords } from "../words/expand.js";
import { isReadAfterLoop, leaveVariable, loopBreaks, translateLoop, watchedBody } from "./loop.js";

const RESETS = /\bOPTIND=1\b|\b(local|unset)( +\w+)* +OPTIND\b/g;

function isMentioned(name: string, { program }: Context): boolean {
  return [program.script, ...program.libraries.values()].some(({ text }) =>
    text.replace(RESETS, "").includes(name),
  );
}

/** Whether it starts at the first argument, and nothing else moves it on. */
function readsAllInOrder(context: Context): boolean {
  const { facts } = context.unit;
  const start = knowledgeOf(context, "OPTIND", "peek").values;
  const isMoved = ["OPTIND", "@"].some((name) => facts.has(`body-sets:${context.site}`, name));
  return start?.every((index) => index === "1") === true && !isMoved && !facts.has("getopts");
}

/** `getopts` also steps over the `--` that ends the options. */
function pastSeparator(args: Expr, context: Context): Block {
  const index = readNumber(context, "OPTIND");
  const step = context.unit.state.perhaps(() =>
    assignText(context, "OPTIND", intValue(binary(index, "+", int(1)))),
  );
  return [ifElse(nu`(${args} | get --optional (${index} - 1)) == "--"`, step)];
}

export const getoptsLoopRule: CommandRule<While> = {
  id: "control/getopts-loop",
  summary: "`while getopts` becomes `for` over the options",
  explanation:
    "The `getopts` helper gives a row for each option, with its letter and value, so callers need not change. In new code, declare flags on `def main [--verbose (-v)]`: Nushell then parses them and writes the help text.",
  kinds: ["while"],
  translate(node, context) {
    const [item, ...more] = node.until ? [] : node.condition.items;
    const command = item?.command.kind === "simple" && more.length === 0 ? item.command : decline("");
    const [first, ...words] =
      command.redirects.length + command.assignments.length === 0 ? command.words : [];
    if (!first || literalText(first) !== "getopts" || context.program.outline.functions.has("getopts"))
      decline("");
    const [spec, target, ...given] = expandWords(words, context);
    const [letters, name] = [knownText(spec) ?? decline(""), knownText(target) ?? ""];
    const isNumbered = isMentioned("OPTIND", context);
    if (!/^[A-Za-z_]\w*$/.test(name) || !readsAllInOrder(context) || isMentioned("OPTERR", context))
      decline("");
    if (
      [name, "OPTARG"].some((each) => isReadAfterLoop(context, each)) ||
      (isNumbered && loopBreaks(context))
    )
      decline("");

    const args = given.length > 0 ? asList(given) : readArguments(context).expr;
    const isUnset = isNumbered && knowledgeOf(context, "OPTIND", "peek").unset;
    const reset = isUnset ? assignText(context, "OPTIND", intValue(int(1))) : [];
    const option = temporary(context, "option");
    const outcome = translateLoop(context, (rounds) => {
      const inner = rounds.context;
      rounds.mayEnd();
      markSuccess(context);
      const index = assignText(inner, "OPTIND", intValue(member(option, "index")));
      const start = [
        ...(isNumbered ? index : []),
        ...assignText(inner, name, textValue(member(option, "letter"), May.holdNonDigit | May.holdWildcard)),
        ...assignText(inner, "OPTARG", textValue(member(option, "value"), FROM_CALLER)).map((each) =>
          each.kind === "assign" ? { ...each, placeholder: true } : each,
        ),
      ];
      const flags = [letters.startsWith(":") && "--silent", isNumbered && "--numbered"].flatMap((flag) =>
        flag ? bare(flag) : [],
      );
      return {
        kind: "for",
        name: option.name,
        items: nu`${args} | getopts ${flags} ${letters}`,
        body: [...start, ...watchedBody(context, () => rounds.body(node.body))],
      };
    });
    for (const each of [name, "OPTARG"]) leaveVariable(context, each);
    return {
      ...outcome,
      body: [...reset, ...outcome.body, ...(isNumbered ? pastSeparator(args, context) : [])],
    };
  },
};
