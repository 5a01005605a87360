/** The options of `set` and `shopt`, as they stand at a point of the script. */
import { type Context, warn } from "../context.js";

export function warnOfDoubt(context: Context, name: string): void {
  warn(
    { ...context, rule: "builtin/set" },
    `\`${name}\` may be on or off here, and the translation takes it to be on; set it on every path`,
  );
}

/** For an option that changes the translation. It warns where that depends on the path taken. */
export function isOn(context: Context, name: string): boolean {
  const values = context.point.setting(name, "off");
  if (values.length > 1) warnOfDoubt(context, name);
  return values.includes("on");
}
