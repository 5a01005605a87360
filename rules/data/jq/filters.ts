/** A jq filter maps a stream of values to another. Here a stream is a list, and a filter is stages after it. */
import { Declined, mapOrDecline } from "../../../src/declined.js";
import { IT, whereItems } from "../../../src/engine/patterns/where.js";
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
import type { Filter } from "../../../src/syntax/jq/parse.js";
import { type Binary, givesOne, operandsOf, readsOf } from "./shape.js";
import { asString, elementAt, FUNCTIONS, itemsOf, type Json, TEXT_FUNCTIONS, truth } from "./values.js";

/** The values of `--arg` and `--argjson`. */
export type Variables = ReadonlyMap<string, Json>;

/** A list, with the type of its elements. */
export type Stream = Json;

type FilterOf<Kind extends Filter["kind"]> = Extract<Filter, { kind: Kind }>;

const SEVERAL_VALUES = new Declined("an operand gives several values");

/** Whether a name can be written bare in a cell path. */
export function isPlainName(name: string): boolean {
  return /^[a-z_][\w-]*$/i.test(name) && !/^(true|false|null|inf|infinity|nan)$/i.test(name);
}

/** A cell path, as `get` and `reject` take it. */
function optionalPath(names: readonly string[]): Expr | undefined {
  return names.every(isPlainName) ? bare(names.map((name) => `${name}?`).join(".")) : undefined;
}

function fieldNames(filter: Filter): string[] | Declined {
  return mapOrDecline(operandsOf(filter, "|"), (step) =>
    step.kind === "field" ? step.name : new Declined("it changes something other than a named field"),
  );
}

/** Field by field, since a path of several would stop at a null. */
function withField(target: Expr, [name, ...inner]: readonly string[], value: Expr): Expr {
  if (name === undefined) return value;
  return nu`${target} | default {} | upsert ${name} ${withField(member(target, name, true), inner, value)}`;
}

