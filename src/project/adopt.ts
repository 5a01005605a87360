/** Moves into a library the commands that the translation has made up for it, such as its dispatcher. */
import { usageOf } from "../engine/polish/usage.js";
import type { NodeOf } from "../nu/ast.js";
import { BLANK } from "../nu/build.js";
import { print } from "../nu/print.js";
import { callsIn } from "../nu/walk.js";
import { pathVia } from "./names.js";
import { definitionsIn, type Piece, type Section, sectionsOf, statementsOf } from "./sections.js";

type Def = NodeOf<"def">;

interface Script {
  readonly path: string;
  readonly pieces: Piece[];
}

/** A function that the script's author wrote stays in the script. */
function isMadeUp(node: Piece): node is Def {
  if (node.kind !== "def") return false;
  return !node.origin || node.origin.range.within !== undefined || node.name.startsWith("call-function");
}

/** What the section calls of the script's made-up commands, unless those need more of the script. */
function wantedBy(section: Section, pieces: readonly Piece[]): Def[] {
  const inside = statementsOf(section.pieces);
  const wanted = new Set<Def>();
  const names = new Set(callsIn(inside));
  for (const name of names) {
    const def = pieces.filter(isMadeUp).find((each) => each.name === name);
    if (def) for (const called of callsIn([def])) names.add(called);
    if (def) wanted.add(def);
  }
  const available = new Set(definitionsIn([...inside, ...wanted]));
  const foreign = definitionsIn(statementsOf(pieces)).filter((name) => !available.has(name));
  const [calls, { needs }] = [callsIn([...wanted]), usageOf([...wanted])];
  const isTied =
    foreign.some((name) => calls.has(name)) || [...needs].some((name) => !["env", "nu", "in"].includes(name));
  return isTied ? [] : [...wanted];
}

/** They move only where every script that loads the library has the same ones. */
export function adoptCommands(scripts: readonly Script[]): void {
  const users = new Map<string, [Piece[], Section][]>();
  for (const { path, pieces } of scripts) {
    for (const section of sectionsOf(pieces).filter(({ isRepeat }) => !isRepeat)) {
      const library = pathVia(path, section.path);
      users.set(library, [...(users.get(library) ?? []), [pieces, section]]);
    }
  }
  for (const uses of users.values()) {
    const wanted = uses.map(([pieces, section]) => wantedBy(section, pieces));
    if (new Set(wanted.map((defs) => print(defs).code)).size > 1) continue;
    for (const [index, [pieces, section]] of uses.entries()) {
      for (const def of wanted[index] ?? []) {
        pieces.splice(pieces.indexOf(def), 1);
        section.pieces.push(BLANK, def);
      }
    }
  }
}
