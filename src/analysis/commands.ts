/** Follows one command in its place: its redirections, its kind, `set -e`, the ERR trap and `$?`. */
import { Declined } from "../declined.js";
import { needsOf } from "../model/delegation.js";
import { Fails } from "../model/status.js";
import { number } from "../model/text.js";
import { versionVariable } from "../model/variables.js";
import type { Command, FunctionDefinition, Pipeline } from "../syntax/bash/ast.js";
import { asGroup } from "../syntax/bash/groups.js";
import { commandName } from "../syntax/bash/words.js";
import { calculate, evaluate } from "./arithmetic.js";
import { followAndOr, followCase, followIf, followTest } from "./conditions.js";
import { followList } from "./lists.js";
import { followArithmeticFor, followFor, followWhile } from "./loops.js";
import { readOptional } from "./parameters.js";
import {
  enter,
  errexitReaches,
  FATAL,
  here,
  type Interpreter,
  noteExit,
  type Place,
  setSetting,
  WANTS,
  withFatal,
} from "./place.js";
import { followWithoutFileTest } from "./present-file.js";
import { followRedirects } from "./redirects.js";
import { followSimple } from "./simple.js";
import type { Demand } from "./site.js";
import { keepStatus, markLastCommand } from "./status.js";
import { ANYTHING_WRITTEN, complain, consume, write } from "./streams.js";
import { followStages, isolate } from "./subshells.js";
import { followErrorTrap, hasErrorTrap } from "./traps.js";
import { followTypedFlags } from "./typed-flags.js";
import { followUnrolled } from "./unrolled.js";
import { assignText, readArguments } from "./variables.js";
import { versionSetting } from "./variants.js";

/** The commands whose own failure `set -e` and the ERR trap act on. */
function isChecked(node: Command): boolean {
  const { kind } = node;
  return (
    kind === "simple" ||
    kind === "subshell" ||
    kind === "arithmetic" ||
    kind === "test" ||
    (kind === "pipeline" && !node.negated)
  );
}

function define(node: FunctionDefinition, place: Place): number {
  const { sources, declarations } = place.script;
  const definition = sources.outline.functions.get(node.name)?.find((each) => each.node === node);
  if (!definition) return Fails.never;
  setSetting(place, versionSetting(node.name), String(definition.version));
  if (declarations.versioned.has(node.name)) assignText(place, versionVariable(node.name), number());
  return Fails.never;
}

function followPipeline(node: Pipeline, outer: Place): number {
  const [only] = node.stages;
  const demand: Demand = (convention) => (outer.demand(convention) === "ignore" ? "ignore" : "test");
  const place = node.negated ? { ...outer, demand, isLast: false, checked: false, outermost: false } : outer;
  const fails = only && node.stages.length === 1 ? run(only, place) : followStages(node, place);
  if (node.timed) write(place, 2, ANYTHING_WRITTEN);
  return node.negated ? Fails.withOne : fails;
}

function follow(node: Command, place: Place): number {
  switch (node.kind) {
    case "simple":
      return followSimple(node, place);
    case "pipeline":
      return followPipeline(node, place);
    case "andOr":
      return followWithoutFileTest(node, place) ?? followAndOr(node, place);
    case "group":
      return followList(node.body, {
        ...place,
        outermost: place.outermost && place.shell.parent !== undefined,
      });
    case "subshell":
      return isolate(asGroup(node.body), place);
    case "function":
      return define(node, place);
    case "if":
      return followWithoutFileTest(node, place) ?? followIf(node, place);
    case "case":
      return followCase(node, place);
    case "for":
    case "select":
      return followUnrolled(node, place) ?? followFor(node, place);
    case "arithmeticFor":
      return followArithmeticFor(node, place);
    case "while":
      return followTypedFlags(node, place) ?? followWhile(node, place);
    case "test":
      return (followTest(node.expression, place), Fails.withOne);
    case "arithmetic":
      return (calculate(node.expression, place), Fails.withOne);
    case "coproc":
      return ((place.site.declined = new Declined("")), Fails.never);
  }
}

/** A command that runs in another bash is a program, which is handed the variables that it mentions. */
function followDelegated(node: Command, place: Place): number {
  const needs = needsOf(node, place.script.sources.outline);
  for (const name of needs.variables)
    if (here(place).resolve(name) === name && here(place).knowledgeOf(name).assigned !== "no")
      readOptional(place, name, "default");
  if (needs.arguments) readArguments(place);
  consume(place, 0, "possible");
  write(place, 1, ANYTHING_WRITTEN);
  complain(place);
  return Fails.byRaising;
}

/** A failure here ends the shell under `set -e`, be that the function's own or its caller's. */
function noteFailure(place: Place, errexit: boolean): void {
  const { variant } = place.run.unit;
  if (variant && !place.isLast && errexitReaches(place))
    place.script.declarations.sensitive.add(variant.definition);
  if (errexit) noteExit(place, "failing");
}

function produce(node: Command, place: Place): number {
  const redirected =
    "redirects" in node && node.redirects.length > 0
      ? followRedirects(node.redirects, place, node)
      : undefined;
  const wordDescriptors = node.kind === "simple" ? place.descriptors : undefined;
  const inner = redirected
    ? { ...place, descriptors: redirected.descriptors, wordDescriptors, outermost: false }
    : place;
  // `set -e` passes over a compound command that fails, unless that is for a file which does not open.
  if (redirected?.fails && node.kind !== "simple" && place.checked)
    noteFailure(place, place.site.before.mayBeOn("errexit"));
  const fails = follow(node, inner) | (redirected?.fails ?? 0);
  return place.site.declined ? followDelegated(node, place) : fails;
}

function demandOn({ site, demand }: Place, isTrapped: boolean): Demand {
  if (isTrapped) return WANTS.code;
  if (site.errexit !== "off") return WANTS.exit;
  return site.memory.statusRead === "no" ? demand : WANTS.code;
}

function run(node: Command, outer: Place): number {
  const place = enter(node, outer);
  const {
    site,
    run: { state },
  } = place;
  const checked = outer.checked && isChecked(node);
  if (checked && site.before.mayBeOn("errexit"))
    site.errexit = site.before.isCertainlyOn("errexit") ? "on" : "maybe";
  const isTrapped = checked && hasErrorTrap(place);
  const demand = demandOn(place, isTrapped);
  const fails = produce(node, demand === place.demand ? place : { ...place, demand });
  if (fails && checked) noteFailure(place, site.errexit !== "off");
  if (fails && isTrapped && !state.unreachable) followErrorTrap(place);

  const isFalse = commandName(node) === "false" && !site.calls;
  if (site.errexit === "on" && isFalse) state.unreachable = true;
  site.after = here(place);
  if (!state.unreachable) keepStatus(place, site.memory, fails ? (isFalse && "1") || undefined : "0");
  markLastCommand(place);
  return site.errexit === "off" ? fails : withFatal(fails) << FATAL;
}

export const INTERPRETER: Interpreter = { run, produce, evaluate };
