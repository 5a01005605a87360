/** Bash carries on in a folder that has been removed, where nearly every command of Nushell fails. */
import { type Field, prefixOf } from "../model/text.js";
import { may, May } from "../model/traits.js";
import { here, type Place, setSetting } from "./place.js";
import type { Point } from "./point.js";

/** This setting holds one of the marks below, or the name of the variable that named the folder. */
const FOLDER = "entered";
const [START, ELSEWHERE, REMOVED] = ["-start", "-elsewhere", "-removed"];

export function mayBeRemoved(point: Point): boolean {
  return point.setting(FOLDER, START).includes(REMOVED);
}

export function noteFolderEntered(folder: Field | undefined, place: Place): void {
  // After a `cd` that fails, the script is still where it was.
  if (place.demand("ignore") !== "exit" && mayBeRemoved(here(place))) return;
  setSetting(place, FOLDER, (folder?.unsplit ?? folder)?.source?.name ?? ELSEWHERE);
}

/** Such as `../build`, or the whole of a path that the system gave, as `$PWD` is. */
function mayNameStart(path: Field): boolean {
  const isGiven = path.pieces?.length === 1 && may(path, May.holdWildcard) && !may(path, May.bePattern);
  return isGiven || prefixOf(path).startsWith("../");
}

function mayRemoveHere(operands: readonly Field[], place: Place): boolean {
  // A trap, or a function that it calls, may run after any `cd`.
  const hasMoved =
    place.deferred || place.run.unit.variant
      ? place.script.declarations.features.has("changesFolder")
      : here(place)
          .setting(FOLDER, START)
          .some((folder) => folder !== START);
  return operands.some((operand) => {
    if (operand.count !== "one")
      return hasMoved && (operand.count === "any" || operand.unsplit !== undefined);
    return mayNameStart(operand) || (hasMoved && /^(\/|$)/.test(prefixOf(operand)));
  });
}

function mayMoveHere(sources: readonly Field[], place: Place): boolean {
  const entered = here(place).setting(FOLDER, START);
  return sources.some((operand) => entered.includes((operand.unsplit ?? operand).source?.name ?? ""));
}

/** Has the script step out after a program that may take the current folder away. */
export function followRemoval(program: string | undefined, args: readonly Field[], place: Place): void {
  if (program === "sudo") return followRemoval(args[0]?.known, args.slice(1), place);
  const removesFolders =
    program === "rmdir" ||
    (program === "rm" && args.some(({ known }) => /^-[a-z]*[rRd]|^--(recursive|dir)$/.test(known ?? "")));
  if (
    !(program === "mv" ? mayMoveHere(args.slice(0, -1), place) : removesFolders && mayRemoveHere(args, place))
  )
    return;
  place.shell.changesProcess = place.site.leavesFolder = true;
  setSetting(place, FOLDER, REMOVED);
}
