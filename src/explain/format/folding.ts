/** Decides what is said at each row, for the formats that are read from top to bottom. */
import type { Explanation, Note, Row } from "../explanation.js";
import { linesPhrase, quote } from "../prose.js";

export interface FoldedRow extends Row {
  /** Notes that have not been shown yet. */
  readonly fresh: readonly Note[];
  /** Diagnostics that were given further up, and in the long form rules too. */
  readonly repeated: readonly Note[];
  /** Its statement left no code. */
  readonly vanished: boolean;
}

export function isDiagnostic({ kind }: Note): boolean {
  return kind === "note" || kind === "warning" || kind === "error";
}

export function foldRows({ rows, notes, brief }: Explanation): FoldedRow[] {
  const isRecalled = (note: Note): boolean => isDiagnostic(note) || (note.kind === "rule" && !brief);
  const translated = new Set(rows.flatMap(({ statement, nushell }) => (nushell.length > 0 ? statement : [])));
  return rows.map((row) => {
    const own = row.notes.flatMap((index) => notes[index] ?? []);
    const isFresh = ({ uses }: Note): boolean => uses[0]?.statement === row.statement;
    return {
      ...row,
      fresh: own.filter(isFresh),
      repeated: own.filter((note) => !isFresh(note) && isRecalled(note)),
      vanished: row.bash[0]?.number === row.statement && !translated.has(row.statement),
    };
  });
}

/** How a note is referred to. */
export function labelOf({ kind, id }: Note): string {
  return kind === "rule" || kind === "idea" ? id : `${kind} ${id}`;
}

/** The first use of a rule as "bash → Nushell", where that is only a part of its statement. The short form has none. */
export function excerptOf({ kind, text, uses: [use] }: Note, row: Row | undefined): string {
  if (kind !== "rule" || !text || !use?.bash || !use.nushell || use.bash === use.nushell) return "";
  const isBlock = /\n(?!\s*\| )/.test(use.nushell);
  const isWholeRow = use.bash.includes("\n") || row?.bash[0]?.text.trim() === use.bash;
  return isBlock || isWholeRow ? "" : `${quote(use.bash)} → ${quote(use.nushell)}`;
}

/** Where else a note applies, or where its helper is defined. */
export function elsewhere({ uses, definition }: Note): string {
  if (definition) return `defined at line ${definition.first} of the translation`;
  const others = uses.filter(({ statement }) => statement !== uses[0]?.statement);
  return others.length > 0 ? `also ${linesPhrase(others.map(({ line }) => line))}` : "";
}
