/** Assigns and unsets variables. */
import { lateExportAt } from "../../analysis/exports.js";
import { asColour } from "../../model/colours.js";
import { Use } from "../../model/variables.js";
import type { Block, Expr, Statement } from "../../nu/ast.js";
import {
  assign,
  binary,
  bool,
  call,
  concat,
  declare,
  ifElse,
  list,
  NULL,
  partsOf,
  stagesOf,
  str,
} from "../../nu/build.js";
import { printInline } from "../../nu/print.js";
import { nu } from "../../nu/template.js";
import { numberOf, readNumber } from "../arithmetic/numbers.js";
import { type Context, warn } from "../context.js";
import { isIdiomatic } from "../style.js";
import { asCertainInt, asText, intValue, joinValues, literal, textValue, type Value } from "../value.js";
import { assignElement, firstKey } from "./arrays.js";
import { orEmpty, PATH_TEXT, readOptional } from "./read.js";
import { assignSpecial } from "./special.js";
import {
  clashesInEnv,
  emptyOf,
  exportedAs,
  inherited,
  lookUp,
  resolveName,
  type Variable,
} from "./storage.js";

/** The value in the type that its variable has. The plan gives a variable a type only if every value fits it. */
export function converted(value: Value, type: Value["type"]): Expr {
  const { expr } = value;
  if (type === "string") return asText(value);
  if (value.type === type) return expr;
  if (type === "bool")
    return expr.kind === "string" ? bool(expr.value === "true") : binary(asText(value), "==", str("true"));
  return value.integer ?? asCertainInt(value) ?? nu`${asText(value)} | as-int`;
}

export function warnOfAssignment(context: Context, { name, uses, storage }: Variable): void {
  if (uses & Use.readonly && context.site.before.qualifier("readonly", name).includes("on"))
    warn(
      context,
      `${name} is read-only, so bash refuses this assignment; the translation makes it, so remove it`,
    );
  if (storage === "env" && clashesInEnv(context, name))
    warn(context, `Nushell ignores case in the environment, where ${name} stands for another variable too`);
}

/** The statement that gives a variable a whole new value. */
export function store(context: Context, found: Variable, expr: Expr): Statement {
  if (found.target.kind !== "variable" || found.storage === "own")
    return {
      ...assign(found.target, expr),
      undeclared: found.storage === "own",
      temporary: found.name === "?",
    };
  if (found.storage === "top") context.program.needs.visibleVariables.add(found.target.name);
  return declare(found.storage === "const" ? "const" : "let", found.target.name, expr);
}

/** Applies what `declare -i`, `-l` and `-u` ask of every assignment. */
export function withAttributes(context: Context, { name }: Variable, value: Value): Value {
  const attribute = context.point.attributeOf(name);
  if (attribute === "i") return intValue(numberOf(context, value));
  return attribute
    ? textValue(
        nu`${asText(value)} | ${attribute === "l" ? nu`str lowercase` : nu`str uppercase`}`,
        value.traits,
      )
    : value;
}

function coloured({ program }: Context, name: string, value: Value): Value {
  const colour = value.expr.kind === "string" ? asColour(value.expr.value) : undefined;
  return colour !== undefined && program.plan.isColour(name) ? literal(colour) : value;
}

export function assignText(context: Context, name: string, given: Value): Block {
  const special = assignSpecial(context, name, given);
  if (special) return special;
  const found = lookUp(context, name);
  if (found.shape !== "scalar") return assignElement(context, name, firstKey(found), given);
  const value = withAttributes(context, found, coloured(context, found.name, given));
  warnOfAssignment(context, found);
  if (found.name === "IFS" && !context.program.plan.has("readsIfs") && value.known !== undefined) return [];
  if (found.name === "PATH" && /(^|:)[^/:]/.test(value.known ?? ""))
    warn(context, "Nushell does not search a folder of PATH that is relative; start it with `$PWD`");
  if (found.name === "PATH") return [assign(found.target, pathList(found.target, asText(value)))];
  const expr = converted(value, found.type);
  return [shortened(store(context, found, expr)), ...keptExported(context, found, expr)];
}

