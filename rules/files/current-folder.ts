/** bash carries on in a folder that has been removed, where nearly every command of Nushell fails. */
import { type Argument, isSingle, knownText, type Single } from "../../src/engine/argument.js";
import type { Context } from "../../src/engine/context.js";
import { May, may, type Value } from "../../src/engine/value.js";
import { nu } from "../../src/nu/template.js";
import { setSetting, settingValues } from "../variables/knowledge.js";
import { noteEnvironmentChange } from "../variables/storage.js";
import { outline } from "./paths.js";

/** This setting holds one of the marks below, or the key of the variable that named the folder. */
const FOLDER = "entered";
const [START, ELSEWHERE, REMOVED] = ["-start", "-elsewhere", "-removed"];

function placesOf(context: Context): readonly string[] {
  return settingValues(context, FOLDER, START);
}

export function noteFolderEntered(context: Context, folder: Value | undefined): void {
  noteEnvironmentChange(context);
  context.unit.facts.add("changes-folder");
  // After a `cd` that fails, the script is still where it was.
  if (context.want !== "exit" && mayBeRemoved(context)) return;
  setSetting(context, FOLDER, folder?.source ?? ELSEWHERE);
}

export function mayBeRemoved(context: Context): boolean {
  return placesOf(context).includes(REMOVED);
}

/** Such as `../build`, or the whole of a path that the system gave, as `$PWD` is. */
function mayNameStart(path: Single): boolean {
  const isGiven = path.pieces.length === 1 && may(path, May.holdWildcard) && !may(path, May.bePattern);
  return isGiven || outline(path).startsWith("../");
}

function mayRemoveHere(operands: readonly Argument[], context: Context): boolean {
  // A trap, or a function that it calls, may run after any `cd`.
  const hasMoved =
    context.deferred || context.unit.variant
      ? context.unit.facts.has("changes-folder")
      : placesOf(context).some((place) => place !== START);
  return operands.some((operand) => {
    if (isSingle(operand)) return mayNameStart(operand) || (hasMoved && /^[/\0]/.test(outline(operand)));
    return hasMoved && operand.expr.kind !== "call";
  });
}

function mayMoveHere(sources: readonly Argument[], context: Context): boolean {
  return sources.some((operand) => {
    const path = isSingle(operand) ? operand : operand.unsplit;
    return path?.source !== undefined && placesOf(context).includes(path.source);
  });
}

/** Has the script step out after a program that may take the current folder away. */
export function leaveRemovedFolder(program: string, args: readonly Argument[], context: Context): void {
  if (program === "sudo") return leaveRemovedFolder(knownText(args[0]) ?? "", args.slice(1), context);
  const removesFolders =
    program === "rmdir" ||
    (program === "rm" &&
      args.some((word) => /^-[a-z]*[rRd]|^--(recursive|dir)$/.test(knownText(word) ?? "")));
  const isAtRisk =
    program === "mv"
      ? mayMoveHere(args.slice(0, -1), context)
      : removesFolders && mayRemoveHere(args, context);
  if (!isAtRisk) return;
  noteEnvironmentChange(context);
  setSetting(context, FOLDER, REMOVED);
  context.cleanup.push(nu`leave-removed`);
}
