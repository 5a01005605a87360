/** The last touches to a `def`: its variables, and the names, defaults and types in its signature. */
import type { Unit } from "../../src/engine/context.js";
import { takeName } from "../../src/engine/polish/inline.js";
import { polish } from "../../src/engine/polish/polish.js";
import { renameFree } from "../../src/engine/polish/snapshots.js";
import { usageOf } from "../../src/engine/polish/usage.js";
import type { Program } from "../../src/engine/program.js";
import { definitionName } from "../../src/engine/signatures.js";
import { memoize } from "../../src/memoize.js";
import { may, May } from "../../src/model/traits.js";
import type { Block, NodeOf, Parameter, Statement } from "../../src/nu/ast.js";
import { comment, stagesOf, variable } from "../../src/nu/build.js";
import { mentions, substitute, transform, visit } from "../../src/nu/walk.js";
import { withDefaults } from "./defaults.js";
import { withoutFinalReturn } from "./finish.js";
import { withImplicitInput } from "./input.js";
import { positionOf, suggestions, withSuggestedNames } from "./names.js";
import { outputSignature } from "./output-type.js";
import { type Callable, withShiftedNames } from "./shifted.js";

/** A parameter that only gives a variable its first value, as in `local level=${1:-info}`, takes its name. */
function shareName(parameter: string, body: Block): { name: string; body: Block } | undefined {
  const [user, ...others] = body.filter((node) => usageOf(node).needs.has(parameter));
  if (user?.kind !== "declare" || user.temporary || others.length > 0) return undefined;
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
  if (!copy || bindings(body, parameter) > 0) return undefined;
  const { name, trailingComment } = copy;
  const remains = trailingComment === undefined ? [] : [comment(trailingComment)];
  const withoutCopy = transform(body, {
    block: (block) =>
      block.flatMap((node) => (node.kind === "declare" && node.name === name ? remains : [node])),
  });
  return { name, body: substitute(withoutCopy, parameter, variable(name)) };
}

/** Each parameter takes the name of the variable that it is copied to. So does `status`, which stands for `$?`. */
export function withCopiedNames(signature: Callable, status?: string): Callable {
  let { body } = signature;
  const parameters: Parameter[] = [];
  for (const parameter of signature.parameters) {
    const named =
      (positionOf(parameter) !== undefined || parameter.name === status) &&
      (takeName(parameter.name, body, true) ??
        nameOfCopy(parameter.name, body) ??
        shareName(parameter.name, body));
    const isFree = named && ![...parameters, ...signature.parameters].some(({ name }) => name === named.name);
    if (isFree) body = named.body;
    parameters.push(isFree ? { ...parameter, name: named.name } : parameter);
  }
  return { parameters, body };
}

/** The names of the functions that never return, such as `die`. */
export const endingCalls = memoize(
  ({ plan }: Program): ReadonlySet<string> =>
    new Set(plan.functions.filter(({ run }) => !run.unit.summary.effects).map(definitionName)),
);

/** With `isOwn`, no other file calls the function, so all that it can be given is known. */
export function finishDefinition(def: Statement, unit: Unit, isOwn: boolean, program: Program): Statement {
  if (def.kind !== "def") return def;
  const { plan } = unit;
  const polished = polish(withoutFinalReturn(def.body), unit.variables, {
    parameters: def.parameters.map(({ name }) => name),
    ending: endingCalls(program),
  });
  const mayBeEmpty = (parameter: Parameter): boolean =>
    !isOwn || may(plan.run.start.before.position(positionOf(parameter) ?? 1).knowledge, May.beEmpty);
  const copied = withCopiedNames(
    withDefaults({ parameters: def.parameters, body: polished }, mayBeEmpty),
    plan.run.reads.has("?") && !program.plan.isNamed("status") ? "status" : undefined,
  );
  const named = withSuggestedNames(copied, () => suggestions(plan, program, isOwn));
  const { parameters, body } = withShiftedNames(named, isOwn ? plan.leading : 0);
  return {
    ...def,
    parameters,
    body: withImplicitInput(body),
    signature: outputSignature(body, plan, program),
  };
}
