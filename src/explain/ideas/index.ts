/** Teaches each idea where the script shows it, in the script's own words. */
import type { Evidence } from "../evidence.js";
import type { Note, Use } from "../explanation.js";
import { listOf, quote } from "../prose.js";
import { WHOLE_SCRIPT } from "../statements.js";
import { globs, spreading } from "./arguments.js";
import type { Idea, Lesson, Wording } from "./lesson.js";
import { errors, parseFirst } from "./running.js";
import { comparison, echoReturns, implicitReturn } from "./values.js";
import { immutableVariables, scopedEnvironment } from "./variables.js";

const ideas: readonly Idea[] = [
  comparison,
  echoReturns,
  implicitReturn,
  parseFirst,
  immutableVariables,
  scopedEnvironment,
  errors,
  globs,
  spreading,
];

interface Occasion {
  readonly id: string;
  readonly lesson: Lesson;
  readonly wording: Wording;
  readonly uses: readonly Use[];
}

function occasionFor(id: string, lesson: Lesson, evidence: Evidence): Occasion[] {
  const sightings = lesson
    .find(evidence)
    .filter(({ origin }) => evidence.statements.behind(origin) !== WHOLE_SCRIPT)
    .sort((one, other) => one.origin.range.start - other.origin.range.start);
  const uses = sightings.map(({ origin, nushell }) => evidence.useAt(origin, nushell));
  const names = sightings.flatMap(({ name }) => (name === undefined ? [] : quote(name)));
  return uses.slice(0, 1).map(({ bash, nushell }) => {
    const wording = {
      bash: quote(bash),
      nushell: nushell && quote(nushell),
      name: names[0] ?? "",
      names: listOf(names),
    };
    return { id, lesson, wording, uses };
  });
}

function occasions(evidence: Evidence): Occasion[] {
  return ideas.flatMap(({ id, lessons }) => lessons.flatMap((lesson) => occasionFor(id, lesson, evidence)));
}

export function ideaNotes(evidence: Evidence): Note[] {
  return occasions(evidence).map(({ id, lesson, wording, uses }) => ({
    kind: "idea",
    id,
    title: lesson.title,
    text: lesson.teach(wording),
    uses,
  }));
}

export function briefIdeaNotes(evidence: Evidence): Note[] {
  return occasions(evidence).map(({ id, lesson, wording, uses }) => ({
    kind: lesson.rule === undefined ? "idea" : "rule",
    id: lesson.rule ?? id,
    title: lesson.brief(wording),
    text: "",
    uses,
  }));
}
