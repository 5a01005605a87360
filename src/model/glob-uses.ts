/** What a command does with the matches of a glob, which decides how closely they must be listed. */
import { forEachCommand } from "../syntax/bash/walk.js";
import { commandName, literalText } from "../syntax/bash/words.js";
import type * as ast from "../syntax/bash/ast.js";

export interface GlobUse {
  /** The script expects that nothing may match. */
  readonly mayBeNone?: boolean;
  /** The command has other operands, which it works on even if nothing matches. */
  readonly hasOthers?: boolean;
  /** The matches are removed, moved or rewritten. */
  readonly removes?: boolean;
}

/** One of their operands is a target, a pattern or a mode. */
const WITH_SUBJECT = /^(cp|mv|ln|scp|rsync|install|.?grep|sed|awk|chmod|chown|chgrp)$/;

function textsOf({ words }: ast.SimpleCommand): string[] {
  return words.map((word) => literalText(word) ?? "");
}

/** Any word may name the program, as it does after `sudo` or `xargs`. */
function isRemoval(texts: readonly string[]): boolean {
  return (
    texts.some((text) => /^(rm|mv|shred|truncate|unlink|-delete)$/.test(text)) ||
    (texts.includes("sed") && texts.some((text) => /^(-\w*i|--in-place)/.test(text)))
  );
}

export function removesFiles(root: ast.List | ast.Command): boolean {
  let found = false;
  forEachCommand(root, (node) => void (found ||= node.kind === "simple" && isRemoval(textsOf(node))));
  return found;
}

export function useOfOperands(node: ast.SimpleCommand): GlobUse | undefined {
  const texts = textsOf(node);
  const name = commandName(node) ?? "";
  const removes = isRemoval(texts);
  const operands = texts.slice(1).filter((text) => !text.startsWith("-"));
  const hasOthers = operands.length > (WITH_SUBJECT.test(name) ? 2 : 1);
  const isRemove = name === "rm" || (name === "sudo" && texts[1] === "rm");
  const mayBeNone = isRemove && texts.some((text) => /^(-\w*f\w*|--force)$/.test(text));
  return removes || hasOthers ? { mayBeNone, hasOthers, removes } : undefined;
}
