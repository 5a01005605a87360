/** A script's translation as a tree of the files that it sources, and what stops one from standing alone. */
import { usageOf } from "../engine/polish/usage.js";
import { markOf } from "../engine/sections.js";
import type { Block, Statement } from "../nu/ast.js";
import { callsIn, transform } from "../nu/walk.js";

export interface Section {
  readonly kind: "section";
  /** From the script's folder. */
  readonly path: string;
  /** The file was loaded before, and nothing runs here. */
  readonly isRepeat: boolean;
  readonly pieces: Piece[];
}

export type Piece = Statement | Section;

/** Only the top level can load a file: marks further in are dropped, and their code stays where it is. */
export function toPieces(body: Block): Piece[] {
  const top: Piece[] = [];
  const open: Piece[][] = [];
  for (const node of body) {
    const mark = markOf(node);
    const present = open.at(-1) ?? top;
    if (!mark)
      present.push(...transform([node], { block: (block) => block.filter((each) => !markOf(each)) }));
    else if (mark.edge === "end") open.pop();
    else {
      const section: Section = {
        kind: "section",
        path: mark.path,
        isRepeat: mark.opening === "repeat",
        pieces: [],
      };
      present.push(section);
      open.push(section.pieces);
    }
  }
  return top;
}

export function statementsOf(pieces: readonly Piece[]): Statement[] {
  return pieces.flatMap((piece) => (piece.kind === "section" ? statementsOf(piece.pieces) : [piece]));
}

/** Inner sections come first. */
export function sectionsOf(pieces: readonly Piece[]): Section[] {
  return pieces.flatMap((piece) => (piece.kind === "section" ? [...sectionsOf(piece.pieces), piece] : []));
}

export function definitionsIn(body: Block): string[] {
  return body.flatMap((node) => (node.kind === "def" ? [node.name] : []));
}

function variablesIn(body: Block): string[] {
  const { needs, writes } = usageOf(body);
  return [...needs, ...writes].filter((name) => !["env", "nu", "in"].includes(name));
}

function declaredIn(body: Block, ...keywords: string[]): Set<string> {
  return new Set(
    body.flatMap((node) => (node.kind === "declare" && keywords.includes(node.keyword) ? [node.name] : [])),
  );
}

/** The variables that tie a section to the script around it: the script's own, and any that is mutable. */
export function tiesOf(section: Section, script: readonly Piece[]): string[] {
  const [inside, all] = [statementsOf(section.pieces), statementsOf(script)];
  const later = all.slice(all.lastIndexOf(inside.at(-1) as Statement) + 1);
  const ofLibraries = declaredIn(
    statementsOf(script.filter(({ kind }) => kind === "section")),
    "let",
    "const",
  );
  const mutable = declaredIn(inside, "mut");
  // A `def` that reads a later variable has been moved below it.
  const displaced = later.filter(
    (node) => node.kind === "def" && node.origin?.range.within?.path === section.path,
  );
  return [
    ...variablesIn([...inside, ...displaced]).filter((name) => !ofLibraries.has(name)),
    ...variablesIn(later).filter((name) => mutable.has(name)),
  ];
}

/** Whether another file that is loaded earlier, and not by this one, calls one of its commands. */
export function isCalledEarly(section: Section, sections: readonly Section[]): boolean {
  const own = sectionsOf([section]);
  const defined = definitionsIn(statementsOf(section.pieces));
  return sections.slice(0, sections.indexOf(section)).some((earlier) => {
    const calls = own.includes(earlier) ? undefined : callsIn(statementsOf(earlier.pieces));
    return defined.some((name) => calls?.has(name));
  });
}
