/** Replacement text: sed's, awk's and bash's `&` and `\1`, and Nushell's `$0` and `$1`. */
import { reject } from "./ast.js";
import type { TextParts } from "./facts.js";
import { SED_ESCAPE, sedCharacter } from "./read/escapes.js";
import type { SourcePiece } from "./read/scanner.js";

export type ReplacementPart =
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "hole"; readonly index: number }
  /** Group 0 is the whole match. */
  | { readonly kind: "group"; readonly index: number }
  /** sed's `\U`, `\L`, `\E`, `\u` and `\l`. */
  | { readonly kind: "case"; readonly letter: string };

/** `awk` is for `sub` and `gsub`. Both it and `gensub` take the value of the string, not its source. */
export type ReplacementDialect = "sed" | "awk" | "gensub" | "bash";

const TOKENS: Readonly<Record<ReplacementDialect, RegExp>> = {
  sed: new RegExp(`${SED_ESCAPE.source}|[^]`, "g"),
  awk: /\\\\\\[&\\]|\\\\(?=&)|\\&|[^]/g,
  gensub: /\\[^]|[^]/g,
  bash: /\\[&\\]|[^]/g,
};

function readToken(token: string, dialect: ReplacementDialect): ReplacementPart {
  if (token === "&") return { kind: "group", index: 0 };
  if (token.length === 1) return { kind: "text", text: token };
  if (/^\\\d$/.test(token)) return { kind: "group", index: Number(token.slice(1)) };
  if (dialect === "sed" && /^\\[ULEul]$/.test(token)) return { kind: "case", letter: token.slice(1) };
  const text = dialect === "sed" ? sedCharacter(token) : undefined;
  return { kind: "text", text: text ?? token.slice(token.length / 2) };
}

export function parseReplacement(
  source: readonly SourcePiece[],
  dialect: ReplacementDialect,
): ReplacementPart[] {
  const parts: ReplacementPart[] = [];
  for (const part of source.flatMap((piece): ReplacementPart[] => {
    if (typeof piece === "string")
      return (piece.match(TOKENS[dialect]) ?? []).map((token) => readToken(token, dialect));
    return ["hole" in piece ? { kind: "hole", index: piece.hole } : { kind: "text", text: piece.quoted }];
  })) {
    const last = parts.at(-1);
    if (part.kind === "text" && last?.kind === "text")
      parts[parts.length - 1] = { kind: "text", text: last.text + part.text };
    else parts.push(part);
  }
  return parts;
}

/** The replacement for `str replace --regex`. The caller doubles each `$` in the text that fills a hole. */
export function printReplacement(parts: readonly ReplacementPart[]): TextParts {
  return parts.map((part, at) => {
    if (part.kind === "text") return part.text.replaceAll("$", "$$$$");
    if (part.kind === "hole") return part.index;
    if (part.kind === "case") return reject("changes case in its replacement");
    const next = parts[at + 1];
    const runsOn = next?.kind === "hole" || (next?.kind === "text" && /^[\p{L}\p{N}\p{M}_]/u.test(next.text));
    return runsOn ? `\${${part.index}}` : `$${part.index}`;
  });
}
