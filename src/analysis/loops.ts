/** Loops: the knowledge that flows around them, `break` and `continue`, their status, and the idiom that each fits. */
import { Declined } from "../declined.js";
import { optionEffects } from "../model/builtins/read.js";
import { countOf, dependenciesOf, getoptsConditionOf, isMentioned, readConditionOf } from "../model/loops.js";
import { sourceOf } from "../model/outline.js";
import { Fails, type Want } from "../model/status.js";
import { anyOf, type Field, From, number, type Text, unknown } from "../model/text.js";
import { ANY_LINE, isNumeral } from "../model/traits.js";
import { isName } from "../model/variables.js";
import type { ArithmeticFor, Command, For, List, SimpleCommand, While } from "../syntax/bash/ast.js";
import { commandName, literalText } from "../syntax/bash/words.js";
import { calculate, pointOf } from "./arithmetic.js";
import { followCondition } from "./conditions.js";
import { applyEffects } from "./effects.js";
import { either } from "./knowledge.js";
import { followList } from "./lists.js";
import { readOptional } from "./parameters.js";
import { here, type LoopPlace, nested, type Place, withoutFatal } from "./place.js";
import type { Point } from "./point.js";
import { isNatural } from "./sign.js";
import type { Demand, Input, LoopUse } from "./site.js";
import { type Changes, JoinPoint } from "./state.js";
import { keepStatus, markLastCommand, markSuccess } from "./status.js";
import { ANYTHING_WRITTEN, consume, newInput, withInput, write } from "./streams.js";
import { assignText, leaveVariable, readArguments } from "./variables.js";
import { expandWords } from "./words.js";

interface Rounds {
  /** The place of the loop's own parts, such as its condition. */
  readonly place: Place;
  readonly loop: LoopPlace;
  /** Follows the body, up to where the next round starts. */
  body(list: List, place?: Place): void;
}

/** Whether a loop keeps the status of its last round. At the end of a pipeline of tables, nobody wants it. */
export function keepsStatus({ canFail }: LoopUse, want: Want, structured: boolean | undefined): boolean {
  return canFail && want !== "ignore" && !(want === "exit" && structured);
}

/** What a round changes also holds at the start of the next one, so the unit runs again if that is news. */
function rememberRound(changes: Changes, { site, run, script }: Place, head: Point): void {
  const rounds = (site.memory.rounds ??= new Map());
  changes?.forEach((knowledge, name) => {
    const assumed = head.own(name);
    if (either(assumed, knowledge) === assumed) return;
    const before = rounds.get(name);
    rounds.set(name, before ? run.unit.join(before, knowledge) : knowledge);
    if (rounds.get(name) !== before) script.schedule(run.unit);
  });
}

function followLoop(outer: Place, form: LoopUse["form"], followRound: (rounds: Rounds) => void): number {
  const {
    site,
    run: { state },
    script,
  } = outer;
  site.memory.rounds?.forEach((later, name) => state.refine(name, either(state.get(name), later)));
  const use: LoopUse = (site.loop = { form, canFail: false, breaks: false, jumps: false, head: here(outer) });
  const loop = { use, next: new JoinPoint(state), end: new JoinPoint(state) };
  const start = state.mark();
  const place: Place = { ...nested(outer), loops: [...outer.loops, loop], loopDepth: outer.loopDepth + 1 };
  const demand: Demand = (convention) =>
    keepsStatus(use, outer.demand(convention), script.sources.options.structured) ? "code" : "ignore";
  followRound({
    place,
    loop,
    body(list, inner = place) {
      use.canFail = withoutFatal(followList(list, { ...inner, demand })) !== 0;
      loop.next.reach();
      loop.next.resume();
    },
  });
  rememberRound(state.changesSince(start), outer, use.head);
  loop.end.resume();
  return use.canFail ? Fails.withAnyCode : Fails.never;
}

