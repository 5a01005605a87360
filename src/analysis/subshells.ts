/** Code that bash runs in a subshell: `( )`, `$( )`, the stages of a pipeline, and jobs. */
import { Declined } from "../declined.js";
import { memoize } from "../memoize.js";
import { isBuiltin } from "../model/builtins/index.js";
import { isNumberRead, reachesAllJobs } from "../model/builtins/jobs.js";
import { endsByItself } from "../model/programs.js";
import { catchesExit, Fails, type Want } from "../model/status.js";
import { storedInputs } from "../model/stored.js";
import { EMPTY, From, number, type Text, unknown } from "../model/text.js";
import { May } from "../model/traits.js";
import type { Command, Pipeline } from "../syntax/bash/ast.js";
import { forEachCommand, walk } from "../syntax/bash/walk.js";
import { commandName, literalText } from "../syntax/bash/words.js";
import { type Knowledge, UNTOUCHED } from "./knowledge.js";
import { enter, here, nested, noteExit, type Place, setOption, WANTS, withFatal } from "./place.js";
import { type Demand, type Job, ShellUse, type Target } from "./site.js";
import {
  ANYTHING_WRITTEN,
  newInput,
  noteProducers,
  PRINTED,
  withInput,
  withOutput,
  write,
} from "./streams.js";
import { assignText } from "./variables.js";

interface Isolated {
  /** Bits of `Fails`. */
  readonly fails: number;
  readonly written: Knowledge;
  readonly place: Place;
}

function inSubshell(node: Command, outer: Place, target?: Target, isJob = false): Isolated {
  const { state } = outer.run;
  const entered = enter(node, outer);
  const { before } = entered.site;
  const captures = target?.kind === "capture" && !before.isCertainlyOn("inherit_errexit");
  const shell = (entered.site.shell = new ShellUse(outer.shell, outer.demand, captures));
  const { sources } = outer.script;
  const isModule = sources.options.module === true;
  shell.isJob = isJob;
  shell.mayStop =
    outer.checked &&
    !isJob &&
    sources.options.withheld !== "assume/stop-on-failure" &&
    sources.isIdiomatic(outer.range);
  const demand: Demand = (convention) => {
    const want = outer.demand(convention);
    return catchesExit(shell, want, isModule) ? "exit" : want;
  };
  const place: Place = {
    ...entered,
    shell,
    demand,
    descriptors: target ? withOutput(outer.descriptors, 1, target) : outer.descriptors,
    followed: target ?? outer.followed,
    loops: [],
    returns: undefined,
    certain: false,
    outermost: true,
    alone: node,
  };
  entered.site.isOutermost = true;
  const moment = state.moment();
  const [isolated] = state.branch((): Isolated => {
    state.refine(PRINTED, UNTOUCHED);
    if (captures && before.isCertainlyOn("errexit")) setOption(place, "errexit", false);
    if (outer.script.declarations.features.has("setsErrorTrap") && !before.isCertainlyOn("errtrace"))
      setOption(place, "error-trap", false);
    entered.site.before = entered.site.after = here(place);
    const fails = withFatal(place.interpreter.produce(node, place));
    entered.site.after = here(place);
    if (fails && shell.traps > 0) noteExit(place, "failing");
    shell.needsScope = state.unreachable || state.wasAssignedSince(moment);
    const isWhole = shell.exits === "never" && shell.traps === 0;
    // A path that exits takes what it has printed with it.
    const written = isWhole ? state.get(PRINTED) : { ...ANYTHING_WRITTEN, assigned: "maybe" as const };
    return {
      fails: shell.exits === "never" ? fails : fails | Fails.withAnyCode | Fails.byRaising,
      written,
      place,
    };
  });
  return isolated;
}

/** A command in a subshell of its own, writing where its surroundings write. Gives bits of `Fails`. */
export function isolate(node: Command, place: Place): number {
  const { fails, written } = inSubshell(node, place);
  const { followed, descriptors } = place;
  if (written.assigned === "no" || !followed) return fails;
  write({ ...place, descriptors: withOutput(descriptors, 1, followed) }, 1, written);
  return fails;
}

