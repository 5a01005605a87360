/** `cd`, `pushd` and `popd` */
import { mayBeRemoved } from "../../src/analysis/current-folder.js";
import { Declined } from "../../src/declined.js";
import { isSingle, single } from "../../src/engine/argument.js";
import { type Context, warn } from "../../src/engine/context.js";
import { lineFlow } from "../../src/engine/flow.js";
import { parseOptions } from "../../src/engine/options.js";
import { hasManyDots, outline } from "../../src/engine/paths.js";
import type { BuiltinRule } from "../../src/engine/program.js";
import { type Result, SUCCESS } from "../../src/engine/result.js";
import { stderrOf, stdoutOf } from "../../src/engine/streams.js";
import { assume } from "../../src/engine/style.js";
import { asText, textValue, type Value } from "../../src/engine/value.js";
import { expandWords } from "../../src/engine/words/expand.js";
import { choicesOf, may, May } from "../../src/model/traits.js";
import type { Block, Expr } from "../../src/nu/ast.js";
import { bare, concat } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import type { Word } from "../../src/syntax/bash/ast.js";

interface Target {
  readonly folder?: Expr;
  /** The word that names the folder, where there is one. */
  readonly value?: Value | undefined;
  readonly physical: boolean;
}

/** Nushell's `cd` would expand a `~` or `...`, and drop control characters, where bash leaves them alone. */
function unexpanded(value: Value, context: Context): Expr {
  const choices = choicesOf(value);
  const folder = fromHere(value, context);
  if (choices?.some((path) => hasManyDots(path) || /[^\t\n\P{Cc}]|\n$/u.test(path)))
    warn(
      context,
      "Nushell cannot enter a folder that is named `...` or has a control character, so this fails; rename the folder",
    );
  else if (value.known?.startsWith("~")) return concat(["./", folder]);
  else if (!may(value, choices ? May.startWithTilde : May.startWithTilde | May.bePattern)) return folder;
  else if (!choices && assume(context, "ordinary-names")) return folder;
  return nu`exact-folder ${folder}`;
}

function folderOf(value: Value, physical: boolean, context: Context): Expr {
  const folder = unexpanded(value, context);
  // Only `cd -P` fails for an empty name.
  if (physical)
    return may(value, May.beEmpty) && !assume(context, "ordinary-names") ? nu`exact-path ${folder}` : folder;
  // The start of a path that the system gave exists.
  const mayBeMissing = value.known !== undefined || may(value, May.bePattern);
  const climbs = /[^./]\/+\.\.(\/|$)/.test(outline(single(value)));
  return mayBeMissing && climbs && !assume(context, "ordinary-names") ? nu`climbable ${folder}` : folder;
}

function fromHere(value: Value, context: Context): Expr {
  const leadsOut = may(value, May.holdDots) && mayBeRemoved(context.point);
  return leadsOut ? nu`from-removed ${asText(value)}` : asText(value);
}

function targetOf(words: readonly Word[], context: Context): Target | Declined {
  const args = expandWords(words, context).map((argument) => ({
    ...argument,
    traits: argument.traits & ~May.comeFromCaller & ~May.beOption,
  }));

  const options = parseOptions(args, { logical: "-L", physical: "-P" }, { stopAtOperand: true });
  if (options instanceof Declined) return options;
  const [first, ...others] = options.operands;
  if (others.length > 0 || /^\+\d/.test(String(first?.known)))
    return new Declined("its arguments are not translated");
  const physical = options.last("logical", "physical") === "physical";
  if (!first) return { physical };
  if (isSingle(first)) return { folder: folderOf(first, physical, context), value: first, physical };
  const value = first.unsplit;
  if (!value) return { folder: nu`exact-folder (${first.expr} | get 0? | default $env.HOME)`, physical };
  const whole = folderOf(value, false, context);
  return {
    folder: may(value, May.beEmpty) ? nu`${whole} | default --empty $env.HOME` : whole,
    value,
    physical,
  };
}

function moving(body: Block, shown: Expr | undefined, context: Context): Result {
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
    const target = targetOf(words, context);
    if (target instanceof Declined) return target;
    const { folder, value, physical } = target;
    return moving(
      [nu`cd ${physical && bare("--physical")} ${folder ?? nu`$env.HOME`}`],
      value?.known === "-" ? nu`$env.PWD` : undefined,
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
    const target = targetOf(words, context);
    if (target instanceof Declined) return target;
    const { folder } = target;
    if ((name === "pushd") !== (folder !== undefined))
      return new Declined(`this use of ${name} is not translated`);
    return moving([folder ? nu`pushd ${folder}` : nu`popd`], nu`folder-stack`, context);
  },
};
