/** Builds the Nushell of one file of a project, with the lines that load other files. */
import { helpersFor } from "../engine/helpers.js";
import { withOwnPath } from "../engine/variables/own-path.js";
import type { Block, Statement } from "../nu/ast.js";
import { BLANK, call, declare, isCode, list, str } from "../nu/build.js";
import { nu } from "../nu/template.js";
import { callsIn } from "../nu/walk.js";
import { HELPERS_FILE, pathBetween } from "./names.js";
import { definitionsIn, type Piece, type Section, statementsOf } from "./sections.js";

/** The output file that a section is loaded from, or undefined if its code stays in place. */
export type FileOf = (section: Section) => string | undefined;

function withoutInlined(pieces: readonly Piece[], fileOf: FileOf): Piece[] {
  return pieces.flatMap((piece) =>
    piece.kind === "section" && fileOf(piece) === undefined ? withoutInlined(piece.pieces, fileOf) : [piece],
  );
}

/** A sourced file's commands are known only below the `source`, so a `def` that calls one moves there. */
function withCallersBelow(pieces: readonly Piece[]): Piece[] {
  const definedAt = new Map(
    pieces.flatMap((piece, index) =>
      piece.kind === "section"
        ? definitionsIn(statementsOf(piece.pieces)).map((name) => [name, index] as const)
        : [],
    ),
  );
  const waiting = new Map<number, Piece[]>();
  const result: Piece[] = [];
  for (const [index, piece] of pieces.entries()) {
    const calls = piece.kind === "def" ? [...callsIn([piece])] : [];
    const place = Math.max(index, ...calls.map((name) => definedAt.get(name) ?? -1));
    if (place === index) result.push(piece, ...(waiting.get(index) ?? []));
    else {
      const comments = result.splice(result.findLastIndex(({ kind }) => kind !== "comment") + 1);
      waiting.set(place, [...(waiting.get(place) ?? []), BLANK, ...comments, piece, BLANK]);
    }
  }
  return result;
}

export function helpersCalled(body: Block, isOwn: (name: string) => boolean): string[] {
  const calls = [...callsIn(body)].filter((name) => !isOwn(name));
  const helpers = helpersFor(calls);
  return calls.filter((name) => helpers.has(name)).sort();
}

/** Below the comments that open a file. */
export function withHeading(body: Block, heading: Block): Block {
  if (heading.length === 0) return body;
  const firstCode = body.findIndex(isCode);
  const opening = body.slice(0, Math.max(0, firstCode));
  const end =
    body[firstCode]?.kind === "def"
      ? opening.findLastIndex(({ kind }) => kind === "blank") + 1
      : opening.length;
  return [...body.slice(0, end), ...heading, BLANK, ...body.slice(end)];
}

export function useHelpers(names: readonly string[], output: string): Block {
  return names.length === 0
    ? []
    : [call("use", str(pathBetween(output, HELPERS_FILE)), list(names.map(str)))];
}

/** Nushell looks for other files beside a symbolic link to the script, unless it is told the real folder. */
export function findBesideScript(): Statement {
  return declare("const", "NU_LIB_DIRS", {
    kind: "list",
    items: [nu`path self | path expand | path dirname`],
  });
}

export function bodyOf(pieces: readonly Piece[], output: string, fileOf: FileOf, library?: Section): Block {
  return withCallersBelow(withoutInlined(pieces, fileOf)).map((piece) => {
    if (piece.kind === "section") return call("source", str(pathBetween(output, fileOf(piece) ?? "")));
    return library ? withOwnPath(piece, library.path) : piece;
  });
}

export function helpersFile(names: Iterable<string>): string {
  const sources = [...helpersFor(names)].sort(([one], [other]) => (one < other ? -1 : 1));
  const exported = sources.map(([, source]) => source.replace(/^def /m, "export def "));
  return ["# The helper commands that the translated scripts of this folder share.\n", ...exported].join(
    "\n",
  );
}
