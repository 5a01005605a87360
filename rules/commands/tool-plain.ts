/** In the idiomatic style a tool has no helper: Nushell's plain commands stand in, or else the program stays. */
import { Declined } from "../../src/declined.js";
import { expressionOf, type Flow, mapFlow } from "../../src/engine/flow.js";
import { helperTopic } from "../../src/engine/helper-topics.js";
import type { ToolCall, ToolResult } from "../../src/engine/tool.js";
import type { Assumption } from "../../src/model/assumptions.js";
import type { Block, Expr, Statement } from "../../src/nu/ast.js";
import { pipe } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { transform, visit } from "../../src/nu/walk.js";

interface PlainForm {
  /** What makes it mean the same as the helper. */
  readonly assumes: Assumption;
  readonly build: (...args: readonly Expr[]) => Expr | undefined;
}

const forNames = (build: PlainForm["build"]): PlainForm => ({ assumes: "ordinary-names", build });
const forData = (build: PlainForm["build"]): PlainForm => ({ assumes: "well-formed-data", build });

const PLAIN_FORMS: ReadonlyMap<string, PlainForm> = new Map([
  ["exact-path", forNames((path) => path)],
  ["join-data", forData(() => nu`each { into binary } | bytes collect`)],
  [
    "read-files",
    forData((...paths) =>
      paths.length === 1 && paths[0]?.kind !== "spread" ? nu`open --raw ${paths}` : undefined,
    ),
  ],
  ["local-time", forData(() => nu`date to-timezone local`)],
  ["whole-number", forData(() => nu`into int`)],
  ["parse-int", forData(() => nu`into int`)],
  ["parse-float", forData(() => nu`into float`)],
  ["count-words", forData(() => nu`lines | parse --regex '(\S+)' | length`)],
  ["pad-left", forData((width) => nu`fill --alignment right --width ${width}`)],
  ["pad-right", forData((width) => nu`fill --width ${width}`)],
  ["pad", forData((width) => nu`fill --alignment right --width ${width}`)],
  [
    "zero-pad",
    forData(
      (width) =>
        nu`fill --alignment right --character 0 --width ${width} | str replace --regex '^(0+)([-+ ]|0[xX])' '$2$1'`,
    ),
  ],
  ["div", forData((left, right) => nu`${left} / ${right} | into int`)],
  ["split-terminated", forData((mark) => nu`split row ${mark} | compact --empty`)],
]);

/** The topics whose helpers imitate a program, which is shorter and clearer than they are. */
const IMITATIONS = ["text", "files", "data", "printf", "patterns"];

export const NO_SHORT_FORM = new Declined("Nushell has no short form of it");

export function withPlainForms(result: ToolResult, call: ToolCall): ToolResult {
  const replace = (node: Expr): Expr => {
    if (node.kind === "pipeline" && node.stages.some(({ kind }) => kind === "pipeline"))
      return { ...node, ...pipe(...(node.stages as [Expr, ...Expr[]])) };
    const form = node.kind === "call" ? PLAIN_FORMS.get(node.name) : undefined;
    const plain = node.kind === "call" && form?.build(...node.args);
    return form && plain && call.assume(form.assumes) ? plain : node;
  };
  const inBlock = (block: Block): Block => transform(block, { expr: replace });
  const inExpr = (expr: Expr): Expr => inBlock([expr])[0] as Expr;
  const { before, output, status } = result;
  return {
    ...result,
    ...(before && { before: inBlock(before) }),
    ...(output && {
      output: output.kind === "table" ? { ...output, expr: inExpr(output.expr) } : mapFlow(output, inExpr),
    }),
    ...(typeof status === "object" &&
      "test" in status && { status: { ...status, test: inExpr(status.test) } }),
  };
}

function imitationsIn(code: Block): number {
  let count = 0;
  visit(code, (node: Statement) => {
    if (node.kind === "call" && IMITATIONS.includes(helperTopic(node.name) ?? "")) count++;
    return true;
  });
  return count;
}

/** Whether the rule brought in a helper, beyond those that its words and its input already had. */
export function needsHelper(result: ToolResult, call: ToolCall, input: Flow | undefined): boolean {
  const { before = [], output, status } = result;
  const checks = call.statusObserved && typeof status === "object" ? Object.values(status) : [];
  const own = imitationsIn([...before, ...(output ? [expressionOf(output)] : []), ...checks]);
  if (own === 0) return false;
  return own > imitationsIn([...call.args.map(({ expr }) => expr), ...(input ? [expressionOf(input)] : [])]);
}
