/** Builtins that only show something, as Nushell's own values. */
import type { Context } from "../../src/engine/context.js";
import { type Result, SUCCESS } from "../../src/engine/result.js";
import { isIdiomatic } from "../../src/engine/style.js";
import { variable } from "../../src/nu/build.js";
import { destinationOf } from "../commands/tool-result.js";

/** Whether the output goes to a person who has asked for tables, and nothing branches on the status. */
export function showsTables(context: Context): boolean {
  const { want, program } = context;
  const isShown = program.options.structured === true && destinationOf(context) === "terminal";
  return isShown && isIdiomatic(context) && (want === "ignore" || want === "exit");
}

export function environmentTable(): Result {
  return { body: [], output: { kind: "table", expr: variable("env") }, status: SUCCESS };
}
