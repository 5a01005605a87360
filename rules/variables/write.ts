/** Assigns and unsets variables, and records what they hold. */
import { holding, type Knowledge } from "../../src/analysis/knowledge.js";
import { type Context, warn } from "../../src/engine/context.js";
import { decline } from "../../src/engine/rule.js";
import {
  asText,
  choicesOf,
  intValue,
  isNumeral,
  joinValues,
  textValue,
  type Value,
} from "../../src/engine/value.js";
import type { Block, Expr, Statement } from "../../src/nu/ast.js";
import { assign, binary, bool, call, concat, declare, int, list, partsOf } from "../../src/nu/build.js";
import { printInline } from "../../src/nu/print.js";
import { nu } from "../../src/nu/template.js";
import { contains } from "../../src/nu/walk.js";
import { numberOf, readNumber } from "../arithmetic/numbers.js";
import { assignElement, firstKey } from "./arrays.js";
import { asColour } from "./colours.js";
import { settingValues } from "./knowledge.js";
import { isCertainlyOn } from "./options.js";
import { orEmpty, PATH_TEXT, readOptional } from "./read.js";
import { assignSpecial } from "./special.js";
import { clashesInEnv, emptyOf, lookUp, noteEnvironmentChange, type Variable } from "./storage.js";

/** Records the type of a value that is stored under a key. */
export function noteType({ unit: { facts } }: Context, key: string, value: Value): void {
  const text = value.expr.kind === "string" ? value.expr.value : undefined;
  const ofText =
    text === undefined
      ? "text"
      : isNumeral(text)
        ? "numeral"
        : text === "true" || text === "false"
          ? "truth"
          : "text";
  facts.add(`type:${key}`, value.type === "int" ? "int" : value.type === "bool" ? "truth" : ofText);
  if (value.expr.kind === "binary") facts.add(`calculated:${key}`);
  if (value.source !== undefined && facts.has(`numeric:${key}`)) facts.add(`numeric:${value.source}`);
}

/** The value in the type that its variable has. */
export function converted(value: Value, type: Value["type"]): Expr {
  const { expr } = value;
  if (type === "string" || expr.kind !== "string") return type === "string" ? asText(value) : expr;
  return type === "bool"
    ? bool(expr.value === "true")
    : isNumeral(expr.value)
      ? int(BigInt(expr.value))
      : expr;
}

function isConstant(context: Context, expr: Expr): boolean {
  const varies = (node: Statement): boolean =>
    node.kind === "variable"
      ? !context.unit.facts.has(`constant:${node.name}`)
      : !["string", "int", "bool", "interpolation", "list", "record"].includes(node.kind);
  return !contains(expr, varies);
}

/** Records an assignment, and gives the variable as it stands afterwards. `whole` is a complete new value. */
export function noteAssignment(
  context: Context,
  found: Variable,
  knowledge: Knowledge,
  whole?: Expr,
): Variable {
  const { facts, state, enclosed } = context.unit;
  if (
    facts.has(`readonly:${found.key}`) &&
    settingValues(context, `readonly:${found.key}`, "").includes("on")
  ) {
    warn(context, `${found.name} is read-only, so bash refuses this assignment; the translation makes it`);
  }
  facts.add(`sites:${found.key}`, context.site);
  if (/^[A-Za-z_]/.test(found.name) && isCertainlyOn(context, "allexport"))
    facts.add(`exported:${found.name}`);
  if (/^\w+$/.test(found.name)) facts.add("assigned-names", found.name);
  if (!context.certain || !whole || state.get(found.name).assigned !== "no")
    facts.add(`irregular:${found.key}`);
  else if (isConstant(context, whole)) facts.add(`placed:${found.key}`, "const");
  else if (!enclosed) facts.add(`placed:${found.key}`, "top");
  state.set(found.name, { ...knowledge, local: state.get(found.name).local });
  const stored = lookUp(context, found.name);
  if (stored.storage === "shared" || stored.storage === "env") noteEnvironmentChange(context, stored.name);
  if (stored.storage === "env" && clashesInEnv(context, stored.name)) {
    warn(
      context,
      `Nushell ignores case in the environment, where ${stored.name} would stand for another variable too; rename it`,
    );
  }
  return stored;
}

/** The statement that gives a variable a whole new value. */
export function store(context: Context, found: Variable, expr: Expr): Statement {
  if (found.target.kind !== "variable" || found.storage === "own")
    return {
      ...assign(found.target, expr),
      undeclared: found.storage === "own",
      temporary: found.name === "?",
    };
  context.unit.facts.add(`${found.storage === "const" ? "constant" : "top-level"}:${found.target.name}`);
  return declare(found.storage === "const" ? "const" : "let", found.target.name, expr);
}

/** Applies what `declare -i`, `-l` and `-u` ask of every assignment. */
export function withAttributes(context: Context, { key }: Variable, value: Value): Value {
  const { facts } = context.unit;
  if (facts.has(`attribute:${key}`, "i")) return intValue(numberOf(context, value));
  if (facts.has(`attribute:${key}`, "l"))
    return textValue(nu`${asText(value)} | str lowercase`, value.traits);
  return facts.has(`attribute:${key}`, "u")
    ? textValue(nu`${asText(value)} | str uppercase`, value.traits)
    : value;
}

export function assignText(context: Context, name: string, given: Value): Block {
  const special = assignSpecial(context, name, given);
  if (special) return special;
  const before = lookUp(context, name);
  if (before.shape !== "scalar") return assignElement(context, name, firstKey(before), given);
  const value = withAttributes(context, before, asColour(context, before.name, given));
  noteType(context, before.key, value);
  // Text that grows in a loop has too many values to follow.
  const grows = context.loops.length > 0 && value.expr.kind === "interpolation";
  const found = noteAssignment(
    context,
    before,
    holding(grows ? null : (choicesOf(value) ?? null), value.traits),
    value.expr,
  );
  if (found.name === "IFS" && !context.unit.facts.has("ifs-read") && value.known !== undefined) return [];
  if (found.name === "PATH" && /(^|:)[^/:]/.test(value.known ?? ""))
    warn(context, "Nushell does not search a folder of PATH that is relative");
  if (found.name === "PATH") return [assign(found.target, pathList(found.target, asText(value)))];
  const expr = converted(value, found.type);
  return [shortened(store(context, found, expr))];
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
  const { key } = lookUp(context, name);
  if (!context.unit.facts.has(`attribute:${key}`, "i")) {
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
  const { facts, state } = context.unit;
  if (facts.has(`readonly:${found.key}`)) decline(`${name} is read-only`);
  if (!state.get(found.name).local && context.unit.variant && facts.has(`dynamic-local:${found.name}`)) {
    warn(
      context,
      `if ${name} is a caller's local, bash uncovers the variable behind it, where the translation leaves it unset`,
    );
  }
  const gone = { ...holding([]), unset: true, local: state.get(found.name).local };
  facts.add(`irregular:${found.key}`);
  facts.add(`unsets:${found.key}`);
  state.set(found.name, gone);
  if (found.storage === "shared" || found.storage === "env") noteEnvironmentChange(context, found.name);
  if (found.storage === "env")
    return found.name === "IFS" ? [] : [nu`hide-env --ignore-errors ${found.name}`];
  if (found.name === "IFS" && !facts.has("ifs-read")) return [];
  return [{ ...assign(found.target, emptyOf(found)), placeholder: true }];
}