const SILENT_COMMANDS = new Set([
  ":",
  "true",
  "false",
  "cd",
  "exit",
  "return",
  "test",
  "[",
  "export",
  "set",
  "unset",
]);

/** Whether the output of one command in it may be joined to more. */
const hasSeveralWriters = memoize((node: Command): boolean => {
  let writers = 0;
  walk(node, {
    // What a word captures is not written here.
    word: () => false,
    command(each) {
      if (each.kind === "simple")
        writers += Number(each.words.length > 0 && !SILENT_COMMANDS.has(commandName(each) ?? ""));
      else if (each.kind === "for" || each.kind === "while" || each.kind === "arithmeticFor") writers++;
      else if (each.kind === "pipeline") writers -= each.stages.length - 1;
    },
  });
  return writers > 1;
});

/** A command in a subshell of its own, with its output as a text. */
export function collect(
  node: Command,
  place: Place,
  kind: "capture" | "pipe",
  stored: boolean | Target | undefined = false,
): { fails: number; printed: Text } {
  const target = { kind, isDisturbed: false, stored, isShared: hasSeveralWriters(node) };
  const { run } = place;
  const before = run.errorWrites + run.complaints;
  const { fails, written, place: inner } = inSubshell(node, place, target);
  const { site, shell } = inner;
  const isGroup = node.kind !== "simple" && node.kind !== "pipeline";
  if ((isGroup || site.calls) && run.errorWrites + run.complaints > before) run.capturesErrors = true;
  shell.target = target;
  const printed = target.isDisturbed ? unknown() : printedText(written, site.printed);
  // A program that fails may print nothing.
  const mayBeCut = fails & Fails.byRaising && place.demand("ignore") !== "exit";
  shell.printed = mayBeCut
    ? unknown(printed.traits | May.beEmpty, printed.origin | From.runTime | From.nonNumber)
    : printed;
  return { fails, printed: shell.printed };
}

/** `direct` is what the subshell's only command prints, of which more may be known. */
function printedText({ assigned, traits, origin: how }: Knowledge, direct: Text | undefined): Text {
  const origin = how & ~From.nonEcho;
  if (assigned === "no") return { ...EMPTY, form: undefined, known: undefined, constantIf: undefined };
  if (assigned === "maybe") return unknown(traits | May.beEmpty, origin | From.nonNumber);
  if (direct?.traits !== traits || (traits & May.endInNewline) !== 0) return unknown(traits, origin);
  return {
    ...direct,
    form: direct.form === "literal" ? undefined : direct.form,
    constantIf: undefined,
    prefix: undefined,
  };
}

/** Whether several commands may share its streams. */
function actsAsGroup(node: Command, { script }: Place): boolean {
  if (node.kind !== "simple") return true;
  const name = commandName(node);
  if (name === undefined || ["eval", "source", "."].includes(name)) return node.words.length > 0;
  return script.sources.outline.functions.has(name);
}

/** What is wanted of a stage before the last. What a group wrote before it failed must still reach the next. */
export function wantOfStage(want: Want, counting: "last" | "pipefail" | "each", isGroup: boolean): Want {
  if (counting === "last" || (counting === "pipefail" && want === "ignore")) return "ignore";
  return want === "exit" && counting === "pipefail" && !isGroup ? "exit" : "code";
}

