import type { ConvertOptions } from "./commands/convert.js";

const SWITCHES = new Map<string, Partial<ConvertOptions>>([
  ["--no-check", { check: false }],
  ["--idiomatic", { idiomatic: true }],
  ["--structured", { structured: true }],
  ["--quiet", { quiet: true }],
  ["-q", { quiet: true }],
]);

/** The options of `-c CODE` with nothing but common switches. Reading these here spares loading commander. */
export function oneLinerOptions(words: readonly string[]): ConvertOptions | undefined {
  const at = words.indexOf("-c");
  const code = words[at + 1];
  if (at < 0 || code === undefined || code.startsWith("-")) return undefined;
  const others = words.filter((_, index) => index !== at && index !== at + 1);
  if (!others.every((word) => SWITCHES.has(word))) return undefined;
  const options: ConvertOptions = { code, check: true, format: "text" };
  return others.reduce((known, word) => ({ ...known, ...SWITCHES.get(word) }), options);
}
