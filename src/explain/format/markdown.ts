/** An explanation as Markdown. The script's text stays inside code spans and fences. */
import { neutralise } from "../../verify/bytes.js";
import type { Explanation, Line, Note, Row } from "../explanation.js";
import { codeSpan, longestBacktickRun, renderProse } from "../prose.js";
import { elsewhere, excerptOf, type FoldedRow, foldRows, isDiagnostic, labelOf } from "./folding.js";

export function fence(code: string, language: string): string {
  const ticks = "`".repeat(Math.max(3, longestBacktickRun(code) + 1));
  return `${ticks}${language}\n${neutralise(code).replace(/\n$/, "")}\n${ticks}`;
}

export function markdownProse(prose: string): string {
  const plain = (text: string): string => text.replace(/[\\`*_<[\]&~$]/g, "\\$&");
  return renderProse(neutralise(prose).replace(/\s*\n\s*/g, " "), { plain, code: codeSpan });
}

function showNote(note: Note, row: Row): string {
  const others = elsewhere(note);
  const heading = `- **${labelOf(note)}**: ${markdownProse(note.title)}${others && ` (${others})`}`;
  const details = [excerptOf(note, row), note.text].filter(Boolean).map((text) => `  ${markdownProse(text)}`);
  return [heading, ...details].join("\n\n");
}

function showSentence(note: Note, row: Row): string {
  if (isDiagnostic(note)) return showNote(note, row);
  return `- ${markdownProse(note.title)}${note.kind === "rule" ? ` (**${note.id}**)` : ""}`;
}

/** Rows with nothing new to say share a section with those before them. */
function sectionsOf(rows: readonly FoldedRow[]): FoldedRow[][] {
  const sections: FoldedRow[][] = [];
  for (const row of rows) {
    const open = sections.at(-1);
    if (open && row.fresh.length === 0 && open[0]?.fresh.length === 0) open.push(row);
    else sections.push([row]);
  }
  return sections;
}

function headingOf(bash: readonly Line[]): string {
  const [first, last] = [bash[0]?.number, bash.at(-1)?.number];
  if (first === undefined) return "## The whole script";
  return first === last ? `## Line ${first}` : `## Lines ${first} to ${last}`;
}

function showSection(rows: readonly FoldedRow[], isBrief = false): string[] {
  const [bash, nushell] = [rows.flatMap((row) => row.bash), rows.flatMap((row) => row.nushell)];
  const listing = (lines: readonly Line[], language: string): string[] =>
    lines.length > 0 ? [fence(lines.map(({ text }) => text).join("\n"), language)] : [];
  const repeated = new Set(rows.flatMap((row) => row.repeated.map((note) => `**${labelOf(note)}**`)));
  return [
    headingOf(bash),
    ...listing(bash, "bash"),
    ...listing(nushell, "nu"),
    ...(nushell.length === 0 && rows.some(({ vanished }) => vanished) ? ["It has no code of its own."] : []),
    ...rows.flatMap((row) => row.fresh.map((note) => (isBrief ? showSentence : showNote)(note, row))),
    ...(repeated.size > 0 ? [`As above: ${[...repeated].join(", ")}.`] : []),
  ];
}

export function explanationAsMarkdown(explanation: Explanation, name: string): string {
  const blocks = [
    `# ${markdownProse(codeSpan(name.replaceAll("\n", " ")))} in Nushell`,
    ...sectionsOf(foldRows(explanation)).flatMap((rows) => showSection(rows, explanation.brief)),
    "## The translation",
    fence(explanation.code, "nu"),
  ];
  return `${blocks.join("\n\n")}\n`;
}