export function followStages({ stages }: Pipeline, place: Place): number {
  const { site, script } = place;
  const last = stages.at(-1);
  if (!last) return Fails.never;
  if (site.before.mayBeOn("lastpipe"))
    site.declined ??= new Declined("`lastpipe` runs the last stage in the shell itself");
  site.hasStages = true;
  const pipefail = site.before.mayBeOn("pipefail");
  const ownCounting = pipefail ? "pipefail" : "last";
  const counting = site.memory.statusRead === "stages" ? "each" : ownCounting;
  let [earlier, descriptors] = [0, place.descriptors];
  const stores = storedInputs(stages.slice(1), script.sources.outline);
  for (const [index, stage] of stages.slice(0, -1).entries()) {
    const isGroup = actsAsGroup(stage, place);
    const demand: Demand = (convention) => wantOfStage(place.demand(convention), counting, isGroup);
    const checked = place.checked && (isGroup || counting !== "last");
    const stored = stores[index] ?? place.descriptors.outputs.get(1);
    const { fails, printed } = collect(
      stage,
      { ...place, descriptors, demand, checked, isLast: false },
      "pipe",
      stored,
    );
    const input = noteProducers(newInput("flow", place, printed), stages.slice(0, index + 1), place);
    (site.opened ??= new Map()).set(stages[index + 1] as Command, input);
    descriptors = withInput(place.descriptors, 0, input);
    earlier |= fails;
  }
  const fails = isolate(last, {
    ...place,
    descriptors,
    demand: counting === "each" ? WANTS.code : place.demand,
  });
  site.printed = place.scope.sites.get(last)?.printed;
  if (!pipefail || !earlier) return fails;
  // Nushell reports a program's failure by itself only while the whole pipeline stays a stream of programs.
  const arePrograms = stages.every((stage) => {
    const name = commandName(stage);
    return name !== undefined && !actsAsGroup(stage, place) && !isBuiltin(name) && !script.isTool(name);
  });
  return fails | earlier | (arePrograms ? 0 : Fails.withAnyCode);
}

/** A loop, or a program that could be a server. */
export function mayRunForEver(node: Command, isTool: (name: string) => boolean): boolean {
  let found = false;
  forEachCommand(node, (command) => {
    const name = command.kind === "simple" && command.words[0] ? (commandName(command) ?? "?") : undefined;
    found ||=
      command.kind === "while" ||
      (name !== undefined && (name === "tail" || !(isBuiltin(name) || isTool(name) || endsByItself(name))));
  });
  return found;
}

function canDetach(node: Command, { site, script }: Place): boolean {
  if (node.kind !== "simple" || site.calls || site.declined || !mayRunForEver(node, script.isTool))
    return false;
  const mayBeOwn = [...(site.resolutions?.values() ?? [])].some(
    (each) => each.kind === "choice" && (each.arms.size > 0 || each.dispatcher),
  );
  const readsInput = node.redirects.some(
    ({ operator, descriptor = 0, target }) =>
      operator.startsWith("<") && descriptor === 0 && literalText(target) !== "/dev/null",
  );
  return !mayBeOwn && !readsInput && !isBuiltin(commandName(node) ?? "");
}

const forgotten = new WeakSet<Job>();

/** Whether nothing can wait for the job or end it, whatever the script does with its other jobs. */
export function isForgotten(job: Job): boolean {
  return forgotten.has(job);
}

export function followJob(node: Command, outer: Place): void {
  const { features } = outer.script.declarations;
  const demand: Demand = () => (features.has("readsJob") ? "code" : "ignore");
  const stdout = outer.descriptors.outputs.get(1);
  const input = withInput(outer.descriptors, 0, newInput("null", outer));
  const shown: Target | undefined =
    stdout && (stdout.kind === "stdout" || stdout.kind === "inherited")
      ? { kind: "job", target: stdout }
      : stdout;
  const descriptors = shown ? withOutput(input, 1, shown) : input;
  const { place, written } = inSubshell(node, { ...nested(outer, demand), descriptors }, undefined, true);
  if (written.assigned !== "no" || shown?.kind === "job")
    outer.run.state.perhaps(() => write(outer, 1, ANYTHING_WRITTEN));
  const { site } = place;
  outer.run.jobs.push(
    (site.job = { canDetach: canDetach(node, place), descriptors: site.redirected ?? descriptors }),
  );
  const { script, libraries } = outer.script.sources;
  if (
    site.job &&
    libraries.size === 0 &&
    outer.fragment === script &&
    !outer.run.unit.variant &&
    !isNumberRead(node, script) &&
    !reachesAllJobs(script)
  )
    forgotten.add(site.job);
  if (features.has("readsJob"))
    assignText({ ...nested(outer), site }, "!", { ...number(), traits: May.beJob });
}
