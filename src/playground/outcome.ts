/** Translates a job into what the page shows. */
import { helpersDefinedIn } from "../engine/helpers.js";
import { explainTranslation } from "../explain/explain.js";
import type { Explanation, Note } from "../explain/explanation.js";
import { grouped } from "../explain/grouped.js";
import { eachPlace } from "../library/places.js";
import { type TracedTranslation, translateTraced } from "../library/translate.js";
import type { Position } from "../types.js";
import { type Counterparts, failed, type Job, type Mark, type Outcome, type Remark } from "./messages.js";

/** Diagnostics point into the cleaned text, whose lines may have lost a prompt at their start. */
function offsetFinder(bash: string, cleaned: string): (position: Position) => number {
  const ends = [...Array.from(bash.matchAll(/\n/g), ({ index }) => index), bash.length];
  const cleanedLines = cleaned.split("\n");
  return ({ line, column }) => {
    const toEnd = (cleanedLines[line - 1]?.length ?? 0) - (column - 1);
    return Math.min(bash.length, Math.max(0, (ends[line - 1] ?? bash.length) - toEnd));
  };
}

function marksOf(bash: string, { source, diagnostics }: TracedTranslation): Mark[] {
  const offsetOf = offsetFinder(bash, source);
  return eachPlace(diagnostics).map(({ severity, rule, message, span: { start, end } }) => ({
    severity,
    rule,
    message,
    line: start.line,
    from: offsetOf(start),
    to: Math.max(offsetOf(start), offsetOf(end)),
  }));
}

function remarkOf({ kind, id, title }: Note): Remark {
  return { kind, id, title };
}

function counterpartsOf({ rows, notes }: Explanation): Counterparts[] {
  return [...grouped(rows, ({ statement }) => statement).values()].map((parts) => ({
    bash: parts.flatMap(({ bash }) => bash.map(({ number }) => number)),
    nushell: parts.flatMap(({ nushell }) => nushell.map(({ number }) => number)),
    remarks: parts.flatMap((part) => part.notes.flatMap((index) => notes[index] ?? [])).map(remarkOf),
  }));
}

function helpersOf(code: string): Outcome["helpers"] {
  const helpers = helpersDefinedIn(code);
  if (helpers.size === 0) return undefined;
  const from = Math.min(...[...helpers.values()].map((source) => code.lastIndexOf(source)));
  return { from, names: [...helpers.keys()] };
}

export async function outcomeOf({ bash, options }: Job): Promise<Outcome> {
  const translation = await translateTraced(bash, options);
  const marks = marksOf(bash, translation);
  const refusal = translation.invalid && marks.find(({ severity }) => severity === "error");
  if (refusal) return failed(`Line ${refusal.line}: ${refusal.message}`, marks);
  const counterparts = counterpartsOf(
    await explainTranslation(translation, { brief: true, idiomatic: options.idiomatic }),
  );
  const firstLines = new Map(
    counterparts.flatMap((each) => each.bash.map((line) => [line, each.nushell[0]])),
  );
  return {
    code: translation.code,
    marks: marks.map((mark) => ({ ...mark, nushellLine: firstLines.get(mark.line) })),
    counterparts,
    helpers: helpersOf(translation.code),
  };
}
