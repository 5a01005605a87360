/** Variables that the translation adds to the script's own. */
import type { Expr, NodeOf } from "../nu/ast.js";
import { after, declare, variable } from "../nu/build.js";
import { contains } from "../nu/walk.js";
import type { Context } from "./context.js";

const SYNONYMS: Readonly<Record<string, readonly string[]>> = {
  args: ["arguments", "params"],
  code: ["exit_code", "last_code"],
  command: ["command_line", "words"],
  file: ["scratch_file", "temp_file"],
  item: ["element", "entry"],
  line: ["raw_line", "input_line"],
  option: ["parsed", "parsed_option"],
  output: ["captured", "printed"],
  result: ["outcome"],
  status: ["last_status", "exit_status"],
};

/** A name that no variable of the script has. */
export function unusedName(context: Context, hint: string, taken: readonly string[] = []): string {
  const isFree = (name: string): boolean => !taken.includes(name) && !context.program.plan.isNamed(name);
  if (isFree(hint)) return hint;
  const synonyms = Object.hasOwn(SYNONYMS, hint) ? (SYNONYMS[hint] ?? []) : [];
  let name = [...synonyms, `other_${hint}`].find(isFree);
  for (let count = 2; name === undefined; count++) if (isFree(`${hint}${count}`)) name = `${hint}${count}`;
  return name;
}

/** A name that is free until the present command of the list ends. */
export function temporary(context: Context, hint: string): NodeOf<"variable"> {
  const name = unusedName(context, hint, context.unit.temporaries);
  context.unit.temporaries.push(name);
  return variable(name);
}

/** A `let` that disappears again if its variable is used just once, right away. */
export function bind(name: NodeOf<"variable">, value: Expr): NodeOf<"declare"> {
  return { ...declare("let", name.name, value), temporary: true };
}

const CHEAP_COMMANDS =
  /^(default|into \w+|str .*|path (basename|dirname|join)|exact-path|skip|length|get|char|values|columns|compact|is-empty|is-not-empty|substring|at|as-int|div|rem)$/;

/** Whether evaluating it twice, late or never makes no difference worth having. */
export function isCheap(expr: Expr): boolean {
  return !contains(
    expr,
    (node) =>
      ["external", "assign", "closure"].includes(node.kind) ||
      (node.kind === "call" && !CHEAP_COMMANDS.test(node.name)),
  );
}

const QUESTIONS =
  /^(is-.*|has-content|can-read|path .*|which|uname|os-type|ls|all|any|where|existing|glob-paths|glob-names|expand-globs?|full-globs|expand-words|split.*|compact|first|last)$/;

/** Whether leaving it out loses nothing but its value. */
export function isHarmless(expr: Expr): boolean {
  return !contains(
    expr,
    (node) =>
      ["external", "assign", "return"].includes(node.kind) ||
      (node.kind === "call" && !CHEAP_COMMANDS.test(node.name) && !QUESTIONS.test(node.name)),
  );
}

/** Evaluates `expr` once, before the present command. */
export function hoist(context: Context & { readonly hoistsAll?: boolean }, expr: Expr, hint: string): Expr {
  if (context.hoistsAll ? expr.kind === "string" : isCheap(expr)) return expr;
  const name = temporary(context, hint);
  context.setup.push(bind(name, expr));
  return name;
}

/** Evaluates `expr` once, in place, for an expression that uses it more than once. */
export function sharing(context: Context, expr: Expr, use: (shared: Expr) => Expr): Expr {
  if (isCheap(expr)) return use(expr);
  const name = temporary(context, "value");
  return after([bind(name, expr)], use(name));
}