export function followJump(kind: "break" | "continue", levels: number, place: Place): void {
  const [target, ...inner] = place.loops.slice(-levels);
  if (!target) return;
  for (const { use } of kind === "break" ? [target, ...inner] : inner) use.breaks = true;
  target.use.jumps = true;
  markLastCommand(place);
  keepStatus(place, place.site.memory, "0");
  (kind === "break" ? target.end : target.next).jump();
}

function itemOf(fields: readonly Field[]): Text {
  const [only] = fields;
  const item = anyOf(fields);
  if (only && only.count !== "one" && fields.length === 1)
    return { ...item, form: only.form, source: only.source, constantIf: only.constantIf };
  const areNumerals =
    fields.length > 0 && fields.every(({ form, known }) => form === "literal" && isNumeral(known ?? ""));
  return areNumerals ? item : { ...item, origin: item.origin | From.nonNumber };
}

export function followFor(node: For, outer: Place): number {
  if (!isName(node.name)) outer.site.declined ??= new Declined(`${node.name} is not the name of a variable`);
  const fields = node.words ? expandWords(node.words, outer) : [readArguments(outer)];
  const runsOnce =
    node.kind === "for" && fields.some(({ count, form }) => count === "one" || (count === "some" && form));
  return followLoop(outer, "plain", ({ place, loop, body }) => {
    if (node.kind === "select") {
      consume(place, 0, "piecewise");
      write(place, 1, ANYTHING_WRITTEN);
      write(place, 2, ANYTHING_WRITTEN);
      readOptional(place, "PS3", "text");
    }
    if (!runsOnce) loop.end.reach();
    if (node.kind === "select") assignText(place, "REPLY", unknown(ANY_LINE));
    assignText(place, node.name, node.kind === "select" ? unknown() : itemOf(fields), true);
    body(node.body);
    if (runsOnce) loop.end.reach();
  });
}

/** Follows a loop in its idiom, and withdraws that for good if a round assigns one of the `watched` names. */
function watching(
  node: Command,
  watched: readonly string[],
  { run, script }: Place,
  follow: () => void,
): void {
  const moment = run.state.moment();
  follow();
  if (watched.some((name) => run.state.wasAssignedSince(moment, name)))
    script.declarations.plainLoops.add(node);
}

function followCount(node: ArithmeticFor, outer: Place): number | undefined {
  const { plainLoops, readAfterLoop } = outer.script.declarations;
  const count = countOf(node);
  const bounds = count && dependenciesOf(count.to);
  if (
    !count ||
    !bounds ||
    bounds.includes(count.name) ||
    plainLoops.has(node) ||
    readAfterLoop.has(count.name)
  )
    return undefined;
  for (const end of [count.from, count.to]) calculate(end, outer);
  const natural = isNatural(count.step > 0n ? count.from : count.to, pointOf(outer));
  const fails = followLoop(outer, "count", ({ place, loop, body }) => {
    loop.end.reach();
    assignText(place, count.name, number(natural));
    watching(node, [count.name, ...bounds], place, () => body(node.body));
  });
  const { state } = outer.run;
  state.refine(count.name, { ...state.get(count.name), assigned: "yes", unset: false });
  leaveVariable(outer, count.name);
  return fails;
}

export function followArithmeticFor(node: ArithmeticFor, outer: Place): number {
  const counted = followCount(node, outer);
  if (counted !== undefined) return counted;
  const { initial, condition, step } = node;
  if (initial) calculate(initial, { ...outer, certain: false });
  return followLoop(outer, "plain", ({ place, loop, body }) => {
    if (condition) calculate(condition, place);
    if (condition) loop.end.reach();
    body(node.body);
    if (step) calculate(step, place);
  });
}

