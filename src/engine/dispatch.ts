/** Tries rules in order, undoes what a declining rule did, and marks output with the rule that built it. */
import type { Command } from "../bash/ast.js";
import type { Block, Statement } from "../nu/ast.js";
import { isCode } from "../nu/build.js";
import { type Context, underRule } from "./context.js";
import type { Flow, Table } from "./flow.js";
import type { Result } from "./result.js";
import { Declined, type Rule } from "./rule.js";

/** Runs a translation that may decline. If it does, nothing of it remains and the error is returned. */
export function tentatively<Built>(context: Context, translate: () => Built): Built | Declined {
  const { state, findings, applied, definitions, temporaries } = context.unit;
  // A rule that takes the content of a process substitution also removes statements from these.
  const setup = context.setup.slice();
  const cleanup = context.cleanup.slice();
  const lengths = [findings.length, applied.length, definitions.length, temporaries.length];
  const mark = state.mark();
  const { unreachable } = state;
  try {
    return translate();
  } catch (error) {
    if (!(error instanceof Declined)) throw error;
    [findings, applied, definitions, temporaries].forEach(
      (list, index) => (list.length = lengths[index] ?? 0),
    );
    context.setup.splice(0, Infinity, ...setup);
    context.cleanup.splice(0, Infinity, ...cleanup);
    state.rewind(mark, unreachable);
    return error;
  }
}

/** The result of the first rule that does not decline, or the last reason given. */
export function firstRule<Candidate extends Rule>(
  rules: readonly Candidate[],
  context: Context,
  apply: (rule: Candidate, context: Context) => Result,
): Result | Declined {
  let declined = new Declined("");
  for (const rule of rules) {
    const result = tentatively(context, () => byRule(rule, context, (inner) => apply(rule, inner)));
    if (!(result instanceof Declined)) return result;
    if (result.message) declined = result;
  }
  return declined;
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

/** Whether a name is a builtin's, or that of a tool which can be translated. */
export function hasRule({ program: { rules } }: Context, name: string): boolean {
  return rulesFor(rules.builtins, name).length + rulesFor(rules.tools, name).length > 0;
}

/** Declines if every rule for the command does. */
export function dispatch(node: Command, context: Context): Result {
  const rules = rulesFor(context.program.rules.commands, node.kind).filter(
    (rule) => rule.accepts?.(node) ?? true,
  );
  const result = firstRule(rules, context, (rule, inner) => rule.translate(node, inner));
  if (result instanceof Declined) throw result;
  return result;
}

/** Translates in the name of a rule. */
export function byRule(rule: Rule, context: Context, translate: (context: Context) => Result): Result {
  const inner = underRule(context, rule.id);
  const result = translate(inner);
  const { status, output } = result;
  noteRule(inner);
  // Naming every field gives all results one shape, which V8 reads fastest.
  return {
    sink: result.sink,
    raises: result.raises,
    insulate: result.insulate,
    rest: result.rest,
    rule: result.rule ?? rule.id,
    body: tracedBlock(result.body, inner),
    status: "expr" in status ? { ...status, expr: claimed(status.expr, inner) } : status,
    output: output && tracedFlow(output, inner),
  } satisfies Record<keyof Result, unknown>;
}

/** Records that the context's rule applies at its place. */
export function noteRule({ unit, rule, range }: Context): void {
  unit.applied.push({ rule, range });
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
