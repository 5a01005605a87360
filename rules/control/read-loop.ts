/** `while read line; do ...; done` as a loop over lines. */
import { Declined } from "../../src/declined.js";
import { enter } from "../../src/engine/context.js";
import { toLines, toText } from "../../src/engine/flow.js";
import { takeInput } from "../../src/engine/input.js";
import type { CommandRule } from "../../src/engine/program.js";
import { temporary } from "../../src/engine/temporaries.js";
import { typeable } from "../../src/engine/terminal.js";
import { textValue } from "../../src/engine/value.js";
import { readConditionOf } from "../../src/model/loops.js";
import { ANY_LINE, ANY_TEXT } from "../../src/model/traits.js";
import type { Expr } from "../../src/nu/ast.js";
import { partsOf } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import type { While } from "../../src/syntax/bash/ast.js";
import { assignFields } from "../builtins/read-fields.js";
import { readRequestOf } from "../builtins/read-request.js";
import { translateLoop } from "./loop.js";

/** Bash's loop drops a last line that lacks its newline, and `lines` would keep it. */
function isUnterminated(text: Expr): boolean {
  const last = partsOf(text).at(-1);
  return typeof last === "string" && /[^\n]$/.test(last);
}

export const readLoopRule: CommandRule<While> = {
  id: "control/read-loop",
  summary: "`while read` becomes `for` over `lines`",
  explanation:
    "`lines` turns text into a stream of strings, so the loop needs no `read`. Unlike a bash loop at the end of a pipe, it reads its input directly, and a program in its body cannot swallow the remaining lines.",
  kinds: ["while"],
  accepts: (_, { loop }, { program }) => program.plan.inputs.goesOverLines(loop),
  translate(node, context) {
    const condition = readConditionOf(node, context.fragment);
    if (!condition) return new Declined("");
    const { read, keepsLast } = condition;
    const reading = { ...enter(read, context), range: context.range };
    const request = readRequestOf(read.words.slice(1), read, reading);
    if (request instanceof Declined) return request;
    const flow = takeInput(context, request.source);
    const isCutShort = !keepsLast && flow.kind === "bytes" && isUnterminated(flow.expr);
    const separator = request.delimiter === "\0" ? nu`char nul` : request.delimiter;
    const records =
      request.delimiter === "\n"
        ? nu`${toLines(flow)} | ${isCutShort && nu`drop`}`
        : nu`${toText(flow)} | collect | split row ${separator} | drop`;
    const items = request.raw || request.delimiter !== "\n" ? records : nu`${records} | join-continued`;
    const line = temporary(context, "line");
    return translateLoop(context, (rounds) => {
      const start = assignFields(
        textValue(line, request.delimiter === "\n" ? ANY_LINE : ANY_TEXT),
        request,
        rounds.context,
      );
      return {
        kind: "for",
        name: line.name,
        items: typeable(items),
        body: [...start, ...rounds.body(node.body)],
      };
    });
  },
};
