/**
 * Nushell takes 45 ms to start a script, and 12 ms without its standard library and its tables. Without a terminal
 * it also runs `tput` for each `print`. The commands of a tool, which start each other, are spared that.
 */
import type { ScriptOptions } from "../model/sources.js";
import type { Block, Statement } from "../nu/ast.js";
import { bare, BLANK, call, comment } from "../nu/build.js";
import { nuBlock } from "../nu/template.js";
import { transform } from "../nu/walk.js";
import { callsOf } from "./calls.js";

const QUICK_SHEBANG = "!/usr/bin/env -S nu --no-config-file --no-std-lib";

function withoutRawFlag<Node extends Statement>(node: Node): Node {
  return node.kind === "call" && node.name === "print"
    ? { ...node, args: node.args.filter((argument) => argument.kind !== "bare" || argument.text !== "--raw") }
    : node;
}

/** `file` opens with its `#!` line, if it has one, and its other opening comments end at the note of the version. */
export function withQuickStart(file: Block, options: ScriptOptions): Block {
  const [first] = file;
  if (first?.kind !== "comment" || !first.text.startsWith("!")) return file;
  if (!options.isCommand || options.idiomatic || options.structured || options.module) return file;
  const prints = callsOf(file, "print").length;

  const plain = transform(file, { expr: withoutRawFlag, block: (block) => block.map(withoutRawFlag) });
  const end =
    plain.findIndex((node) => node.kind === "comment" && node.text.startsWith(" Needs Nushell")) + 1;
  const alias: Statement = { kind: "alias", name: "print", value: call("print", bare("--raw")) };
  return [
    comment(QUICK_SHEBANG),
    ...plain.slice(1, end),
    BLANK,
    comment(" Print plain text, which is much faster than setting up a table each time."),
    ...(prints > 0 ? [alias] : []),
    ...nuBlock`$env.config.hooks.display_output = {||}`,
    ...plain.slice(end),
  ];
}
