/** Makes each function self-contained, as a Nushell command is: the globals it reads become parameters. */
import { type Definition, type Expr, unsupported } from "../ast.js";
import { call, variable } from "../build.js";
import { alwaysJumps } from "../jumps.js";
import {
  assignedVariable,
  jump,
  jumpsTo,
  mapScript,
  namesRead,
  nameWritten,
  readsIn,
  rewriteReads,
  type Script,
  type Steps,
  stepsIn,
  wholeScript,
} from "../steps.js";
import { RECORD_NAME } from "../walk.js";
import { Effects } from "./effects.js";
import type { Setting } from "./setting.js";
import { simplifyBlock } from "./statements.js";

/** Parameters get names such as `max.left`, which no other variable has. */
export function simplifyFunction(
  setting: Setting,
  { name, parameters, body }: Definition,
): Definition<Steps> {
  const local = (written: string): string =>
    parameters.includes(written) ? `${name}.${written}` : setting.globalName(written);
  const steps = simplifyBlock(new Effects(setting, local), body);
  const given = Math.max(0, ...setting.callsTo(name).map(({ args }) => args.length));
  if (given > parameters.length) unsupported(`the function ${name} is given too many arguments`);
  const passed = parameters.slice(0, given).map(local);
  if (jumpsTo(steps, "next", "nextfile", "exit")) unsupported(`the function ${name} jumps out of its caller`);
  return { name, parameters: passed, body: alwaysJumps(steps) ? steps : [...steps, jump("return")] };
}

function checkWrites({ name, parameters, body }: Definition<Steps>): void {
  for (const step of stepsIn(body)) {
    const changed = nameWritten(step);
    const isArray =
      assignedVariable(step) === undefined || (step.kind === "assign" && fillsArray(step.value));
    if (
      changed !== undefined &&
      (isGlobal(changed) || changed.includes(":read") || (isArray && parameters.includes(changed)))
    )
      unsupported(
        `the function ${name} changes ${changed.replace(/.*\./, "")}, which a Nushell command cannot reach`,
      );
  }
}

function fillsArray(value: Expr): boolean {
  return value.kind === "call" && /^(split-|sorted-|match-groups)/.test(value.name);
}

function isGlobal(name: string): boolean {
  return !name.includes(".") && !name.startsWith("#");
}

/** The functions that the steps call, directly or not. */
function reachable(script: Script, steps: Steps, found = new Set<Definition<Steps>>()): Definition<Steps>[] {
  for (const node of readsIn(steps)) {
    const callee = script.functions.find(({ name }) => node.kind === "call" && node.name === name);
    if (callee && !found.has(callee)) reachable(script, callee.body, found.add(callee));
  }
  return [...found];
}

function globalsOf(script: Script, definition: Definition<Steps>): string[] {
  const steps = [definition, ...reachable(script, definition.body)].flatMap(({ body }) => body);
  const names = [...namesRead(steps)].filter(isGlobal);
  if (readsIn(steps).some(({ kind }) => kind === "hole"))
    unsupported(`the function ${definition.name} holds a shell value`);
  return names.includes(RECORD_NAME)
    ? unsupported(`the function ${definition.name} reads the current record`)
    : names;
}

export function passGlobals(all: Script): Script {
  const script = { ...all, functions: reachable(all, wholeScript({ ...all, functions: [] })) };
  all.functions.forEach(checkWrites);
  const globals = new Map(script.functions.map((each) => [each.name, globalsOf(script, each)]));
  const complete = (node: Expr): Expr => {
    const callee = script.functions.find(({ name }) => node.kind === "call" && node.name === name);
    if (!callee || node.kind !== "call") return node;
    const given = callee.parameters.map((_, at) => node.args[at] ?? variable("#unset"));
    return call(node.name, ...given, ...(globals.get(node.name) ?? []).map(variable));
  };
  const { functions, ...sections } = mapScript(script, (steps) => rewriteReads(steps, complete));
  return {
    ...sections,
    functions: functions.map((each) => ({
      ...each,
      parameters: [...each.parameters, ...(globals.get(each.name) ?? [])],
    })),
  };
}
