/** The constants that stand for `BASH_SOURCE` in a sourced file or a module. */
import { posix } from "node:path";
import type { Block, NodeOf, Statement } from "../../nu/ast.js";
import { declare, variable } from "../../nu/build.js";
import { nu } from "../../nu/template.js";
import type { Context } from "../context.js";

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
