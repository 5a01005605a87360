/** Code that the script holds as text: `eval`, and what is known only at run time. */
import { Declined } from "../declined.js";
import { withoutSeparator } from "../model/builtins/jumps.js";
import { misplacedSplices, splice, unquotedHoles, wordsSetBy } from "../model/splice.js";
import { Fails } from "../model/status.js";
import { type Field, From, literalOf, several, SPACE, type Text, unknown, wholeOf } from "../model/text.js";
import { choicesOf, FROM_CALLER, may, May } from "../model/traits.js";
import { setArguments } from "./effects.js";
import { type Needs, needsOfFunctions } from "../model/delegation.js";
import { followImport, followIsolatedCode } from "./imports.js";
import { DEEPEST, includeCode } from "./lists.js";
import { asBranch, here, type Place } from "./place.js";
import type { Evaluation } from "./site.js";
import { assignText, readArguments } from "./variables.js";
import { needArguments } from "./variants.js";

/** Beyond this many branches, a value is spliced into the code and does not choose among copies of it. */
const MOST_BRANCHES = 12;

/** The pieces of the code, with a space between arguments. */
export function piecesOf(args: readonly Field[]): Text[] {
  return args.flatMap((field, index) => [
    ...(index > 0 ? [SPACE] : []),
    ...(field.pieces ?? [wholeOf(field)]),
  ]);
}

function holesOf(pieces: readonly Text[]): Text[] {
  return pieces.filter(({ known }) => known === undefined);
}

type Code = Extract<Evaluation, { kind: "code" }>;

/** The code with each value in a variable. `holes` are the pieces that were unknown at first. */
export function spliced(pieces: readonly Text[], place: Place, holes = holesOf(pieces)): Code | Declined {
  const { text, variables } = splice(pieces);
  const fragment = place.script.sources.fragmentOf(text, place.range);
  if (fragment instanceof Declined) return (needArguments(place, [...variables.values()], "name"), fragment);
  const misplaced = variables.size > 0 ? misplacedSplices(fragment) : undefined;
  if (misplaced) {
    const needed = [...variables].filter(([name]) => misplaced.names.has(name)).map(([, piece]) => piece);
    needArguments(place, needed, pieces.length === 1 ? "code" : "name");
    return new Declined(misplaced.reason);
  }
  const splices = [...variables].map(([name, piece]) => ({ name, hole: holes.indexOf(piece) }));
  return {
    kind: "code",
    fragment,
    splices,
    isDoubtful: [...variables.values()].some((piece) => may(piece, May.holdBlank)),
  };
}

export function assignSplices(
  { splices }: Pick<Code, "splices">,
  pieces: readonly Text[],
  place: Place,
): void {
  const holes = holesOf(pieces);
  for (const { hole, name } of splices) assignText(place, name, holes[hole] ?? unknown());
}

/** Where splicing would not do, there is one branch for each text that a value can have. */
function planEvaluation(
  pieces: readonly Text[],
  holes: Text[],
  place: Place,
  budget: number,
): Evaluation | Declined {
  const whole = spliced(pieces, place, holes);
  const needsBranch = ({ known, choices }: Text): boolean =>
    known === undefined &&
    !!choices?.length &&
    choices.length <= budget &&
    (whole instanceof Declined || choices.some((text) => !/^[\w./-]+$/.test(text)));
  const open = pieces.find(needsBranch);
  if (!open?.choices) return whole;
  const isSame = (piece: Text): boolean =>
    piece === open || (piece.source !== undefined && piece.source === open.source && !!piece.constantIf);
  const arms = [];
  for (const text of open.choices) {
    const chosen = pieces.map((piece) => (isSame(piece) ? literalOf(text) : piece));
    const evaluation = planEvaluation(
      chosen,
      holes,
      place,
      Math.max(2, Math.floor(budget / open.choices.length)),
    );
    if (evaluation instanceof Declined) return evaluation;
    arms.push({ text, evaluation });
  }
  return { kind: "choice", hole: holes.indexOf(open), arms };
}

function followEvaluation(
  evaluation: Evaluation,
  pieces: readonly Text[],
  place: Place,
): [Evaluation, number] {
  if (evaluation.kind === "code") {
    assignSplices(evaluation, pieces, place);
    const { inclusion, fails } = includeCode(evaluation.fragment, evaluation.fragment.body, place);
    return [{ ...evaluation, inclusion }, fails];
  }
  const { state } = place.run;
  const branches = evaluation.arms.map(({ text, evaluation: inner }) => ({
    text,
    followed: state.branch(() => followEvaluation(inner, pieces, asBranch(place))),
  }));
  state.merge(branches.map(({ followed: [, changes] }) => changes));
  const arms = branches.map(({ text, followed: [[followed]] }) => ({ text, evaluation: followed }));
  return [{ ...evaluation, arms }, branches.reduce((all, { followed: [[, fails]] }) => all | fails, 0)];
}

