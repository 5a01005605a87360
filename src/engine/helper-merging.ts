/** Writes a small helper out in the helper that calls it, so that the reader has one definition less to look up. */
import { commandWords } from "./helpers.js";

const INDENT = "    ";
const WIDTH = 100;

/** The statements of a helper that has no parameters and can stand inside another. */
function linesOf(source: string): string[] | undefined {
  const body = /^#.*\ndef [\w-]+ \[\](?::.*)? \{\n([^]*)\n\}\n$/.exec(source)?.[1];
  if (body === undefined || /\breturn\b/.test(body)) return undefined;
  const lines = body.split("\n").map((line) => line.slice(INDENT.length));
  return lines.length === 1 || body.includes("$in") ? lines : undefined;
}

/** `$in` is the input of a closure or `def` only at its start. */
function withInputReader(caller: string, name: string, lines: readonly string[]): string {
  const call = String.raw`(?:\$in \| )?${name}`;
  const indented = (indent: string, all: readonly string[]): string =>
    all.map((line) => `\n${indent}${line}`).join("");
  const inOneLineCatch = new RegExp(String.raw`^( +)(.*catch \{) ${call}(?:; (.*))? \}$`, "m");
  const atStart = new RegExp(String.raw`(?<=(?:\]|catch) \{)\n( +)${call}$`, "m");
  if (atStart.test(caller)) return caller.replace(atStart, (_, indent: string) => indented(indent, lines));
  return caller.replace(inOneLineCatch, (_, indent: string, head: string, rest: string | undefined) => {
    const all = rest === undefined ? lines : [...lines, rest];
    const joined = `${indent}${head} ${all.join("; ")} }`;
    if (lines.length === 1 && joined.length <= WIDTH) return joined;
    return `${indent}${head}${indented(indent + INDENT, all)}\n${indent}}`;
  });
}

function isShort(name: string, lines: readonly string[]): boolean {
  const text = lines.join("\n");
  return text.length <= name.length && !text.includes("$in");
}

/** Replaces one call, or every call if the helper is no longer than its name. */
function writtenOut(caller: string, name: string, lines: readonly string[]): string {
  const text = lines.join("\n");
  if (isShort(name, lines)) return caller.split(new RegExp(`(?<= )${name}(?=[\\s;)])`)).join(text);
  if (text.includes("$in")) return withInputReader(caller, name, lines);
  return caller
    .replace(new RegExp(String.raw`(?<=\| |return \()${name}(?=[\s;)])`), () => text)
    .replace("| bytes at 0.. | into binary", "| bytes at 0..");
}

/** `called` are the commands that the script itself calls, which must stay. */
export function withoutSmallHelpers(
  all: ReadonlyMap<string, string>,
  called: ReadonlySet<string>,
): Map<string, string> {
  const helpers = new Map(all);
  for (const [name, source] of helpers) {
    const lines = called.has(name) ? undefined : linesOf(source);
    if (!lines) continue;
    const callers = [...helpers].filter(([, each]) => commandWords(each).includes(name));
    if (callers.length === 0 || (callers.length > 1 && !isShort(name, lines))) continue;
    const merged = callers.map(([caller, text]) => [caller, writtenOut(text, name, lines)] as const);
    if (merged.some(([, text]) => commandWords(text).includes(name))) continue;
    for (const [caller, text] of merged) helpers.set(caller, text);
    helpers.delete(name);
  }
  return helpers;
}
