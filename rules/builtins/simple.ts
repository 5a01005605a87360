/** The builtins that need only a few lines each. */
import { Declined } from "../../src/declined.js";
import { report } from "../../src/engine/context.js";
import { type Flow, toDecoded } from "../../src/engine/flow.js";
import type { BuiltinRule } from "../../src/engine/program.js";
import { succeeds, testStatus } from "../../src/engine/result.js";
import { withOutput, writesTo } from "../../src/engine/streams.js";
import { isCheap } from "../../src/engine/temporaries.js";
import { joinValues, literal, textValue, type Value } from "../../src/engine/value.js";
import { assignByName } from "../../src/engine/variables/by-name.js";
import { expandText, expandWords } from "../../src/engine/words/expand.js";
import { letText } from "../../src/model/builtins/index.js";
import { UNKNOWN_NAME } from "../../src/model/effects.js";
import { ANY_TEXT, May } from "../../src/model/traits.js";
import type { Block } from "../../src/nu/ast.js";
import { bool } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { literalText } from "../../src/syntax/bash/words.js";
import { arithmeticResult } from "../arithmetic/command.js";
import { environmentOf } from "../commands/simple.js";
import { runProgram } from "../commands/tool.js";

/** The side effects of expanding words whose values are not used. */
function effectsOf(args: readonly Value[]): Block {
  return args.flatMap(({ expr }) => {
    if (isCheap(expr)) return [];
    const assigns = expr.kind === "subexpression" && expr.body.some(({ kind }) => kind === "assign");
    return assigns ? expr.body.slice(0, -1) : [nu`${expr} | ignore`];
  });
}

export const constantRule: BuiltinRule = {
  id: "builtin/true",
  summary: "`true`, `false` and `:` become a bool, or nothing",
  explanation:
    "In Nushell `true` and `false` are values. Where bash only needed a command that does nothing, a block may simply be empty.",
  commands: ["true", "false", ":"],
  translate: ({ name, words }, context) => ({
    body: effectsOf(words.map((word) => expandText(word, context))),
    status: testStatus(bool(name !== "false")),
  }),
};

export const letRule: BuiltinRule = {
  id: "builtin/let",
  summary: "Bash's `let` becomes a plain calculation",
  explanation:
    "Nushell's `let` declares a variable. Bash's evaluates arithmetic, which in Nushell needs no keyword: `$count += 1`.",
  commands: ["let"],
  translate({ words }, context) {
    const text = letText(words, context.fragment.text);
    const parsed = context.program.sources.arithmeticOf(text);
    if (parsed instanceof Declined) return parsed;
    return arithmeticResult(parsed, { ...context, fragment: { ...context.fragment, text } });
  },
};

function wholeText(output: Flow | undefined): Value {
  if (!output) return literal("");
  return output.kind === "line"
    ? joinValues([output.value, literal("\n")])
    : textValue(toDecoded(output), ANY_TEXT | May.endInNewline);
}

export const printfVariableRule: BuiltinRule = {
  id: "builtin/printf-variable",
  summary: "`printf -v` becomes an assignment",
  explanation: "Formatting gives a string, which is assigned like any other value.",
  commands: ["printf"],
  translate({ words, node }, context) {
    const [flag, target, ...rest] = words;
    if (!flag || !target || literalText(flag) !== "-v")
      return runProgram(
        "printf",
        expandWords(words, context),
        environmentOf(node.assignments, context),
        context,
      );
    const name = expandText(target, context).known;

    const sink = { kind: "routed", stream: "stdout", into: "pipe", uses: 0 } as const;
    const result = runProgram("printf", expandWords(rest, context), new Map(), {
      ...context,
      streams: withOutput(context.streams, 1, sink),
    });
    const { output } = result;
    if (name === undefined || output?.kind === "table" || writesTo(result.body, sink))
      return new Declined(UNKNOWN_NAME);
    const value = wholeText(output);
    return { ...result, output: undefined, body: [...result.body, ...assignByName(context, name, value)] };
  },
};

export const interactiveRule: BuiltinRule = {
  id: "builtin/interactive",
  summary: "Completion, key binding and history commands are dropped",
  explanation:
    "They set up an interactive bash, and do nothing in a script. Nushell has its own: custom completers, `$env.config.keybindings` and `$env.config.history`.",
  commands: ["complete", "compopt", "bind", "history", "alias", "unalias"],
  translate({ name, words }, context) {
    if (
      name.endsWith("alias") &&
      (words.length === 0 || context.point.own("-expand_aliases").assigned !== "no")
    )
      return new Declined("aliases are not expanded in the translation");
    if (name === "history" && words.some((word) => /^-\w*[aw]/.test(literalText(word) ?? "")))
      return new Declined("it writes bash's history file");
    report(context, "note", `\`${name}\` does nothing in a script, and is dropped`);
    return succeeds();
  },
};
