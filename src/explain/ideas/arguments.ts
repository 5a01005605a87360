/** Ideas about how words become arguments. */
import type { Word } from "../../syntax/bash/ast.js";
import type { Evidence } from "../evidence.js";
import { codeOf, type Idea, type Sighting, sightingAt, simpleCommands } from "./lesson.js";

/** The quoted words of these commands are text or regexes, even where they look like globs. */
const TAKES_NO_GLOBS = /^(echo|printf|[ef]?grep|sed|g?awk|tr|expr|jq|test|\[|let|eval|trap|alias)$/;

function hasWildcard({ parts }: Word, quoted: boolean): boolean {
  const wildcard = quoted ? /^[\w./-]*\*[\w./*-]*$/ : /[*?]|\[.+\]/;
  return parts.some((part) => part.kind === "literal" && part.quoted === quoted && wildcard.test(part.text));
}

function bareGlobs(evidence: Evidence): Sighting[] {
  const expanded = new Set(
    evidence.applied.flatMap(({ rule, range }) => (rule === "word/glob" ? range.start : [])),
  );
  return evidence.bash.word
    .filter((word) => expanded.has(word.range.start) && hasWildcard(word, false))
    .map((word) => sightingAt(word));
}

function quotedGlobs(evidence: Evidence): Sighting[] {
  return simpleCommands(evidence)
    .filter(({ name }) => name !== "" && !TAKES_NO_GLOBS.test(name))
    .flatMap(({ node, name }) =>
      node.words
        .filter((word) => !word.assignment && hasWildcard(word, true))
        .map((word) => sightingAt(word, name)),
    );
}

export const globs: Idea = {
  id: "idea/globs",
  lessons: [
    {
      title: "Only a bare pattern is a glob",
      rule: "word/glob",
      brief: () =>
        "Nushell expands a bare pattern only for a program or a file command, and by other rules than bash, so the paths are asked for outright.",
      find: bareGlobs,
      teach: ({ bash, nushell }) =>
        `Bash expands ${bash} wherever it stands unquoted. Nushell expands a bare pattern only for a program or a command that takes files: in quotes, in a variable or in a list it is plain text.${nushell && ` So ${nushell} asks for the paths outright.`}`,
    },
    {
      title: "A quoted pattern is only text",
      brief: () => "Quotes keep a pattern from being a glob, in Nushell too.",
      find: quotedGlobs,
      teach: ({ bash, name }) =>
        `The quotes of ${bash} keep bash from expanding it for ${name}, and they do the same in Nushell. Keep them: a bare pattern is a glob there too, and \`ls "*.txt"\` looks for a file with a star in its name.`,
    },
  ],
};

export const spreading: Idea = {
  id: "idea/spread",
  lessons: [
    {
      title: "A list is one value until it is spread",
      brief: () => "A list is one value until `...` spreads it into separate arguments.",
      find: ({ nushell }) =>
        nushell.flatMap(({ node, origin, parent }) =>
          node.kind === "spread" && parent?.kind !== "record" ? { origin, nushell: codeOf(node) } : [],
        ),
      teach: ({ nushell }) =>
        `The dots of ${nushell} pass each item by itself, as \`"\${array[@]}"\` does. Without them the whole list is a single value, which a program refuses. Nushell never splits a string into words on its own.`,
    },
  ],
};
