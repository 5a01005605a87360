/** Lists how two runs differ. */
import { escapeBytes, isPlainText } from "./bytes.js";
import { comparableMessages, ownMessages } from "./messages.js";
import type { Call, Change, Outcome } from "./scenario.js";
import { sameChange } from "./tree.js";

export interface Difference {
  /** `stdout`, `status`, `messages`, `calls`, or `file PATH`. */
  readonly subject: string;
  readonly expected: string;
  readonly actual: string;
}

export interface Comparison {
  /** The bash script, which tells its own messages from those of the tools. */
  readonly source: string;
  /** Lines of stdout may come in any order. */
  readonly unordered?: boolean;
  /** Any two failing statuses are equal, which is all that the idiomatic style promises. */
  readonly idiomatic?: boolean;
  /** The second run is of bash too, so no allowance is made for Nushell's wording. */
  readonly bothBash?: boolean;
}

/** Both sides are escaped if either has to be, so that different bytes never look the same. */
function bytesDiffer(subject: string, expected: Buffer, actual: Buffer): Difference[] {
  if (expected.equals(actual)) return [];
  const show = isPlainText(expected) && isPlainText(actual) ? String : escapeBytes;
  return [{ subject, expected: show(expected), actual: show(actual) }];
}

function linesDiffer(subject: string, expected: readonly string[], actual: readonly string[]): Difference[] {
  const joined = (lines: readonly string[]): Buffer => Buffer.from(lines.map((line) => `${line}\n`).join(""));
  return bytesDiffer(subject, joined(expected), joined(actual));
}

function sortLines(bytes: Buffer): Buffer {
  return Buffer.from(
    bytes
      .toString("latin1")
      .split(/(?<=\n)/)
      .sort()
      .join(""),
    "latin1",
  );
}

function describe(change: Change | undefined): string {
  if (!change) return "(untouched)\n";
  if (change.kind === "link") return `(link to ${change.target})\n`;
  const hardLink = change.kind === "file" && change.sameAs ? `, hard link to ${change.sameAs}` : "";
  return `(${change.kind}${"mode" in change ? `, mode ${change.mode.toString(8)}` : ""}${hardLink})\n`;
}

export function fileDiffers(
  path: string,
  expected: Change | undefined,
  actual: Change | undefined,
): Difference[] {
  if (sameChange(expected, actual)) return [];
  const show = (change: Change | undefined): Buffer =>
    Buffer.concat([Buffer.from(describe(change)), ...(change?.kind === "file" ? [change.content] : [])]);
  return bytesDiffer(`file ${path}`, show(expected), show(actual));
}

/** Order counts, except for the later stages of a pipeline, which start together with the first. */
function callsDiffer(expected: readonly Call[], actual: readonly Call[]): Difference[] {
  const racing = new Set([...expected, ...actual].filter(({ piped }) => piped).map(({ text }) => text));
  const inOrder = (calls: readonly Call[]): string[] => {
    const lines = calls.map(({ text }) => text);
    return [...lines.filter((line) => !racing.has(line)), ...lines.filter((line) => racing.has(line)).sort()];
  };
  return linesDiffer("calls", inOrder(expected), inOrder(actual));
}

/** `expected` is what bash did. */
export function compareOutcomes(
  expected: Outcome,
  actual: Outcome,
  { source, unordered, idiomatic, bothBash }: Comparison,
): Difference[] {
  const stdout = (outcome: Outcome): Buffer => (unordered ? sortLines(outcome.stdout) : outcome.stdout);
  const failAlike = idiomatic && expected.status !== 0 && actual.status !== 0;
  const paths = [...new Set([...expected.changes.keys(), ...actual.changes.keys()])].sort();
  return [
    ...bytesDiffer("stdout", stdout(expected), stdout(actual)),
    ...(failAlike ? [] : linesDiffer("status", [String(expected.status)], [String(actual.status)])),
    ...linesDiffer(
      "messages",
      ownMessages(expected.stderr, source),
      bothBash
        ? ownMessages(actual.stderr, source)
        : comparableMessages(actual.stderr, expected.stderr, source),
    ),
    ...paths.flatMap((path) => fileDiffers(path, expected.changes.get(path), actual.changes.get(path))),
    ...callsDiffer(expected.calls, actual.calls),
  ];
}
