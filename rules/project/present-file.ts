/** Tests of whether a library is there, which are needless once it is translated with the script. */
import { runInclusion } from "../../src/engine/commands/list.js";
import type { CommandRule } from "../../src/engine/program.js";
import type { AndOr, For, If } from "../../src/syntax/bash/ast.js";

export const presentFileRule: CommandRule<AndOr | For | If> = {
  id: "project/library-exists",
  summary: "A test that a sourced file exists is dropped, and a loop over such files is written out",
  explanation:
    "The file's code is part of the translation, so the bash file need not be there any more. Nushell checks a `source` while it parses, and a missing file stops the script before it starts.",
  kinds: ["andOr", "if", "for"],
  accepts: (_, { replacements }) => replacements !== undefined,
  translate(node, context) {
    const [taken] = context.site.replacements ?? [];
    const fails = taken?.body.items.length === 0 && node.kind === "andOr" && node.operator === "&&";
    return !taken || fails ? { body: [], status: { kind: "known", code: 1 } } : runInclusion(taken, context);
  },
};
