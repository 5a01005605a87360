/** `getopts` */
import { Declined } from "../../src/declined.js";
import { asList, isSingle, knownText } from "../../src/engine/argument.js";
import { readNumber } from "../../src/engine/arithmetic/numbers.js";
import type { BuiltinRule } from "../../src/engine/program.js";
import { testStatus } from "../../src/engine/result.js";
import { stderrOf } from "../../src/engine/streams.js";
import { bind, temporary } from "../../src/engine/temporaries.js";
import { asText, intValue, textValue } from "../../src/engine/value.js";
import { assignByName } from "../../src/engine/variables/by-name.js";
import { readArguments } from "../../src/engine/variables/positional.js";
import { assignText } from "../../src/engine/variables/write.js";
import { expandWords } from "../../src/engine/words/expand.js";
import { OPTION_LETTER } from "../../src/model/builtins/read.js";
import { UNKNOWN_NAME } from "../../src/model/effects.js";
import { FROM_CALLER } from "../../src/model/traits.js";
import { LETTERS_READ } from "../../src/model/variables.js";
import { bare, member } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";

export const getoptsRule: BuiltinRule = {
  id: "builtin/getopts",
  summary: "Any other `getopts` becomes `next-option`",
  explanation:
    "The helper reads one option exactly as `getopts` does, so that callers need not change. In new code, declare flags on `def main [--verbose (-v)]`: Nushell then parses them and writes the help text.",
  commands: ["getopts"],
  translate({ words }, context) {
    const [letters, target, ...given] = expandWords(words, context);
    if (!letters || !isSingle(letters)) return new Declined("its options could be several words");
    const name = knownText(target);
    if (name === undefined) return new Declined(UNKNOWN_NAME);

    const option = temporary(context, "option");
    const args = given.length > 0 ? asList(given) : readArguments(context).expr;
    const isQuiet =
      stderrOf(context).kind === "null" || context.point.knowledgeOf("OPTERR").values?.join() === "0";
    const next = nu`${args} | next-option ${asText(letters)} ${readNumber(context, "OPTIND")} ${readNumber(context, LETTERS_READ)} ${isQuiet && bare("--quiet")}`;
    const body = [
      bind(option, next),
      ...assignText(context, "OPTIND", intValue(member(option, "index"))),
      ...assignText(context, LETTERS_READ, intValue(member(option, "read"))),
      ...assignByName(context, name, textValue(member(option, "letter"), OPTION_LETTER)),
      ...assignText(context, "OPTARG", textValue(member(option, "value"), FROM_CALLER)).map((node) =>
        node.kind === "assign" ? { ...node, placeholder: true } : node,
      ),
    ];
    return { body, status: testStatus(member(option, "found")) };
  },
};
