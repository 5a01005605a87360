/** The first line of a diagnostic, in the form that editors can jump from. */
import type { Diagnostic } from "../../types.js";
import { neutralise } from "../../verify/bytes.js";
import type { Palette } from "./palette.js";

export interface ShownFile {
  readonly name: string;
  readonly text: string;
  /** The line of the file on which `text` starts. */
  readonly firstLine?: number;
}

export const severityColours = { error: "red", warning: "yellow", note: "cyan" } as const;

export function visible(text: string): string {
  return neutralise(text).replaceAll("\t", "    ");
}

export function visibleName({ name }: ShownFile): string {
  return visible(name).replaceAll("\n", "\\n");
}

export function lineOf({ span }: Diagnostic, { firstLine = 1 }: ShownFile): number {
  return span.start.line + firstLine - 1;
}

export function showHeadline(diagnostic: Diagnostic, file: ShownFile, palette: Palette): string {
  const { severity, rule, message, span } = diagnostic;
  return [
    palette.bold(`${visibleName(file)}:${lineOf(diagnostic, file)}:${span.start.column}:`),
    palette[severityColours[severity]](`${severity}:`),
    visible(message).replaceAll("\n", "\n  "),
    palette.dim(`[${rule}]`),
  ].join(" ");
}
