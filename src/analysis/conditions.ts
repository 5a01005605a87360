/** `&&`, `||`, `if`, `case` and `[[ ]]`: which paths there are, and what holds on each. */
import { memoize } from "../memoize.js";
import { isBuiltin } from "../model/builtins/index.js";
import { optionTestedBy } from "../model/builtins/options.js";
import { leastCountIf, leastCountIfTest } from "../model/counts.js";
import { filledIf, filledIfTest } from "../model/filled.js";
import { sourceOf } from "../model/outline.js";
import { isMatchUnread } from "../model/rematch.js";
import type { Sources } from "../model/sources.js";
import { Fails, type Want } from "../model/status.js";
import { type Text, unknown } from "../model/text.js";
import { ANY_TEXT, isNumeral, may, May, traitsOfPart, traitsOfText } from "../model/traits.js";
import { isName, isPosition } from "../model/variables.js";
import type { Range } from "../range.js";
import type { AndOr, Case, CaseClause, Command, If, List, Test, Word } from "../syntax/bash/ast.js";
import { commandName, literalText, plainParameter } from "../syntax/bash/words.js";
import { evaluateWord } from "./arithmetic.js";
import { type Segment, segmentText } from "./fields.js";
import { holding } from "./knowledge.js";
import { followList } from "./lists.js";
import { lookUpByName } from "./parameters.js";
import { asBranch, enter, here, nested, noteExit, type Place, WANTS, withFatal } from "./place.js";
import { followWithoutFileTest } from "./present-file.js";
import { assumeAt, type Demand, type Site } from "./site.js";
import { JoinPoint, NO_CHANGES } from "./state.js";
import { markSuccess } from "./status.js";
import { atLeast } from "./unit.js";
import { assignItems, declareArray, shapeOf } from "./variables.js";
import { expandPieces, expandSegments, expandText } from "./words.js";

/** The place of a command whose status decides what runs next. */
export function asDecider(place: Place, demand: Demand = WANTS.test): Place {
  const inner = nested(place, demand);
  inner.checked = false;
  return inner;
}

/** Learns how many arguments there are from a test whose outcome is known. */
function assume({ run: { state } }: Place, least: number): void {
  const { traits } = state.get("-count");
  if (least > Math.log2(traits & -traits)) state.refine("-count", atLeast(least));
}

function assumeFilled(place: Place, names: readonly string[]): void {
  const { state } = place.run;
  for (const name of names) {
    const known = state.get(name);
    const isPlain =
      isName(name) && known.assigned === "yes" && !known.unset && shapeOf(place, name) === "scalar";
    if (isPlain && may(known, May.beEmpty) && known.values?.join("") !== "")
      state.refine(name, { ...known, traits: known.traits & ~May.beEmpty });
  }
}

/** What each outcome of a test tells: how many arguments there are at least, and which variables are not empty. */
const lessonsOf = memoize((node: Command) => ({
  ifFalse: { least: leastCountIf(node, false), filled: filledIf(node, false) },
  ifTrue: { least: leastCountIf(node, true), filled: filledIf(node, true) },
}));

/** The path on which the command fails goes to `failed`, and the present one goes on where it has succeeded. */
function part(node: Command, place: Place, failed: JoinPoint): void {
  const { ifFalse, ifTrue } = lessonsOf(node);
  const { state } = place.run;
  const mark = state.mark();
  assume(place, ifFalse.least);
  assumeFilled(place, ifFalse.filled);
  failed.reach();
  state.rewind(mark, state.unreachable);
  assume(place, ifTrue.least);
  assumeFilled(place, ifTrue.filled);
}

/** A script that saves and restores an option asks `$-` for it, and the translation knows the answer. */
function knownOutcome(node: Command, place: Place): boolean | undefined {
  const source = node.kind === "test" || node.kind === "simple" ? sourceOf(place, node) : "";
  const tested = source.includes("$-") || source.includes("${-") ? optionTestedBy(source) : undefined;
  const [value, ...others] = tested ? here(place).setting(tested.name, "off") : [];
  return tested && others.length === 0 ? (value === "on") === tested.on : undefined;
}

/** `|| exit`, `|| return`, `|| true` and `cd dir || exit 1`. A failure does the first in Nushell anyway. */
function shortcutOf({ left, right }: AndOr, place: Place): Site["shortcut"] {
  if (right.kind !== "simple") return undefined;
  const { functions } = place.script.sources.outline;
  const ending = sourceOf(place, right);
  if (ending === "true" || ending === ":") return "ignore";
  if (place.returns && place.run.unit.variant && /^return( +"?\$\{?\?\}?"?)?$/.test(ending)) return "return";
  const name = commandName(left) ?? "";
  const failsWithOne = /^(cd|pushd|popd)$/.test(name) && !functions.has(name);
  const passesOn = /^exit( +"?\$\{?\?\}?"?)?$/.test(ending) || (failsWithOne && /^exit +1$/.test(ending));
  // A function's caller could catch the error, where it cannot catch an `exit`.
  const isUncaught = !place.run.unit.variant || place.shell.parent !== undefined;
  if (!isUncaught || functions.has("exit")) return undefined;
  if (passesOn) return "exit";
  const { sources } = place.script;
  const mayRenumber =
    sources.isIdiomatic(place.range) && sources.options.withheld !== "assume/stop-on-failure";
  if (
    !mayRenumber ||
    left.kind !== "simple" ||
    isBuiltin(name) ||
    place.shell.parent ||
    !/^exit +1$/.test(ending)
  )
    return undefined;
  assumeAt(place.site, "stop-on-failure");
  return "exit";
}

