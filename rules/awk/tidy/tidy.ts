/** Turns compiled steps, in which everything is an assignment, into code as a person would write it. */
import type { Block } from "../../../src/nu/ast.js";
import { assign, variable } from "../../../src/nu/build.js";
import type { Context } from "../compile/context.js";
import { declareVariable, withCompoundAssignments } from "./declare.js";
import { assigns, mapBlocks, NEVER } from "./liveness.js";
import { Pruner } from "./prune.js";

export interface Scope {
  /** The parameters of the closure or command whose body it is. */
  readonly bound?: readonly string[];
  /** awk variables that need not keep their names, beside the translator's own. */
  readonly passing?: readonly string[];
  /** It is the whole program, and so also starts the variables that are only read. */
  readonly isWhole?: boolean;
}

export function tidy(
  context: Context,
  block: Block,
  { bound = [], passing = [], isWhole = false }: Scope,
): Block {
  const awkName = (name: string): string => context.variables.get(name) ?? name;
  const initial = (name: string): ReturnType<Context["initial"]> => context.initial(awkName(name));
  const isEnclosed = (name: string): boolean =>
    context.prologue.some((node) => node.kind === "declare" && node.name === name);
  const names = [...context.variables.keys()].filter(
    (name) => !isEnclosed(name) && (isWhole || assigns(block, name)),
  );
  const starts = names
    .filter((name) => !bound.includes(name))
    .map((name) => assign(variable(name), initial(name)));
  const pruner = new Pruner(
    (name) => awkName(name).startsWith("#") || [...context.passing, ...passing].includes(awkName(name)),
  );
  const pruned = [...starts, ...pruner.prune(block, () => NEVER)];
  const withLoops = (body: Block): Block =>
    body.map((node) =>
      mapBlocks(node, (inner) =>
        node.kind === "for"
          ? declareVariable(withLoops(inner), node.name, initial(node.name), true)
          : withLoops(inner),
      ),
    );
  const started = new Pruner(() => false).prune(pruned, () => NEVER);
  const declared = names.reduce(
    (body, name) => declareVariable(body, name, initial(name), bound.includes(name)),
    withLoops(started),
  );
  return withCompoundAssignments(declared, (name) => initial(name).kind === "string");
}
