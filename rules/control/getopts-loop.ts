/** `while getopts ...; do ...; done` as a loop over the options. */
import { Declined } from "../../src/declined.js";
import { asList, knownText } from "../../src/engine/argument.js";
import { readNumber } from "../../src/engine/arithmetic/numbers.js";
import { atPoint, type Context } from "../../src/engine/context.js";
import type { CommandRule } from "../../src/engine/program.js";
import { temporary } from "../../src/engine/temporaries.js";
import { intValue, textValue } from "../../src/engine/value.js";
import { readArguments } from "../../src/engine/variables/positional.js";
import { assignText } from "../../src/engine/variables/write.js";
import { expandWords } from "../../src/engine/words/expand.js";
import { OPTION_LETTER } from "../../src/model/builtins/read.js";
import { getoptsConditionOf, isMentioned } from "../../src/model/loops.js";
import { optionShifts } from "../../src/model/operands.js";
import { FROM_CALLER } from "../../src/model/traits.js";
import type { Block, Expr } from "../../src/nu/ast.js";
import { bare, binary, ifElse, int, member } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import type { While } from "../../src/syntax/bash/ast.js";
import { translateLoop } from "./loop.js";

/** `getopts` also steps over the `--` that ends the options. */
function pastSeparator(args: Expr, context: Context): Block {
  const index = readNumber(atPoint(context, context.site.after), "OPTIND");
  const step = assignText(context, "OPTIND", intValue(binary(index, "+", int(1))));
  return [ifElse(nu`(${args} | get --optional (${index} - 1)) == "--"`, step)];
}

export const getoptsLoopRule: CommandRule<While> = {
  id: "control/getopts-loop",
  summary: "`while getopts` becomes `for` over the options",
  explanation:
    "The `getopts` helper gives a row for each option, with its letter and value, so callers need not change. In new code, declare flags on `def main [--verbose (-v)]`: Nushell then parses them and writes the help text.",
  kinds: ["while"],
  accepts: (_, { loop }) => loop?.form === "getopts",
  translate(node, context) {
    const [spec, target, ...given] = expandWords(getoptsConditionOf(node) ?? [], context);
    const [letters, name] = [knownText(spec), knownText(target)];
    if (letters === undefined || name === undefined)
      return new Declined("its options are known only at run time");
    const isNumbered =
      isMentioned("OPTIND", context.program.sources) &&
      ![...optionShifts(context.program.sources).values()].includes(node);
    const args = given.length > 0 ? asList(given) : readArguments(context).expr;
    const isUnset = isNumbered && context.point.knowledgeOf("OPTIND").unset;
    const reset = isUnset ? assignText(context, "OPTIND", intValue(int(1))) : [];
    const option = temporary(context, "option");
    const outcome = translateLoop(context, (rounds) => {
      const inner = rounds.context;

      const index = assignText(inner, "OPTIND", intValue(member(option, "index")));
      const start = [
        ...(isNumbered ? index : []),
        ...assignText(inner, name, textValue(member(option, "letter"), OPTION_LETTER)),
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
        body: [...start, ...rounds.body(node.body)],
      };
    });

    return {
      ...outcome,
      body: [...reset, ...outcome.body, ...(isNumbered ? pastSeparator(args, context) : [])],
    };
  },
};
