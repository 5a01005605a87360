/** `source` of a file that can be found and read while translating. */
import { posix } from "node:path";
import type { Library } from "../../src/analysis/site.js";
import { type Context, report } from "../../src/engine/context.js";
import type { BuiltinRule } from "../../src/engine/program.js";
import { type Result, succeeds } from "../../src/engine/result.js";
import type { Block, NodeOf, Statement } from "../../src/nu/ast.js";
import { declare, isCode, variable } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { runInclusion } from "../commands/list.js";
import { callDefinition } from "../functions/call.js";
import { readArguments } from "../variables/positional.js";
import { inSection } from "./sections.js";

function constantName(path: string): string {
  return `${
    path === ""
      ? "module"
      : posix
          .parse(path)
          .name.replace(/\W+/g, "_")
          .replace(/^(?=\d)/, "_")
  }__file`;
}

/** The constant that holds the path of a sourced file, or of the module itself, for `BASH_SOURCE`. */
export function pathConstant(context: Context, path = ""): NodeOf<"variable"> {
  context.program.needs.paths.add(path);
  return variable(constantName(path));
}

export function declarePath(context: Context, path = ""): Block {
  if (!context.program.needs.paths.has(path)) return [];
  const value = path === "" ? nu`path self` : nu`path self | path expand | path dirname | path join ${path}`;
  return [declare("const", constantName(path), value)];
}

/** In a file of its own, a library's path is that file's. */
export function withOwnPath(node: Statement, path: string): Statement {
  return node.kind === "declare" && node.name === constantName(path)
    ? { ...node, value: nu`path self` }
    : node;
}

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
    if (library.isAssumed)
      report(
        context,
        "note",
        `bash looks for this file in the current folder; the translation has ${library.path}, as seen from the script`,
      );
    const isEnclosed = library.isEnclosed || context.program.plan.isEnclosed;
    return load({ ...library, isEnclosed }, context);
  },
};
