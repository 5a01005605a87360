/** `shift $((OPTIND - 1))` right after a `getopts` loop, which only drops the options that the loop has read. */
import { memoize } from "../memoize.js";
import type { Range } from "../range.js";
import type { Command, While } from "../syntax/bash/ast.js";
import { walk } from "../syntax/bash/walk.js";
import { commandName, literalText } from "../syntax/bash/words.js";
import { getoptsConditionOf } from "./loops.js";
import type { Sources } from "./sources.js";

const SHIFT = /^shift"?\$\(\(\$?\{?OPTIND\}?-1\)\)"?$|^shift"?(\$\(|`)expr"?\$\{?OPTIND\}?"?-1[)`]"?$/;

export function shiftsOptions(command: Command, text: string): boolean {
  return (
    commandName(command) === "shift" &&
    SHIFT.test(text.slice(command.range.start, command.range.end).replace(/\s/g, ""))
  );
}

function hasPlainLetters(loop: While): boolean {
  const [letters, ...others] = getoptsConditionOf(loop) ?? [];
  return letters !== undefined && literalText(letters) !== undefined && others.length === 1;
}

/** The loop before each such command, by its range. It is empty if anything else reads `OPTIND`. */
export const optionShifts = memoize((sources: Sources): ReadonlyMap<Range, While> => {
  const { body, text } = sources.script;
  const shifts = new Map<Range, While>();
  const mentioned =
    sources.libraries.size > 0 ? 0 : (text.match(/(?<!local |unset )\bOPTIND\b(?!=1\b)/g)?.length ?? 0);
  if (mentioned > 0)
    walk(body, {
      list: ({ items }) => {
        for (const [index, { command }] of items.entries()) {
          const loop = items[index - 1]?.command;
          if (loop?.kind === "while" && hasPlainLetters(loop) && shiftsOptions(command, text))
            shifts.set(command.range, loop);
        }
      },
    });
  if (shifts.size < mentioned) shifts.clear();
  return shifts;
});
