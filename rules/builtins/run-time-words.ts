/** Idioms whose words are known only at run time, and are data all the same: `export "$line"` and `eval set --`. */
import { literalText } from "../../src/bash/words.js";
import { asItems, isSingle } from "../../src/engine/argument.js";
import { report } from "../../src/engine/context.js";
import type { BuiltinRule } from "../../src/engine/program.js";
import { succeeds } from "../../src/engine/result.js";
import { decline } from "../../src/engine/rule.js";
import { ANY_TEXT, asText, joinValues, knownPrefix, May } from "../../src/engine/value.js";
import { call } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { assignArguments } from "../variables/positional.js";
import { expandWords } from "../words/expand.js";
import { piecesOf } from "./eval.js";
import { moveToEnvironment } from "./source.js";

export const exportWordsRule: BuiltinRule = {
  id: "builtin/export-computed",
  summary: '`export "$name=$value"` becomes `load-env`',
  explanation:
    "Only the environment can take a name that is worked out at run time, because it is a record. `load-env` merges another record into it. For settings that programs need not see, keep a record of your own.",
  commands: ["export", "declare", "typeset"],
  translate({ name, words }, context) {
    const flags = words
      .map(literalText)
      .filter((text) => text?.startsWith("-"))
      .join("");
    const isGlobal = name === "export" || flags.includes("g") || !context.unit.variant;
    const operands = words.filter((word) => !literalText(word)?.startsWith("-"));
    if (
      !isGlobal ||
      /[^-gx]/.test(flags) ||
      operands.length === 0 ||
      operands.some((word) => word.assignment)
    )
      decline("");
    const args = expandWords(operands, context);
    if (args.some((argument) => argument.known !== undefined)) decline("");
    const prefixes = args.map((argument) => (isSingle(argument) ? knownPrefix(argument) : ""));
    moveToEnvironment(context, (each) =>
      prefixes.some((prefix) => (prefix === "" ? !/[a-z]/.test(each) : each.startsWith(prefix))),
    );
    const isExported = name === "export" || flags.includes("x");
    report(
      context,
      isExported ? "note" : "warning",
      "a name that is known only at run time is set in the environment, where programs see it; it does not reach a variable that the script assigns in lower case",
    );
    return succeeds([call("export-words", ...asItems(args))]);
  },
};

export const evalArgumentsRule: BuiltinRule = {
  id: "builtin/eval-arguments",
  summary: '`eval set -- "$quoted"` becomes `unquote-shell`',
  explanation:
    "`getopt` prints its arguments in bash's quotes, and this `eval` only takes the quotes off again, which a helper can do. In new code, declare the flags on `def main`.",
  commands: ["eval"],
  translate({ words }, context) {
    const pieces = piecesOf(expandWords(words, context));
    const quoted = pieces.at(-1);
    const start = joinValues(pieces.slice(0, -1)).known ?? "";
    if (!quoted || quoted.known !== undefined || quoted.choices || !/^ *set +-- +$/.test(start)) decline("");
    const traits = ANY_TEXT | May.comeFromCaller;
    return succeeds(assignArguments(context, { expr: nu`${asText(quoted)} | unquote-shell`, traits }, 0));
  },
};
