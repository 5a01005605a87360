/** Editing files in the idiomatic style: the whole new text is made before `save` touches the old. */
import { type Argument, asList, isSingle } from "../../src/engine/argument.js";
import type { ToolCall } from "../../src/engine/tool.js";
import { asText, type Value } from "../../src/engine/value.js";
import type { Block, Expr } from "../../src/nu/ast.js";
import { call as command, concat, pipe, stagesOf, variable } from "../../src/nu/build.js";
import { nu, nuBlock } from "../../src/nu/template.js";
import { ownName } from "../grep/names.js";

/** `save` would take a leading `~` for the home folder. */
export function mayRewrite(call: ToolCall, files: readonly Argument[]): boolean {
  if (!call.idiomatic || files.some((file) => isSingle(file) && file.known?.startsWith("~"))) return false;
  if (call.toleratesFailure && files.length > 1) return false;
  return files.every((file) => isSingle(file) && file.known !== undefined) || call.assume("ordinary-names");
}

/** `collect` reads the file to its end, and raises any error. It must precede `to text`, which would print one. */
function collected(text: Expr): Expr {
  const stages = stagesOf(text);
  const isCall = (stage: Expr | undefined, name: string): boolean =>
    stage?.kind === "call" && stage.name === name;
  const at = isCall(stages.at(-1), "to text") ? stages.length - 1 : stages.length;
  if (isCall(stages[at - 1], "collect")) return text;
  const [first = text, ...rest] = stages.toSpliced(at, 0, command("collect"));
  return pipe(first, ...rest);
}

/** `edit` gives the new text from the old. */
export function rewriting(
  call: ToolCall,
  files: readonly Argument[],
  backup: Value | undefined,
  edit: (text: Expr) => Expr,
): Block {
  const rewrite = (path: Expr): Block => nuBlock`
    ${backup && backup.known !== "" && nu`cp ${path} ${concat([path, asText(backup)])}`}
    ${collected(edit(nu`open --raw ${path}`))} | save --force ${path}`;
  const [only, other] = files;
  if (only && !other && isSingle(only)) return rewrite(asText(only));
  const name = ownName(call, "file");
  return [{ kind: "for", name, items: asList(files), body: rewrite(variable(name)) }];
}
