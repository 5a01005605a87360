/** Gives code of the idiomatic style Nushell's own forms for what the exact style leaves to helpers. */
import { assumedAt } from "../../model/assumptions.js";
import type { Block, Expr, NodeOf, Statement } from "../../nu/ast.js";
import { after, call, int, isCode, isExpr, list, pipe, stagesOf, str } from "../../nu/build.js";
import { nu } from "../../nu/template.js";
import { mentions } from "../../nu/walk.js";
import { isCall } from "../calls.js";
import type { Finding } from "../context.js";
import { isPlain, markPlain, orEmpty, programOf } from "../failure-policy.js";
import { relayed } from "../flow.js";
import { definitionsIn } from "../interrupts/definitions.js";
import { withCapturesCollected, withoutDecoders } from "./captures.js";
import { withPlainEndings } from "./endings.js";
import { inIdiomaticCode, type Style } from "./walk.js";

function orDefault(value: Expr, fallback: Expr): Expr {
  return nu`${markPlain<Expr>({ kind: "try", body: [value] })} | default ${fallback}`;
}

function completed(program: Expr, isQuiet: boolean): Expr {
  const stages = stagesOf(program);
  const quieted = isQuiet ? programOf(stages.at(-1)) : undefined;
  const [first = program, ...rest] = quieted ? [...stages.slice(0, -1), quieted] : stages;
  return nu`${pipe(first, ...rest)} | ${!isQuiet && nu`tee --stderr { print --stderr --no-newline }`} | complete`;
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
  "result-of": completed,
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

/** Whether the statement would take what flows into its block. `definitions` are the script's own commands. */
function takesInput(
  node: Statement | undefined,
  definitions: ReadonlyMap<string, Block>,
  depth = 0,
): boolean {
  const inBlock = (block: Block = []): boolean =>
    depth > 8 || takesInput(block.find(isCode), definitions, depth + 1);
  switch (node?.kind) {
    case "external":
    case "redirected":
      return true;
    case "pipeline":
      return inBlock(node.stages);
    case "declare":
      return inBlock([node.value]);
    case "try":
    case "subexpression":
      return inBlock(node.body);
    case "if":
      return inBlock(node.then) || inBlock(node.otherwise);
    case "match":
      return node.arms.some((arm) => inBlock(arm.body));
    case "call":
      if (definitions.has(node.name)) return inBlock(definitions.get(node.name));
      return !/^(print|exit|error make|cd|mkdir|rm|cp|mv|open|sleep|which|say|leave)$/.test(node.name);
    default:
      return false;
  }
}

/** The error is the input of a `catch`, and a program must not read it. */
function withPlainCatch(node: NodeOf<"try">, definitions: ReadonlyMap<string, Block>): Expr {
  const handler = node.catch;
  const [only, ...others] = node.body;
  if (!handler && only?.kind === "subexpression" && others.length === 0) return { ...node, body: only.body };
  if (handler?.kind !== "closure" || mentions(handler.body, "in")) return node;
  const body = handler.body.filter((each) => !isCall(each, "report-error"));
  if (!isPlain(node) && body.length === handler.body.length) return node;
  const shielded = takesInput(body.find(isCode), definitions) ? [call("ignore"), ...body] : body;
  return { ...node, catch: body.some(isCode) ? { ...handler, body: shielded } : undefined };
}

export function withPlainForms(given: Block, style: Style, findings: Finding[]): Block {
  const body = withPlainEndings(given);
  const definitions = definitionsIn(body);
  return inIdiomaticCode(body, style, (node, range) => {
    if (node.kind === "try") return withPlainCatch(node, definitions);
    const unguarded = node.kind === "call" ? withoutGuard(node) : node;
    const decoded = unguarded.kind === "pipeline" ? withoutDecoders(unguarded, definitions) : unguarded;
    const plain = decoded.kind === "pipeline" ? withCapturesCollected(decoded, definitions) : decoded;
    if (plain !== unguarded && range) findings.push(assumedAt("well-formed-data", range));
    return unguarded === node ? plain : (withPlainForms([plain], () => true, findings)[0] as Expr);
  });
}
