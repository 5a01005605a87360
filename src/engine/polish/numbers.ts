/** A parameter with a numeral for its default is an `int`, if it is only given numerals and only read as a number. */
import type { Block, Expr, NodeOf, Parameter, Statement } from "../../nu/ast.js";
import { int, pipe, variable } from "../../nu/build.js";
import { transform, visit } from "../../nu/walk.js";
import { isCall } from "../calls.js";
import { OWN_COMMAND } from "./usage.js";

function numeralOf(node: Expr | undefined): Expr | undefined {
  return node?.kind === "string" && /^(0|[1-9]\d{0,14})$/.test(node.value)
    ? int(BigInt(node.value))
    : undefined;
}

/** The stages after `$name | into int`, with or without a default in between. */
function afterConversion(node: Statement, name: string): readonly Expr[] | undefined {
  const [source, step] = node.kind === "pipeline" ? node.stages : [];
  if (node.kind !== "pipeline" || source?.kind !== "variable" || source.name !== name) return undefined;
  const [conversion, ...later] = node.stages.slice(isCall(step, "default") ? 2 : 1);
  return isCall(conversion, "into int", "as-int") && conversion.args.length === 0 ? later : undefined;
}

function isOnlyConverted(body: Block, name: string): boolean {
  let [uses, conversions] = [0, 0];
  visit(body, (node) => {
    conversions += Number(afterConversion(node, name) !== undefined);
    if (node.kind === "variable" || node.kind === "declare" || node.kind === "for")
      uses += Number(node.name === name);
    if (node.kind === "closure") uses += node.parameters.filter((each) => each.name === name).length;
    return true;
  });
  return conversions > 0 && uses === conversions;
}

/** For each `def`, the positions of its parameters that could be numbers, whatever it is given. */
function candidatesIn(file: Block): Map<string, Set<number>> {
  const candidates = new Map<string, Set<number>>();
  for (const node of file) {
    if (node.kind !== "def" || !node.name.startsWith(OWN_COMMAND)) continue;
    const positions = node.parameters.flatMap((each, index) =>
      each.type === "string" && numeralOf(each.default) && isOnlyConverted(node.body, each.name) ? index : [],
    );
    if (positions.length > 0) candidates.set(node.name, new Set(positions));
  }
  return candidates;
}

function retyped(def: NodeOf<"def">, positions: ReadonlySet<number>): Statement {
  const numbers = def.parameters.filter((_, index) => positions.has(index));
  const parameters = def.parameters.map((each): Parameter =>
    numbers.includes(each) ? { ...each, type: "int", default: numeralOf(each.default) } : each,
  );
  const expr = (node: Expr): Expr => {
    for (const { name } of numbers) {
      const later = afterConversion(node, name);
      if (later) return pipe(variable(name), ...later);
    }
    return node;
  };
  return { ...def, parameters, body: transform(def.body, { expr }) };
}

/** `file` must hold every call of its commands. */
export function withNumberParameters(file: Block): Block {
  const candidates = candidatesIn(file);
  if (candidates.size === 0) return file;
  visit(file, (node) => {
    if (node.kind === "external" && node.via !== undefined) candidates.delete(node.via);
    if (node.kind !== "call") return true;
    const positions = candidates.get(node.name);
    for (const index of positions ?? []) {
      const isSpread = node.args.slice(0, index).some(({ kind }) => kind === "spread");
      if (isSpread || (index < node.args.length && !numeralOf(node.args[index]))) positions?.delete(index);
    }
    return true;
  });
  const called = transform(file, {
    expr(node) {
      const positions = node.kind === "call" && candidates.get(node.name);
      return positions
        ? { ...node, args: node.args.map((each, index) => (positions.has(index) && numeralOf(each)) || each) }
        : node;
    },
  });
  return called.map((node) => {
    const positions = node.kind === "def" && candidates.get(node.name);
    return positions ? retyped(node, positions) : node;
  });
}