function withoutField(target: Expr, field: Filter): Expr | Declined {
  const names = fieldNames(field);
  if (names instanceof Declined) return names;
  const path = optionalPath(names);
  if (!path) return new Declined("it deletes a field with an unusual name");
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

  stream(filter: Filter, input: Stream): Stream | Declined {
    const steps = operandsOf(filter, "|").filter(({ kind }) => kind !== "identity");
    let current: Stream | Declined = input;
    while (!(current instanceof Declined)) {
      const step = steps.shift();
      if (!step) break;
      if (!givesOne(step)) {
        current = this.several(step, current);
        continue;
      }
      const end = steps.findIndex((next) => !givesOne(next));
      current = this.mapped([step, ...steps.splice(0, end < 0 ? steps.length : end)], current);
    }
    return current;
  }

  /** Filters in a row that each give one value. */
  private mapped(run: readonly Filter[], input: Stream): Stream | Declined {
    const names = run.flatMap((step) => (step.kind === "field" ? [step.name] : []));
    const path = names.length === run.length ? optionalPath(names) : undefined;
    if (path) return { expr: nu`${input.expr} | get ${path}`, type: "any" };
    return this.each(input, (value) => this.chain(run, value));
  }

  private valueName(): string {
    const given = [...this.variables.values()].map(({ expr }) => expr);
    let name = "value";
    while (mentions(given, name)) name += "_";
    return name;
  }

  private each(input: Stream, body: (value: Json) => Json | Declined): Stream | Declined {
    const name = this.valueName();
    const result = body({ expr: variable(name), type: input.type });
    if (result instanceof Declined) return result;
    const { expr, type } = result;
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
  private several(filter: Filter, input: Stream): Stream | Declined {
    if (filter.kind === "items")
      return {
        expr: input.type === "array" ? nu`${input.expr} | flatten` : nu`${input.expr} | json-items`,
        type: "any",
      };
    if (filter.kind === "call" && filter.name === "empty")
      return { ...input, expr: nu`${input.expr} | where false` };
    if (filter.kind === "call") {
      if (!filter.argument) return new Declined("select has no condition");
      const test = this.value(filter.argument, { ...input, expr: IT });
      if (test instanceof Declined) return test;
      return { ...input, expr: whereItems(input.expr, truth(test)) };
    }
    const lists = this.each(input, (value) => this.collected(filter, value));
    if (lists instanceof Declined) return lists;
    return { expr: nu`${lists.expr} | flatten`, type: "any" };
  }

  /** `[filter]`. */
  private collected(filter: Filter, input: Json): Json | Declined {
    const items = mapOrDecline(operandsOf(filter, ","), (part) => {
      if (givesOne(part)) return this.exprOf(part, input);
      const values = this.stream(part, { ...input, expr: list([input.expr]) });
      return values instanceof Declined ? values : spread(values.expr);
    });
    if (items instanceof Declined) return items;
    return { expr: list(items), type: "array" };
  }

  private chain(filters: readonly Filter[], input: Json): Json | Declined {
    const name = this.valueName();
    const bindings: Statement[] = [];
    let current = input;
    for (const filter of filters) {
      const isComputed = contains(current.expr, ({ kind }) => kind !== "variable" && kind !== "member");
      if (isComputed && readsOf(filter) > 1) {
        bindings.push(declare("let", name, current.expr));
        current = { ...current, expr: variable(name) };
      }
      const next = this.value(filter, current);
      if (next instanceof Declined) return next;
      current = next;
    }
    return { ...current, expr: after(bindings, current.expr) };
  }

  /** A filter that gives one value. */
  value(filter: Filter, input: Json): Json | Declined {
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
        return this.string(filter, input);
      case "variable":
        return this.variables.get(filter.name) ?? new Declined(`$${filter.name} is not translated`);
      case "array":
        return filter.content ? this.collected(filter.content, input) : { expr: list([]), type: "array" };
      case "object":
        return this.object(filter, input);
      case "if":
        return this.conditional(filter, input);
      case "call":
        return this.call(filter, input);
      case "binary":
        return this.binary(filter, input);
      case "items":
        return SEVERAL_VALUES;
    }
  }

  private exprOf(filter: Filter, input: Json): Expr | Declined {
    const value = this.value(filter, input);
    return value instanceof Declined ? value : value.expr;
  }

  private string({ parts }: FilterOf<"string">, input: Json): Json | Declined {
    const texts = mapOrDecline(parts, (part) => {
      if (typeof part === "string") return part;
      const value = this.value(part, input);
      return value instanceof Declined ? value : asString(value);
    });
    return texts instanceof Declined ? texts : { expr: concat(texts), type: "string" };
  }

  private object({ entries }: FilterOf<"object">, input: Json): Json | Declined {
    if (new Set(entries.map(([name]) => name)).size < entries.length)
      return new Declined("an object has a name twice");
    const fields = mapOrDecline(entries, ([name, value]): [string, Expr] | Declined => {
      const expr = this.exprOf(value, input);
      return expr instanceof Declined ? expr : [name, expr];
    });
    return fields instanceof Declined ? fields : { expr: record(fields), type: "other" };
  }

  private conditional(filter: FilterOf<"if">, input: Json): Json | Declined {
    const then = this.value(filter.then, input);
    if (then instanceof Declined) return then;
    const otherwise = this.value(filter.otherwise, input);
    if (otherwise instanceof Declined) return otherwise;
    const condition = this.value(filter.condition, input);
    if (condition instanceof Declined) return condition;
    return {
      expr: ifElse(truth(condition), [then.expr], [otherwise.expr]),
      type: typeOfEither(then, otherwise),
    };
  }

  private call({ name, argument }: FilterOf<"call">, input: Json): Json | Declined {
    const unknown = new Declined(`${name} is not translated in this place`);
    if (!argument) return FUNCTIONS.get(name)?.(input) ?? unknown;
    if (name === "map") {
      const items = this.stream(argument, { expr: itemsOf(input), type: "any" });
      return items instanceof Declined ? items : { expr: items.expr, type: "array" };
    }
    if (name === "del") {
      const expr = withoutField(input.expr, argument);
      return expr instanceof Declined ? expr : { expr, type: "any" };
    }
    const apply = TEXT_FUNCTIONS.get(name);
    if (!apply) return unknown;
    const text = this.value(argument, input);
    if (text instanceof Declined) return text;
    return text.type === "string" ? apply(input, text.expr) : unknown;
  }

  private binary(filter: Binary, input: Json): Json | Declined {
    const { operator } = filter;
    if (operator === ",") return SEVERAL_VALUES;
    if (operator === "|") return this.chain([filter.left, filter.right], input);
    const left = this.value(filter.left, input);
    if (left instanceof Declined) return left;
    const right = this.value(filter.right, input);
    if (right instanceof Declined) return right;
    if (/^([=!]=|[<>]=?)$/.test(operator) && mayBeTiny(filter.left, left) && mayBeTiny(filter.right, right))
      this.comparesTinyNumbers = true;
    switch (operator) {
      case "=": {
        const names = fieldNames(filter.left);
        if (names instanceof Declined) return names;
        return { expr: withField(input.expr, names, right.expr), type: "other" };
      }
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
          return new Declined("it orders values that may not be numbers");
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
