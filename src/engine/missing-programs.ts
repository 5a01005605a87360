/** Bash ends with 127 at a program that is not installed, and Nushell with 1. */
import type { Block, Statement } from "../nu/ast.js";
import { nuBlock } from "../nu/template.js";
import { contains } from "../nu/walk.js";
import { waitingIn } from "./interrupts/waiting.js";

export function missingProgramHook(): Block {
  return nuBlock`$env.config.hooks.command_not_found = {|name| print --stderr $"($name): command not found"; exit 127 }`;
}

export function isMissingProgramHook(node: Statement): boolean {
  return (
    node.kind === "assign" &&
    node.target.kind === "member" &&
    node.target.path.map(({ key }) => key).join(".") === "config.hooks.command_not_found"
  );
}

/** Where every program runs inside a `try` that ends in `raise-again`, that gives the status. */
export function withoutNeedlessHook(script: Block): Block {
  if (!script.some(isMissingProgramHook)) return script;
  const waits = waitingIn(script);
  const isNeeded =
    script.some((node) => waits(node.kind === "def" && node.name === "main" ? node.body : node)) ||
    contains(script, (node) => node.kind === "call" && node.name === "exec");
  return isNeeded ? script : script.filter((node) => !isMissingProgramHook(node));
}
