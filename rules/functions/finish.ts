/** The last touches to a `def`: its variables, the names of its parameters, and no needless `return`. */
import type { Unit } from "../../src/engine/context.js";
import { takeName } from "../../src/engine/polish/inline.js";
import { polish } from "../../src/engine/polish/polish.js";
import type { Block, Parameter, Statement } from "../../src/nu/ast.js";
import { isCode, pipe } from "../../src/nu/build.js";

/** The last expression of a block is its value. */
export function withoutFinalReturn(block: Block): Block {
  const last = block.findLast(isCode);
  return block.flatMap((node): Block => {
    if (node !== last) return [node];
    if (node.kind === "return")
      return node.value
        ? [{ ...node.value, origin: node.value.origin ?? node.origin, trailingComment: node.trailingComment }]
        : [];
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

export function finishDefinition(def: Statement, unit: Unit): Statement {
  if (def.kind !== "def") return def;
  let body = polish(
    withoutFinalReturn(def.body),
    unit.variables,
    def.parameters.map(({ name }) => name),
  );
  const parameters: Parameter[] = [];
  for (const parameter of def.parameters) {
    const named = takeName(parameter.name, body, true);
    const isFree = named && ![...parameters, ...def.parameters].some(({ name }) => name === named.name);
    if (isFree) body = named.body;
    parameters.push(isFree ? { ...parameter, name: named.name } : parameter);
  }
  return { ...def, parameters, body: withImplicitInput(body) };
}
