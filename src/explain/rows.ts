/** Puts each line of the translation beside the bash that it came from. */
import type { Evidence } from "./evidence.js";
import type { Line } from "./explanation.js";
import { grouped } from "./grouped.js";
import { type Statements, WHOLE_SCRIPT } from "./statements.js";

interface Pairing {
  readonly statement: number;
  readonly bash: Line[];
  readonly nushell: Line[];
}

/** Between statements, blank lines and comments say nothing. Inside one they may be data. */
function isTrivia(text: string, statement: number, statements: Statements): boolean {
  return statements.encloses(statement) && /^\s*(#|$)/.test(text);
}

function bashRows({ translation, statements }: Evidence): Pairing[] {
  const rows: Pairing[] = [{ statement: WHOLE_SCRIPT, bash: [], nushell: [] }];
  for (const [index, text] of translation.source.split("\n").entries()) {
    const statement = statements.ofLine(index + 1);
    if (statement === undefined || isTrivia(text, statement, statements)) continue;
    if (rows.at(-1)?.statement !== statement) rows.push({ statement, bash: [], nushell: [] });
    rows.at(-1)?.bash.push({ number: index + 1, text });
  }
  return rows;
}

/** The statement behind each character of the output, up to the helpers. */
function characterOwners({ translation: { code }, stretches, statements, helpers }: Evidence): Int32Array {
  const ownCode = Math.min(code.length, ...[...helpers.values()].map((helper) => code.lastIndexOf(helper)));
  const owners = new Int32Array(ownCode).fill(WHOLE_SCRIPT);
  for (const stretch of stretches)
    owners.fill(statements.behind(stretch), stretch.output.start, stretch.output.end);
  return owners;
}

/** A line goes whole to the statement that starts it. Any other statement on it gets its own part. */
function shares(text: string, owners: Int32Array): Map<number, string> {
  const indent = Math.max(0, text.search(/\S/));
  const present = [...new Set(owners.subarray(indent, Math.max(1, text.length)))];
  const partOf = (statement: number): string =>
    `… ${text.slice(owners.indexOf(statement, indent), owners.lastIndexOf(statement) + 1)} …`;
  return new Map(present.map((statement, index) => [statement, index === 0 ? text : partOf(statement)]));
}

export function pairLines(evidence: Evidence): Pairing[] {
  const rows = bashRows(evidence);
  const indexesOf = grouped(rows.keys(), (index) => rows[index]?.statement);
  const owners = characterOwners(evidence);
  const started = new Set<number>();
  let [offset, latest] = [0, 0];
  for (const [index, whole] of evidence.translation.code.split("\n").entries()) {
    for (const [statement, text] of shares(whole, owners.subarray(offset, offset + whole.length + 1))) {
      if (isTrivia(text, statement, evidence.statements)) continue;
      // After its first line, a compound command goes on in the part that follows its latest inner statement.
      const parts = indexesOf.get(statement) ?? [];
      latest =
        (started.has(statement) ? (parts.find((part) => part >= latest) ?? parts.at(-1)) : parts[0]) ?? 0;
      started.add(statement);
      rows[latest]?.nushell.push({ number: index + 1, text });
    }
    offset += whole.length + 1;
  }
  return rows;
}
