/** What each label of a case means. */
import { posix } from "node:path";
import { type Call, type Change, type Entry, type Stub, usualMode } from "../scenario.js";
import { isStubName, parseStatus } from "../stubs.js";
import type { Label } from "./blocks.js";
import { type CaseOptions, Malformed } from "./case.js";

/** A case while it is being read. */
export interface Draft {
  args: readonly string[];
  environment: Record<string, string>;
  stdin?: Buffer;
  files: Map<string, Entry>;
  stubs: Stub[];
  options: CaseOptions;
  stdout: Buffer;
  stderr: Buffer;
  status: number;
  changes: Map<string, Change>;
  calls: Call[];
}

interface Meaning {
  /** How many values the label takes, if that is fixed. */
  readonly values?: number;
  readonly notes?: RegExp;
  readonly fence?: "required" | "optional";
  /** `--update` writes it. */
  readonly recorded?: boolean;
  read(draft: Draft, label: Label): unknown;
}

export const fromNushell = "from Nushell";
const empty = Buffer.alloc(0);
const modeNotes = /^(executable|mode [0-7]{1,4})$/;

function noteValue({ notes }: Label, name: string): string | undefined {
  return notes.find((note) => note.startsWith(`${name} `))?.slice(name.length + 1);
}

function entryOf(kind: Entry["kind"], label: Label): Entry {
  if (kind === "special") return { kind };
  if (kind === "link") return { kind, target: label.values[1] ?? "" };
  const usual = usualMode[label.notes.includes("executable") ? "executable" : kind];
  const mode = parseInt(noteValue(label, "mode") ?? usual.toString(8), 8);
  return kind === "file" ? { kind, mode, content: label.content ?? empty } : { kind, mode };
}

/** A hard link has the content and the mode of the file that it names. */
function hardLinkTo(original: Change | undefined, label: Label): Entry {
  const sameAs = label.values[1] ?? "";
  if (original?.kind === "file") return { ...original, sameAs: original.sameAs ?? sameAs };
  throw new Malformed(label.start, `a hard link needs the file ${sameAs} to be given above it`);
}

function addHardLink(draft: Draft, label: Label): void {
  addInput(draft, hardLinkTo(draft.files.get(label.values[1] ?? ""), label), label);
}

function addResultingHardLink({ files, changes }: Draft, label: Label): void {
  const [path = "", original = ""] = label.values;
  changes.set(path, hardLinkTo(changes.get(original) ?? files.get(original), label));
}

/** An input must stay inside the temporary folder, also by way of links. */
function addInput({ files }: Draft, added: Entry, label: Label): void {
  const { kind } = added;
  const written = label.values[0] ?? "";
  const normal = posix.normalize(written).replace(/\/$/, "");
  const path = /^\.\/~(\/|$)/.test(written) ? `./${normal}` : normal;
  if (["", ".", "~"].includes(path) || /^\/|(^|[/\\])\.\.([/\\]|$)/.test(written)) {
    throw new Malformed(label.start, `the path ${written} must lie inside the case's folder`);
  }
  for (const [other, entry] of files) {
    const below = path.startsWith(`${other}/`) && entry.kind !== "folder";
    const above = other.startsWith(`${path}/`) && kind !== "folder";
    if (other === path || below || above) throw new Malformed(label.start, `${path} clashes with ${other}`);
  }
  files.set(path, added);
}

function statusOf(text: string, label: Label): number {
  const status = parseStatus(text);
  if (status !== undefined) return status;
  throw new Malformed(label.start, `a status is a number from 0 to 255, not ${text}`);
}

function addStub({ stubs }: Draft, label: Label): void {
  const [name = ""] = label.values;
  if (!isStubName(name)) throw new Malformed(label.start, `${name} is not a program's name`);
  const status = statusOf(noteValue(label, "status") ?? "0", label);
  stubs.push({ name, status, output: label.content ?? empty, readsStdin: label.notes.includes("reads stdin") });
}

function addVariables({ environment }: Draft, label: Label): void {
  for (const assignment of label.values) {
    const [, name, value = ""] = /^(\w+)=(.*)$/s.exec(assignment) ?? [];
    if (!name) throw new Malformed(label.start, `expected NAME=VALUE, found ${assignment}`);
    environment[name] = value;
  }
}

