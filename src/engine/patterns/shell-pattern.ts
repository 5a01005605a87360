/** Reads the pieces of a shell pattern. */
import { Declined } from "../../declined.js";
import { may, May } from "../../model/traits.js";
import type { Expr } from "../../nu/ast.js";
import { call, pipe } from "../../nu/build.js";
import { EMPTY, type Node } from "../../syntax/regex/ast.js";
import { parsePattern } from "../../syntax/regex/parse.js";
import type { PrintOptions } from "../../syntax/regex/print.js";
import { asText, type Value } from "../value.js";
import { isWrittenOut, joinText, orDeclined, parsePieces, type PatternPiece, piped } from "./holes.js";
import type { Regex } from "./regex.js";

export interface ShellOptions {
  readonly ignoreCase?: boolean | undefined;
  /** A value that is known only at run time may hold `@( )` and the like. Written out, they always count. */
  readonly extglob?: boolean | undefined;
}

const SPECIAL = /[\\*?[\]()|]/g;

export function isStar(node: Node | undefined): boolean {
  return node?.kind === "repeat" && node.body.kind === "any" && node.min === 0 && node.max === Infinity;
}

function isPlain(value: Value): boolean {
  return value.known === undefined
    ? !may(value, May.holdWildcard | May.holdBackslash)
    : value.known.search(SPECIAL) < 0;
}

export function hasGroup(pattern: readonly PatternPiece[]): boolean {
  return pattern.some(({ value, quoted }) => !quoted && /[?*+@!]\(/.test(value.known ?? ""));
}

/** bash does not fold these classes when it ignores case, and Nushell does. */
export function checkFolding(
  pattern: readonly PatternPiece[],
  ignoreCase: boolean | undefined,
): Declined | undefined {
  const differs = ignoreCase && pattern.some(({ value }) => /\[:(upper|lower):\]/.test(value.known ?? ""));
  return differs ? new Declined("the pattern ignores case and has [:upper:] or [:lower:]") : undefined;
}

/** The pattern as one string, in which what was quoted is escaped. */
export function patternText(pattern: readonly PatternPiece[]): Expr {
  return joinText(
    pattern.map(({ value, quoted }) => {
      if (!quoted || (isPlain(value) && !hasGroup(pattern))) return asText(value);
      return isWrittenOut(value) ? value.known.replace(SPECIAL, "\\$&") : piped(value, "escape-glob");
    }),
  );
}

/** Neither its tree nor its run-time form is anchored, and the latter has no flags. */
export function readShellPattern(
  pattern: readonly PatternPiece[],
  settings: ShellOptions & PrintOptions,
): Regex | Declined {
  const refusal = checkFolding(pattern, settings.ignoreCase);
  if (refusal) return refusal;
  const holes = pattern.map(({ value }) => value);
  const options = { ...settings, dialect: "shell" } as const;
  // Inside a group, the `|` of an unknown value would separate alternatives.
  const isText = (value: Value): boolean =>
    isPlain(value) && (value.known !== undefined || !hasGroup(pattern));
  const tree = orDeclined(() => parsePieces(pattern, isText, (source) => parsePattern(source, "shell")));
  if (tree instanceof Declined) return tree;
  if (tree) return { tree, holes, options };
  const converter = settings.extglob || hasGroup(pattern) ? "extglob-regex" : "glob-regex";
  return { tree: EMPTY, holes, options, runTime: pipe(patternText(pattern), call(converter)) };
}
