/** A jq filter maps a stream of values to another. Here a stream is a list, and a filter is stages after it. */
import { decline } from "../../../src/declined.js";
import type { Expr, Statement } from "../../../src/nu/ast.js";
import {
  after,
  and,
  bare,
  binary,
  bool,
  call,
  closure,
  concat,
  declare,
  ifElse,
  list,
  member,
  not,
  NULL,
  or,
  pipe,
  record,
  spread,
  variable,
} from "../../../src/nu/build.js";
import { nu } from "../../../src/nu/template.js";
import { contains, mentions } from "../../../src/nu/walk.js";
import { IT, whereItems } from "../../../src/engine/patterns/where.js";
import type { Filter } from "../../../src/syntax/jq/parse.js";
import { type Binary, givesOne, operandsOf, readsOf } from "./shape.js";
import { asString, elementAt, FUNCTIONS, itemsOf, type Json, TEXT_FUNCTIONS, truth } from "./values.js";

/** The values of `--arg` and `--argjson`. */
export type Variables = ReadonlyMap<string, Json>;

/** A list, with the type of its elements. */
export type Stream = Json;

/** A cell path, as `get` and `reject` take it. Only plain names can be written bare. */
function optionalPath(names: readonly string[]): Expr | undefined {
  const isPlain = names.every(
    (name) => /^[a-z_][\w-]*$/i.test(name) && !/^(true|false|null|inf|infinity|nan)$/i.test(name),
  );
  return isPlain ? bare(names.map((name) => `${name}?`).join(".")) : undefined;
}

function fieldNames(filter: Filter): string[] {
  return operandsOf(filter, "|").map((step) =>
    step.kind === "field" ? step.name : decline("it changes something other than a named field"),
  );
}

/** Field by field, since a path of several would stop at a null. */
function withField(target: Expr, [name, ...inner]: readonly string[], value: Expr): Expr {
  if (name === undefined) return value;
  return nu`${target} | default {} | upsert ${name} ${withField(member(target, name, true), inner, value)}`;
}

function withoutField(target: Expr, names: readonly string[]): Expr {
  const path = optionalPath(names) ?? decline("it deletes a field with an unusual name");
  const removed = nu`${target} | reject ${path}`;
  const holder = names.slice(0, -1).reduce((outer, name) => member(outer, name, true), target);
  return names.length === 1 ? removed : nu`if ${holder} == null { ${target} } else { ${removed} }`;
}

function typeOfEither(one: Json, other: Json): Json["type"] {
  if (one.type === other.type) return one.type;
  return one.type === "any" || other.type === "any" ? "any" : "other";
}

function mayBeTiny(filter: Filter, { type }: Json): boolean {
  return filter.kind === "literal" ? filter.value === 0 : type === "any";
}

export class Compiler {
  /** A comparison may meet two numbers that are too close for Nushell to tell apart. */
  comparesTinyNumbers = false;

  constructor(private readonly variables: Variables) {}

  stream(filter: Filter, input: Stream): Stream {
    const steps = operandsOf(filter, "|").filter(({ kind }) => kind !== "identity");
    let current = input;
    while (steps.length > 0) {
      const lengthOf = (test: (step: Filter) => boolean): number =>
        (steps.findIndex((step) => !test(step)) + 1 || steps.length + 1) - 1;
      const names = steps
        .slice(
          0,
          lengthOf(({ kind }) => kind === "field"),
        )
        .flatMap((step) => ("name" in step ? [step.name] : []));
      const singles = lengthOf(givesOne);
      const path = singles > 0 && names.length === singles ? optionalPath(names) : undefined;
      const run = steps.splice(0, singles || 1);
      if (path) current = { expr: nu`${current.expr} | get ${path}`, type: "any" };
      else if (singles > 0) current = this.each(current, (value) => this.chain(run, value));
      else current = run.reduce((stream, step) => this.several(step, stream), current);
    }
    return current;
  }

  private valueName(): string {
    const given = [...this.variables.values()].map(({ expr }) => expr);
    let name = "value";
    while (mentions(given, name)) name += "_";
    return name;
  }

  private each(input: Stream, body: (value: Json) => Json): Stream {
    const name = this.valueName();
    const { expr, type } = body({ expr: variable(name), type: input.type });
    const isNullInput =
      input.expr.kind === "list" && input.expr.items.length === 1 && input.expr.items[0] === NULL;
    if (isNullInput && !mentions([expr], name)) return { expr: list([expr]), type };
    const flags = type === "any" ? [bare("--keep-empty")] : [];
    return {
      expr: pipe(
        input.expr,
        call("each", ...flags, closure([name], expr.kind === "subexpression" ? expr.body : [expr])),
      ),
      type,
    };
  }

  /** A filter that gives any number of values. */
  private several(filter: Filter, input: Stream): Stream {
    if (filter.kind === "items")
      return {
        expr: input.type === "array" ? nu`${input.expr} | flatten` : nu`${input.expr} | json-items`,
        type: "any",
      };
    if (filter.kind === "call" && filter.name === "empty")
      return { ...input, expr: nu`${input.expr} | where false` };
    if (filter.kind === "call") {
      const test = this.value(filter.argument ?? decline("select has no condition"), { ...input, expr: IT });
      return { ...input, expr: whereItems(input.expr, truth(test)) };
    }
    const lists = this.each(input, (value) => this.collected(filter, value));
    return { expr: nu`${lists.expr} | flatten`, type: "any" };
  }

