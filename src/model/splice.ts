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

function endsInSingleQuotes(text: string): boolean {
  return text
    .replace(/\\.|"(?:\\.|[^"\\])*"|'[^']*'/gs, "")
    .replace(/".*/s, "")
    .includes("'");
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
    text += endsInSingleQuotes(text) ? `'"\${${name}}"'` : `\${${name}}`;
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
