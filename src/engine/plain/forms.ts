/** Gives code of the idiomatic style Nushell's own forms for what the exact style leaves to helpers. */
import { assumedAt } from "../../model/assumptions.js";
import type { Block, Expr, NodeOf, Statement } from "../../nu/ast.js";
import { after, call, int, isExpr, list, pipe, stagesOf, str } from "../../nu/build.js";
import { nu } from "../../nu/template.js";
import type { Finding } from "../context.js";
import { completion } from "../dependable.js";
import { markPlain, orEmpty, programOf } from "../failure-policy.js";
import { relayed } from "../flow.js";
import { trapsInterrupt } from "../helpers.js";
import { definitionsIn } from "../interrupts/definitions.js";
import { withCapturesCollected, withoutDecoders } from "./captures.js";
import { withPlainEndings } from "./endings.js";
import { withPlainCatch } from "./handlers.js";
import { asWhich } from "./which.js";
import { withPlainSteps } from "./steps.js";
import { inIdiomaticCode, type Style } from "./walk.js";

function orDefault(value: Expr, fallback: Expr): Expr {
  return nu`${markPlain<Expr>({ kind: "try", body: [value] })} | default ${fallback}`;
}

/** What stands for a helper that guards a value. */
const UNGUARDED: Readonly<Record<string, (value: Expr, isQuiet: boolean) => Expr>> = {
  "count-of": (value, isQuiet) => (isQuiet ? orDefault(value, int(0)) : value),
  "lines-of": (value) => orDefault(value, list([])),
  "text-of"(value, isQuiet) {
    const whole = programOf(stagesOf(value).at(-1)) ? relayed(value) : value;
    return isQuiet ? orDefault(whole, str("")) : whole;
  },
  "output-of": (value) => orEmpty(pipe(value, call("chomp"))),
  "or-failure": (value) => value,
  "result-of": completion,
  "outcome-of": (value) =>
    nu`try { {stdout: (${value} | collect), exit_code: 0} } catch { {stdout: "", exit_code: 1} }`,
};

function withoutGuard(node: NodeOf<"call">): Expr {
  const block = node.args.at(-1);
  const last = block?.kind === "closure" ? block.body.at(-1) : undefined;
  const unguarded = Object.hasOwn(UNGUARDED, node.name) ? UNGUARDED[node.name] : undefined;
  if (!unguarded || block?.kind !== "closure" || !last || !isExpr(last)) return node;
  const isQuiet = node.args.some((each) => each.kind === "bare" && each.text === "--quiet");
  return unguarded(after(block.body.slice(0, -1), last), isQuiet);
}

/** A constant of several lines, such as a usage text, is written on several. */
function withRealLines(node: Statement): Statement {
  if (node.kind !== "declare" || node.keyword !== "const" || node.value.kind !== "string") return node;
  const isLong = node.value.value.split("\n").length > 3;
  return isLong ? { ...node, value: { ...node.value, style: "lines" } } : node;
}

export function withPlainForms(given: Block, style: Style, findings: Finding[]): Block {
  const body = withPlainSteps(
    withPlainEndings(given).map(withRealLines),
    style,
    style(undefined) && !trapsInterrupt(given),
  );
  return withoutHelpers(body, style, findings);
}

function withoutHelpers(body: Block, style: Style, findings: Finding[]): Block {
  const definitions = definitionsIn(body);
  return inIdiomaticCode(body, style, (node, range) => {
    if (node.kind === "try") return withPlainCatch(node, definitions);
    const lookup = asWhich(node);
    if (lookup) return lookup;
    const unguarded = node.kind === "call" ? withoutGuard(node) : node;
    const decoded = unguarded.kind === "pipeline" ? withoutDecoders(unguarded, definitions) : unguarded;
    const plain = decoded.kind === "pipeline" ? withCapturesCollected(decoded, definitions) : decoded;
    if (plain !== unguarded && range) findings.push(assumedAt("well-formed-data", range));
    return unguarded === node ? plain : (withoutHelpers([plain], () => true, findings)[0] as Expr);
  });
}
