/** `unset` */
import type { Word } from "../../src/bash/ast.js";
import { literalText } from "../../src/bash/words.js";
import type { Context } from "../../src/engine/context.js";
import type { BuiltinRule } from "../../src/engine/program.js";
import { succeeds } from "../../src/engine/result.js";
import { decline } from "../../src/engine/rule.js";
import type { Block } from "../../src/nu/ast.js";
import { versionSetting } from "../functions/call.js";
import { needFixedArguments } from "../functions/variants.js";
import { keyOfSubscript, unsetElement } from "../variables/arrays.js";
import { targetOf } from "../variables/by-name.js";
import { setSetting } from "../variables/knowledge.js";
import { unsetVariable } from "../variables/write.js";
import { expandWord, withExpansionsKept } from "../words/expand.js";

/** The names that a word stands for. Expansions inside a subscript are left to be made with it. */
function namesIn(word: Word, context: Context): readonly string[] {
  const written = withExpansionsKept(word, context);
  if (/^\w+\[.*\]$/s.test(written)) return [written];
  if (literalText(word) === undefined) needFixedArguments(context);
  return expandWord(word, context).flatMap(
    (argument) => argument.known ?? decline("the name of a variable is known only at run time"),
  );
}

function unsetOne(text: string, functions: boolean | undefined, context: Context): Block {
  const isFunction =
    functions ??
    (context.program.outline.functions.has(text) && context.unit.facts.count(`sites:${text}`) === 0);
  if (isFunction) {
    context.unit.facts.add(`removes:${text}`);
    setSetting(context, versionSetting(text), "removed");
    return [];
  }
  const { name, index } = targetOf(text, context);
  const inner = { ...context, fragment: { ...context.fragment, text: `\${${text}}` } };
  return typeof index === "object"
    ? unsetElement(context, name, keyOfSubscript(inner, name, index))
    : unsetVariable(context, name);
}

export const unsetRule: BuiltinRule = {
  id: "builtin/unset",
  summary: "`unset` becomes `hide-env`, or empties the variable",
  explanation:
    "An exported variable is removed with `hide-env`. A Nushell variable exists until its block ends, so it is given `null` where the script tests whether it is set, and an empty value otherwise.",
  commands: ["unset"],
  translate({ words }, context) {
    const texts = words.flatMap((word) => namesIn(word, context));
    const flags = texts.filter((text) => text.startsWith("-")).join("");
    if (/[^-fv]/.test(flags)) decline("its option is not translated");
    const functions = flags.includes("f") ? true : flags.includes("v") ? false : undefined;
    return succeeds(
      texts.filter((text) => !text.startsWith("-")).flatMap((text) => unsetOne(text, functions, context)),
    );
  },
};
