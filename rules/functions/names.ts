/** Names for the parameters that no plain copy has named. */
import { renameInBlock } from "../../src/engine/polish/snapshots.js";
import { usageOf } from "../../src/engine/polish/usage.js";
import type { Program } from "../../src/engine/program.js";
import { objectOf, Roles, usageOperands } from "../../src/model/roles.js";
import { isName, isPlainVariable } from "../../src/model/variables.js";
import type { Parameter } from "../../src/nu/ast.js";
import { variable } from "../../src/nu/build.js";
import { isReservedVariable } from "../../src/nu/names.js";
import { mentions, visit } from "../../src/nu/walk.js";
import type { FunctionPlan } from "../../src/plan/plan.js";
import type { Command, List } from "../../src/syntax/bash/ast.js";
import type { Callable } from "./shifted.js";

const NUMBERED = /^(?:other_)?arg(\d)$/;
const ORDINALS = ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth"];

/** Counted from 1. Undefined for a parameter that has its name. */
export function positionOf({ name }: Parameter): number | undefined {
  return Number(NUMBERED.exec(name)?.[1]) || undefined;
}

function rolesIn(body: Command | List, { outline }: Program): Roles {
  return new Roles(body, (command, position) => {
    const callee = outline.functions.get(command)?.at(-1)?.node.body;
    const roles = callee && new Roles(callee);
    return roles
      ? [roles.copies, roles.uses, roles.hints]
          .flatMap((table) => table.get(position) ?? [])
          .map((name) => name.toLowerCase())
      : [];
  });
}

/** A variable's name without the marks of a global: capitals, or a `g_` before it. */
function asParameter(name: string): string {
  return name.toLowerCase().replace(/^g_(?=[a-z])/, "");
}

/** The variable that the callers pass, if they agree on one. */
function passedName({ run }: FunctionPlan, position: number, { plan }: Program): string[] {
  const calls = plan.analysis.callsOf(run);
  const names = calls
    .flatMap(({ args }) => args[position - 1]?.source?.name ?? [])
    .filter((name) => isName(name) && isPlainVariable(name))
    .map(asParameter);
  return new Set(names).size === 1 && names.length * 2 >= calls.length ? names.slice(0, 1) : [];
}

/** The names that suit each position of a function or of the script, best first. */
export function suggestions(
  plan: FunctionPlan,
  program: Program,
  isOwn = true,
): (position: number) => string[] {
  const { node, fragment } = plan.variant?.definition ?? { fragment: program.sources.script };
  const { copies, uses, hints } = rolesIn(node?.body ?? fragment.body, program);
  const text = node ? fragment.text.slice(node.body.range.start, node.range.end) : fragment.text;
  // A function may print the usage of the script.
  const isOwnUsage =
    !node || /usage\s*:\s*(\S+)/i.exec(text)?.[1]?.replace(/.*FUNCNAME.*/, node.name) === node.name;
  const operands = isOwnUsage ? usageOperands(text) : [];
  return (position) => {
    const copied = (copies.get(position) ?? []).map(asParameter);
    return [
      ...operands.slice(position - 1, position),
      ...copied,
      ...(isOwn ? passedName(plan, position, program) : []),
      ...(uses.get(position) ?? []),
      ...(node && position === 1 ? objectOf(node.name) : []),
      ...copied.map((name) => `given_${name}`),
      ...(hints.get(position) ?? []).map((name) => (name === "message" && !node ? "name" : name)),
    ];
  };
}

export function namesUsedIn({ parameters, body }: Callable): Set<string> {
  const names = new Set(parameters.map(({ name }) => name));
  visit(body, (node) => {
    if (node.kind === "variable" || node.kind === "declare" || node.kind === "for") names.add(node.name);
    if (node.kind === "closure") for (const { name } of node.parameters) names.add(name);
    return true;
  });
  return names;
}

/** Whether the parameter can have the name of a variable of the body, because it is not read once that exists. */
function mayBeShadowed({ parameters, body }: Callable, parameter: Parameter, name: string): boolean {
  if (parameters.some((each) => each.name === name) || usageOf(body).needs.has(name)) return false;
  const first = body.findIndex((node) => namesUsedIn({ parameters: [], body: [node] }).has(name));
  const binding = body[first];
  return (
    binding?.kind === "declare" &&
    binding.name === name &&
    !namesUsedIn({ parameters: [], body: [binding.value] }).has(name) &&
    !mentions(body.slice(first + 1), parameter.name)
  );
}

export function withSuggestedNames(
  signature: Callable,
  suggest: () => (position: number) => string[],
): Callable {
  const numbered = signature.parameters.filter(positionOf);
  if (numbered.length === 0) return signature;
  const [namesAt, taken] = [suggest(), namesUsedIn(signature)];
  const isFree = (name: string): boolean =>
    /^[a-z]\w+$/.test(name) && !taken.has(name) && !isReservedVariable(name) && name !== "it";
  // Where one word suits several, as `message` does in `echo "$1: $2"`, it goes to the last that has no better.
  const chosen = new Map<Parameter, string>();
  const weak = (parameter: Parameter): number => Number(namesAt(positionOf(parameter) ?? 0)[0] === "message");
  const order = [...numbered.filter((each) => !weak(each)), ...numbered.filter(weak).reverse()];
  for (const parameter of order) {
    const position = positionOf(parameter) ?? 0;
    const suited = namesAt(position).filter((name) => name.length > 1);
    const plain = weak(parameter) ? ["label", "text"] : suited.slice(0, 1).map((name) => `other_${name}`);
    const last = signature.parameters.length === 1 || numbered.length === 1 ? ["value"] : [];
    const fits = (name: string): boolean =>
      isFree(name) ||
      (suited.includes(`given_${name}`) &&
        ![...chosen.values()].includes(name) &&
        mayBeShadowed(signature, parameter, name));
    const name = [...suited, ...plain, ...last, ORDINALS[position - 1] ?? ""].find(fits) ?? parameter.name;
    taken.add(name);
    chosen.set(parameter, name);
  }
  return {
    parameters: signature.parameters.map((each) => ({ ...each, name: chosen.get(each) ?? each.name })),
    body: [...chosen].reduce(
      (body, [old, name]) => renameInBlock(body, old.name, variable(name)),
      signature.body,
    ),
  };
}
