/** Redirections: opens the files, and leaves the writing to the commands. */
import { Declined } from "../../src/declined.js";
import { type Context, warn } from "../../src/engine/context.js";
import { tracedBlock } from "../../src/engine/dispatch.js";
import { exitIsCaught, noteExit } from "../../src/engine/exits.js";
import { stopsAtFailure } from "../../src/engine/failure-policy.js";
import type { Raising, Result } from "../../src/engine/result.js";
import type { Rule } from "../../src/engine/rule.js";
import { openSink, type Sink, stderrOf, stdoutOf } from "../../src/engine/streams.js";
import { assume, isIdiomatic } from "../../src/engine/style.js";
import { sourceOf } from "../../src/model/outline.js";
import type { Block, Expr } from "../../src/nu/ast.js";
import { bare } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import type { Command, CompoundCommand, SimpleCommand, Word } from "../../src/syntax/bash/ast.js";
import { literalText } from "../../src/syntax/bash/words.js";
import { type Redirected, Redirection } from "./descriptors.js";
import { releases } from "./locks.js";

export const redirectRule: Rule = {
  id: "stream/redirect",
  summary: "`>` becomes `save`, and `<` becomes `open`",
  explanation:
    "In Nushell `>` compares. A value is written with `save`, which needs `--force` to overwrite and `--append` for `>>`; a program's streams go to a file with `o>` and `e>`. There is no `<`: `open --raw` starts the pipeline instead.",
};

export function applyRedirects(
  node: SimpleCommand | CompoundCommand,
  context: Context,
  isGroup: boolean,
): Redirected | Declined {
  const redirection = new Redirection(node, isGroup, { ...context, rule: redirectRule.id });
  for (const redirect of node.redirects) {
    const declined = redirection.apply(redirect);
    if (declined) return declined;
  }
  return redirection;
}

/** Creates or empties the files that no single statement will. */
export function openFiles({ files }: Redirected, context: Context, spared?: Sink): Block {
  const opening = files.flatMap(({ sink, appends, isProtected }) => {
    if (isProtected) return [nu`"" | save ${sink.path}`];
    if (sink === spared) return [];
    return appends ? [nu`"" | save --append ${sink.path}`] : openSink(sink);
  });
  return tracedBlock(opening, { ...context, rule: redirectRule.id });
}

/** Whether several commands may share its streams. */
export function actsAsGroup(node: Command, context: Context): boolean {
  if (node.kind !== "simple") return true;
  const name = node.words[0] && literalText(node.words[0]);
  if (name === undefined || ["eval", "source", "."].includes(name)) return node.words.length > 0;
  const { plan } = context.program;
  return (
    context.scope.sites.get(node)?.calls?.some(({ callee }) => !plan.functionOf(callee).isWrapper) === true
  );
}

/** `sort file > file` empties the file before `sort` reads it, and `> file 2> file` writes over itself. */
function warnOfSharedFile(node: SimpleCommand | CompoundCommand, context: Context): void {
  const textsOf = (operator: string): string[] =>
    node.redirects
      .filter((each) => each.operator === operator)
      .map(({ target }) => sourceOf(context, target));
  const operands =
    node.kind === "simple" && !/^(echo|printf)$/.test(sourceOf(context, node.words[0] ?? node))
      ? node.words.slice(1)
      : [];
  const twice = textsOf(">").find(
    (text, index, all) => all.indexOf(text) < index && !text.startsWith("/dev/"),
  );
  if (twice !== undefined)
    warn(
      context,
      `${twice} is opened twice, so in bash the two streams overwrite each other; write \`2>&1\` to keep both`,
    );
  const read = [...operands.map((word) => sourceOf(context, word)), ...textsOf("<")];
  const both = textsOf(">").find((text) => read.includes(text) && !text.startsWith("/dev/"));
  if (both !== undefined)
    warn(
      context,
      `bash empties ${both} before the command reads it, and the translation may not; write to another file, and then move it`,
    );
}

