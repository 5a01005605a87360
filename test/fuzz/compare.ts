import { translateTraced } from "../../src/library/translate.js";
import { runIn } from "../support/behaviour.js";
import { NU } from "../support/nu.js";
import { scenario } from "./generate.js";

/** These warn of what loaded code could do beyond the assignments that the generator puts in it. */
const LOADING_RULES = ["builtin/source-import", "builtin/eval-import"];

/** Runs a generated program in both shells. Gives nothing if the translation warns that it can differ. */
export async function compareProgram({ script, libraries }) {
  const readFile = (path) => libraries[path.replace(/^\.\//, "")];
  const { code, diagnostics } = await translateTraced(script, { readFile });
  if (diagnostics.some(({ severity, rule }) => severity !== "note" && !LOADING_RULES.includes(rule)))
    return undefined;
  const given = { ...scenario, files: { ...scenario.files, ...libraries } };
  const [want, got] = [runIn(["bash"], script, given), runIn([NU, "-n"], code, given)];
  const report = `${script}\n--- sources\n${JSON.stringify(libraries)}\n--- became\n${code}\n--- stderr\n${got.stderr}`;
  return { want: want.seen, got: got.seen, report };
}
