/** Idioms whose words are known only at run time, and are data all the same: `export "$line"` and `eval set --`. */
import { asItems } from "../../src/engine/argument.js";
import { report } from "../../src/engine/context.js";
import type { BuiltinRule } from "../../src/engine/program.js";
import { succeeds } from "../../src/engine/result.js";
import { asText, joinValues, literal } from "../../src/engine/value.js";
import { assignArguments, readArguments } from "../../src/engine/variables/positional.js";
import { expandWords } from "../../src/engine/words/expand.js";
import { withoutSeparator } from "../../src/model/builtins/jumps.js";
import { wordsSetBy } from "../../src/model/splice.js";
import { call, list, spread } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import type { Word } from "../../src/syntax/bash/ast.js";
import { literalText } from "../../src/syntax/bash/words.js";
import { piecesOf } from "./eval.js";

export const exportWordsRule: BuiltinRule = {
  id: "builtin/export-computed",
  summary: '`export "$name=$value"` becomes `load-env`',
  explanation:
    "Only the environment can take a name that is worked out at run time, because it is a record. `load-env` merges another record into it. For settings that programs need not see, keep a record of your own.",
  commands: ["export", "declare", "typeset"],
  accepts: ({ form }) => form === "exportWords",
  translate({ name, words }, context) {
    const isOption = (word: Word): boolean => literalText(word)?.startsWith("-") === true;
    const isExported =
      name === "export" || words.some((word) => isOption(word) && literalText(word)?.includes("x"));
    report(
      context,
      isExported ? "note" : "warning",
      "a name that is known only at run time is set in the environment, where programs see it; it does not reach a variable that the script assigns in lower case",
    );
    return succeeds([
      call(
        "export-words",
        ...asItems(
          expandWords(
            words.filter((word) => !isOption(word)),
            context,
          ),
        ),
      ),
    ]);
  },
};

export const evalArgumentsRule: BuiltinRule = {
  id: "builtin/eval-arguments",
  summary: '`eval set -- "$quoted"` becomes `unquote-shell`',
  explanation:
    "`getopt` prints its arguments in bash's quotes, and this `eval` only takes the quotes off again, which a helper can do. In new code, declare the flags on `def main`.",
  commands: ["eval"],
  accepts: ({ form }) => form === "setArguments",
  translate({ words }, context) {
    const pieces = piecesOf(withoutSeparator(expandWords(words, context)));
    const lists = (wordsSetBy(pieces.map(({ known }) => known)) ?? []).map((stretch) => {
      if (stretch === "arguments") return readArguments(context).expr;
      const quoted = stretch.map((part) =>
        typeof part === "string" ? literal(part) : (pieces[part] ?? literal("")),
      );
      return nu`${asText(joinValues(quoted))} | unquote-shell`;
    });
    const [only, ...others] = lists;
    return succeeds(assignArguments(context, only && others.length === 0 ? only : list(lists.map(spread))));
  },
};
