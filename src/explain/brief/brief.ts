/** The short form of an explanation: for each statement, the sentence or two that apply and are new. */
import { isAssumptionRule } from "../../model/assumptions.js";
import type { Evidence } from "../evidence.js";
import type { Note, Use } from "../explanation.js";
import { grouped } from "../grouped.js";
import { briefIdeaNotes } from "../ideas/index.js";
import { helperNotes, ruleNotes } from "../notes.js";
import { codeIn, codeSpan } from "../prose.js";
import { formSentences, hasForms } from "./forms.js";
import { gistOf } from "./gist.js";

const SENTENCES_FOR_A_STATEMENT = 2;

/** The rules of single commands and loops, which are the point of their line. */
function isParticular({ id }: Note): boolean {
  return /^(awk|grep|text)\//.test(id) || (!hasForms(id) && !/^(word|test|syntax|script)\//.test(id));
}

/** What these say is true of most lines, so it can wait for a line with room. */
function isGeneral(note: Note): boolean {
  return /^(syntax|control|function)\//.test(note.id) && !isParticular(note);
}

/** A note for each sentence that applies somewhere. `isTaught` tells the uses that an idea speaks for. */
function sentenceNotes(note: Note, isTaught: (use: Use) => boolean): Note[] {
  const sentencesAt = (use: Use): string[] => {
    if (hasForms(note.id)) return formSentences(note.id, use);
    return isTaught(use) ? [] : [gistOf(note, use) ?? []].flat();
  };
  const said = note.uses.flatMap((use) => sentencesAt(use).map((title) => ({ title, use })));
  return [...grouped(said, ({ title }) => title)].map(([title, places]) => ({
    ...note,
    title,
    text: "",
    uses: places.map(({ use }) => use),
  }));
}

/** All that could be said, the most telling first. */
function candidates(evidence: Evidence): Note[] {
  const ideas = briefIdeaNotes(evidence);
  const taught = new Set(ideas.flatMap(({ id, uses }) => uses.map(({ statement }) => `${id} ${statement}`)));
  // An assumption already has its note among the diagnostics.
  const rules = ruleNotes(evidence)
    .filter(({ id }) => !isAssumptionRule(id))
    .flatMap((note) => sentenceNotes(note, ({ statement }) => taught.has(`${note.id} ${statement}`)));
  const helpers = helperNotes(evidence).map((note) => ({
    ...note,
    title: `${codeSpan(note.id)}: ${note.title}.`,
  }));
  const others = rules.filter((note) => !isParticular(note) && !isGeneral(note));
  return [...rules.filter(isParticular), ...ideas, ...others, ...helpers, ...rules.filter(isGeneral)];
}

/** A pipeline has room for a sentence about each of its stages. */
function roomIn({ bash, statements }: Evidence): (statement: number) => number {
  const stages = new Map<number, number>();
  for (const node of bash.command) {
    const statement = statements.at(node.range);
    if (node.kind === "pipeline")
      stages.set(statement, Math.max(stages.get(statement) ?? 0, node.stages.length));
  }
  return (statement) => Math.max(SENTENCES_FOR_A_STATEMENT, stages.get(statement) ?? 0);
}

/** Each sentence is given at its first use that has room for it, and keeps its uses from there on. */
export function briefNotes(evidence: Evidence): Note[] {
  const roomAt = roomIn(evidence);
  const givenAt = new Map<number, Note[]>();
  const hasRoom = ({ statement }: Use): boolean => (givenAt.get(statement)?.length ?? 0) < roomAt(statement);
  const given = new Map<string, Note>();
  for (const note of candidates(evidence)) {
    const isKnown =
      note.kind === "helper" && [...given.keys()].some((title) => codeIn(title).includes(note.id));
    const uses = note.uses.toSorted((one, other) => one.statement - other.statement);
    const first = uses.find(hasRoom);
    if (!first || isKnown || given.has(note.title)) continue;
    given.set(note.title, { ...note, uses: uses.slice(uses.indexOf(first)) });
    givenAt.set(first.statement, [...(givenAt.get(first.statement) ?? []), note]);
  }
  return [...given.values()];
}
