/** Picks the sentence of a rule's text that is about one use of the rule. */
import type { Note, Use } from "../explanation.js";
import { codeIn, splitProse } from "../prose.js";

/** Words of a code span that stand for any code. */
const PLACEHOLDER = /^([A-Z_]+|name|word|command|[a-z\d])$/;

function wordsOf(code: string): string[] {
  return code.match(/-{0,2}\w[\w-]*/g) ?? [];
}

function shows(code: string, span: string): boolean {
  const present = wordsOf(code);
  const has = (word: string): boolean =>
    present.includes(word) ||
    (/^-\w$/.test(word) && present.some((flags) => /^-\w+$/.test(flags) && flags.includes(word.slice(1))));
  const words = wordsOf(span).filter((word) => !PLACEHOLDER.test(word));
  return words.length > 0
    ? words.every(has)
    : span.split(/\s*(?:\.\.\.|\w+)\s*/).every((sign) => code.includes(sign));
}

/** A sentence is about the code if that has everything which the sentence quotes. */
export function gistOf({ title: summary, text }: Note, { bash, nushell }: Use): string | undefined {
  const title = summary.replace(/^In the idiomatic style, (.)/, (_, initial: string) =>
    initial.toUpperCase(),
  );
  const isAbout = (prose: string): boolean =>
    codeIn(prose).every((span) => shows(`${bash} ${nushell}`, span));
  // Later sentences lean on the first, or are about other forms.
  const [opening = ""] = text.split(/(?<=[\w`)]\.) /);
  const clauses = splitProse(title, /, (?:and|or|with) |; /).filter(
    (part, index) => index === 0 || / becomes /.test(part),
  );
  const summaries = [title, ...clauses].map((clause) => `${clause}.`);
  return (codeIn(opening).length > 0 ? [opening, ...summaries] : [...summaries, opening]).find(isAbout);
}
