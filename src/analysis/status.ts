/** Which commands have their status read, through `$?` or PIPESTATUS. */
import { Declined } from "../declined.js";
import { literalOf, number, type Text } from "../model/text.js";
import { here, type Place, setSetting } from "./place.js";
import { TOO_MANY } from "./point.js";
import type { Memory } from "./site.js";
import { assignItems, assignText, declareArray, readStored } from "./variables.js";

/** The label of no command, whose status is 0. */
const NONE = "";

export function markLastCommand(place: Place, memory: Memory = place.site.memory): void {
  const { lastCommands, declarations } = place.script;
  if (!declarations.features.has("readsStatus")) return;
  if (memory.label === undefined)
    lastCommands.set((memory.label = String(lastCommands.size)), { memory, unit: place.run.unit });
  setSetting(place, "last", memory.label);
}

export function markSuccess(place: Place): void {
  if (place.script.declarations.features.has("readsStatus")) setSetting(place, "last", NONE);
}

/** Tells the commands that may have run last. Gives whether there is any. */
export function askLastCommands(place: Place, what: "status" | "stages"): boolean {
  const { script, site } = place;
  script.declarations.features.add("readsStatus");
  const labels = here(place).setting("last", NONE);
  if (labels.includes(TOO_MANY))
    site.declined ??= new Declined("$? could be the status of too many commands");
  for (const label of labels) {
    const last = script.lastCommands.get(label);
    if (!last || last.memory.statusRead === what || last.memory.statusRead === "stages") continue;
    last.memory.statusRead = what;
    script.schedule(last.unit);
  }
  return labels.some((label) => label !== NONE);
}

export function readStatus(place: Place): Text {
  if (!askLastCommands(place, "status")) return { ...literalOf("0"), form: "number" };
  return { ...number(), known: readStored(place, "?", "number").value.known };
}

/** Stores the status of the command at the place, if it is read. */
export function keepStatus(place: Place, { statusRead }: Memory, known?: string): void {
  if (statusRead === "no") return;
  const uncertain = { ...place, certain: false };
  assignText(uncertain, "?", { ...number(), known }, true);
  if (statusRead !== "stages") return;
  declareArray(place, "PIPESTATUS");
  assignItems(uncertain, "PIPESTATUS", [number()]);
}
