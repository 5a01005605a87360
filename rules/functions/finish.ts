/** The last touches to a `def`: its variables, the names of its parameters, and no needless `return`. */
import type { Unit } from "../../src/engine/context.js";
import { sealed } from "../../src/engine/polish/guards.js";
import { takeName } from "../../src/engine/polish/inline.js";
import { polish } from "../../src/engine/polish/polish.js";
import { renameFree } from "../../src/engine/polish/snapshots.js";
import { usageOf } from "../../src/engine/polish/usage.js";
import type { Block, NodeOf, Parameter, Statement } from "../../src/nu/ast.js";
import { comment, isCode, pipe, stagesOf, variable } from "../../src/nu/build.js";
import { mentions, substitute, transform, visit } from "../../src/nu/walk.js";
import { withShiftedNames } from "./shifted.js";

/** The last expression of a block is its value. */
export function withoutFinalReturn(block: Block): Block {
  const last = block.findLast(isCode);
  if (last?.kind === "return" && !last.value) return sealed(block.filter((node) => node !== last));
  return block.flatMap((node): Block => {
    if (node !== last) return [node];
    if (node.kind === "return" && node.value)
      return [
        { ...node.value, origin: node.value.origin ?? node.origin, trailingComment: node.trailingComment },
      ];
    if (node.kind === "if")
      return [
        {
          ...node,
          then: withoutFinalReturn(node.then),
          otherwise: node.otherwise && withoutFinalReturn(node.otherwise),
        },
      ];
    return [
      node.kind === "match"
        ? { ...node, arms: node.arms.map((arm) => ({ ...arm, body: withoutFinalReturn(arm.body) })) }
        : node,
    ];
  });
}

/** The input of a `def` flows into its first statement by itself. */
function withImplicitInput(block: Block): Block {
  const first = block.find(isCode);
  const [head, next, ...rest] = first?.kind === "pipeline" ? first.stages : [];
  if (head?.kind !== "variable" || head.name !== "in" || !next) return block;
  return block.map((node) =>
    node === first ? { ...pipe(next, ...rest), trailingComment: node.trailingComment } : node,
  );
}

/** A parameter that only gives a variable its first value, as in `local level=${1:-info}`, takes its name. */
function shareName(parameter: string, body: Block): { name: string; body: Block } | undefined {
  const [user, ...others] = body.filter((node) => usageOf(node).needs.has(parameter));
  if (user?.kind !== "declare" || user.temporary || others.length > 0 || !/^arg\d+$/.test(parameter))
    return undefined;
  const { name, value } = user;
  const [source, ...steps] = stagesOf(value);
  const isCopy =
    source?.kind === "variable" &&
    source.name === parameter &&
    steps.every((step) => step.kind === "call" && step.name === "default");
  const earlier = body.slice(0, body.indexOf(user));
  if (
    !isCopy ||
    mentions([...earlier, value], name) ||
    earlier.some((node) => node.kind === "declare" && node.name === name)
  )
    return undefined;
  return {
    name,
    body: body.map((node) => (node === user ? renameFree(node, parameter, variable(name)) : node)),
  };
}

function bindings(body: Block, name: string): number {
  let count = 0;
  visit(body, (node) => {
    if (node.kind === "declare" || node.kind === "for") count += Number(node.name === name);
    if (node.kind === "closure") count += Number(node.parameters.some((each) => each.name === name));
  });
  return count;
}

/** A parameter takes the name of its first plain copy, as in `local source=$1`, wherever else `$1` is used. */
function nameOfCopy(parameter: string, body: Block): { name: string; body: Block } | undefined {
  const copies: NodeOf<"declare">[] = [];
  visit(body, (node) => {
    if (node.kind !== "declare" || node.keyword !== "let" || node.temporary) return;
    if (node.value.kind === "variable" && node.value.name === parameter) copies.push(node);
  });
  const copy = copies.find(({ name }) => bindings(body, name) === 1 && !usageOf(body).needs.has(name));
  if (!copy || !/^arg\d+$/.test(parameter) || bindings(body, parameter) > 0) return undefined;
  const { name, trailingComment } = copy;
  const remains = trailingComment === undefined ? [] : [comment(trailingComment)];
  const withoutCopy = transform(body, {
    block: (block) =>
      block.flatMap((node) => (node.kind === "declare" && node.name === name ? remains : [node])),
  });
  return { name, body: substitute(withoutCopy, parameter, variable(name)) };
}

/** `leading` is how many arguments every caller writes out. */
export function finishDefinition(def: Statement, unit: Unit, leading: number): Statement {
  if (def.kind !== "def") return def;
  let body = polish(
    withoutFinalReturn(def.body),
    unit.variables,
    def.parameters.map(({ name }) => name),
  );
  const parameters: Parameter[] = [];
  for (const parameter of def.parameters) {
    const named =
      takeName(parameter.name, body, true) ??
      nameOfCopy(parameter.name, body) ??
      shareName(parameter.name, body);
    const isFree = named && ![...parameters, ...def.parameters].some(({ name }) => name === named.name);
    if (isFree) body = named.body;
    parameters.push(isFree ? { ...parameter, name: named.name } : parameter);
  }
  const shifted = withShiftedNames({ parameters, body }, leading);
  return { ...def, parameters: shifted.parameters, body: withImplicitInput(shifted.body) };
}
