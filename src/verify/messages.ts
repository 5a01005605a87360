/** Separates a script's own messages on stderr from those of the shell and the tools. */
import { showBytes } from "./bytes.js";
import { condenseReports, nuErrors } from "./nu-report.js";
import { standardTools } from "./standard-tools.js";

const fromBash = /^\S.*?: (?:\w+: |-c: )?line \d+: /;
const toolAdvice = /^Try '\S+ --help' for more information\.$/;
const namedProgram = /^(?:Usage: (\S+) |(?:\/\S*\/)?([^\s:]+): )/;

function isOwn(line: string, source: string): boolean {
  if (line.startsWith("/sandbox/") && fromBash.test(line)) return false;
  if (toolAdvice.test(line)) return source.includes("for more information");
  const [start = "", usageOf, speaker] = namedProgram.exec(line) ?? [];
  return !standardTools.has(usageOf ?? speaker ?? "") || source.includes(start);
}

function linesOf(text: string): string[] {
  return text === "" ? [] : text.replace(/\n$/, "").split("\n");
}

/** Escapes each line by itself, so that odd bytes in one do not change how the others look. */
function showLines(stderr: Buffer): string[] {
  return linesOf(stderr.toString("latin1")).map((line) => showBytes(Buffer.from(line, "latin1")));
}

/** The lines of stderr that the bash script `source` wrote itself. */
export function ownMessages(stderr: Buffer, source: string): string[] {
  return showLines(stderr).filter((line) => isOwn(line, source));
}

function hasComplaint(stderr: Buffer, source: string): boolean {
  return showLines(stderr).some((line) => !isOwn(line, source));
}

/** The lines of a Nushell run's stderr that have to match `ownMessages` of the bash run. */
export function comparableMessages(stderr: Buffer, bashStderr: Buffer, source: string): string[] {
  const expected = new Set(ownMessages(bashStderr, source));
  // `error make` is a fair way to deliver the script's message.
  const condensed = condenseReports([...showLines(stderr), ""].join("\n"), expected);
  const lines = linesOf(condensed).filter((line) => isOwn(line, source));
  // Where bash or a tool complained, Nushell may complain in other words.
  return hasComplaint(bashStderr, source) ? lines.filter((line) => expected.has(line)) : lines;
}

/** The errors that Nushell reported where neither bash nor a tool did, and that are not the script's messages. */
export function unexpectedErrors(stderr: Buffer, bashStderr: Buffer, source: string): string[] {
  if (hasComplaint(bashStderr, source)) return [];
  const expected = new Set(ownMessages(bashStderr, source));
  return nuErrors([...showLines(stderr), ""].join("\n"))
    .filter(({ summary }) => !expected.has(summary ?? ""))
    .map(({ message }) => message);
}