/** Opens the files that the command's own code does not. `sink` takes its output. */
function openedFirst(
  node: Command,
  redirected: Redirected,
  result: Result,
  sink: Sink,
  context: Context,
): Block {
  const { output } = result;
  const isSimple = node.kind === "simple";
  const writesLast =
    output !== undefined && (sink.uses === 0 || (sink.kind === "file" && !sink.truncate && isSimple));
  const files = redirected.files.filter(
    (file) => !(isSimple && output && file.appends && file.sink.uses > 0),
  );
  const opensFirst =
    node.kind === "simple" &&
    writesBeforeReading(node) &&
    (failsBeforeSaving(result) || redirected.inputs.length > 0);
  const early = redirected.files
    .filter(
      (file) =>
        opensFirst && !file.isProtected && (!files.includes(file) || (writesLast && file.sink === sink)),
    )
    .flatMap((file) => openEarly(file.sink.path, file.appends, context));
  const unread = redirected.inputs
    .filter(({ source }) => !source.taken.value)
    .map(({ path }) => nu`open --raw ${path} | ignore`);
  return [
    ...early,
    ...unread,
    ...openFiles({ ...redirected, files }, context, writesLast ? sink : undefined),
  ];
}

/** Whether Nushell's own commands can fail before `save` has opened the file, which bash opens first. */
export function failsBeforeSaving({ output, raises }: Result): boolean {
  return raises !== undefined && output !== undefined && !(output.kind === "bytes" && output.external);
}

/** An input file that is missing, or a here-string that reads the output file, must find that file untouched. */
export function writesBeforeReading({ redirects }: SimpleCommand): boolean {
  const firstInput = redirects.findIndex(({ operator }) => operator.startsWith("<"));
  return firstInput < 0 || redirects.slice(firstInput).every(({ operator }) => operator === "<");
}

/** Creates or empties a file that a later `save` opens again. */
export function openEarly(path: Expr, appends: boolean, context: Context): Block {
  // A failure ends the script there, and the old content may as well stay.
  const isUnhandled =
    context.want === "exit"
      ? assume(context, "stop-on-failure")
      : isIdiomatic(context) && stopsAtFailure([], { messages: stderrOf(context) }, context);
  if (isUnhandled) return [];
  const opening = nu`open-output ${appends && bare("--append")} ${path}`;
  return tracedBlock([opening], { ...context, rule: redirectRule.id });
}

export function withRedirects(
  node: SimpleCommand | CompoundCommand,
  context: Context,
  translate: (context: Context) => Result | Declined,
): Result | Declined {
  if (node.kind === "simple" && node.words.length === 1 && literalText(node.words[0] as Word) === "exec")
    return translate(context);
  const isGroup = actsAsGroup(node, context);
  const redirected = applyRedirects(node, context, isGroup);
  if (redirected instanceof Declined) return redirected;
  const guard = { aborts: false, exits: false };
  const inner = {
    ...context,
    streams: redirected.streams,
    wordStreams: node.kind === "simple" ? context.streams : undefined,
    guards: isGroup ? [...context.guards, guard] : context.guards,
  };
  warnOfSharedFile(node, context);
  if (isGroup) context.cleanup.push(...releases(node, inner));
  const result = translate(inner);
  if (result instanceof Declined) return result;
  const sink = result.sink ?? stdoutOf(inner);
  const opening = openedFirst(node, redirected, result, sink, context);
  const opensFiles = redirected.files.length + redirected.inputs.length > 0;
  // A guard around a group would also catch the errors by which its commands end the shell.
  const canGuard =
    !isGroup ||
    context.want === "exit" ||
    !(
      (guard.exits && exitIsCaught(context)) ||
      guard.aborts ||
      (context.site.isChecked && context.point.isCertainlyOn("errexit"))
    );
  if (opensFiles && !canGuard) noteExit(context);
  const raises: Raising | undefined =
    result.raises ??
    (opensFiles && canGuard
      ? { messages: stderrOf(inner).kind === "file" ? stderrOf(context) : stderrOf(inner) }
      : undefined);
  return { ...result, body: [...opening, ...result.body], sink, raises };
}