/** `while getopts` as a loop over the options, if it starts at the first argument and nothing else moves it on. */
function followGetopts(node: While, outer: Place): number | undefined {
  const {
    sources,
    declarations: { plainLoops, features, readAfterLoop },
  } = outer.script;
  const words = getoptsConditionOf(node);
  if (
    !words ||
    sources.outline.functions.has("getopts") ||
    plainLoops.has(node) ||
    features.has("usesGetopts")
  )
    return undefined;
  const [letters, target, ...given] = expandWords(words, outer);
  const name = target?.known ?? "";
  const start = outer.site.before.knowledgeOf("OPTIND");
  if (letters?.known === undefined || !isName(name) || start.values?.some((index) => index !== "1") !== false)
    return undefined;
  if (isMentioned("OPTERR", sources) || [name, "OPTARG"].some((each) => readAfterLoop.has(each)))
    return undefined;
  const isNumbered = isMentioned("OPTIND", sources);
  if (given.length === 0) readArguments(outer);
  if (isNumbered && start.unset) assignText(outer, "OPTIND", number());
  const fails = followLoop(outer, "getopts", ({ place, loop, body }) => {
    loop.end.reach();
    markSuccess(place);
    applyEffects(optionEffects(name), [], place);
    watching(node, ["OPTIND", "@"], place, () => body(node.body));
    if (isNumbered && loop.use.breaks) plainLoops.add(node);
  });
  for (const each of [name, "OPTARG"]) leaveVariable(outer, each);
  if (isNumbered) applyEffects([{ kind: "read", name: "OPTIND", as: "number" }], [], outer);
  if (isNumbered) outer.run.state.perhaps(() => assignText(nested(outer), "OPTIND", number()));
  return fails;
}

function isEndless({ condition: { items }, until }: While, { scope }: Place): boolean {
  const last = items.at(-1)?.command;
  if (!last || scope.sites.get(last)?.calls) return false;
  if (last.kind === "arithmetic")
    return last.expression.kind === "number" && (last.expression.value === 0n) === until;
  return (until ? ["false"] : ["true", ":"]).includes(commandName(last) ?? "");
}

/** Whether the `read` takes whole lines or records with nothing to show, as a loop over them does. */
function readsPlainly({ words, redirects }: SimpleCommand): boolean {
  const options = words.slice(1).map((word) => literalText(word) ?? "");
  return (
    redirects.length === 0 &&
    !words.some(({ parts }) => parts.some((part) => part.kind === "parameter" && part.index === "@")) &&
    !options.some((text) => /^-[a-z]*[psnNti]/.test(text.replace(/^(-[re]*[adu]).*/s, "$1")))
  );
}

/** The place of a `while read` body, in which other readers of the same input are counted. */
function watchReaders(read: SimpleCommand, use: LoopUse, place: Place): Place {
  const { readAfterLoop } = place.script.declarations;
  const site = place.scope.sites.get(read);
  const descriptor = Number(/(?:-\w*u *|<&)(\d+)/.exec(sourceOf(place, read))?.[1] ?? 0);
  const parent = place.descriptors.inputs.get(descriptor);
  if (!site || !parent || site.calls) return place;
  const body: Input = { ...newInput("loopBody", place), parent };
  const isReadLater = (site.assigned ?? []).some(({ name }) => readAfterLoop.has(name));
  if (readsPlainly(read) && !site.declined && !isReadLater && !parent.isTerminal) {
    Object.assign(use, { form: "read", reading: { site, body } });
    place.run.readLoops.push(use);
  }
  markSuccess(place);
  return { ...place, descriptors: withInput(place.descriptors, descriptor, body) };
}

export function followWhile(node: While, outer: Place): number {
  const options = followGetopts(node, outer);
  if (options !== undefined) return options;
  const read = readConditionOf(node, outer.fragment)?.read;
  const fails = followLoop(outer, "plain", ({ place, loop, body }) => {
    const failed = new JoinPoint(place.run.state);
    followCondition(node.condition, place, failed);
    const succeeded = failed.fork();
    const [goesOn, ends] = node.until ? [failed, succeeded] : [succeeded, failed];
    ends.resume();
    if (!isEndless(node, place)) loop.end.reach();
    goesOn.resume();
    body(node.body, read ? watchReaders(read, loop.use, place) : place);
  });
  const reading = outer.site.loop?.reading;
  for (const { name } of reading?.site.assigned ?? []) leaveVariable(outer, name);
  return fails;
}
