/** A script that runs another script of its project by path runs that one's translation. */
import { posix } from "node:path";
import { knownPath } from "../../src/analysis/paths.js";
import { type Context, viewpointOf } from "../../src/engine/context.js";
import type { SimpleCommand, Word } from "../../src/syntax/bash/ast.js";
import { commandName, literal, literalText, makeWord } from "../../src/syntax/bash/words.js";

const SHELLS = /^(\/usr)?(\/bin\/)?(ba)?sh$/;
const WRAPPERS = /^(exec|command|nohup|sudo)$/;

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

/** `./build.sh` becomes `./build.nu`, and `bash build.sh` becomes `nu build.nu`. */
export function withConvertedScript(node: SimpleCommand, context: Context): readonly Word[] {
  const { words } = node;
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
