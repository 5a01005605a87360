/** Programs as a person calls them, with no `^` or `with-env` that is not needed. */
import type { Block, Expr, NodeOf } from "../../nu/ast.js";
import { isBuiltinCommand, isKeyword, isPlainCommandName } from "../../nu/names.js";
import { printInline } from "../../nu/print.js";
import { contains, mentions, transform } from "../../nu/walk.js";
import { isCall } from "../calls.js";
import { inIdiomaticCode, type Style } from "./walk.js";

function needsCaret({ command, via }: NodeOf<"external">, defined: ReadonlySet<string>): boolean {
  if (command.kind !== "string" || via !== undefined) return true;
  const name = command.value;
  if (/^\.?(\/[\w-][\w.-]*)+$/.test(name)) return false;
  return !isPlainCommandName(name) || isBuiltinCommand(name) || isKeyword(name) || defined.has(name);
}

/** `NAME=value program`, where Nushell reads each value as one word. */
function withShortEnvironment(node: Expr): Expr {
  const [settings, block] = isCall(node, "with-env") ? node.args : [];
  const [program, ...others] = block?.kind === "closure" ? block.body : [];
  if (settings?.kind !== "record" || program?.kind !== "external" || others.length > 0) return node;
  const environment = settings.entries.flatMap(({ key, value }) => {
    const isWord =
      value.kind === "string"
        ? /^[\w ./:,+=@%-]*$/.test(value.value)
        : /^(variable|member)$/.test(value.kind) && printInline(value).startsWith("$");
    return key?.kind === "string" && isWord ? [{ name: key.value, value }] : [];
  });
  // The arguments would see the new values.
  const isPlainCall =
    program.via === undefined &&
    !mentions(program, "env") &&
    !mentions(program, "in") &&
    !contains(program.args, ({ kind }) => kind === "external");
  return isPlainCall && environment.length === settings.entries.length ? { ...program, environment } : node;
}

/** Drops the `^` of a program whose name means nothing else. `defined` are the names of the file's own commands. */
export function withBarePrograms(body: Block, style: Style, defined: ReadonlySet<string>): Block {
  const bareIn = inIdiomaticCode(body, style, (node) =>
    node.kind === "external" && !needsCaret(node, defined)
      ? { ...node, isBare: true }
      : withShortEnvironment(node),
  );
  return withCaretsInAssignments(bareIn);
}

/** Nushell wants the `^` at the start of an assignment's value. */
function withCaretsInAssignments(body: Block): Block {
  const explicit = (node: Expr): Expr => {
    if (node.kind === "external")
      return node.environment ? { kind: "subexpression", body: [node] } : { ...node, isBare: false };
    if (node.kind === "redirected") return { ...node, command: explicit(node.command) };
    if (node.kind !== "pipeline") return node;
    return { ...node, stages: node.stages.map((stage, index) => (index === 0 ? explicit(stage) : stage)) };
  };
  return transform(body, {
    block: (block) =>
      block.map((node) => (node.kind === "assign" ? { ...node, value: explicit(node.value) } : node)),
  });
}
