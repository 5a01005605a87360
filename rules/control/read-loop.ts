/** `while read line; do ...; done` as a loop over lines. */
import type { Command, SimpleCommand, While } from "../../src/bash/ast.js";
import { literalText } from "../../src/bash/words.js";
import { type Context, sourceOf } from "../../src/engine/context.js";
import { toLines, toText } from "../../src/engine/flow.js";
import type { CommandRule } from "../../src/engine/program.js";
import { decline } from "../../src/engine/rule.js";
import { type Source, withInput } from "../../src/engine/streams.js";
import { temporary } from "../../src/engine/temporaries.js";
import { typeable } from "../../src/engine/terminal.js";
import { ANY_LINE, ANY_TEXT, textValue } from "../../src/engine/value.js";
import type { Expr } from "../../src/nu/ast.js";
import { partsOf } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { assignFields } from "../builtins/read-fields.js";
import { isTerminal, readRequestOf } from "../builtins/read-request.js";
import { markSuccess } from "../commands/status.js";
import { readersOf, takeInput } from "../streams/input.js";
import { isReadAfterLoop, leaveVariable, loopBreaks, translateLoop } from "./loop.js";

function isRead(command: Command): command is SimpleCommand {
  return (
    command.kind === "simple" && command.words[0] !== undefined && literalText(command.words[0]) === "read"
  );
}

/** The `read` that is the loop's condition, also in the idiom that keeps an unterminated last line. */
function conditionOf(
  { condition: { items }, until }: While,
  context: Context,
): { read: SimpleCommand; keepsLast: boolean } | undefined {
  const command = items.length === 1 && !until ? items[0]?.command : undefined;
  if (!command || context.program.outline.functions.has("read")) return undefined;
  if (isRead(command)) return { read: command, keepsLast: false };
  const keepsLast =
    command.kind === "andOr" &&
    command.operator === "||" &&
    /^(\[\[? +(-n +)?"?\$\{?\w+\}?"? +\]\]?|test -n "\$\w+")$/.test(sourceOf(context, command.right));
  return keepsLast && isRead(command.left) ? { read: command.left, keepsLast } : undefined;
}

/** Bash's loop drops a last line that lacks its newline, and `lines` would keep it. */
function isUnterminated(text: Expr): boolean {
  const last = partsOf(text).at(-1);
  return typeof last === "string" && /[^\n]$/.test(last);
}

function namesOf(node: While, context: Context): string[] {
  return (
    conditionOf(node, context)
      ?.read.words.slice(1)
      .flatMap((word) => literalText(word)?.match(/^\w+$/) ?? []) ?? []
  );
}

/** The context of a `while read` body, in which other readers of the same input are counted. */
export function watchingReaders(node: While, context: Context): Context {
  const read = conditionOf(node, context)?.read;
  if (!read) return context;
  const descriptor = Number(/(?:-\w*u *|<&)(\d+)/.exec(sourceOf(context, read))?.[1] ?? 0);
  const source = context.streams.inputs.get(descriptor);
  if (!source) return context;
  const watched: Source = {
    ...source,
    claimed: true,
    groups: [...source.groups, { id: `${context.site}:body`, loops: 0 }],
  };
  return { ...context, streams: withInput(context.streams, descriptor, watched) };
}

export function afterReadLoop(node: While, context: Context): void {
  for (const name of namesOf(node, context)) leaveVariable(context, name);
}

export const readLoopRule: CommandRule<While> = {
  id: "control/read-loop",
  summary: "`while read` becomes `for` over `lines`",
  explanation:
    "`lines` turns text into a stream of strings, so the loop needs no `read`. Unlike a bash loop at the end of a pipe, it reads its input directly, and a program in its body cannot swallow the remaining lines.",
  kinds: ["while"],
  translate(node, context) {
    const { read, keepsLast } = conditionOf(node, context) ?? decline("");
    const request = readRequestOf(read.words.slice(1), read, context);
    const source = read.redirects.length === 0 ? request.source : decline("");
    const sharesInput =
      source.groups.some(({ id }) => readersOf(context, id).certain > 1) || source.kind === "queue";
    const { prompt, count, timeout, initial, silent } = request;
    const isPlain = !(prompt ?? count ?? timeout ?? initial) && !silent && !isTerminal(source);
    if (
      !isPlain ||
      readersOf(context, `${context.site}:body`).certain > 0 ||
      (sharesInput && (loopBreaks(context) || context.unit.variant))
    )
      decline("");
    if (namesOf(node, context).some((name) => isReadAfterLoop(context, name))) decline("");
    const flow = takeInput(context, source);
    if (!keepsLast && flow.kind === "bytes" && isUnterminated(flow.expr) && request.delimiter === "\n")
      decline("");
    const separator = request.delimiter === "\0" ? nu`char nul` : request.delimiter;
    const records =
      request.delimiter === "\n"
        ? toLines(flow)
        : nu`${toText(flow)} | collect | split row ${separator} | drop`;
    const items = request.raw || request.delimiter !== "\n" ? records : nu`${records} | join-continued`;
    const line = temporary(context, "line");
    const outcome = translateLoop(context, (rounds) => {
      rounds.mayEnd();
      markSuccess(context);
      const start = assignFields(
        textValue(line, request.delimiter === "\n" ? ANY_LINE : ANY_TEXT),
        request,
        rounds.context,
      );
      return {
        kind: "for",
        name: line.name,
        items: typeable(items),
        body: [...start, ...rounds.body(node.body, watchingReaders(node, rounds.context))],
      };
    });
    afterReadLoop(node, context);
    return outcome;
  },
};