  /** `[filter]`. */
  private collected(filter: Filter, input: Json): Json {
    const items = operandsOf(filter, ",").map((part) =>
      givesOne(part)
        ? this.value(part, input).expr
        : spread(this.stream(part, { ...input, expr: list([input.expr]) }).expr),
    );
    return { expr: list(items), type: "array" };
  }

  private chain(filters: readonly Filter[], input: Json): Json {
    const name = this.valueName();
    const bindings: Statement[] = [];
    let current = input;
    for (const filter of filters) {
      const isComputed = contains(current.expr, ({ kind }) => kind !== "variable" && kind !== "member");
      if (isComputed && readsOf(filter) > 1) {
        bindings.push(declare("let", name, current.expr));
        current = { ...current, expr: variable(name) };
      }
      current = this.value(filter, current);
    }
    return { ...current, expr: after(bindings, current.expr) };
  }

  /** A filter that gives one value. */
  value(filter: Filter, input: Json): Json {
    const exprOf = (inner: Filter): Expr => this.value(inner, input).expr;
    switch (filter.kind) {
      case "identity":
        return input;
      case "field":
        return { expr: member(input.expr, filter.name, true), type: "any" };
      case "index":
        if (filter.index < 0) return elementAt(input, filter.index);
        return { expr: member(input.expr, filter.index, true), type: "any" };
      case "literal":
        if (filter.value === null) return { expr: NULL, type: "any" };
        return typeof filter.value === "boolean"
          ? { expr: bool(filter.value), type: "bool" }
          : { expr: nu`${filter.value}`, type: "other" };
      case "string":
        return {
          expr: concat(
            filter.parts.map((part) => (typeof part === "string" ? part : asString(this.value(part, input)))),
          ),
          type: "string",
        };
      case "variable":
        return this.variables.get(filter.name) ?? decline(`$${filter.name} is not translated`);
      case "array":
        return filter.content ? this.collected(filter.content, input) : { expr: list([]), type: "array" };
      case "object":
        if (new Set(filter.entries.map(([name]) => name)).size < filter.entries.length)
          decline("an object has a name twice");
        return { expr: record(filter.entries.map(([name, value]) => [name, exprOf(value)])), type: "other" };
      case "if": {
        const [then, otherwise] = [this.value(filter.then, input), this.value(filter.otherwise, input)];
        const expr = ifElse(truth(this.value(filter.condition, input)), [then.expr], [otherwise.expr]);
        return { expr, type: typeOfEither(then, otherwise) };
      }
      case "call":
        return this.call(filter, input);
      case "binary":
        return this.binary(filter, input);
      case "items":
        return decline("an operand gives several values");
    }
  }

  private call({ name, argument }: Extract<Filter, { kind: "call" }>, input: Json): Json {
    const unknown = (): never => decline(`${name} is not translated in this place`);
    if (!argument) return (FUNCTIONS.get(name) ?? unknown())(input);
    if (name === "map")
      return { expr: this.stream(argument, { expr: itemsOf(input), type: "any" }).expr, type: "array" };
    if (name === "del") return { expr: withoutField(input.expr, fieldNames(argument)), type: "any" };
    const apply = TEXT_FUNCTIONS.get(name) ?? unknown();
    const text = this.value(argument, input);
    return text.type === "string" ? apply(input, text.expr) : unknown();
  }

  private binary(filter: Binary, input: Json): Json {
    const { operator } = filter;
    if (operator === ",") return decline("an operand gives several values");
    if (operator === "|") return this.chain([filter.left, filter.right], input);
    const [left, right] = [this.value(filter.left, input), this.value(filter.right, input)];
    if (/^([=!]=|[<>]=?)$/.test(operator) && mayBeTiny(filter.left, left) && mayBeTiny(filter.right, right))
      this.comparesTinyNumbers = true;
    switch (operator) {
      case "=":
        return {
          expr: withField(input.expr, fieldNames(filter.left), right.expr),
          type: "other",
        };
      case "//":
        return {
          expr: nu`${left.expr} | json-or ${right.expr}`,
          type: right.type === "any" ? "any" : "other",
        };
      case "and":
      case "or":
        return { expr: (operator === "and" ? and : or)(truth(left), truth(right)), type: "bool" };
      case "+":
        if (left.type === "string" && right.type === "string")
          return { expr: concat([left.expr, right.expr]), type: "string" };
        return {
          expr: nu`[${left.expr} ${right.expr}] | json-add`,
          type: [left.type, right.type].includes("string") ? "string" : "any",
        };
      case "==":
      case "!=":
        return { expr: binary(left.expr, operator, right.expr), type: "bool" };
      default: {
        if (right.expr.kind !== "int" && right.expr.kind !== "float")
          decline("it orders values that may not be numbers");
        const ordered = binary(left.expr, operator, right.expr);
        if (left.type !== "any") return { expr: ordered, type: "bool" };
        // To jq, null is less than every number.
        const isNull = binary(left.expr, "==", NULL);
        return {
          expr: operator.startsWith("<") ? or(isNull, ordered) : and(not(isNull), ordered),
          type: "bool",
        };
      }
    }
  }
}
