/** Calls each function of a module as its user would: at any time, in any order and with any arguments. */
import { either, fromTags, holding } from "../../src/analysis/knowledge.js";
import type { Definition } from "../../src/analysis/outline.js";
import type { Context } from "../../src/engine/context.js";
import { bytesFlow } from "../../src/engine/flow.js";
import { withInput } from "../../src/engine/streams.js";
import { variable } from "../../src/nu/build.js";
import { callDefinition, UNCALLED, variantFor, versionSetting } from "../functions/call.js";
import { statusConvention } from "../functions/variants.js";
import { isLoader } from "../project/library.js";
import { flowSource, readersOf } from "../streams/input.js";
import { isSetting, PRESETS, setSetting, settingValues } from "../variables/knowledge.js";
import { FROM_CALLER } from "../variables/read.js";
import { lookUp } from "../variables/storage.js";

/** These end the names of functions that are made up for an alias, and to call another function. */
export const ALIAS_SUFFIX = "@alias";
const WRAPPER_SUFFIX = "@prompt";

export function exportedName(functionName: string): string {
  return functionName.replace(new RegExp(`(${ALIAS_SUFFIX}|${WRAPPER_SUFFIX})$`), "");
}

/** The context at the prompt, where the environment and whatever a function sets may have changed since loading. */
export function atPrompt(loaded: Context): Context {
  const context: Context = { ...loaded, site: UNCALLED, want: "exit", certain: false, outermost: false };
  const { facts, state } = context.unit;
  const anything = holding(null, FROM_CALLER);
  state.unreachable = false;
  setSetting(context, "folder", "?");
  for (const name of state.names().filter((each) => /^[A-Za-z_]/.test(each))) {
    if (lookUp(context, name).storage === "env")
      state.set(name, { ...either(state.get(name), anything), assigned: state.get(name).assigned });
  }
  for (const [name, effect] of fromTags(facts.all("exports").flatMap((id) => facts.all(`effects:${id}`)))) {
    const known = PRESETS.has(name) && state.get(name).assigned === "no" ? undefined : state.get(name);
    if (!isSetting(name) && known) state.set(name, { ...either(known, effect), values: null, foreign: true });
  }
  return context;
}

/** A function that says nothing and only succeeds or fails answers a question. */
function isPredicate({ unit: { facts } }: Context, id: string): boolean {
  const failures = facts.all(`fails:${id}`);
  const isSilent =
    !facts.has(`writes1:${id}`) && !facts.has(`writes2:${id}`) && facts.count(`changes:${id}`) === 0;
  return isSilent && failures.includes("one") && (failures.length === 1 || facts.has(`tested:${id}`));
}

/** Calls a function, and gives its variant unless other callers need a status that the prompt would print. */
function callFromPrompt(definition: Definition, outer: Context): string | undefined {
  const { facts, state } = outer.unit;
  const { id } = variantFor(definition, [], outer);
  const want = isPredicate(outer, id) ? "test" : "exit";
  // A function that reads all its input takes it from the pipeline. One that asks the user keeps the terminal.
  const isFilter = readersOf(outer, id).certain > 0 && !facts.has(`piecewise:${id}`);
  const streams = isFilter
    ? withInput(outer.streams, 0, flowSource(bytesFlow(variable("in"))))
    : outer.streams;
  state.branch(() => callDefinition(definition, [], new Map(), { ...outer, want, streams }));
  return [want, "ignore"].includes(statusConvention(facts, id)) ? id : undefined;
}

/** Exports a function of the given name and body, which the script does not have. */
export function exportMadeUp(name: string, body: string, context: Context): void {
  const fragment = context.program.fragmentOf(`function ${name} {\n${body}\n}`, context.range);
  const definition = context.program.outline.functions.get(name)?.find((each) => each.fragment === fragment);
  if (!definition) return;
  callFromPrompt(definition, context);
  context.unit.facts.add("exports", variantFor(definition, [], context).id);
}

export function exportFunctions(context: Context): void {
  const { facts } = context.unit;
  const { program } = context;
  for (const [name, definitions] of [...program.outline.functions]) {
    const versions = settingValues(context, versionSetting(name), "");
    const [first, ...others] = definitions.filter(({ version }) => versions.includes(String(version)));
    if (!first || isLoader(first) || facts.has("completers", name)) continue;
    const id = others.length === 0 ? callFromPrompt(first, context) : undefined;
    const range = program.placeOf(first.fragment, first.node.range) ?? context.range;
    if (id === undefined) exportMadeUp(`${name}${WRAPPER_SUFFIX}`, `'${name}' "$@"`, { ...context, range });
    else facts.add("exports", id);
  }
}