/** What is wanted of the left side of `&&`, or of `|| return`: its status decides, and may be passed on. */
export function deciding(want: Want): Want {
  return want === "ignore" ? "test" : want;
}

function followShortcut(node: AndOr, shortcut: NonNullable<Site["shortcut"]>, place: Place): number {
  const { run, returns } = place;
  const failed = new JoinPoint(run.state);
  const fails = withFatal(
    decide(node.left, asDecider(place, shortcut === "return" ? deciding : WANTS[shortcut]), failed),
  );
  if (shortcut === "ignore") {
    failed.reach();
    failed.resume();
  } else if (shortcut === "exit") noteExit(place, fails ? "failing" : "never");
  else {
    run.returnFails |= fails;
    run.hasReturn = true;
    const succeeded = failed.fork();
    failed.resume();
    returns?.reach();
    succeeded.resume();
  }
  return Fails.never;
}

function followOr(node: AndOr, place: Place, failed: JoinPoint): number {
  const shortcut = (place.site.shortcut = shortcutOf(node, place));
  if (shortcut) return followShortcut(node, shortcut, place);
  const [leftFailed, succeeded] = [new JoinPoint(place.run.state), new JoinPoint(place.run.state)];
  decide(node.left, asDecider(place), leftFailed);
  succeeded.reach();
  leftFailed.resume();
  const fails = decide(node.right, asBranch(place), failed, true);
  succeeded.reach();
  succeeded.resume();
  return fails;
}

function followAnd({ left, right }: AndOr, place: Place, failed: JoinPoint): number {
  const fails = decide(
    left,
    asDecider(place, (convention) => deciding(place.demand(convention))),
    failed,
  );
  // In `a && exit`, the status that `exit` takes over is 0.
  const isAfterChoice = left.kind === "andOr" && left.operator === "||";
  if (isAfterChoice || /^(exit|return)$/.test(sourceOf(place, right))) markSuccess(place);
  return fails | decide(right, asBranch(place), failed, true);
}

/**
 * Follows a command to where it has succeeded, and sends the paths on which it fails to `failed`. Only the right
 * side of `&&` or `||` is taken at its word that it cannot fail. Gives bits of `Fails`.
 */
function decide(node: Command, place: Place, failed: JoinPoint, isTrusted = false): number {
  if (node.kind !== "andOr") {
    const fails = place.interpreter.run(node, place);
    const outcome = knownOutcome(node, place);
    if (outcome === false) failed.jump();
    else if (outcome === undefined && (fails || !isTrusted)) part(node, place, failed);
    return fails;
  }
  const inner = enter(node, place);
  const plain = followWithoutFileTest(node, inner);
  if (plain !== undefined) failed.reach();
  const fails = plain ?? (node.operator === "&&" ? followAnd : followOr)(node, inner, failed);
  inner.site.after = here(inner);
  return fails;
}

export function followAndOr(node: AndOr, place: Place): number {
  const end = new JoinPoint(place.run.state);
  const fails = (node.operator === "&&" ? followAnd : followOr)(node, place, end);
  end.reach();
  end.resume();
  return fails;
}

/** Follows the condition of an `if` or a loop to where it holds. */
export function followCondition(condition: List, place: Place, failed: JoinPoint): void {
  if (condition.items.at(-1)?.background !== false) failed.reach();
  followList(condition, asDecider(place), (node, inner) => {
    const fails = decide(node, inner, failed);
    if (node.kind === "andOr" && node.operator === "||") markSuccess(inner);
    return fails;
  });
}

function leavesAtOnce({ items: [first] }: List): boolean {
  const command = first?.command;
  return (
    command?.kind === "simple" &&
    command.words.length === 1 &&
    /^(exit|return)$/.test(commandName(command) ?? "")
  );
}

export function followIf({ branches, otherwise }: If, place: Place): number {
  const { state } = place.run;
  const end = new JoinPoint(state);
  let fails: number = Fails.never;
  for (const { condition, body } of branches) {
    const failed = new JoinPoint(state);
    followCondition(condition, place, failed);
    // `$?` is 0 here, so a bare `exit` needs no stored status.
    if (leavesAtOnce(body)) markSuccess(place);
    fails |= followList(body, asBranch(place));
    end.reach();
    failed.resume();
  }
  if (otherwise) fails |= followList(otherwise, asBranch(place));
  end.reach();
  end.resume();
  return fails;
}