function optionOf(text: string, label: Label): CaseOptions {
  if (["idiomatic", "structured", "module", "unordered", "sandbox"].includes(text)) return { [text]: true };
  if (/^keep=./.test(text)) return { keep: text.slice("keep=".length).split(",") };
  const seconds = Number(/^timeout=(\d{1,5}(?:\.\d+)?)$/.exec(text)?.[1]);
  if (seconds > 0) return { seconds };
  const known = "idiomatic, structured, module, unordered, sandbox, keep=TOOLS and timeout=SECONDS";
  throw new Malformed(label.start, `unknown option ${text}: there are ${known}`);
}

function input(kind: Entry["kind"], shape: Omit<Meaning, "read">): Meaning {
  return { values: 1, ...shape, read: (draft, label) => addInput(draft, entryOf(kind, label), label) };
}

function result(kind: Change["kind"], shape: Omit<Meaning, "read">): Meaning {
  const read: Meaning["read"] = ({ changes }, label) =>
    changes.set(label.values[0] ?? "", kind === "removed" ? { kind } : entryOf(kind, label));
  return { values: 1, recorded: true, ...shape, read };
}

function stream(name: "stdin" | "stdout" | "stderr", shape: Omit<Meaning, "read">): Meaning {
  return { values: 0, fence: "required", ...shape, read: (draft, label) => (draft[name] = label.content ?? empty) };
}

const meanings: Readonly<Record<string, Meaning>> = {
  File: input("file", { notes: modeNotes, fence: "optional" }),
  Folder: input("folder", { notes: modeNotes }),
  Link: input("link", { values: 2 }),
  Hardlink: { values: 2, read: addHardLink },
  Stdin: stream("stdin", {}),
  Arguments: { read: (draft, { values }) => (draft.args = [...draft.args, ...values]) },
  Environment: { read: addVariables },
  Stub: { values: 1, notes: /^(status \S+|reads stdin)$/, fence: "optional", read: addStub },
  Options: {
    read: (draft, label) => Object.assign(draft.options, ...label.values.map((text) => optionOf(text, label))),
  },
  Output: stream("stdout", { recorded: true, notes: new RegExp(`^${fromNushell}$`) }),
  Stderr: stream("stderr", { recorded: true }),
  Status: { values: 1, recorded: true, read: (draft, label) => (draft.status = statusOf(label.values[0] ?? "", label)) },
  "Result file": result("file", { notes: modeNotes, fence: "optional" }),
  "Result folder": result("folder", { notes: modeNotes }),
  "Result link": result("link", { values: 2 }),
  "Result hardlink": { values: 2, recorded: true, read: addResultingHardLink },
  "Result special": result("special", {}),
  Removed: result("removed", {}),
  Calls: {
    values: 0,
    fence: "required",
    recorded: true,
    read: (draft, { content }) => (draft.calls = (String(content).match(/[^\n]+/g) ?? []).map((text) => ({ text }))),
  },
};

export const keywords: ReadonlySet<string> = new Set(Object.keys(meanings));

export function isRecorded({ keyword }: Label): boolean {
  return meanings[keyword]?.recorded === true;
}

export function newDraft(): Draft {
  const inputs = { args: [], environment: {}, files: new Map(), stubs: [], options: {} };
  return { ...inputs, stdout: empty, stderr: empty, status: 0, changes: new Map(), calls: [] };
}

function shapeFault({ values, notes, fence }: Meaning, label: Label): string | undefined {
  const unknownNote = label.notes.find((note) => !notes?.test(note));
  if (unknownNote !== undefined) return `does not take the note (${unknownNote})`;
  if (values !== undefined && values !== label.values.length) return `takes ${values} value(s) in backticks`;
  if (label.values.some((value) => value.includes("\0"))) return "cannot hold a NUL in a value";
  if (fence === "required" && !label.content) return "needs a colon and then a fence";
  return !fence && label.content ? "takes no fence" : undefined;
}

export function applyLabel(draft: Draft, label: Label): void {
  const meaning = meanings[label.keyword];
  const fault = meaning && shapeFault(meaning, label);
  if (fault) throw new Malformed(label.start, `${label.keyword} ${fault}`);
  meaning?.read(draft, label);
}
