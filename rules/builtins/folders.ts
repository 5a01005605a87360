/** `cd`, `pushd` and `popd` */
import type { Word } from "../../src/bash/ast.js";
import { isSingle } from "../../src/engine/argument.js";
import type { Context } from "../../src/engine/context.js";
import { lineFlow } from "../../src/engine/flow.js";
import { parseOptions } from "../../src/engine/options.js";
import type { BuiltinRule } from "../../src/engine/program.js";
import { type Result, SUCCESS } from "../../src/engine/result.js";
import { decline } from "../../src/engine/rule.js";
import { stderrOf, stdoutOf } from "../../src/engine/streams.js";
import { asText, May, may, textValue } from "../../src/engine/value.js";
import type { Block, Expr } from "../../src/nu/ast.js";
import { bare, str } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { followFolder } from "../project/paths.js";
import { warnOfOptions } from "../commands/tool.js";
import { noteEnvironmentChange } from "../variables/storage.js";
import { expandWords } from "../words/expand.js";

function targetOf(
  words: readonly Word[],
  context: Context,
): { folder: Expr | undefined; physical: boolean; back: boolean } {
  const args = expandWords(words, context).map((argument) => ({
    ...argument,
    traits: argument.traits & ~May.comeFromCaller & ~May.beOption,
  }));
  followFolder(words, context);
  warnOfOptions("cd", args, context);
  const options = parseOptions(args, { logical: "-L", physical: "-P" }, { stopAtOperand: true });
  const [first, ...others] = options.operands;
  if (others.length > 0 || /^\+\d/.test(String(first?.known))) decline("its arguments are not translated");
  const physical = options.last("logical", "physical") === "physical";
  if (!first) return { folder: undefined, physical, back: false };
  if (isSingle(first))
    return {
      folder: /^(~|\.{3,})/.test(first.known ?? "") ? str(`./${first.known ?? ""}`) : asText(first),
      physical,
      back: first.known === "-",
    };
  const whole = first.unsplit && asText(first.unsplit);
  const folder =
    whole && first.unsplit && may(first.unsplit, May.beEmpty)
      ? nu`${whole} | default --empty $env.HOME`
      : whole;
  return { folder: folder ?? nu`${first.expr} | get 0? | default $env.HOME`, physical, back: false };
}

function moving(body: Block, shown: Expr | undefined, context: Context): Result {
  noteEnvironmentChange(context);
  context.unit.facts.add("changes-folder");
  return {
    body,
    output: shown && stdoutOf(context).kind !== "null" ? lineFlow(textValue(shown)) : undefined,
    raises: { messages: stderrOf(context) },
    status: SUCCESS,
  };
}

export const cdRule: BuiltinRule = {
  id: "builtin/cd",
  summary: "`cd` stays `cd`",
  explanation:
    "The current folder is part of the environment, so it is scoped: after a closure or a `def` that is not `--env`, the script is back where it was. A `cd` that fails raises an error, so `cd dir || exit` needs nothing added.",
  commands: ["cd"],
  translate({ words }, context) {
    const { folder, physical, back } = targetOf(words, context);
    return moving(
      [nu`cd ${physical && bare("--physical")} ${folder ?? nu`$env.HOME`}`],
      back ? nu`$env.PWD` : undefined,
      context,
    );
  },
};

export const folderStackRule: BuiltinRule = {
  id: "builtin/pushd",
  summary: "`pushd` and `popd` keep a list of folders in `$env`",
  explanation:
    "Two small helpers keep the stack. In new code, `do { cd dir; ... }` returns to the earlier folder by itself.",
  commands: ["pushd", "popd"],
  translate({ name, words }, context) {
    const { folder } = targetOf(words, context);
    if ((name === "pushd") !== (folder !== undefined)) decline(`this use of ${name} is not translated`);
    return moving([folder ? nu`pushd ${folder}` : nu`popd`], nu`folder-stack`, context);
  },
};
