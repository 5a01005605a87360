/** Explains a translation from its trace. */
import { withParser } from "../syntax/bash/parse.js";
import type { TracedTranslation } from "../library/translate.js";
import { briefNotes } from "./brief/brief.js";
import { Evidence } from "./evidence.js";
import type { Explanation, Note, Use } from "./explanation.js";
import { grouped } from "./grouped.js";
import { ideaNotes } from "./ideas/index.js";
import { diagnosticNotes, helperNotes, ruleNotes } from "./notes.js";
import { pairLines } from "./rows.js";

/** Sorts the notes by their first use. The sort is stable, so kinds keep their order within a statement. */
function inScriptOrder(notes: readonly Note[]): Note[] {
  const byPlace = (one: Use, other: Use): number => one.statement - other.statement || one.line - other.line;
  const firstStatement = ({ uses }: Note): number => uses[0]?.statement ?? 0;
  return notes
    .map((note) => ({ ...note, uses: note.uses.toSorted(byPlace) }))
    .sort((one, other) => firstStatement(one) - firstStatement(other));
}

function fullNotes(evidence: Evidence): Note[] {
  return [...ruleNotes(evidence), ...ideaNotes(evidence), ...helperNotes(evidence)];
}

/** The translation must be of valid bash. */
export async function explainTranslation(
  translation: TracedTranslation,
  { brief = false, idiomatic = false } = {},
): Promise<Explanation> {
  const script = await withParser((parser) => parser.parse(translation.source));
  const evidence = new Evidence(translation, script, idiomatic);
  const notes = inScriptOrder([...diagnosticNotes(evidence), ...(brief ? briefNotes : fullNotes)(evidence)]);
  const mentions = notes.flatMap(({ uses }, index) => uses.map(({ statement }) => ({ statement, index })));
  const unplaced = grouped(mentions, ({ statement }) => statement);
  const rows = pairLines(evidence).flatMap((row) => {
    const own = new Set(unplaced.get(row.statement)?.map(({ index }) => index));
    unplaced.delete(row.statement);
    return row.bash.length + row.nushell.length + own.size > 0 ? { ...row, notes: [...own] } : [];
  });
  return { bash: translation.source, code: translation.code, rows, notes, ...(brief && { brief }) };
}
