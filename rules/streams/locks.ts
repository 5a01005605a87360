/** A program gets only descriptors 0 to 2 from Nushell, and `flock 9` is the common use of a higher one. */
import { type Argument, asList, knownText } from "../../src/engine/argument.js";
import { type Context, warn } from "../../src/engine/context.js";
import { type Result, succeeds, SUCCESS } from "../../src/engine/result.js";
import { stderrOf } from "../../src/engine/streams.js";
import type { Block, Expr } from "../../src/nu/ast.js";
import { nu } from "../../src/nu/template.js";
import type { Command } from "../../src/syntax/bash/ast.js";
import { forEachCommand } from "../../src/syntax/bash/walk.js";
import { commandName } from "../../src/syntax/bash/words.js";

function fileAt(descriptor: number, { streams }: Pick<Context, "streams">): Expr | undefined {
  const [sink, source] = [streams.outputs.get(descriptor), streams.inputs.get(descriptor)];
  if (sink?.kind === "file") return sink.path;
  return source?.kind === "flow" && source.flow.kind === "bytes" ? source.flow.file : undefined;
}

/** `flock [options] 9`, where a file is open at that descriptor. */
export function lockingResult(args: readonly Argument[], context: Context): Result | undefined {
  const descriptor = knownText(args.at(-1)) ?? "";
  const options = args.slice(0, -1);
  const isOption = (word = "0"): boolean => /^(-|[\d.]+$)/.test(word);
  const file = /^\d+$/.test(descriptor) ? fileAt(Number(descriptor), context) : undefined;
  if (!file || !options.map(knownText).every(isOption)) return undefined;

  if (options.some((each) => /^(-u|--unlock)$/.test(knownText(each) ?? "")))
    return succeeds([nu`release-lock ${file}`]);
  const lock = nu`hold-lock ${file} ${options.length > 0 && asList(options)}`;
  if (context.shell.parent && new RegExp(`\\bexec\\s+${descriptor}[<>]`).test(context.fragment.text))
    warn(
      context,
      `the lock is not given up when this subshell ends; write \`( ... ) ${descriptor}>file\` in place of \`exec\``,
    );
  return { body: [lock], raises: { messages: stderrOf(context) }, status: SUCCESS };
}

/** Gives up the locks on the descriptors that a group opens, or that `exec` closes. */
export function releases(node: Command, context: Pick<Context, "streams" | "fragment">): Block {
  if (!("redirects" in node) || !context.fragment.text.includes("flock")) return [];
  let locks = node.kind === "simple";
  forEachCommand(node, (each) => !(locks ||= commandName(each) === "flock"));
  return node.redirects.flatMap(({ descriptor }) => {
    const file = locks && typeof descriptor === "number" && descriptor > 2 && fileAt(descriptor, context);
    return file ? [nu`release-lock ${file}`] : [];
  });
}

/** The descriptor above 2 that a program is told to use. */
function namedDescriptor(program: string, words: readonly string[]): string | undefined {
  const line = words.join(" ");
  if (program === "flock") return /(?:^| )(\d+)$/.exec(line.replace(/^(-\S+ |[\d.]+ )*(?=\S+$)/, ""))?.[1];
  return /(?:\/dev\/fd\/|\/proc\/self\/fd\/|\bfd:|-fd[ =])([3-9]|\d\d+)\b/.exec(line)?.[1];
}

export function warnOfDescriptor(program: string, args: readonly Argument[], context: Context): void {
  const descriptor = namedDescriptor(
    program,
    args.map((each) => knownText(each) ?? "?"),
  );
  if (descriptor !== undefined)
    warn(context, `Nushell cannot give a program descriptor ${descriptor}; name a file in its place`);
}