/** A variable whose `export` comes late is its own, and `$env` holds a copy of it from then on. */
function keptExported(context: Context, found: Variable, value: Expr): Block {
  const state = found.storage === "env" ? "no" : lateExportAt(context.point, found.name);
  if (state === "no") return [];
  const [source, ...steps] = stagesOf(value);
  const keepsCallers =
    source?.kind === "member" &&
    printInline(source) === `$env.${found.name}?` &&
    steps.length === 1 &&
    steps[0]?.kind === "call" &&
    steps[0].name === "default";
  if (state === "maybe" && keepsCallers) return [];
  const copy = exportedAs(context, found.name);
  const copying = [assign(copy, asText({ expr: found.target, type: found.type, traits: 0 }))];
  return state === "yes" ? copying : [ifElse(binary(inherited(context, found.name), "!=", NULL), copying)];
}

/** `hide-env` reaches only one scope, and each call of a `def --env` leaves a copy in another. */
export function removeFromEnvironment(context: Context, name: string): Statement {
  const { program, unit } = context;
  const hasOneScope = program.options.module
    ? !unit.plan.variant
    : isIdiomatic(context) && !program.plan.functions.some((each) => each.variant && each.changesEnvironment);
  return name === "PATH" || name === "PWD" || (hasOneScope && !program.plan.variables.apart.has(name))
    ? nu`hide-env --ignore-errors ${name}`
    : assign(exportedAs(context, name), NULL);
}

/** `x = $x + 1` is `x += 1`. */
function shortened(statement: Statement): Statement {
  if (statement.kind !== "assign" || statement.value.kind !== "binary") return statement;
  const { left, operator, right } = statement.value;
  const same =
    ["variable", "member"].includes(left.kind) && printInline(left) === printInline(statement.target);
  return same && (operator === "+" || operator === "-" || operator === "*")
    ? assign(statement.target, right, `${operator}=`)
    : statement;
}

export function appendText(context: Context, name: string, value: Value): Block {
  if (context.point.attributeOf(resolveName(context, name)) !== "i") {
    const joined = joinValues([orEmpty(context, readOptional(context, name, "default"), undefined), value]);
    return assignText(context, name, { ...joined, expr: asText(joined), type: "string" });
  }
  return assignText(
    context,
    name,
    intValue(binary(readNumber(context, name), "+", numberOf(context, value))),
  );
}

/** Nushell keeps PATH as a list, so `dir:$PATH` is a `prepend`. */
export function pathList(path: Expr, text: Expr): Expr {
  const groups: (string | Expr)[][] = [[]];
  for (const part of partsOf(text)) {
    const [first = "", ...rest] = typeof part === "string" ? part.split(":") : [part];
    groups.at(-1)?.push(first);
    groups.push(...rest.map((piece) => [piece]));
  }
  const entries = groups.map((group) => group.filter((part) => part !== ""));
  const isOld = ([only, ...rest]: readonly (string | Expr)[]): boolean =>
    rest.length === 0 &&
    typeof only === "object" &&
    only.kind === "pipeline" &&
    only.stages === (PATH_TEXT() as typeof only).stages;
  const position = entries.findIndex(isOld);
  const others = entries.filter((_, index) => index !== position);
  // An entry that is only a variable could hold several folders.
  if (others.some((entry) => entry.length > 0 && entry.every((part) => typeof part !== "string")))
    return nu`${text} | split row (char esep)`;
  const added = (command: string, some: readonly (string | Expr)[][]): Expr[] =>
    some.length === 0
      ? []
      : [call(command, some.length === 1 ? concat(some.flat()) : list(some.map(concat)))];
  if (position < 0) return list(entries.map(concat));
  return nu`${path} | ${added("prepend", entries.slice(0, position))} | ${added("append", entries.slice(position + 1))}`;
}

export function unsetVariable(context: Context, name: string): Block {
  const found = lookUp(context, name);
  const { plan } = context.program;
  if (!context.point.own(found.name).local && context.unit.plan.variant && found.uses & Use.declared) {
    warn(
      context,
      `if ${name} is a caller's local, bash uncovers the variable behind it, where the translation leaves it unset; assign an empty value instead`,
    );
  }
  if (found.storage === "env")
    return found.name === "IFS" ? [] : [removeFromEnvironment(context, found.name)];
  if (found.name === "IFS" && !plan.has("readsIfs")) return [];
  const removal =
    lateExportAt(context.point, found.name) === "no" ? [] : [removeFromEnvironment(context, found.name)];
  return [{ ...assign(found.target, emptyOf(found)), placeholder: true }, ...removal];
}