/** Whether a setting of the user's stands where bash reads it as code, as in `eval "exec tool $OPTIONS"`. */
function splicesSetting(evaluation: Evaluation, pieces: readonly Text[]): boolean {
  if (evaluation.kind !== "code" || !evaluation.isDoubtful) return false;
  if (/\b(return|break|continue|shift|local|trap)\b/.test(evaluation.fragment.text)) return false;
  return unquotedHoles(pieces).some(
    (hole) =>
      may(hole, May.holdBlank) &&
      hole.origin & From.environment &&
      hole.source?.isLocal === false &&
      !/[a-z]/.test(hole.source.name),
  );
}

/** What the code takes along to bash. */
function needsOfCode(pieces: readonly Text[], place: Place): Needs {
  const { outline } = place.script.sources;
  const text = pieces.map(({ known }) => known ?? " ").join("");
  const usesArguments = /\$\{?[@*#1-9]/.test(text);
  const values = usesArguments ? [...pieces, readArguments(place)] : pieces;
  const written = [text, ...values.flatMap(({ choices }) => choices ?? [])].join(" ").split(/[\s;&|()`]+/);
  const isOpen = values.some(
    (value) =>
      !choicesOf(value) && (value.origin & (From.functionName | From.environment)) === From.functionName,
  );
  const names = [...written, ...(isOpen ? outline.dataWords : [])];
  return { ...needsOfFunctions(names, outline), arguments: usesArguments };
}

/**
 * A value with arguments after it, as in `eval "$TOOL install $name"`, is taken to start a program. Where it could set
 * the script's variables, one argument must be written out, as `$keyword $setting` may be an `export`.
 */
function isCommandLine(pieces: readonly Text[], isAlone: boolean): boolean {
  const text = pieces.map(({ known }) => known ?? "\0").join("");
  return /^\0[\0\w ./-]*$/.test(text) && (isAlone ? / \S/ : / -*[a-z]/).test(text);
}

function followUnknown(pieces: readonly Text[], place: Place): number {
  const { alone, scope, site, script } = place;
  const needs = needsOfCode(pieces, place);
  const isAlone = alone !== undefined && scope.sites.get(alone) === site;
  const isProgram =
    script.sources.isIdiomatic(place.range) && needs.functions.size === 0 && isCommandLine(pieces, isAlone);
  if (!isAlone && !isProgram) return followImport(place, needs);
  const mayNameAny = pieces.some(({ known, origin }) =>
    known === undefined ? !isProgram && origin & From.environment : /\$\{?[#!]?\w*$/.test(known),
  );
  return followIsolatedCode(place, needs, mayNameAny ? undefined : [...script.sources.outline.quotedNames]);
}

/** A variable that is given nothing but one here-document holds code that is known ahead. */
function withDocuments(pieces: readonly Text[], place: Place): readonly Text[] {
  const { sources, declarations } = place.script;
  return pieces.map((piece) => {
    const { name = "", isLocal } = piece.source ?? {};
    const text = isLocal ? undefined : sources.outline.documents.get(name);
    if (text === undefined || declarations.reassigned.has(name) || declarations.locals.has(name))
      return piece;
    const point = here(place);
    const isIntact =
      point.knowledgeOf(name).assigned === "yes" && !point.setting("imported", "no").includes("yes");
    return isIntact ? literalOf(text) : piece;
  });
}

export function followEval(args: readonly Field[], place: Place): number {
  const { site } = place;
  // Two reads of one value are two holes.
  const pieces = piecesOf(withoutSeparator(args)).map((piece) => ({ ...piece }));
  const words = wordsSetBy(pieces.map(({ known }) => known));
  if (words && holesOf(pieces).some((hole) => !choicesOf(hole) && may(hole, May.holdBlank))) {
    site.form = "setArguments";
    if (words.includes("arguments")) readArguments(place);
    setArguments([several(unknown(FROM_CALLER))], place);
    return Fails.never;
  }
  const holes = holesOf(pieces);
  const planned =
    place.depth < DEEPEST
      ? planEvaluation(withDocuments(pieces, place), holes, place, MOST_BRANCHES)
      : undefined;
  if (planned && !(planned instanceof Declined) && !splicesSetting(planned, pieces)) {
    const [evaluation, fails] = followEvaluation(planned, pieces, place);
    site.code = { holes: holes.length, evaluation };
    return fails;
  }
  return followUnknown(pieces, place);
}
