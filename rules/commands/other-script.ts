/** A script that runs itself, or another script of its project by path, runs the translation. */
import { posix } from "node:path";
import { knownPath, namesScript } from "../../src/analysis/paths.js";
import { type Argument, asList, single } from "../../src/engine/argument.js";
import { type Context, viewpointOf, warn } from "../../src/engine/context.js";
import type { Result } from "../../src/engine/result.js";
import { isIdiomatic } from "../../src/engine/style.js";
import { hoist } from "../../src/engine/temporaries.js";
import { textValue } from "../../src/engine/value.js";
import { wordOf } from "../../src/engine/words/expand.js";
import { sourceOf } from "../../src/model/outline.js";
import { GIVEN_PATH } from "../../src/model/traits.js";
import { nu } from "../../src/nu/template.js";
import type { SimpleCommand, Word } from "../../src/syntax/bash/ast.js";
import { commandName, literal, literalText, makeWord } from "../../src/syntax/bash/words.js";
import { runExternal } from "./external.js";
import type { Environment } from "./simple.js";

const SHELLS = /^(\/usr)?(\/bin\/)?(ba)?sh$/;
const WRAPPERS = /^(exec|command|nohup|sudo|env|setsid|nice|timeout|flock)$/;

function renamed(word: Word, needsSlash: boolean, context: Context): Word | undefined {
  const { convertedName, projectRoot = "." } = context.program.options;
  const last = word.parts.at(-1);
  if (!convertedName || last?.kind !== "literal" || (needsSlash && !last.text.includes("/")))
    return undefined;
  const known = knownPath(word, viewpointOf(context));
  if (!known) return undefined;
  const name =
    convertedName(known.path) ??
    (known.assumed ? convertedName(posix.join(projectRoot, known.path)) : undefined);
  const old = posix.basename(known.path);
  if (name === undefined || !last.text.endsWith(old)) return undefined;
  return {
    ...word,
    parts: [...word.parts.slice(0, -1), { ...last, text: last.text.slice(0, -old.length) + name }],
  };
}

function isOwnPath(word: Word, context: Context): boolean {
  return !context.program.options.module && namesScript(word, viewpointOf(context));
}

function isShell(word: Word, context: Context): boolean {
  return SHELLS.test(literalText(word) ?? "") || /^"?\$\{?BASH\}?"?$/.test(sourceOf(context, word));
}

/** `bash "$0"` would give Nushell's code to bash. */
function withOwnShell(words: readonly Word[], context: Context): readonly Word[] | undefined {
  const start = words.findIndex((word) => isShell(word, context));
  const end = words.findIndex(
    (word, index) => index > start && !/^-(-|[a-bd-z]+)$/.test(literalText(word) ?? ""),
  );
  const [first, script] = [words[0], words[end]];
  if (
    start < 0 ||
    !first ||
    !script ||
    (start > 0 && !WRAPPERS.test(literalText(first) ?? "")) ||
    !isOwnPath(script, context)
  )
    return undefined;
  if (end > start + 1)
    warn(context, "the script runs itself again in Nushell, which has no counterpart of these options");
  return [
    ...words.slice(0, start),
    wordOf(single(textValue(nu`$nu.current-exe`, GIVEN_PATH)), context),
    ...words.slice(end),
  ];
}

/** `./build.sh` becomes `./build.nu`, and `bash build.sh` becomes `nu build.nu`. */
export function withConvertedScript(node: SimpleCommand, context: Context): readonly Word[] {
  const { words } = node;
  if (context.site.calls) return words;
  const own = words.length > 1 ? withOwnShell(words, context) : undefined;
  if (own) return own;
  const start = WRAPPERS.test(commandName(node) ?? "") ? 1 : 0;
  const head = words[start];
  if (!head || !context.program.options.convertedName) return words;
  const shell = SHELLS.test(literalText(head) ?? "")
    ? [makeWord([literal("nu", false, head.range)], head.range)]
    : [];
  const word = words[start + shell.length];
  const script = word && renamed(word, shell.length === 0, context);
  return script
    ? [...words.slice(0, start), ...shell, script, ...words.slice(start + shell.length + 1)]
    : words;
}

/**
 * Whether the command may be a script with no `#!` line, which bash runs itself: a file that the script writes, one
 * beside it that has none, or a plug-in, whose name is known only at run time.
 */
export function mayLackShebang(word: Word, context: Context): boolean {
  const { outline, options, plan } = context.program;
  const last = word.parts.at(-1);
  const source = sourceOf(context, word);
  if (last?.kind !== "literal" || last.text === "") {
    // Nushell's own error is clear enough for a person who edits the script.
    if (isIdiomatic(context)) return false;
    const isTested = context.fragment.text.includes(`-x ${source} `) && context.loops.length > 0;
    return word.parts.some((part) => part.kind === "literal" && part.text.endsWith("/")) || isTested;
  }
  if (!last.text.includes("/") && word.parts.length === 1 && !plan.sets("PATH")) return false;
  if (outline.writtenFiles.has(posix.basename(last.text))) return !context.fragment.text.includes("#!", 1);
  const known = last.text.includes("/") ? knownPath(word, viewpointOf(context)) : undefined;
  return (
    known !== undefined &&
    !options.convertedName?.(known.path) &&
    options.readFile?.(known.path)?.startsWith("#!") === false
  );
}

export function runWithShell(
  command: readonly Argument[],
  environment: Environment,
  context: Context,
): Result {
  return runExternal(
    hoist(context, nu`${asList(command)} | with-shell`, "command"),
    [],
    environment,
    context,
  );
}
