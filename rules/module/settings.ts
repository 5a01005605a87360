/** The settings of an interactive bash, which Nushell keeps in `$env.config`. */
import { report } from "../../src/engine/context.js";
import type { CommandRule } from "../../src/engine/program.js";
import { succeeds } from "../../src/engine/result.js";
import { sourceOf } from "../../src/model/outline.js";
import { BLANK, comment } from "../../src/nu/build.js";
import type { SimpleCommand } from "../../src/syntax/bash/ast.js";
import { commandName } from "../../src/syntax/bash/words.js";

export const shellSettingRule: CommandRule<SimpleCommand> = {
  id: "module/shell-setting",
  summary: "Prompt, completion, key and history settings become a comment that names Nushell's counterpart",
  explanation:
    "They configure bash's line editor, which Nushell does not use. Its own settings are in `$env.config`, and `config nu --doc` describes each of them.",
  kinds: ["simple"],
  accepts: (_, { counterpart }) => counterpart !== undefined,
  translate(node, context) {
    const { counterpart = "" } = context.site;
    report(
      context,
      commandName(node) === "trap" ? "warning" : "note",
      `this is left out: in Nushell, ${counterpart}`,
    );
    const lines = [...sourceOf(context, node).split("\n"), `In Nushell, ${counterpart}.`];
    return succeeds([...lines.map((line) => comment(` ${line}`)), BLANK]);
  },
};
