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
/** Whether one of the last few lines prints something that reads as a question. */
function followsMessage({ range }: SimpleCommand, { fragment }: Context): boolean {
  const lines = fragment.text
    .slice(Math.max(0, range.start - 600), range.start)
    .split("\n")
    .slice(-4);
  const question =
    /\b(echo|printf)\b(\s+-\w*n|.*(\?|y\/n|[:>]\s*["']\s*(;|$|>&2)|[:>] +["'].*&&\s*$|\b(enter|press|type|choose)\b))/i;
  return lines.some((line) => question.test(line.replaceAll("$?", "")));
}

function asksPerson(request: ReadRequest, node: SimpleCommand, context: Context): boolean {
  const { source, prompt, silent, count } = request;
  if (isTerminal(source)) return true;
  return source.kind === "stdin" && (!!prompt || silent || !!count || followsMessage(node, context));
}

/** As a function's last command it has a status too, but nobody is asking for the end of the input. */
export function isTested({ want, site }: Context): boolean {
  return (want === "test" || want === "code") && (!site.isChecked || site.memory.statusRead !== "no");
}

/** `input` never reports the end of the input, so a `read` whose status is tested keeps its helper. */
export function readByInput(
  request: ReadRequest,
  node: SimpleCommand,
  context: Context,
): Outcome | undefined {
  const { prompt, silent, count, timeout, initial, delimiter } = request;
  const fits = !timeout && delimiter === "\n" && !isTested(context);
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
