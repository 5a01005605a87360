/** Separates a script's own messages on stderr from those of the shell and the tools. */
import { showBytes } from "./bytes.js";
import { condenseReports, nuErrors } from "./nu-report.js";
import { standardTools } from "./standard-tools.js";

const fromBash = /^\S.*?: (?:\w+: |-c: )?line \d+: /;
/** A file that was run or sourced by a relative path. */
const startsWithPath = /^(?:\.\.?\/\S+|\S+\.(?:ba)?sh): line /;
const toolAdvice = /^Try '\S+ --help' for more information\.$/;
const namedProgram = /^(?:Usage: (\S+) |(?:\/\S*\/)?([^\s:]+): )/;

function isOwn(line: string, source: string): boolean {
  if (fromBash.test(line) && (line.startsWith("/sandbox/") || startsWithPath.test(line))) return false;
  if (toolAdvice.test(line)) return source.includes("for more information");
  const [start = "", usageOf, speaker] = namedProgram.exec(line) ?? [];
  return !standardTools.has(usageOf ?? speaker ?? "") || source.includes(start);
}

function linesOf(text: string): string[] {
  return text === "" ? [] : text.replace(/\n$/, "").split("\n");
}

const turnsOnXtrace = /\bset +(?:[-+]\w+ +(?:\w+ +)?)*(?:-[a-zA-Z]*x|-[a-zA-Z]*o +xtrace)|^#!.* -[a-zA-Z]*x/;
/** A quoted word in it may span lines. */
const xtraceEntry = /^\++ (?:'[^']*'|\\.|[^'\\\n])*\n|^\++ .*\n/gm;

/** Whether `set -x` has written to stderr. What it writes is the shell's, and is not compared. */
export function hasXtrace(stderr: Buffer, source: string): boolean {
  return turnsOnXtrace.test(source) && /^\++ /m.test(stderr.toString("latin1"));
}

/** Escapes each line by itself, so that odd bytes in one do not change how the others look. */
function showLines(stderr: Buffer, source: string): string[] {
  const text = stderr.toString("latin1");
  const lines = linesOf(hasXtrace(stderr, source) ? text.replace(xtraceEntry, "") : text);
  return lines.map((line) => showBytes(Buffer.from(line, "latin1")));
}

/** The lines of stderr that the bash script `source` wrote itself. */
export function ownMessages(stderr: Buffer, source: string): string[] {
  return showLines(stderr, source).filter((line) => isOwn(line, source));
}

function hasComplaint(stderr: Buffer, source: string): boolean {
  return showLines(stderr, source).some((line) => !isOwn(line, source));
}

/** The lines of a Nushell run's stderr that have to match `ownMessages` of the bash run. */
export function comparableMessages(stderr: Buffer, bashStderr: Buffer, source: string): string[] {
  const expected = new Set(ownMessages(bashStderr, source));
  // `error make` is a fair way to deliver the script's message.
  const condensed = condenseReports([...showLines(stderr, source), ""].join("\n"), expected);
  const lines = linesOf(condensed).filter((line) => isOwn(line, source));
  // Where bash or a tool complained, Nushell may complain in other words.
  return hasComplaint(bashStderr, source) ? lines.filter((line) => expected.has(line)) : lines;
}

/** The errors that Nushell reported where neither bash nor a tool did, and that are not the script's messages. */
export function unexpectedErrors(stderr: Buffer, bashStderr: Buffer, source: string): string[] {
  if (hasComplaint(bashStderr, source)) return [];
  const expected = new Set(ownMessages(bashStderr, source));
  return nuErrors([...showLines(stderr, source), ""].join("\n"))
    .filter(({ summary }) => !expected.has(summary ?? ""))
    .map(({ message }) => message);
}
