/** A jq filter as a pipeline over one document, as the idiomatic style writes it. */
import { Declined } from "../../../src/declined.js";
import { IT, whereItems } from "../../../src/engine/patterns/where.js";
import { byColumns } from "../../../src/engine/rows.js";
import { withoutConversion } from "../../../src/engine/value.js";
import type { Expr } from "../../../src/nu/ast.js";
import { bare, closure, pipe, stagesOf, variable } from "../../../src/nu/build.js";
import { nu } from "../../../src/nu/template.js";
import { mentions, substitute, transform } from "../../../src/nu/walk.js";
import type { Filter } from "../../../src/syntax/jq/parse.js";
import { Compiler, isPlainName, type Variables } from "./filters.js";
import { givesOne, operandsOf, readsOf } from "./shape.js";
import { type Json, truth } from "./values.js";

const HOLE = "jq input";
const SEVERAL = new Declined("its filter gives several values in a way that is not translated");

/** One value, or with `isMany` a list of the values that jq would print one by one. */
export interface Results extends Json {
  readonly isMany: boolean;
}

/** What the helpers come to where each value has the type that its use suggests. Any other type is an error. */
function plainForm(node: Expr): Expr {
  if (node.kind === "pipeline") {
    const [first, second, ...rest] = node.stages.flatMap(stagesOf);
    const [only, other] = first?.kind === "list" ? first.items : [];
    const isItems = second?.kind === "call" && second.name === "json-items";
    if (only && !other && isItems) return pipe(only, ...rest);
    return first && second ? pipe(first, second, ...rest) : node;
  }
  if (node.kind === "interpolation")
    return {
      ...node,
      parts: node.parts.map((part) => (typeof part === "string" ? part : withoutConversion(part))),
    };
  if (node.kind !== "call") return node;
  if (node.name === "json-length") return nu`length`;
  if (node.name === "json-keys") return nu`columns`;
  if (node.name === "json-add") return nu`math sum`;
  if (node.name === "json-or") return nu`default ${node.args}`;
  if (node.name === "json-string") return node.args.length > 0 ? nu`to json --raw` : nu`into string`;
  return node;
}

/** A field that must be there. The test for null before a comparison then has no use. */
function requiredField(node: Expr): Expr {
  if (node.kind === "member")
    return { ...node, path: node.path.map(({ key }) => ({ key, optional: false })) };
  const isGuarded = node.kind === "binary" && node.left.kind === "binary" && node.left.right.kind === "null";
  return isGuarded ? node.right : node;
}

/** Whether the filter allows for a field that is missing. */
function allowsNull(filter: Filter): boolean {
  return /"operator":"(\/\/|[=!]?=|and|or)"|"kind":"if"|"name":"(not|has|del)"/.test(JSON.stringify(filter));
}

export class PlainCompiler {
  private readonly compiler: Compiler;

  /** `expectsNull`: the script looks for jq's "null", so a missing field is no error. */
  constructor(
    private readonly variables: Variables,
    private readonly expectsNull: boolean,
  ) {
    this.compiler = new Compiler(variables);
  }

  results(filter: Filter, input: Results): Results | Declined {
    const steps = operandsOf(filter, "|").filter(({ kind }) => kind !== "identity");
    let current: Results | Declined = input;
    while (!(current instanceof Declined) && steps.length > 0) {
      const path = this.takePath(steps, current.isMany);
      const step = path ? undefined : steps.shift();
      current = step
        ? this.step(step, current)
        : { ...current, expr: nu`${current.expr} | get ${path}`, type: "any" };
    }
    return current;
  }

  private value(filter: Filter, input: Json, testsPresence: boolean): Json | Declined {
    // The input is filled in last, so that its own fields stay as they are.
    const hole = variable(HOLE);
    const isSimple = input.expr.kind === "variable";
    const value = this.compiler.value(filter, isSimple ? input : { ...input, expr: hole });
    if (value instanceof Declined) return value;
    const isStrict = !this.expectsNull && !testsPresence && !allowsNull(filter);
    const strict = isStrict ? transform([value.expr], { expr: requiredField }) : [value.expr];
    const [expr = value.expr] = transform(substitute(strict, HOLE, input.expr), {
      expr: plainForm,
    }) as Expr[];
    return { ...value, expr };
  }

  /** Removes the leading steps that make up a cell path. On a list, an index would pick a row. */
  private takePath(steps: Filter[], isMany: boolean): Expr | undefined {
    const keys: string[] = [];
    for (let step = steps[0]; step; step = steps[0]) {
      if (step.kind === "field" && isPlainName(step.name)) keys.push(step.name);
      else if (step.kind === "index" && step.index >= 0 && !isMany) keys.push(String(step.index));
      else break;
      steps.shift();
    }
    return keys.length > 0
      ? bare(keys.map((key) => (this.expectsNull ? `${key}?` : key)).join("."))
      : undefined;
  }

  private step(step: Filter, input: Results): Results | Declined {
    if (step.kind === "items")
      return {
        expr: input.isMany ? nu`${input.expr} | each --flatten { skip 0 }` : input.expr,
        type: "any",
        isMany: true,
      };
    if (step.kind === "call" && step.name === "select" && step.argument) {
      const test = this.value(
        step.argument,
        { expr: IT, type: input.type },
        step.argument.kind !== "binary" || step.argument.operator === "|",
      );
      if (test instanceof Declined) return test;
      return {
        ...input,
        expr: whereItems(input.isMany ? input.expr : nu`[${input.expr}]`, byColumns(truth(test))),
        isMany: true,
      };
    }
    const inner = this.gathered(step);
    if (inner && !input.isMany) {
      const items = this.results(inner, input);
      return items instanceof Declined || !items.isMany
        ? SEVERAL
        : { expr: items.expr, type: "array", isMany: false };
    }
    return givesOne(step) ? this.mapped(step, input) : SEVERAL;
  }

  /** The filter whose results `map(...)` or `[...]` puts in an array. */
  private gathered(step: Filter): Filter | undefined {
    if (step.kind === "array")
      return step.content && !givesOne(step.content) && operandsOf(step.content, ",").length === 1
        ? step.content
        : undefined;
    if (step.kind !== "call" || step.name !== "map" || !step.argument) return undefined;
    return { kind: "binary", operator: "|", left: { kind: "items" }, right: step.argument };
  }

  private mapped(step: Filter, input: Results): Results | Declined {
    const isDirect = !input.isMany && readsOf(step) <= 1;
    let name = input.isMany ? "item" : "json";
    while (
      mentions(
        [...this.variables.values()].map(({ expr }) => expr),
        name,
      )
    )
      name += "_";
    const value = this.value(step, isDirect ? input : { ...input, expr: variable(name) }, false);
    if (value instanceof Declined) return value;
    if (isDirect) return { ...value, isMany: false };
    const body = closure([name], [value.expr]);
    const stage = input.isMany
      ? nu`each ${value.type === "any" && bare("--keep-empty")} ${body}`
      : nu`collect ${body}`;
    return { expr: pipe(input.expr, stage), type: value.type, isMany: input.isMany };
  }
}
