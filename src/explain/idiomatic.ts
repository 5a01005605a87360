/** A rule's text is written for the exact style. This replaces or leaves out what is not true of an idiomatic translation. */
import { isHelper } from "../engine/helpers.js";
import type { Note } from "./explanation.js";
import { codeIn, splitProse } from "./prose.js";

const SENTENCE_END = /(?<=[\w`)]\.) (?=[A-Z`])/;
const LEANS_ON_PREVIOUS = /^(It|Its|That|They|This|These|So|Otherwise|Both|There)\b/;

/** It takes the place of a rule's own text where it describes the Nushell of some use. */
interface Retelling {
  readonly nushell: RegExp;
  readonly title: string;
  readonly text: string;
}

const RETELLINGS: Readonly<Record<string, Retelling>> = {
  "builtin/read": {
    nushell: /\binput\b(?! *\|)(?<!\$input)/,
    title: "`read` at a prompt becomes `input`",
    text: "`input` shows its prompt and returns the line as a value. It works only at a terminal, so the answer cannot be piped in.",
  },
  "builtin/set": {
    nushell: /^$/,
    title: "`set -e` and `pipefail` need nothing",
    text: "A failing command always ends a Nushell script, and so does a failing stage of a pipeline. The other options are followed while translating, and leave no line of their own.",
  },
  "command/external": {
    nushell: /^[^^]+$/,
    title: "A program is called by its name",
    text: "It needs a `^` only where Nushell has a command of the same name. Each variable is one argument, and a list is spread with `...`.",
  },
};

function withoutAbsentHelpers(note: Note, helpers: ReadonlyMap<string, string>): Note {
  const bashWords = new Set(note.uses.flatMap(({ bash }) => bash.match(/[\w-]+/g) ?? []));
  const isAbsentHelper = (code: string): boolean => {
    const [name = ""] = /^[a-z][\w-]*/.exec(code) ?? [];
    return isHelper(name) && !helpers.has(name) && !bashWords.has(name);
  };
  const isExact = (prose: string): boolean =>
    !/\bidiomatic\b/.test(prose) &&
    (codeIn(prose).some(isAbsentHelper) || (helpers.size === 0 && /\bhelpers?\b/.test(prose)));

  let isKept = true;
  const sentences = splitProse(note.text, SENTENCE_END).filter((sentence) => {
    isKept = !isExact(sentence) && (isKept || !LEANS_ON_PREVIOUS.test(sentence));
    return isKept;
  });
  const [opening = "", ...clauses] = splitProse(note.title, /(?=, (?:or|and|with) |; )/);
  const title = isExact(opening)
    ? opening.replace(/ (becomes?) .*/, " $1 Nushell's own commands")
    : [opening, ...clauses.filter((clause) => !isExact(clause))].join("");
  return { ...note, title, text: sentences.join(" ") };
}

export function inIdiomaticStyle(note: Note, helpers: ReadonlyMap<string, string>): Note {
  const retelling = RETELLINGS[note.id];
  return retelling && note.uses.some(({ nushell }) => retelling.nushell.test(nushell))
    ? { ...note, title: retelling.title, text: retelling.text }
    : withoutAbsentHelpers(note, helpers);
}
