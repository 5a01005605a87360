/** `select` as Nushell's own menu. */
import type { Context } from "../../src/engine/context.js";
import type { Outcome } from "../../src/engine/result.js";
import { stdinOf } from "../../src/engine/streams.js";
import { assume } from "../../src/engine/style.js";
import { hoist, temporary } from "../../src/engine/temporaries.js";
import { asText, textValue } from "../../src/engine/value.js";
import { readText } from "../../src/engine/variables/read.js";
import { assignText } from "../../src/engine/variables/write.js";
import type { Expr } from "../../src/nu/ast.js";
import { nuBlock } from "../../src/nu/template.js";
import type { For } from "../../src/syntax/bash/ast.js";
import { translateLoop } from "./loop.js";

/** Undefined where the answer may be piped in, or the script looks at what was typed. */
export function asMenu(node: For, choices: () => Expr, context: Context): Outcome | undefined {
  const isAsked = stdinOf(context).kind === "stdin" && !/\bREPLY\b/.test(context.fragment.text);
  if (!isAsked || !assume(context, "nushell-interface")) return undefined;
  const items = hoist(context, choices(), "choices");
  const choice = temporary(context, "choice");
  return translateLoop(context, (rounds) => {
    const prompt = context.program.plan.sets("PS3") && asText(readText(rounds.context, "PS3"));
    const ask = nuBlock`
      let ${choice} = ${items} | input list ${prompt}
      if ${choice} == null { break }`;
    const start = assignText(rounds.context, node.name, textValue(choice));
    return { kind: "loop", body: [...ask, ...start, ...rounds.body(node.body)] };
  });
}
