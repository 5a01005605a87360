/** `source`: a file that cannot be read while translating has its variables imported. */
import { findLibrary } from "../../src/analysis/libraries.js";
import { Declined } from "../../src/declined.js";
import { asItems, isSingle } from "../../src/engine/argument.js";
import { type Context, report, viewpointOf, warn } from "../../src/engine/context.js";
import type { BuiltinRule } from "../../src/engine/program.js";
import { type Result, SUCCESS } from "../../src/engine/result.js";
import { stderrOf } from "../../src/engine/streams.js";
import { asText } from "../../src/engine/value.js";
import { expandWords } from "../../src/engine/words/expand.js";
import { sourceOf } from "../../src/model/outline.js";
import type { Expr } from "../../src/nu/ast.js";
import { bare, call } from "../../src/nu/build.js";
import type { Word } from "../../src/syntax/bash/ast.js";
import { posix } from "node:path";

/**
 * Imported code cannot bring its functions or arrays along, which is a warning only if the script could need some.
 * A name with a dash or a dot in it, or one that the script looks for first, is taken to be a program's.
 */
export function reportImport(context: Context, message: string): void {
  const { names, needsArray } = context.program.plan.missingAfterImport();
  const [name] = names.filter(Boolean).sort();
  const isNeeded = names.length > 0 || needsArray;
  report(
    context,
    isNeeded ? "warning" : "note",
    name ? `${message}; \`${name}\` could be one of its functions` : message,
  );
}

/** Runs bash code that is known only at run time. */
export function importVariables(args: readonly Expr[], context: Context): Result {
  return { body: [call("run-bash", ...args)], raises: { messages: stderrOf(context) }, status: SUCCESS };
}

/** These hold nothing but assignments. */
const SYSTEM_SETTINGS = /^\/(etc|usr\/lib)\/(os|lsb)-release$/;

/** A library that could not be translated, or a file that the script writes itself, holds more than settings. */
function isCode(word: Word | undefined, context: Context): boolean {
  if (!word) return false;
  return (
    context.program.outline.writtenFiles.has(posix.basename(sourceOf(context, word))) ||
    findLibrary(word, viewpointOf(context)) !== undefined
  );
}

export const sourceImportRule: BuiltinRule = {
  id: "builtin/source-import",
  summary: "`source` of a file that is known only at run time imports its variables",
  explanation:
    "Nushell's `source` works while parsing, and only on Nushell code. A file of plain `name=value` lines is read directly; any other is run by bash. Either way the variables are loaded into `$env`, and functions cannot come back. A TOML or JSON file and `open` remove the need.",
  commands: ["source", "."],
  translate({ words }, context) {
    const [file, ...others] = expandWords(words, context);
    if (!file) return new Declined("the file is missing");
    const path = isSingle(file) ? file : file.unsplit;
    if (!path) return new Declined("the file's name could be several words");
    if (path.known?.includes("/") === false && context.program.plan.sets("PATH"))
      warn(
        context,
        "bash looks for a file without a slash in PATH first, and the translation may not; write ./ before it",
      );
    const message =
      'this file is read only at run time, so only the variables that it sets come back, into the environment; to keep its functions, name it from the script\'s folder, as in "$(dirname "$0")/lib.sh"';
    if (SYSTEM_SETTINGS.test(path.known ?? "")) report(context, "note", message);
    else if (isCode(words[0], context)) warn(context, message);
    else reportImport(context, message);
    return importVariables([bare("--file"), asText(path), ...asItems(others)], context);
  },
};
