/** `source`: a file that cannot be read while translating has its variables imported. */
import { findLibrary, nearbyLibrary } from "../../src/analysis/find-library.js";
import { Declined } from "../../src/declined.js";
import { isSingle } from "../../src/engine/argument.js";
import { type Context, viewpointOf, warn } from "../../src/engine/context.js";
import type { BuiltinRule } from "../../src/engine/program.js";
import { isIdiomatic } from "../../src/engine/style.js";
import { readArguments } from "../../src/engine/variables/positional.js";
import { asText } from "../../src/engine/value.js";
import { expandWords } from "../../src/engine/words/expand.js";
import { sourceOf } from "../../src/model/outline.js";
import { bare, str } from "../../src/nu/build.js";
import { reportImport, runLoaded, takeSettings } from "../commands/loaded-code.js";
import type { Word } from "../../src/syntax/bash/ast.js";
import { posix } from "node:path";

/** A library that could not be translated, or a file that the script writes itself, holds more than settings. */
function isCode(word: Word | undefined, context: Context): boolean {
  if (!word) return false;
  return (
    context.program.outline.writtenFiles.has(posix.basename(sourceOf(context, word))) ||
    findLibrary(word, viewpointOf(context)) !== undefined
  );
}

const DEFINES_FUNCTION = /^\s*(function\s+\S|[\w:.-]+\s*\(\s*\))/m;

export const sourceImportRule: BuiltinRule = {
  id: "builtin/source-import",
  summary: "`source` of a file that is known only at run time imports its variables",
  explanation:
    "Nushell's `source` works while parsing, and only on Nushell code. A file of plain `name=value` lines is read directly; any other is run by bash. Either way the variables are loaded into `$env.vars`, or `$env` if they are exported, and functions cannot come back. A TOML or JSON file and `open` remove the need.",
  commands: ["source", "."],
  translate({ words }, context) {
    const [file, ...others] = expandWords(words, context);
    const { loading } = context.site;
    if (!file || !loading) return new Declined("the file is missing");
    const path = isSingle(file) ? file : file.unsplit;
    if (!path) return new Declined("the file's name could be several words");
    if (path.known?.includes("/") === false && context.program.plan.sets("PATH"))
      warn(
        context,
        "bash looks for a file without a slash in PATH first, and the translation may not; write ./ before it",
      );
    if (loading.kind === "settings") return takeSettings(asText(path), context);
    const [word] = words;
    // A startup file is read for the sake of its functions and aliases.
    const isForPrompt = context.program.options.module === true && !context.unit.plan.variant;
    const nearby =
      word && !findLibrary(word, viewpointOf(context)) && nearbyLibrary(word, viewpointOf(context));
    const message =
      "this file is read only at run time, so its functions are not translated, and only the variables that it sets come back; to translate it,";
    if (nearby && DEFINES_FUNCTION.test(nearby.text))
      warn(context, `${message} write \`# shellcheck source=${nearby.path}\` above it, if that is the file`);
    else
      (isCode(word, context) || isForPrompt ? warn : reportImport)(
        context,
        `${message} name it from the script's folder, as in "$(dirname "$0")/lib.sh", or give --source-path`,
      );
    // Only bash may read a stream, which cannot be read twice.
    if (/^\/dev\/(stdin|fd\/0)$/.test(path.known ?? ""))
      return runLoaded([str(". /dev/stdin")], others, loading, context);
    const given =
      others.length === 0 && context.unit.plan.run.takesList && !isIdiomatic(context)
        ? [readArguments(context)]
        : others;
    return runLoaded([bare("--file"), asText(path)], given, loading, context);
  },
};
