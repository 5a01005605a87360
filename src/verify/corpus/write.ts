/** Writes cases and their recordings as Markdown. */
import { neutralise } from "../bytes.js";
import { type Change, type Changes, type Stub, usualMode } from "../scenario.js";
import { writeFence, writeLabel } from "./blocks.js";
import { type Case, type CaseInputs, type CaseOptions, type CorpusFile, type Recording, versionMarker } from "./case.js";
import { fromNushell } from "./labels.js";
import { linesOf, markerPattern } from "./parse.js";

function unlessEmpty(content: Buffer): Buffer | undefined {
  return content.length > 0 ? content : undefined;
}

function modeNotes(kind: "file" | "folder", mode: number): string[] {
  if (mode === usualMode[kind]) return [];
  return [mode === usualMode.executable ? "executable" : `mode ${mode.toString(8)}`];
}

function writeEntry(keyword: string, path: string, change: Change): string {
  const values = change.kind === "link" ? [path, change.target] : [path];
  const notes = "mode" in change ? modeNotes(change.kind, change.mode) : [];
  return writeLabel(keyword, values, notes, change.kind === "file" ? unlessEmpty(change.content) : undefined);
}

/** Hard links come last, below the files that they name. */
function writeEntries(entries: Changes, keywordOf: (kind: Change["kind"] | "hardlink") => string): string[] {
  const sameAs = (change: Change): string | undefined => (change.kind === "file" ? change.sameAs : undefined);
  return [
    ...[...entries].flatMap(([path, change]) => (sameAs(change) ? [] : [writeEntry(keywordOf(change.kind), path, change)])),
    ...[...entries].flatMap(([path, change]) => {
      const original = sameAs(change);
      return original ? [writeLabel(keywordOf("hardlink"), [path, original])] : [];
    }),
  ];
}

function writeList(keyword: string, values: readonly string[]): string[] {
  return values.length > 0 ? [writeLabel(`${keyword}:`, values)] : [];
}

function writeStream(keyword: string, content: Buffer, notes: readonly string[] = []): string[] {
  return content.length > 0 ? [writeLabel(keyword, [], notes, content)] : [];
}

function writeRecording({ translation, expected }: Recording, { structured }: CaseOptions): string {
  const { stdout, stderr, status, changes, calls } = expected;
  const results = [
    ...writeStream("Output", stdout, structured ? [fromNushell] : []),
    ...writeStream("Stderr", stderr),
    ...writeEntries(changes, (kind) => (kind === "removed" ? "Removed" : `Result ${kind}`)),
    ...writeStream("Calls", Buffer.from(calls.map(({ text }) => `${text}\n`).join(""))),
  ];
  // A case with nothing else to show still has to say that it was recorded.
  if (status !== 0 || results.length === 0) results.push(...writeList("Status", [String(status)]));
  const code = translation === undefined ? [] : [writeFence(Buffer.from(translation), "nu")];
  return [...code, ...results].join("\n\n");
}

function writeStub({ name, status, readsStdin, output }: Stub): string {
  const notes = [...(status === 0 ? [] : [`status ${status}`]), ...(readsStdin ? ["reads stdin"] : [])];
  return writeLabel("Stub", [name], notes, unlessEmpty(output));
}

function optionWords({ keep, seconds, ...switches }: CaseOptions): string[] {
  return [
    ...Object.entries(switches).flatMap(([name, on]) => (on ? [name] : [])),
    ...(keep?.length ? [`keep=${keep.join(",")}`] : []),
    ...(seconds === undefined ? [] : [`timeout=${seconds}`]),
  ];
}

function writeCase({ question, bash, scenario, options }: CaseInputs, recording: Recording): string {
  const files = new Map([...scenario.files].filter(([, { kind }]) => kind !== "special"));
  return [
    `## ${neutralise(question).replace(/\s+/g, " ")}`,
    writeFence(Buffer.from(bash), "bash"),
    ...writeList("Options", optionWords(options)),
    ...writeList("Arguments", scenario.args),
    ...writeList("Environment", Object.entries(scenario.environment).map((pair) => pair.join("="))),
    ...writeEntries(files, (kind) => kind.replace(/^./, (initial) => initial.toUpperCase())),
    ...(scenario.stdin ? [writeLabel("Stdin", [], [], scenario.stdin)] : []),
    ...scenario.stubs.map(writeStub),
    writeRecording(recording, options),
  ].join("\n\n");
}

/** Adds the version marker if it is missing, and keeps the line endings of `original`. */
function joinLines(lines: readonly string[], original: string): string {
  const marked = markerPattern.test(lines[0] ?? "") ? lines : [versionMarker, "", ...lines];
  return marked.join(/^[^\n]*\r\n/.test(original) ? "\r\n" : "\n");
}

export function appendCase({ text }: CorpusFile, inputs: CaseInputs, recording: Recording): string {
  const before = text.trim() === "" ? "" : `${text.trimEnd()}\n\n`;
  return joinLines(linesOf(`${before}${writeCase(inputs, recording)}\n`), text);
}

/** The file's text with new recordings in place of the old. Every other line stays. */
export function withRecordings({ text, cases }: CorpusFile, recordings: ReadonlyMap<Case, Recording>): string {
  let lines = linesOf(text);
  // From the bottom up, so that the positions above stay true.
  for (const found of cases.toReversed()) {
    const recording = recordings.get(found);
    if (!recording) continue;
    const fresh = ["", ...writeRecording(recording, found.options).split("\n")];
    for (const [index, { start, end }] of [...found.recordedLines.entries()].reverse()) {
      const from = lines[start - 1]?.trim() === "" ? start - 1 : start;
      lines = [...lines.slice(0, from), ...(index === 0 ? fresh : []), ...lines.slice(end)];
    }
  }
  return joinLines(lines.at(-1) === "" ? lines : [...lines, ""], text);
}
