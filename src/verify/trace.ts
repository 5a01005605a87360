/** Has bash log the commands that it comes to. */
import { quoteForShell } from "./stubs.js";

export interface Step {
  /** As bash was given it, so it may be relative to the folder of the first step in that file. */
  readonly file: string;
  readonly folder: string;
  readonly line: number;
  readonly functionName: string;
  /** The start of the command. While a trap runs, that of the command before it. */
  readonly command: string;
  /** An earlier step gave the same `command`, as it does for every step in a trap. */
  readonly isRepeat: boolean;
}

/**
 * Code for `BASH_ENV`. A DEBUG trap works whatever the script does with `set -x` and `PS4`. It logs each
 * step once, in one command, whose last argument keeps `$_` as it was.
 */
export function tracer(log: string): string {
  const seen = "bash2nu_seen[${BASH_SOURCE-}:$LINENO:${BASH_COMMAND::20}]";
  const fields = '"${BASH_SOURCE-}" "${PWD-}" "$LINENO" "${FUNCNAME-}" "${BASH_COMMAND::20}"';
  const write = `builtin printf '${"%s\\0".repeat(5)}%.0s%.0s' ${fields} "\${${seen}=1}" "$_" >> ${quoteForShell(log)}`;
  const trap = `{ [[ \${${seen}-} ]] || ${write}; } 2> /dev/null`;
  // Bash 3 has no associative arrays, and leaves the log empty. Any other logs at least the last command here.
  return `declare -A bash2nu_seen 2> /dev/null && set -T && trap ${quoteForShell(trap)} DEBUG && : "$BASH"\n`;
}

/** Undefined if bash did not trace. */
export function readTrace(log: Buffer): Step[] | undefined {
  const fields = log.toString().split("\0");
  const steps: Step[] = [];
  const commands = new Set<string>();
  for (let at = 0; at + 5 < fields.length; at += 5) {
    const [file = "", folder = "", line, functionName = "", command = ""] = fields.slice(at, at + 5);
    steps.push({ file, folder, line: Number(line), functionName, command, isRepeat: commands.has(command) });
    commands.add(command);
  }
  return steps.length > 0 ? steps : undefined;
}
