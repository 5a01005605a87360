import type { Context } from "../../src/engine/context.js";
import { type Outcome, succeeds } from "../../src/engine/result.js";
import { assume } from "../../src/engine/style.js";
import { literal, textValue } from "../../src/engine/value.js";
import { ANY_LINE } from "../../src/model/traits.js";
import { bare } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import type { SimpleCommand } from "../../src/syntax/bash/ast.js";
import { assignFields } from "./read-fields.js";
import { isTerminal, type ReadRequest } from "./read-request.js";
/** Whether the command before it prints something that reads as a question. */
function followsMessage({ range }: SimpleCommand, { fragment }: Context): boolean {
  const before = fragment.text.slice(Math.max(0, range.start - 400), range.start);
  const [, message = ""] =
    /(?:^|[\n;{]|\b(?:then|else|do)\b)\s*((?:echo|printf)\b.*?)\s*(?:[\n;]|&&)\s*$/.exec(before) ?? [];
  return /[?:\]>)]\W*$|^echo -n|\b(enter|press|type|choose|select)\b/i.test(message);
}

function asksPerson(request: ReadRequest, node: SimpleCommand, context: Context): boolean {
  const { source, prompt, silent, count } = request;
  if (isTerminal(source)) return true;
  return source.kind === "stdin" && (!!prompt || silent || !!count || followsMessage(node, context));
}

/** `input` never reports the end of the input, so a `read` whose status is tested keeps its helper. */
export function readByInput(
  request: ReadRequest,
  node: SimpleCommand,
  context: Context,
): Outcome | undefined {
  const { prompt, silent, count, timeout, initial, delimiter } = request;
  const fits = !timeout && delimiter === "\n" && context.want !== "test" && context.want !== "code";
  if (!fits || !asksPerson(request, node, context) || !assume(context, "nushell-interface")) return undefined;
  const flags = [
    ...(silent ? [bare("--suppress-output")] : []),
    ...(count ? [bare("--numchar"), count] : []),
    ...(initial ? [bare("--default"), initial] : []),
  ];
  const answer = textValue(nu`input ${flags} ${prompt}`, ANY_LINE);
  const isWhole = request.array === undefined && request.names.length < 2;
  return succeeds(assignFields(answer, isWhole ? { ...request, ifs: literal("") } : request, context));
}
