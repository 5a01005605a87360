/** Finds the rule for a command, and marks output with the rule that built it. */
import { Declined } from "../declined.js";
import { isKept } from "../model/sources.js";
import type { Block, Statement } from "../nu/ast.js";
import { isCode } from "../nu/build.js";
import type { Command } from "../syntax/bash/ast.js";
import type { TranslateOptions } from "../types.js";
import { type Context, copyOf, underRule } from "./context.js";
import type { Flow, Table } from "./flow.js";
import type { RuleSet } from "./program.js";
import { type Result, succeeds } from "./result.js";
import type { Rule } from "./rule.js";
import type { ToolRule } from "./tool.js";

/** Translates into a draft, which its context takes over unless the translation declines or refuses. */
export function drafted<Built>(
  context: Context,
  translate: (draft: Context) => Built | Declined,
): Built | Declined {
  if (context.verdict.refusal) return context.verdict.refusal;
  const draft = copyOf(context);
  [draft.setup, draft.cleanup, draft.log] = [[], [], []];
  draft.verdict = { refusal: undefined, isOpen: true };
  const built = translate(draft);
  draft.verdict.isOpen = false;
  if (draft.verdict.refusal) return draft.verdict.refusal;
  if (built instanceof Declined) return built;
  for (const statement of draft.setup) context.setup.push(statement);
  for (const statement of draft.cleanup) context.cleanup.push(statement);
  context.log.push(draft.log);
  return built;
}

type Named = { readonly commands: readonly string[] } | { readonly kinds: readonly string[] };

const indexes = new WeakMap<readonly Named[], Map<string, Named[]>>();

/** The rules of a list that are for a command's name, or for a kind of node. */
export function rulesFor<Candidate extends Named>(
  rules: readonly Candidate[],
  name: string,
): readonly Candidate[] {
  let index = indexes.get(rules);
  if (!index) {
    indexes.set(rules, (index = new Map<string, Named[]>()));
    for (const rule of rules as readonly Named[])
      for (const each of "kinds" in rule ? rule.kinds : rule.commands)
        index.set(each, [...(index.get(each) ?? []), rule]);
  }
  return (index.get(name) ?? []) as Candidate[];
}

/** The rules that may replace a program under these options. */
export function toolRulesFor(
  { tools }: RuleSet,
  name: string,
  options: TranslateOptions,
  idiomatic = options.idiomatic,
): readonly ToolRule[] {
  return isKept(name, options)
    ? []
    : rulesFor(tools, name).filter(
        (rule) => (options.structured || !rule.isStructured) && (idiomatic || !rule.isIdiomatic),
      );
}

/** Whether a name is a builtin's, or that of a tool which can be translated. */
export function hasRule({ program: { rules } }: Context, name: string): boolean {
  return rulesFor(rules.builtins, name).length + rulesFor(rules.tools, name).length > 0;
}

export function dispatch(node: Command, context: Context): Result | Declined {
  const rules = rulesFor(context.program.rules.commands, node.kind);
  const rule = rules.find((each) => each.accepts?.(node, context.site, context) ?? true);
  if (!rule) return new Declined("");
  const result = byRule(rule, context, (inner) => rule.translate(node, inner));
  return context.verdict.refusal ?? result;
}

/** Translates in the name of a rule. */
export function byRule(rule: Rule, context: Context, translate: (context: Context) => Result): Result;
export function byRule(
  rule: Rule,
  context: Context,
  translate: (context: Context) => Result | Declined,
): Result | Declined;
export function byRule(
  rule: Rule,
  context: Context,
  translate: (context: Context) => Result | Declined,
): Result | Declined {
  // Nothing of a refused draft is used, so no more is written for it.
  if (context.verdict.refusal) return succeeds();
  const inner = underRule(context, rule.id);
  const result = translate(inner);
  if (result instanceof Declined) return result;
  const { status, output } = result;
  noteRule(inner);
  // Naming every field gives all results one shape, which V8 reads fastest.
  return {
    sink: result.sink,
    raises: result.raises,
    ignoresUpstream: result.ignoresUpstream,
    rest: result.rest,
    rule: result.rule ?? rule.id,
    body: tracedBlock(result.body, inner),
    status: "expr" in status ? { ...status, expr: claimed(status.expr, inner) } : status,
    output: output && tracedFlow(output, inner),
  } satisfies Record<keyof Result, unknown>;
}

/** Records that the context's rule applies at its place. */
export function noteRule({ log, rule, range }: Context): void {
  log.push({ rule, range });
}

/** Records a use of the context's rule, and marks the node that it built. */
export function traced<Node extends Statement>(node: Node, context: Context): Node {
  noteRule(context);
  return claimed(node, context);
}

/** Marks a node as built by the context's rule, unless a more specific rule has claimed it. */
function claimed<Node extends Statement>(node: Node, { rule, range }: Context): Node {
  return node.origin || !isCode(node) ? node : { ...node, origin: { rule, range } };
}

export function tracedBlock(body: Block, context: Context): Block {
  return body.map((node) => claimed(node, context));
}

function tracedFlow(flow: Flow | Table, context: Context): Flow | Table {
  return flow.kind === "line"
    ? { ...flow, value: { ...flow.value, expr: claimed(flow.value.expr, context) } }
    : { ...flow, expr: claimed(flow.expr, context) };
}
