/** Tests of whether a library is there, which are needless once it is translated with the script. */
import type { AndOr, Command, If, Word } from "../../src/bash/ast.js";
import { walk } from "../../src/bash/walk.js";
import { literalText } from "../../src/bash/words.js";
import { type Context, sourceOf } from "../../src/engine/context.js";
import type { CommandRule } from "../../src/engine/program.js";
import { decline } from "../../src/engine/rule.js";
import { runList } from "../commands/list.js";
import { run } from "../commands/run.js";
import { commandName, takenBranch } from "./guards.js";
import { findLibrary } from "./library.js";
import { followsPaths } from "./paths.js";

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
    if (!followsPaths(context)) decline("");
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
