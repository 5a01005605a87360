/**
 * Makes Ctrl-C end a script as it does in bash: at once, after the exit trap, quietly and with status 130.
 *
 * Nushell only sets a flag, which becomes an error at the next jump or end of a block. A `try` catches that error,
 * or the one of a program that the signal killed, and clears the flag. So each `catch` must pass an interrupt on.
 */
import { calledIn } from "../command-index.js";
import type { Block } from "../../nu/ast.js";
import { isCode } from "../../nu/build.js";

import { isPlain } from "../failure-policy.js";
import { helpersFor, trapsInterrupt } from "../helpers.js";
import { isMissingProgramMark } from "../missing-programs.js";
import type { Style } from "../plain/walk.js";
import { withPassingCatches } from "./catches.js";
import { withChecks, withPauses } from "./checks.js";
import { isSlowProgram, takesTime } from "./programs.js";
import { withQuietEnd } from "./quiet-end.js";
import { waitingIn } from "./waiting.js";

export interface InterruptOptions {
  readonly module?: boolean | undefined;
  readonly shebang?: string | undefined;
  /** It loads a project's helpers, where a `def` of its own would hide Nushell's command from all of them. */
  readonly sharesHelpers?: boolean;
}

/** A single command line is for pasting into a shell, which deals with Ctrl-C itself. */
function isCommandLine(body: Block, { shebang }: InterruptOptions): boolean {
  const [only, ...others] = body.filter((node) => isCode(node) && node.kind !== "def");
  const isCommand = ["pipeline", "external", "redirected", "call", "declare"].includes(only?.kind ?? "");
  return (
    shebang === undefined && isCommand && others.length === 0 && !body.some(({ kind }) => kind === "def")
  );
}

/** Other code may load a file that has no `#!` line or belongs to a project, and jobs end with the process. */
function ownsProcess(body: Block, { shebang, sharesHelpers }: InterruptOptions): boolean {
  const called = calledIn(body);
  const startsJobs = called.has("job spawn") || helpersFor(called).has("background");
  return shebang !== undefined && !sharesHelpers && !startsJobs && !body.some(isMissingProgramMark);
}

export function obeyingInterrupts(body: Block, options: InterruptOptions, style: Style): Block {
  const waits = waitingIn(body);
  // The idiomatic style leaves Ctrl-C to Nushell, unless the script has a use of its own for it.
  if (style(undefined) && !trapsInterrupt(body))
    return withPassingCatches(body, waits, {
      isChosen: (node) => !isPlain(node) && !style(node.origin?.range),
    });
  const checked = withChecks(body, waits);
  const passing = withPassingCatches(checked.body, waits, { hasChecks: checked.count > 0 });
  if (options.module) return passing;
  const isTrapped = trapsInterrupt(body);
  const ended = isCommandLine(body, options)
    ? passing
    : withQuietEnd(
        passing,
        waitingIn(passing, isTrapped ? takesTime : isSlowProgram),
        ownsProcess(body, options),
      );
  return isTrapped || options.sharesHelpers ? ended : withPauses(ended, checked);
}
