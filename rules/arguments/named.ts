/** An argument that may be missing, and that `main` reads several times from its list, gets a variable. */
import { commentStart } from "../../src/engine/descriptions.js";

import type { Block, Expr, NodeOf, Statement } from "../../src/nu/ast.js";
import { declare, member, pipe, variable } from "../../src/nu/build.js";
import { isReservedVariable } from "../../src/nu/names.js";
import { printInline } from "../../src/nu/print.js";
import { nu } from "../../src/nu/template.js";
import { contains, transform, visit } from "../../src/nu/walk.js";
import { readLeniently } from "../functions/defaults.js";
import { namesUsedIn } from "../functions/names.js";

function indexOf(node: Statement | undefined, list: string): number | undefined {
  if (node?.kind !== "member" || node.target.kind !== "variable" || node.target.name !== list)
    return undefined;
  const [first, ...more] = node.path;
  return typeof first?.key === "number" && more.length === 0 ? first.key : undefined;
}

/** The index in `$list.0? | default ""`. */
function emptiedBy(node: Statement, list: string): number | undefined {
  const [item, step] = node.kind === "pipeline" ? node.stages : [];
  const [value, ...more] = step?.kind === "call" && step.name === "default" ? step.args : [];
  return value?.kind === "string" && value.value === "" && more.length === 0
    ? indexOf(item, list)
    : undefined;
}

/** The indexes that are worth a name: one use needs the default, there is another, and none tells empty from missing. */
function repeatedIndexes(body: Block, list: string): number[] {
  const uses = new Map<number, { all: number; lenient: number; isEmptied: boolean }>();
  const at = (index: number): { all: number; lenient: number; isEmptied: boolean } =>
    uses.get(index) ?? (uses.set(index, { all: 0, lenient: 0, isEmptied: false }), at(index));
  visit(body, (node) => {
    const [own, emptied] = [indexOf(node, list), emptiedBy(node, list)];
    if (own !== undefined) at(own).all++;
    if (emptied !== undefined) at(emptied).isEmptied = true;
    for (const child of readLeniently(node)) {
      const index = indexOf(child, list);
      if (index !== undefined) at(index).lenient++;
    }
    return true;
  });
  return [...uses]
    .filter(([, { all, lenient, isEmptied }]) => isEmptied && all > 1 && all === lenient)
    .map(([index]) => index)
    .sort((one, other) => one - other);
}

function withNamed(body: Block, list: string, index: number, name: string): Block {
  const start = body.findIndex((node) => contains(node, (each) => indexOf(each, list) === index));
  const named = transform(body, {
    expr(node): Expr {
      if (indexOf(node, list) === index) return { ...variable(name), origin: node.origin };
      const [source, step, ...later] = node.kind === "pipeline" ? node.stages : [];
      const isEmptied =
        source?.kind === "variable" &&
        source.name === name &&
        step !== undefined &&
        emptiedBy(pipe(member(variable(list), index), step), list) !== undefined;
      return isEmptied ? { ...pipe(source, ...later), origin: node.origin } : node;
    },
  });
  const value = nu`${member(variable(list), index, true)} | default ""`;
  const naming = { ...declare("let", name, value), origin: body[start]?.origin };
  return named.toSpliced(commentStart(body.slice(0, start)), 0, naming);
}

/** `suggest` gives the names that suit each position, from 1. */
export function withNamedArguments(
  main: NodeOf<"def">,
  suggest: () => (position: number) => string[],
): Statement {
  const list = main.parameters.find(({ form }) => form === "rest")?.name ?? "";
  const [first, ...others] = main.body;
  const isGiven =
    first?.kind === "declare" &&
    first.keyword === "let" &&
    printInline(first.value) === `$${list} | as-given`;
  // After a `shift`, an index means another argument.
  const isShifted = contains(
    isGiven ? others : main.body,
    (node) => node.kind === "declare" && node.name === list,
  );
  const indexes = isShifted ? [] : repeatedIndexes(main.body, list);
  if (indexes.length === 0) return main;
  const [namesAt, taken] = [suggest(), namesUsedIn(main)];
  let { body } = main;
  for (const index of indexes) {
    const name = namesAt(index + 1).find(
      (each) => /^(?!given_|it$)[a-z]\w+$/.test(each) && !taken.has(each) && !isReservedVariable(each),
    );
    if (name === undefined) continue;
    taken.add(name);
    body = withNamed(body, list, index, name);
  }
  return { ...main, body };
}
