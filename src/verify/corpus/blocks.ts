/** The pieces of Markdown that a case is made of: headings, fences and labels. */
import { escapeBytes, isPlainText, neutralise, unescapeBytes } from "../bytes.js";
import { type Lines, Malformed } from "./case.js";

export interface Heading extends Lines {
  readonly kind: "heading";
  readonly level: number;
  readonly text: string;
}

export interface Fence extends Lines {
  readonly kind: "fence";
  readonly language: string;
  readonly content: Buffer;
}

/** A line such as "File `run` (executable):", with the fence that follows it. */
export interface Label extends Lines {
  readonly kind: "label";
  readonly keyword: string;
  readonly values: readonly string[];
  readonly notes: readonly string[];
  readonly content?: Buffer;
}

export type Block = Heading | Fence | Label;

const escapedFlag = "escaped";
const unterminatedFlag = "no-final-newline";
const headingPattern = /^(#{1,6}) +(.*\S)/;
const fencePattern = /^(`{3,}(?!.*`)|~{3,})(.*)/;
const labelPattern = /^([A-Z][a-z]+(?: [a-z]+)?):?((?: +`[^`]+`)*)(?: +\(([^()]*)\))?(:?)\s*$/;

function readFence(lines: readonly string[], start: number, marker: string, info: string): Fence {
  const closing = new RegExp(`^${marker}+\\s*$`);
  let last = start + 1;
  while (last < lines.length && !closing.test(lines[last] ?? "")) last++;
  if (last === lines.length) throw new Malformed(start, "this fence is never closed");

  const words = info.trim().split(/\s+/);
  const body = lines.slice(start + 1, last);
  const text = words.includes(unterminatedFlag) ? body.join("\n") : body.map((line) => `${line}\n`).join("");
  const content = words.includes(escapedFlag) ? unescapeBytes(text) : Buffer.from(text);
  if (!content) throw new Malformed(start, "in an escaped fence, a backslash must start \\\\ or \\xNN");
  return { kind: "fence", start, end: last + 1, language: words[0] ?? "", content };
}

function readValue(span: string, index: number): string {
  if (!span.startsWith('"')) return span;
  try {
    return String(JSON.parse(span));
  } catch {
    throw new Malformed(index, `a value that starts with " must be a JSON string: ${span}`);
  }
}

function readLabel(line: string, start: number, keywords: ReadonlySet<string>): Label | undefined {
  const [, keyword = "", spans = "", notes] = labelPattern.exec(line) ?? [];
  if (keywords.has(keyword) && line.trim() !== keyword) {
    const values = [...spans.matchAll(/`([^`]+)`/g)].map(([, span = ""]) => readValue(span, start));
    return { kind: "label", start, end: start + 1, keyword, values, notes: notes?.split(/, */) ?? [] };
  }
  const attempted = /^([A-Z][a-z]+):/.exec(line)?.[1];
  if (attempted && keywords.has(attempted)) {
    throw new Malformed(start, `after "${attempted}:", put each value in backticks, with spaces between them`);
  }
  return undefined;
}

/** Prose is skipped. A fence that directly follows a label becomes its content, unless it holds the code. */
export function readBlocks(lines: readonly string[], keywords: ReadonlySet<string>): Block[] {
  const blocks: Block[] = [];
  let waiting: Label | undefined;
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index] ?? "";
    if (line.trim() === "") continue;
    const [, marker, info = ""] = fencePattern.exec(line) ?? [];
    const [, hashes, text = ""] = headingPattern.exec(line) ?? [];
    const label = waiting;
    waiting = undefined;
    if (marker) {
      const fence = readFence(lines, index, marker, info);
      if (label) blocks[blocks.length - 1] = { ...label, end: fence.end, content: fence.content };
      else blocks.push(fence);
      index = fence.end - 1;
    } else if (hashes) {
      blocks.push({ kind: "heading", start: index, end: index + 1, level: hashes.length, text });
    } else {
      const found = readLabel(line, index, keywords);
      if (found) blocks.push(found);
      if (line.trimEnd().endsWith(":")) waiting = found;
    }
  }
  return blocks;
}

export function writeFence(content: Buffer, language = "text"): string {
  const plain = isPlainText(content);
  const text = plain ? content.toString() : escapeBytes(content);
  const terminated = text === "" || text.endsWith("\n");
  const longestRun = (text.match(/^ *`+/gm) ?? []).reduce((most, run) => Math.max(most, run.trim().length), 2);
  const marker = "`".repeat(longestRun + 1);
  const info = [language, ...(plain ? [] : [escapedFlag]), ...(terminated ? [] : [unterminatedFlag])];
  return `${marker}${info.join(" ")}\n${text}${terminated ? "" : "\n"}${marker}`;
}

function writeValue(value: string): string {
  if (/^[^\s"`](?:[^\n`]*[^\s`])?$/.test(value) && neutralise(value) === value) return `\`${value}\``;
  const unicode = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return `\`${JSON.stringify(value).replace(/[`\u2028\u2029]/g, unicode)}\``;
}

export function writeLabel(
  keyword: string,
  values: readonly string[],
  notes: readonly string[] = [],
  content?: Buffer,
): string {
  const words = [keyword, ...values.map(writeValue), ...(notes.length > 0 ? [`(${notes.join(", ")})`] : [])];
  return content ? `${words.join(" ")}:\n\n${writeFence(content)}` : words.join(" ");
}
