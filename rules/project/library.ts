/** `source` of a file that can be found and read while translating. */
import type { Library } from "../../src/analysis/site.js";
import { runInclusion } from "../../src/engine/commands/list.js";
import { type Context, report } from "../../src/engine/context.js";
import type { BuiltinRule } from "../../src/engine/program.js";
import { type Result, succeeds } from "../../src/engine/result.js";
import { inSection } from "../../src/engine/sections.js";
import { declarePath } from "../../src/engine/variables/own-path.js";
import { readArguments } from "../../src/engine/variables/positional.js";
import { isCode } from "../../src/nu/build.js";
import { callDefinition } from "../commands/call.js";

function load({ path, isRepeat, isEnclosed, inclusion, call }: Library, context: Context): Result {
  const { items } = inclusion.body;
  const onlyDefines = items.every(({ command }) => command.kind === "function");
  const isShared = context.program.options.isShared?.(path) === true && !context.unit.plan.variant;
  if (isRepeat && items.length === 0) return succeeds(isShared ? inSection(path, "repeat", []) : []);
  const result: Result = call
    ? callDefinition(call, call.args.length > 0 ? [readArguments(context)] : [], new Map(), context)
    : runInclusion(inclusion, context);
  const body = [...declarePath(context, path), ...result.body];
  if (!isShared || (!onlyDefines && isEnclosed)) return { ...result, body };
  if (isRepeat && onlyDefines) return succeeds(inSection(path, "repeat", []));
  return {
    ...result,
    body: inSection(path, onlyDefines && body.some(isCode) ? "definitions" : "code", body),
  };
}

export const sourceRule: BuiltinRule = {
  id: "builtin/source",
  summary: "`source` of a file beside the script becomes that file's code",
  explanation:
    "Nushell's `source` works while parsing, so its path must be a constant and the file must be Nushell. Where the path can be worked out, the file is translated with the script: in place for a single script, and as a `.nu` file that is loaded with `source` when a folder is converted.",
  commands: ["source", "."],
  accepts: ({ library }) => library !== undefined,
  translate(_, context) {
    const { library } = context.site;
    if (!library) return succeeds();
    if (library.root !== undefined)
      report(
        context,
        "note",
        `the translation has ${library.path}, ${library.root ? `wherever $${library.root} leads` : "wherever bash finds this file"} at run time`,
      );
    else if (library.isAssumed)
      report(
        context,
        "note",
        `bash looks for this file in the current folder; the translation has ${library.path}, as seen from the script`,
      );
    const isEnclosed = library.isEnclosed || context.program.plan.isEnclosed;
    return load({ ...library, isEnclosed }, context);
  },
};
