/**
 * Code with values spliced into it, as `eval` and `trap` get it. Each value that is known only at run time is put
 * in a variable, and the code reads that variable, which is the same unless the value holds syntax.
 */
import { walk } from "../syntax/bash/walk.js";
import { UNKNOWN_NAME } from "./effects.js";
import type { Fragment } from "./outline.js";
import type { Text } from "./text.js";

export interface Spliced {
  readonly text: string;
  /** The variables, each with the piece that it is given. */
  readonly variables: ReadonlyMap<string, Text>;
}

/** The quote that is open at the end of the text, if any. */
function openQuote(text: string): string | undefined {
  return /['"]/.exec(text.replace(/^(?:\\.|"(?:\\.|[^"\\])*"|'[^']*'|[^'"])*/s, ""))?.[0];
}

/** The values that stand outside quotes in the code. */
export function unquotedHoles(pieces: readonly Text[]): Text[] {
  let text = "";
  return pieces.filter(({ known }) => {
    text += known ?? "";
    return known === undefined && openQuote(text) === undefined;
  });
}

/** A stretch of quoted words, as its known texts and the positions of its other pieces, or else `"$@"`. */
export type SetWords = readonly (string | number)[] | "arguments";

/** What follows `set --`, where the code is that one command and expands nothing but `"$@"`. */
export function wordsSetBy(pieces: readonly (string | undefined)[]): SetWords[] | undefined {
  const code = pieces.map((known, index) => known ?? `\0${index}\0`).join("");
  const stretches = /^ *set +-- +(.*)$/s.exec(code)?.[1]?.split(/(?<=^| )("\$@")(?= |$)/);
  if (!stretches || stretches.some((text, index) => index % 2 === 0 && /[$`;&|<>()\n*?]/.test(text)))
    return undefined;
  return stretches.flatMap((text, index): SetWords[] => {
    if (index % 2 === 1) return ["arguments"];
    const parts = text.split("\0").map((part, position) => (position % 2 === 1 ? Number(part) : part));
    return text.trim() === ""
      ? []
      : [parts.filter((part) => part !== "" && (part !== " " || parts.length > 3))];
  });
}

export function splice(pieces: readonly Text[]): Spliced {
  const variables = new Map<string, Text>();
  let text = "";
  for (const piece of pieces) {
    if (piece.known !== undefined) {
      text += piece.known;
      continue;
    }
    const hint = `spliced_${/^[A-Za-z_]\w*$/.exec(piece.source?.name ?? "")?.[0] ?? "value"}`;
    const name = variables.has(hint) ? `${hint}${variables.size + 1}` : hint;
    text += openQuote(text) === "'" ? `'"\${${name}}"'` : `\${${name}}`;
    variables.set(name, piece);
  }
  return { text, variables };
}

/** A spliced value may be an argument or the value of an assignment. These stand where a name must. */
export function misplacedSplices(fragment: Fragment): { names: Set<string>; reason: string } | undefined {
  const inNames = [...fragment.text.matchAll(/\$\{?[#!]?\w*((?:\$\{spliced_\w+\}\w*)+)/g)];
  const names = new Set(inNames.flatMap(([, holes = ""]) => holes.match(/spliced_\w+/g) ?? []));
  const reason = names.size > 0 ? UNKNOWN_NAME : "its code is known only at run time";
  walk(fragment.body, {
    command(node) {
      for (const part of (node.kind === "simple" && node.words[0]?.parts) || []) {
        if (part.kind === "literal" && part.text.includes("=")) break;
        if (part.kind === "parameter" && part.name.startsWith("spliced_")) names.add(part.name);
      }
    },
  });
  return names.size > 0 ? { names, reason } : undefined;
}
