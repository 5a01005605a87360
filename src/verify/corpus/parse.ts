/** Reads a corpus file. docs/corpus.md describes the format. */
import { UserError } from "../../user-error.js";
import { type Block, type Fence, type Heading, readBlocks } from "./blocks.js";
import { type Case, type CorpusFile, formatVersion, Malformed } from "./case.js";
import { applyLabel, isRecorded, keywords, newDraft } from "./labels.js";

export const markerPattern = /^<!-- bash2nu corpus (\S+) -->\s*$/m;

export function linesOf(text: string): string[] {
  return text.replace(/^\ufeff/, "").split(/\r?\n/);
}

function checkVersion(lines: readonly string[]): void {
  const version = markerPattern.exec(lines[0] ?? "")?.[1];
  if (version !== undefined && version !== String(formatVersion)) {
    throw new Malformed(0, `this is corpus format ${version}, and this bash2nu reads format ${formatVersion}`);
  }
}

function fenceIn(body: readonly Block[], language: string): Fence | undefined {
  const [first, second] = body.filter((block) => block.kind === "fence").filter((it) => it.language === language);
  if (second) throw new Malformed(second.start, `a case has one ${language} fence: start another with a heading`);
  return first;
}

function rejectStrayBlocks(body: readonly Block[]): void {
  const seen = new Set<string>();
  for (const block of body) {
    if (block.kind === "fence" && !["bash", "nu"].includes(block.language)) {
      throw new Malformed(block.start, 'this fence needs a label on the line before it, such as "Stdin:" or "File `name`:"');
    }
    if (block.kind !== "label" || ["Arguments", "Environment", "Options"].includes(block.keyword)) continue;
    const identity = [block.keyword, ...(block.keyword === "Status" ? [] : block.values.slice(0, 1))].join(" ");
    if (seen.has(identity)) throw new Malformed(block.start, `${identity} is given twice`);
    seen.add(identity);
  }
}

function readCase(file: string, heading: Heading, body: readonly Block[]): Case {
  rejectStrayBlocks(body);
  const bash = fenceIn(body, "bash");
  if (!bash) throw new Malformed(heading.start, "this case has no bash fence");
  const nu = fenceIn(body, "nu");
  const labels = body.filter((block) => block.kind === "label");
  const draft = newDraft();
  for (const label of labels) applyLabel(draft, label);

  const { args, environment, stdin, files, stubs, options, ...expected } = draft;
  const recorded = body.filter((block) => block === nu || (block.kind === "label" && isRecorded(block)));
  const end = body.at(-1)?.end ?? heading.end;
  return {
    file,
    line: heading.start + 1,
    question: heading.text,
    bash: bash.content.toString(),
    bashLine: bash.start + 2,
    scenario: { args, environment, stdin, files, stubs },
    options,
    recording: labels.some(isRecorded) ? { expected, translation: nu?.content.toString() } : undefined,
    recordedLines: recorded.length > 0 ? recorded : [{ start: end, end }],
  };
}

/** A case is a heading below the title and what follows it. A heading with only prose is not one. */
function readCases(file: string, blocks: readonly Block[]): Case[] {
  const sections: { heading?: Heading; body: Block[] }[] = [{ body: [] }];
  for (const block of blocks) {
    if (block.kind === "heading") sections.push({ heading: block, body: [] });
    else sections.at(-1)?.body.push(block);
  }
  return sections.flatMap(({ heading, body }) => {
    if (heading && heading.level > 1) return body.length > 0 ? [readCase(file, heading, body)] : [];
    const stray = fenceIn(body, "bash");
    if (stray) throw new Malformed(stray.start, 'a case starts with a "## question" heading');
    return [];
  });
}

export function parseCorpus(path: string, text: string): CorpusFile {
  try {
    const lines = linesOf(text);
    checkVersion(lines);
    return { path, text, cases: readCases(path, readBlocks(lines, keywords)) };
  } catch (error) {
    throw error instanceof Malformed ? new UserError(`${path}:${error.index + 1}: ${error.message}`) : error;
  }
}
