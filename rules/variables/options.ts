/** The options of `set` and `shopt`, as they stand at a point of the script. */
import { type Context, warn } from "../../src/engine/context.js";
import { setSetting, settingValues } from "./knowledge.js";

export function setOption(context: Context, name: string, on: boolean): void {
  setSetting(context, name, on ? "on" : "off");
}

/** True if the option is on however the script got here. */
export function isCertainlyOn(context: Context, name: string): boolean {
  return settingValues(context, name, "off").every((value) => value === "on");
}

export function mayBeOn(context: Context, name: string): boolean {
  return settingValues(context, name, "off").includes("on");
}

export function warnOfDoubt(context: Context, name: string): void {
  warn(
    { ...context, rule: "builtin/set" },
    `\`${name}\` may be on or off here, and the translation takes it to be on; set it on every path`,
  );
}

/** For an option that changes the translation. It warns where that depends on the path taken. */
export function isOn(context: Context, name: string): boolean {
  const values = settingValues(context, name, "off");
  if (values.length > 1) warnOfDoubt(context, name);
  return values.includes("on");
}
