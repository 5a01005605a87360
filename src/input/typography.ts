/** Finds characters that word processors and web pages put in place of shell syntax. */
import { LineScanner } from "./lines.js";
import type { InputProblem } from "./problem.js";

const BEYOND_ASCII = /[\u00A0-\uFFFF]/;

const smartQuote = {
  // Between letters, a single one is an apostrophe. A getter, since Unicode classes are slow to read.
  get pattern(): RegExp {
    return /[“”„‟]|(?<!\p{L})[‘’‚‛]|[‘’](?!\p{L})/u;
  },
  advice: "is a typographic quote, which bash reads as text; use \" or ' to quote",
};

const lookalikes = [
  smartQuote,
  {
    pattern: /(?<=(?:^|[ \t])-?)[\u2010-\u2015\u2212](?=[\w-])/,
    advice: "is a typographic dash, which starts no option; use - or --",
  },
  {
    pattern: /[\u00A0\u2000-\u200B\u202F\u205F\u2060\u3000\uFEFF]/,
    advice: "is a no-break or other special space, which separates no words in bash; use a plain space",
  },
];

/** At most one warning of each kind a line. Quoted text, comments and heredocs may hold anything. */
export function findLookalikes(source: string): InputProblem[] {
  if (!BEYOND_ASCII.test(source)) return [];
  const scanner = new LineScanner();
  const problems: InputProblem[] = [];
  let offset = 0;
  for (const line of source.split("\n")) {
    const code = scanner.scan(line);
    if (BEYOND_ASCII.test(code))
      for (const lookalike of lookalikes) problems.push(...warn(lookalike, code, offset));
    offset += line.length + 1;
  }
  // A plain quote that never closes may have been closed with a typographic one.
  return scanner.inQuotes && problems.length === 0 ? warn(smartQuote, source, 0) : problems;
}

function warn({ pattern, advice }: typeof smartQuote, text: string, offset: number): InputProblem[] {
  const index = text.search(pattern);
  if (index < 0) return [];
  const message = `U+${text.charCodeAt(index).toString(16).toUpperCase().padStart(4, "0")} ${advice}`;
  const start = offset + index;
  return [{ severity: "warning", rule: "input/typography", message, range: { start, end: start + 1 } }];
}
