/** Which of a module's functions can gather their output, so that the prompt can pipe it. */
import type { Command, Redirect } from "../syntax/bash/ast.js";
import { walk } from "../syntax/bash/walk.js";
import { commandName } from "../syntax/bash/words.js";
import { isBuiltin } from "./builtins/index.js";
import { commandsIn, type Outline } from "./outline.js";

/** After these, output that is held back would come too late. */
const WAITS = /^(read|sleep|wait)$/;
/** After these it might never come. */
const NEVER_ENDS = /^(exit|exec|eval|source|\.|builtin|watch|tail)$/;
/** They look at the terminal, or run other programs. */
const USES_TERMINAL = /^(ls|xargs|find|tput|clear|curl|env|diff|jq)$/;

const SILENT = /^(rm|rmdir|mkdir|cp|mv|ln|touch|chmod)$/;

function redirectsOutput({ operator, descriptor }: Redirect): boolean {
  return operator.startsWith("&>") || (operator.startsWith(">") && (descriptor ?? 1) === 1);
}

/** The simple commands whose output is that of `root`. */
function writersIn(root: Command, found: Command[] = []): Command[] {
  walk(root, {
    word: () => false,
    assignment: () => false,
    command(node) {
      if ("redirects" in node && node.redirects.some(redirectsOutput)) return false;
      if (node.kind === "pipeline") return (writersIn(node.stages.at(-1) as Command, found), false);
      if (node.kind === "simple" && node.words.length > 0) found.push(node);
      return true;
    },
  });
  return found;
}

/**
 * `always`: the function prints, and all of that comes from builtins and text tools, without a pause. `when-piped`:
 * it waits or runs programs, so at the prompt it prints as it goes. `never`: only its last program can be piped.
 */
export type Gathering = "always" | "when-piped" | "never";

export function gatheringOf(name: string, outline: Outline, isTool: (name: string) => boolean): Gathering {
  const names = new Set([name]);
  let [prints, programs, waits] = [false, 0, false];
  for (const each of names) {
    for (const definition of outline.functions.get(each) ?? []) {
      const commands = [...commandsIn(definition)];
      if (commands.some((command) => NEVER_ENDS.test(command))) return "never";
      waits ||= commands.some((command) => WAITS.test(command));
      for (const writer of writersIn(definition.node.body)) {
        const command = commandName(writer) ?? "";
        if (outline.functions.has(command)) names.add(command);
        else if (
          command === "command" ||
          USES_TERMINAL.test(command) ||
          !(isBuiltin(command) || isTool(command))
        )
          programs++;
        else prints ||= isTool(command) ? !SILENT.test(command) : command === "pwd";
      }
    }
  }
  if (!prints && programs < 2) return "never";
  return programs > 0 || waits ? "when-piped" : "always";
}
