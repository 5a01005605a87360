/** Code that the script holds as text: `eval`, and what is known only at run time. */
import { Declined } from "../declined.js";
import { withoutSeparator } from "../model/builtins/jumps.js";
import { misplacedSplices, splice } from "../model/splice.js";
import { Fails } from "../model/status.js";
import { type Field, joined, literalOf, several, SPACE, type Text, unknown, wholeOf } from "../model/text.js";
import { choicesOf, FROM_CALLER, may, May } from "../model/traits.js";
import { setArguments } from "./effects.js";
import { followImport } from "./imports.js";
import { DEEPEST, includeCode } from "./lists.js";
import { asBranch, type Place } from "./place.js";
import type { Evaluation } from "./site.js";
import { assignText } from "./variables.js";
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

/** `eval set -- "$quoted"` */
function setsArguments(pieces: readonly Text[]): boolean {
  const quoted = pieces.at(-1);
  return (
    quoted !== undefined &&
    !choicesOf(quoted) &&
    /^ *set +-- +$/.test(joined(pieces.slice(0, -1)).known ?? "")
  );
}

export function followEval(args: readonly Field[], place: Place): number {
  const { site } = place;
  // Two reads of one value are two holes.
  const pieces = piecesOf(withoutSeparator(args)).map((piece) => ({ ...piece }));
  if (setsArguments(pieces)) {
    site.form = "setArguments";
    setArguments([several(unknown(FROM_CALLER))], place);
    return Fails.never;
  }
  const holes = holesOf(pieces);
  const planned = place.depth < DEEPEST ? planEvaluation(pieces, holes, place, MOST_BRANCHES) : undefined;
  if (planned && !(planned instanceof Declined)) {
    const [evaluation, fails] = followEvaluation(planned, pieces, place);
    site.code = { holes: holes.length, evaluation };
    return fails;
  }
  const kind = place.descriptors.outputs.get(1)?.kind;
  if (kind !== "capture" && kind !== "pipe") return followImport(place);
  site.declined ??= new Declined("its code is known only at run time");
  return Fails.never;
}
