/** Picks the sentence of a rule's text that is about one use of the rule. */
import type { Note, Use } from "../explanation.js";
import { codeIn } from "../prose.js";

/** Words of a code span that stand for any code. */
const PLACEHOLDER = /^([A-Z_]+|name|word|command|[a-z])$/;
/** A sentence that leans on the one before it, or is about other code than this. */
const DEPENDENT =
  /^(It|Its|They|This|That|These|Both|Either|Otherwise|So|The other|In new code)\b|\b(those|these)\b/;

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
export function gistOf({ title, text }: Note, { bash, nushell }: Use): string | undefined {
  const isAbout = (prose: string): boolean =>
    codeIn(prose).every((span) => shows(`${bash} ${nushell}`, span));
  const quotes = (prose: string): boolean => codeIn(prose).length > 0;
  const sentences = text.split(/(?<=[\w`)]\.) (?=[A-Z`])/);
  const clauses = title
    .split(/, (?:and|or|with) |; /)
    .filter((part, index) => index === 0 || / becomes /.test(part));
  const [opening = "", ...later] = sentences;
  const candidates = [
    ...[opening].filter(quotes),
    ...[title, ...clauses].map((clause) => `${clause}.`),
    ...later.filter((sentence) => quotes(sentence) && !DEPENDENT.test(sentence)),
    opening,
  ];
  return candidates.find(isAbout);
}
