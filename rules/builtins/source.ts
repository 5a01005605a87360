/** `source`: a file that cannot be read while translating has its variables imported. */
import { holding } from "../../src/analysis/knowledge.js";
import { isSingle } from "../../src/engine/argument.js";
import { type Context, report } from "../../src/engine/context.js";
import type { BuiltinRule } from "../../src/engine/program.js";
import { type Result, SUCCESS } from "../../src/engine/result.js";
import { decline } from "../../src/engine/rule.js";
import { stderrOf } from "../../src/engine/streams.js";
import { ANY_TEXT, asText } from "../../src/engine/value.js";
import type { Expr } from "../../src/nu/ast.js";
import { nu } from "../../src/nu/template.js";
import { PRESETS } from "../variables/knowledge.js";
import { lookUp, noteEnvironmentChange } from "../variables/storage.js";
import { expandWords } from "../words/expand.js";

/** The variables that code known only at run time can see or set must live in `$env`. */
export function moveToEnvironment(context: Context, isReached: (name: string) => boolean = () => true): void {
  const { state, facts } = context.unit;
  const visible = new Set([...state.names(), ...(context.unit.variant ? facts.all("assigned-names") : [])]);
  for (const name of visible) {
    if (!/^[A-Za-z_]/.test(name) || PRESETS.has(name) || !isReached(name)) continue;
    const { assigned, unset, local } = state.get(name);
    const found = lookUp(context, name);
    if (found.shape !== "scalar" || facts.has(`readonly:${found.key}`) || local) continue;
    facts.add(`exported:${name}`);
    state.set(name, { ...holding(null, ANY_TEXT), assigned: assigned === "yes" ? "yes" : "maybe", unset });
  }
  noteEnvironmentChange(context);
}

/** Runs bash code that is known only at run time. */
export function importVariables(code: Expr, context: Context): Result {
  moveToEnvironment(context);
  return { body: [nu`run-bash ${code}`], raises: { messages: stderrOf(context) }, status: SUCCESS };
}

/** These hold nothing but assignments. */
const SYSTEM_SETTINGS = /^\/(etc|usr\/lib)\/(os|lsb)-release$/;

export const sourceImportRule: BuiltinRule = {
  id: "builtin/source-import",
  summary: "`source` of a file that is known only at run time imports its variables",
  explanation:
    "Nushell's `source` works while parsing, and only on Nushell code. A file of plain `name=value` lines is read directly; any other is run by bash. Either way the variables are loaded into `$env`, and functions cannot come back. A TOML or JSON file and `open` remove the need.",
  commands: ["source", "."],
  translate({ words }, context) {
    const [file, ...others] = expandWords(words, context);
    if (!file || others.length > 0) decline("the file is given arguments, or is missing");
    const path = isSingle(file) ? file : (file.unsplit ?? decline("the file's name could be several words"));
    report(
      context,
      SYSTEM_SETTINGS.test(path.known ?? "") ? "note" : "warning",
      'this file is read only at run time, so only the variables that it sets come back, into the environment; to keep its functions, name it from the script\'s folder, as in "$(dirname "$0")/lib.sh"',
    );
    return importVariables(nu`open --raw ${asText(path)} | decode`, context);
  },
};
