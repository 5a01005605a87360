/** `unset` */
import { type Argument, isSingle, single } from "../../src/engine/argument.js";
import type { Context } from "../../src/engine/context.js";
import { parseOptions } from "../../src/engine/options.js";
import type { BuiltinRule } from "../../src/engine/program.js";
import { succeeds } from "../../src/engine/result.js";
import { decline } from "../../src/engine/rule.js";
import { asText, joinValues, literal, type Value } from "../../src/engine/value.js";
import type { Block } from "../../src/nu/ast.js";
import { numberOf } from "../arithmetic/numbers.js";
import { versionSetting } from "../functions/call.js";
import { needFixedArguments } from "../functions/variants.js";
import { keyOfSubscript, unsetElement } from "../variables/arrays.js";
import { targetOf } from "../variables/by-name.js";
import { setSetting } from "../variables/knowledge.js";
import { lookUp } from "../variables/storage.js";
import { unsetVariable } from "../variables/write.js";
import { expandPieces } from "../words/expand.js";

/** `"name[$key]"`, whose key is known only at run time. */
function unsetComputed(pieces: readonly Value[], context: Context): Block {
  const [, name = "", start = ""] = /^([A-Za-z_]\w*)\[(.*)$/s.exec(pieces[0]?.known ?? "") ?? [];
  const end = pieces.at(-1)?.known;
  if (name === "" || !end?.endsWith("]"))
    return (needFixedArguments(context), decline("the name of a variable is known only at run time"));
  const key = joinValues([literal(start), ...pieces.slice(1, -1), literal(end.slice(0, -1))]);
  return unsetElement(
    context,
    name,
    lookUp(context, name).shape === "map" ? asText(key) : numberOf(context, key),
  );
}

function unsetOne(argument: Argument, functions: boolean | undefined, context: Context): Block {
  if (!isSingle(argument)) decline("the name of a variable is known only at run time");
  const text = argument.known;
  if (text === undefined) return unsetComputed(argument.pieces, context);
  const isFunction =
    functions ??
    (context.program.outline.functions.has(text) && context.unit.facts.count(`sites:${text}`) === 0);
  if (isFunction) return (setSetting(context, versionSetting(text), "removed"), []);
  const { name, index } = targetOf(text, context);
  return typeof index === "object"
    ? unsetElement(context, name, keyOfSubscript(context, name, index))
    : unsetVariable(context, name);
}

export const unsetRule: BuiltinRule = {
  id: "builtin/unset",
  summary: "`unset` becomes `hide-env`, or empties the variable",
  explanation:
    "An exported variable is removed with `hide-env`. A Nushell variable exists until its block ends, so it is given `null` where the script tests whether it is set, and an empty value otherwise.",
  commands: ["unset"],
  translate({ words }, context) {
    const args = words
      .map((word) => expandPieces(word, context))
      .map((pieces) => single(joinValues(pieces), pieces));
    if (
      args.some(
        ({ known }, index) =>
          /\s/.test(known ?? "") && words[index]?.parts.some((part) => part.kind !== "literal"),
      )
    )
      decline("a variable holds several names");
    const options = parseOptions(args, { variable: "-v", function: "-f" }, { stopAtOperand: true });
    const functions = options.has("function") ? true : options.has("variable") ? false : undefined;
    return succeeds(options.operands.flatMap((operand) => unsetOne(operand, functions, context)));
  },
};
