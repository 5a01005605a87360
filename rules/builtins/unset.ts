/** `unset` */
import { Declined } from "../../src/declined.js";
import { type Context, refuse } from "../../src/engine/context.js";
import type { BuiltinRule } from "../../src/engine/program.js";
import { succeeds } from "../../src/engine/result.js";
import { keyOfSubscript, unsetElement } from "../../src/engine/variables/arrays.js";
import { unsetVariable } from "../../src/engine/variables/write.js";
import { expandWord } from "../../src/engine/words/expand.js";
import { writtenElement } from "../../src/model/builtins/index.js";
import { UNKNOWN_NAME } from "../../src/model/effects.js";
import type { Block } from "../../src/nu/ast.js";
import type { Word } from "../../src/syntax/bash/ast.js";

/** The names that a word stands for. Expansions inside a subscript are left to be made with it. */
function namesIn(word: Word, context: Context): readonly string[] {
  const element = writtenElement(word, context.fragment.text);
  if (element) return [element];
  return expandWord(word, context).flatMap((argument) => argument.known ?? refuse(context, UNKNOWN_NAME, []));
}

function unsetOne(text: string, functions: boolean | undefined, context: Context): Block {
  const isFunction =
    functions ?? (context.program.outline.functions.has(text) && !context.program.plan.sets(text));
  if (isFunction) return [];
  const target = context.program.sources.referenceOf(text);
  if (target instanceof Declined) return refuse(context, target.message, []);
  const { name, index } = target;
  const inner = { ...context, fragment: { ...context.fragment, text: `\${${text}}` } };
  return typeof index === "object"
    ? unsetElement(context, name, keyOfSubscript(inner, name, index))
    : unsetVariable(context, name);
}

export const unsetRule: BuiltinRule = {
  id: "builtin/unset",
  summary: "`unset` empties the variable, or takes it out of the environment",
  explanation:
    "An exported variable is given `null`, which programs do not inherit; `hide-env` also removes it, but from one scope only. A Nushell variable exists until its block ends, so it is given `null` where the script tests whether it is set, and an empty value otherwise.",
  commands: ["unset"],
  translate({ words }, context) {
    const texts = words.flatMap((word) => namesIn(word, context));
    const flags = texts.filter((text) => text.startsWith("-")).join("");

    const functions = /[fv]/.test(flags) ? flags.includes("f") : undefined;
    return succeeds(
      texts.filter((text) => !text.startsWith("-")).flatMap((text) => unsetOne(text, functions, context)),
    );
  },
};
