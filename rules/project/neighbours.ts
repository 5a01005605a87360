/** Commands that name another file of the same project. */
import { posix } from "node:path";
import type { AndOr, Command, If, SimpleCommand, Word } from "../../src/bash/ast.js";
import { walk } from "../../src/bash/walk.js";
import { literal, literalText, makeWord } from "../../src/bash/words.js";
import { type Context, sourceOf } from "../../src/engine/context.js";
import type { CommandRule } from "../../src/engine/program.js";
import { decline } from "../../src/engine/rule.js";
import { runList } from "../commands/list.js";
import { run } from "../commands/run.js";
import { invokeWords } from "../commands/simple.js";
import { commandName, takenBranch } from "./guards.js";
import { findLibrary } from "./library.js";
import { knownPath } from "./paths.js";

function sourcedWord(command: Command): Word | undefined {
  const isSource = ["source", "."].includes(commandName(command) ?? "");
  return isSource && command.kind === "simple" && command.words.length === 2 ? command.words[1] : undefined;
}

/** The word of `[ -f word ]` or `[[ ! -r word ]]`, and whether the test holds if the file is there. */
function fileTest(condition: Command): { word: Word; holds: boolean } | undefined {
  const isFileTest = (operator: string | undefined): boolean => /^-[efrs]$/.test(operator ?? "");
  if (condition.kind === "test") {
    const { expression } = condition;
    const test = expression.kind === "not" ? expression.operand : expression;
    if (test.kind !== "unary" || !isFileTest(test.operator)) return undefined;
    return { word: test.operand, holds: test === expression };
  }
  if (condition.kind !== "simple" || !["[", "test"].includes(commandName(condition) ?? "")) return undefined;
  const words = condition.words.slice(1, commandName(condition) === "[" ? -1 : undefined);
  const holds = !words[0] || literalText(words[0]) !== "!";
  const [operator, word, ...others] = holds ? words : words.slice(1);
  return operator && word && others.length === 0 && isFileTest(literalText(operator))
    ? { word, holds }
    : undefined;
}

/** Whether the file that holds this command sources the same word somewhere. */
function isSourced(word: Word, context: Context): boolean {
  const spelling = (each: Word): string => sourceOf(context, each).replace(/["{}]/g, "");
  let found = false;
  walk(context.fragment.body, {
    command(node) {
      const sourced = sourcedWord(node);
      found ||= sourced !== undefined && spelling(sourced) === spelling(word);
    },
  });
  return found;
}

/** Loading a library succeeds if its last command is a definition. */
function loadsSurely(command: Command, context: Context): boolean {
  const word = sourcedWord(command);
  const library = word && findLibrary(word, context);
  if (!library) return false;
  const { body } = context.program.fragmentOf(library.text, context.range, library.path);
  return body.items.at(-1)?.command.kind === "function";
}

export const presentFileRule: CommandRule<AndOr | If> = {
  id: "project/library-exists",
  summary: "A test that a sourced file exists is dropped when the file is translated with the script",
  explanation:
    "The file's code is part of the translation, so the bash file need not be there any more. Nushell checks a `source` while it parses, and a missing file stops the script before it starts.",
  kinds: ["andOr", "if"],
  translate(node, context) {
    if (!context.program.options.readFile || !/(^|\s)(source|\.)\s/.test(context.fragment.text)) decline("");
    if (node.kind === "andOr" && node.operator === "||" && loadsSurely(node.left, context))
      return run(node.left, { ...context, checked: false });
    const items = takenBranch(node, (condition) => {
      const test = fileTest(condition);
      return test && isSourced(test.word, context) && findLibrary(test.word, context)
        ? test.holds
        : undefined;
    });
    const fails = items?.length === 0 && node.kind === "andOr" && node.operator === "&&";
    if (fails) return { body: [], status: { kind: "known", code: 1 } };
    return runList({ items: items ?? decline(""), closingComments: [], range: node.range }, context);
  },
};

const SHELLS = /^(\/usr)?(\/bin\/)?(ba)?sh$/;
const WRAPPERS = /^(exec|command|nohup|sudo)$/;

export const siblingRule: CommandRule<SimpleCommand> = {
  id: "project/run-script",
  summary: "A script that runs another script of the project runs its translation",
  explanation:
    "When a folder is converted, a path such as `./build.sh` becomes `./build.nu`, and `bash build.sh` becomes `nu build.nu`. Both need `nu` on the `PATH`.",
  kinds: ["simple"],
  translate(node, context) {
    const { convertedName, projectRoot = "." } = context.program.options;
    if (!convertedName) decline("");
    const start = WRAPPERS.test(commandName(node) ?? "") ? 1 : 0;
    const head = node.words[start];
    const byShell = head !== undefined && SHELLS.test(literalText(head) ?? "");
    const word = node.words[byShell ? start + 1 : start];
    const last = word?.parts.at(-1);
    if (!word || last?.kind !== "literal" || !(byShell || last.text.includes("/"))) decline("");
    const { path, assumed } = knownPath(word, context) ?? decline("");
    const name = convertedName(path) ?? (assumed ? convertedName(posix.join(projectRoot, path)) : undefined);
    if (name === undefined || !last.text.endsWith(posix.basename(path))) decline("");
    const renamed = { ...last, text: last.text.slice(0, -posix.basename(path).length) + name };
    const words = [
      ...node.words.slice(0, start),
      ...(byShell ? [makeWord([literal("nu", false, head.range)], head.range)] : []),
      { ...word, parts: [...word.parts.slice(0, -1), renamed] },
      ...node.words.slice(node.words.indexOf(word) + 1),
    ];
    return invokeWords(words, { prefix: node.assignments, node }, context);
  },
};