/** Inside a clause of literals, a plain variable is known to hold one of them. */
function narrow(subject: Word, literals: readonly string[], place: Place): void {
  const name = plainParameter(subject)?.name;
  if (name === undefined) return;
  const { state } = place.run;
  if (name === "#" && literals.every(isNumeral)) assume(place, Math.min(...literals.map(Number)));
  if (name === "1" && !literals.includes("")) assume(place, 1);
  const isArgument = isPosition(name) && state.get("-shifted").values?.join() === "0";
  const before = isArgument ? { ...here(place).knowledgeOf(name), local: true } : state.get(name);
  if (before.assigned !== "yes" || literals.length < 2 || shapeOf(place, name) !== "scalar") return;
  const traits = literals.reduce((all, text) => all | traitsOfText(text), 0) & before.traits;
  state.refine(name, { ...before, values: holding(literals).values, traits });
}

/** The texts that a clause matches, where each pattern is one. None, for `*`. */
function literalsOf({ patterns }: CaseClause, place: Place): readonly string[] | undefined {
  const expanded = patterns.map((word) => expandSegments(word, place));
  const isAny = expanded.some(
    ([only, ...others]) =>
      only && "text" in only && only.text.known === "*" && !only.quoted && others.length === 0,
  );
  if (isAny) return [];
  const isPlain = (segment: Segment): boolean =>
    "text" in segment &&
    segment.text.form === "literal" &&
    (segment.quoted || !/[*?[\\(]/.test(segment.text.known ?? ""));
  if (!expanded.flat().every(isPlain) || place.site.before.mayBeOn("nocasematch")) return undefined;
  return expanded.map((segments) => segmentText(segments, place).known ?? "");
}

export function followCase(node: Case, outer: Place): number {
  const { state } = outer.run;
  expandText(node.subject, outer);
  if (node.clauses.slice(0, -1).some(({ terminator }) => terminator !== ";;")) {
    const demand: Demand = (convention) => (outer.demand(convention) === "ignore" ? "ignore" : "code");
    const each = node.clauses.map((clause) => {
      literalsOf(clause, outer);
      return state.perhaps(() => followList(clause.body, { ...asBranch(outer), demand, isLast: false }));
    });
    return each.some(Boolean) ? Fails.withAnyCode : Fails.never;
  }
  const selected = node.clauses.map((clause) => literalsOf(clause, outer));
  const last = selected.findIndex((literals) => literals?.length === 0);
  const place = asBranch(outer);
  const branches = node.clauses.map(({ body }, index) =>
    state.branch(() => {
      const literals = selected[index];
      if (literals?.length) narrow(node.subject, literals, place);
      return followList(body, place);
    }),
  );
  const reached = last < 0 ? branches : branches.slice(0, last + 1);
  state.merge([...reached.map(([, changes]) => changes), ...(last < 0 ? [NO_CHANGES] : [])]);
  return reached.reduce((all, [fails]) => all | fails, 0);
}

/**
 * Whether a match may leave BASH_REMATCH alone, because nothing reads what it would store. In the idiomatic style so
 * may a regex without groups, if only groups are ever read.
 */
export function hasNothingToKeep(pattern: Word, sources: Sources, range: Range): boolean {
  if (isMatchUnread(pattern, sources)) return true;
  if (!sources.isIdiomatic(range) || literalText(pattern)?.includes("(") !== false) return false;
  return ![sources.script, ...sources.libraries.values()].some(({ text }) =>
    /BASH_REMATCH(?!\[[1-9])/.test(text),
  );
}

function matchRegex(subject: Text, pattern: Word, place: Place): void {
  expandPieces(pattern, place);
  if (
    !place.script.declarations.features.has("readsRematch") ||
    hasNothingToKeep(pattern, place.script.sources, place.range)
  )
    return;
  declareArray(place, "BASH_REMATCH");
  assignItems({ ...place, certain: false }, "BASH_REMATCH", [unknown(traitsOfPart(subject) & ANY_TEXT)]);
}

export function followTest(test: Test, place: Place): void {
  if (test.kind === "not") return followTest(test.operand, place);
  if (test.kind === "unary") {
    const operand = expandText(test.operand, place);
    if (test.operator === "-v") lookUpByName(operand, place, "presence");
  } else if (test.kind !== "binary") {
    followTest(test.left, place);
    place.run.state.perhaps(() => {
      assume(place, leastCountIfTest(test.left, test.kind === "and"));
      assumeFilled(place, filledIfTest(test.left, test.kind === "and"));
      followTest(test.right, { ...place, certain: false });
    });
  } else if (/^-(eq|ne|lt|le|gt|ge)$/.test(test.operator)) {
    evaluateWord(test.left, place);
    evaluateWord(test.right, place);
  } else if (test.operator === "=~") matchRegex(expandText(test.left, place), test.right, place);
  else [test.left, test.right].forEach((word) => expandText(word, place));
}
