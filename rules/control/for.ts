/** `for name in words` and `select` */
import { type Argument, asList, isSingle } from "../../src/engine/argument.js";
import type { Context } from "../../src/engine/context.js";
import { bytesFlow } from "../../src/engine/flow.js";
import { markRead, queueFlag } from "../../src/engine/input.js";
import type { CommandRule } from "../../src/engine/program.js";
import { stderrOf, stdinOf, write } from "../../src/engine/streams.js";
import { bind, temporary } from "../../src/engine/temporaries.js";
import { asText, textValue, type Value } from "../../src/engine/value.js";
import { readArguments } from "../../src/engine/variables/positional.js";
import { readText } from "../../src/engine/variables/read.js";
import { lookUp } from "../../src/engine/variables/storage.js";
import { assignText } from "../../src/engine/variables/write.js";
import { expandWords } from "../../src/engine/words/expand.js";
import { sourceOf } from "../../src/model/outline.js";
import { ANY_LINE, choicesOf, isNumeral } from "../../src/model/traits.js";
import type { Expr } from "../../src/nu/ast.js";
import { declare, int, list, stagesOf } from "../../src/nu/build.js";
import { printInline } from "../../src/nu/print.js";
import { nu, nuBlock } from "../../src/nu/template.js";
import type { For } from "../../src/syntax/bash/ast.js";
import { translateLoop } from "./loop.js";
import { asMenu } from "./menu.js";

function wordsOf({ words }: For, context: Context): Argument[] {
  return words ? expandWords(words, context) : [readArguments(context)];
}

/** The list to loop over, and what is known of its items. */
function itemsOf(
  args: readonly Argument[],
  name: string,
  context: Context,
): { items: Expr; item: Omit<Value, "expr"> } {
  const [only] = args;
  const traits = args.reduce((all, argument) => all | argument.traits, 0);
  const each = args.map((argument) =>
    isSingle(argument) ? choicesOf(argument) : (argument.known ?? argument.choices),
  );
  const choices = each.every((some) => some !== undefined) ? each.flat() : undefined;
  if (only?.kind === "several" && only.integers && args.length === 1)
    return { items: only.integers, item: { type: "int", traits } };
  const numbers = args.flatMap((argument) =>
    argument.expr.kind === "string" && isNumeral(argument.expr.value)
      ? [int(BigInt(argument.expr.value))]
      : [],
  );
  const isNumeric = numbers.length === args.length && lookUp(context, name).type === "int";
  return isNumeric
    ? { items: list(numbers), item: { type: "int", traits, choices } }
    : { items: asList(args), item: { type: "string", traits, choices } };
}

/** `for` reads a stream as it goes, and would meet the files and lines that its own rounds add. */
function settled(items: Expr, { body }: For, context: Context): Expr {
  const [source, ...later] = stagesOf(items);
  const readsFiles =
    source?.kind === "call"
      ? /^(open|ls|glob)$/.test(source.name)
      : source?.kind === "external" && /^\^?(find|cat|grep)\b/.test(printInline(source));
  const isStream =
    later.length > 0 &&
    !later.some((stage) => stage.kind === "call" && /^(chomp|collect|sort|str join)$/.test(stage.name));
  const writes = (): boolean =>
    />|\b(mv|cp|ln|mkdir|touch|tee|g?zip|convert|tar|sed)\b/.test(sourceOf(context, body));
  return readsFiles && isStream && writes() ? nu`${items} | collect` : items;
}

export const forRule: CommandRule<For> = {
  id: "control/for",
  summary: "`for` loops over a list",
  explanation:
    "The words become a list, or a range such as `1..10`. `for` runs its body for effect and may change `mut` variables; where a loop only produces output or collects items, it becomes `each`, which has a value.",
  kinds: ["for"],
  translate(node, context) {
    const { items, item } = itemsOf(wordsOf(node, context), node.name, context);
    const name = temporary(context, "item");
    return translateLoop(context, (rounds) => {
      const start = assignText(rounds.context, node.name, { ...item, expr: name });

      return {
        kind: "for",
        name: name.name,
        items: settled(items, node, context),
        body: [...start, ...rounds.body(node.body)],
      };
    });
  },
};

export const selectRule: CommandRule<For> = {
  id: "control/select",
  summary: "`select` becomes a loop that prints a menu and reads a number",
  explanation:
    "The translation keeps bash's numbered menu on standard error, so that piped answers still work. For a person at a terminal, `input list` is the Nushell way.",
  kinds: ["select"],
  translate(node, context) {
    const menu = asMenu(node, () => asList(wordsOf(node, context)), context);
    if (menu) return menu;
    const source = stdinOf(context);
    const [choices, reply, shown] = [
      temporary(context, "choices"),
      temporary(context, "reply"),
      temporary(context, "shown"),
    ];
    context.setup.push(
      bind(choices, asList(wordsOf(node, context))),
      declare("mut", shown.name, { kind: "bool", value: false }),
    );
    return translateLoop(context, (rounds) => {
      const inner = rounds.context;
      markRead(source);
      const menu = nu`${choices} | enumerate | each {|choice| $"($choice.index + 1)\) ($choice.item)\n" } | str join`;
      const ask = nuBlock`
        if not ${shown} { ${write(bytesFlow(menu), stderrOf(inner))} }
        ${write(bytesFlow(asText(readText(inner, "PS3"))), stderrOf(inner))}
        let ${reply} = read-line ${queueFlag(source)}
        if ${reply} == "" { ${write(bytesFlow(nu`"\n"`), context.streams.outputs.get(1) ?? stderrOf(inner))}; break }
        ${shown} = ${reply} != "\n"
        if not ${shown} { continue }`;

      const chosen = nu`${choices} | enumerate | where $"($it.index + 1)" == (${reply} | str trim) | get 0?.item | default ""`;
      const start = [
        ...assignText(inner, "REPLY", textValue(nu`${reply} | chomp`, ANY_LINE)),
        ...assignText(inner, node.name, textValue(chosen)),
      ];
      return {
        kind: "while",
        condition: nu`${choices} | is-not-empty`,
        body: [...ask, ...start, ...rounds.body(node.body)],
      };
    });
  },
};
