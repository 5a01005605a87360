/** `umask`. A subshell that sets the mask puts the old one back; see `src/engine/commands/isolation.ts`. */
import { Declined } from "../../src/declined.js";
import { isSingle, knownText } from "../../src/engine/argument.js";
import type { Shell } from "../../src/engine/context.js";
import { lineFlow } from "../../src/engine/flow.js";
import type { BuiltinRule } from "../../src/engine/program.js";
import { succeeds, SUCCESS } from "../../src/engine/result.js";
import { stderrOf } from "../../src/engine/streams.js";
import { asText, textValue } from "../../src/engine/value.js";
import { expandWords } from "../../src/engine/words/expand.js";
import { May } from "../../src/model/traits.js";
import { nu } from "../../src/nu/template.js";

/** Nushell has one mask for all its threads. */
function runsBesideOthers(shell: Shell | undefined): boolean {
  return (
    shell !== undefined &&
    (shell.use.isJob || shell.use.target?.kind === "pipe" || runsBesideOthers(shell.parent))
  );
}

function permissionsLeftBy(mask: string): string {
  const bits = ~Number.parseInt(mask, 8);
  return [..."rwxrwxrwx"].map((letter, index) => (bits & (256 >> index) ? letter : "-")).join("");
}

export const umaskRule: BuiltinRule = {
  id: "builtin/umask",
  summary: "`umask` takes the permissions that are left",
  explanation:
    "Nushell's `umask` is written as permissions, such as `rwxr-xr-x` for bash's `022`. It holds for the whole process, so a subshell that changes it sets it back.",
  commands: ["umask"],
  translate({ words }, context) {
    const [first, ...others] = expandWords(words, context);
    if (!first)
      return { body: [], output: lineFlow(textValue(nu`octal-umask`, May.holdNonDigit)), status: SUCCESS };
    const known = knownText(first);
    const mask = isSingle(first) ? first : first.unsplit;
    if (!mask || others.length > 0 || (known !== undefined && !/^0*[0-7]{1,3}$/.test(known)))
      return new Declined("only an octal mask is translated");
    if (runsBesideOthers(context.shell)) return new Declined("the mask is set for a job or a stage alone");
    if (known !== undefined) return succeeds([nu`umask ${permissionsLeftBy(known)} | ignore`]);
    return {
      body: [nu`set-umask ${asText(mask)}`],
      status: SUCCESS,
      raises: { messages: stderrOf(context) },
    };
  },
};
