/** What can be read off the script before any translation: its functions, and the words that it mentions. */
import { posix } from "node:path";
import { memoize } from "../memoize.js";
import type { FunctionDefinition, List, SimpleCommand, Word } from "../syntax/bash/ast.js";
import { forEachCommand, walk } from "../syntax/bash/walk.js";
import { commandName, literalText } from "../syntax/bash/words.js";
import type { Range } from "../range.js";

/** A piece of bash with the text that its ranges point into: the script, a sourced file or an `eval`. */
export interface Fragment {
  readonly body: List;
  readonly text: string;
  /** The command of the script that brings it in. */
  readonly place?: Range;
  /** The path of a sourced file. */
  readonly path?: string;
}

export interface Definition {
  readonly node: FunctionDefinition;
  readonly fragment: Fragment;
  /** Counts the definitions of one name from 0. */
  readonly version: number;
}

export class Outline {
  readonly functions = new Map<string, Definition[]>();
  /** Words that are data, not command names. Any of them may end up being run through a variable. */
  readonly dataWords = new Set<string>();

  /** The here-documents that are put in a variable as they are, by `read -rd '' name` or `name=$(cat)`. */
  readonly documents = new Map<string, string>();
  /** The names that it runs as they are written. */
  readonly commandNames = new Set<string>();
  /** The words that the script itself gives its variables with `${name:=word}`. */
  readonly defaults = new Map<string, Word>();
  /** The variables that its texts name, as `'$file'` does, and that code made of those texts may read. */
  readonly quotedNames = new Set<string>();

  /** The variables of which it asks whether they are set at all, as `${name-default}` and `-v name` do. */
  readonly presenceTested = new Set<string>();

  /** The names of which it asks whether they are functions, as `declare -F` and `type -t` do. */
  readonly soughtFunctions = new Set<string>();

  /** The names, without their folders, of the files that the script writes. */
  readonly writtenFiles = new Set<string>();
  /** The same for every kind of output redirection in the script itself, without quotes and leading variables. */
  readonly redirectedNames = new Set<string>();
  /** It lists its functions with `declare -F`, so that any text may hold the name of one. */
  listsFunctions = false;
  /** How many commands get their name from an expansion. */
  computedCommands = 0;

  private readonly defined = new Map<Fragment, string[]>();

  /** The names of the functions that a piece of code defines. */
  definedIn(fragment: Fragment): readonly string[] {
    return this.defined.get(fragment) ?? [];
  }

  add(fragment: Fragment): void {
    const defined: string[] = [];
    const isScript = this.defined.size === 0;

    this.defined.set(fragment, defined);
    const commandNames = new Set<unknown>();
    walk(fragment.body, {
      command: (node) => {
        if (node.kind === "simple") {
          // The functions that `unset` lists are not going to be run.
          for (const word of commandName(node) === "unset" ? node.words : node.words.slice(0, 1))
            commandNames.add(word);
          this.commandNames.add(commandName(node) ?? "");
          this.listsFunctions ||=
            node.words.length === 2 && /^(declare|typeset) -F$/.test(node.words.map(literalText).join(" "));
          const sought = soughtFunction(node);
          if (sought) this.soughtFunctions.add(sought);
          const stored = storedDocument(node);
          if (stored) this.documents.set(...stored);
          this.computedCommands += Number(node.words.length > 0 && commandName(node) === undefined);
        }
        if (node.kind === "test" || (node.kind === "simple" && /^(test|\[)$/.test(commandName(node) ?? "")))
          for (const [, name = ""] of sourceOf({ fragment }, node).matchAll(/\s-v\s+["']?(\w+)/g))
            this.presenceTested.add(name);
        if (node.kind !== "function") return;
        defined.push(node.name);
        const versions = this.functions.get(node.name) ?? [];
        this.functions.set(node.name, [...versions, { node, fragment, version: versions.length }]);
      },
      redirect: ({ operator, target }) => {
        const last = target.parts.at(-1);
        if (isScript && operator.includes(">") && last?.kind === "literal")
          this.redirectedNames.add(posix.basename(last.text));
        if (operator === ">" && !literalText(target)?.startsWith("/dev/"))
          this.writtenFiles.add(posix.basename(fragment.text.slice(target.range.start, target.range.end)));
      },
      part: (part) => {
        if (
          isScript &&
          part.kind === "parameter" &&
          part.operation?.kind === "fallback" &&
          part.operation.operator === "="
        )
          this.defaults.set(part.name, part.operation.word);
        if (part.kind === "parameter" && part.operation?.kind === "fallback" && !part.operation.colon)
          this.presenceTested.add(part.name);
        if (part.kind !== "literal" || !part.text.includes("$")) return;
        for (const [, name = ""] of part.text.matchAll(/\$\{?[#!]?([A-Za-z_]\w*)/g))
          this.quotedNames.add(name);
      },
      word: (word) => {
        const text = commandNames.has(word) ? undefined : literalText(word);
        if (text) this.dataWords.add(text.trimStart().split(/\s/, 1).join(""));
      },
    });
  }
}

function soughtFunction(node: SimpleCommand): string | undefined {
  if (node.words.length !== 3 || !/^(declare|typeset|type)$/.test(commandName(node) ?? "")) return undefined;
  return /^(?:(?:declare|typeset) -[fF]|type -t) (\S+)$/.exec(node.words.map(literalText).join(" "))?.[1];
}

function documentOf({ redirects: [redirect, ...others] }: SimpleCommand): string | undefined {
  return redirect?.operator === "<<" && others.length === 0 ? literalText(redirect.target) : undefined;
}

function storedDocument(node: SimpleCommand): [name: string, text: string] | undefined {
  const [assignment] = node.words.length === 0 ? node.assignments : [];
  const [part, ...more] =
    assignment?.value.kind === "word"
      ? assignment.value.parts.filter((each) => each.kind !== "literal" || each.text !== "")
      : [];
  const [inner, ...others] = part?.kind === "commandSubstitution" && more.length === 0 ? part.body.items : [];
  const reader = inner && others.length === 0 ? inner.command : node;
  const text = reader.kind === "simple" ? documentOf(reader) : undefined;
  if (text === undefined || reader.kind !== "simple") return undefined;
  const words = reader.words.map(literalText).join(" ");
  const name =
    assignment && words === "cat"
      ? assignment.name
      : /^read (?:-r -d |-rd |-d {2}-r) (\w+)$/.exec(words)?.[1];
  return name === undefined ? undefined : [name, text];
}

export function sourceOf(
  { fragment }: { readonly fragment: Fragment },
  { range }: { readonly range: Range },
): string {
  return fragment.text.slice(range.start, range.end);
}

/** The names that a function runs as they are written. */
export const commandsIn = memoize((definition: Definition): ReadonlySet<string> => {
  const names = new Set<string>();
  forEachCommand(definition.node.body, (node) => void names.add(commandName(node) ?? ""));
  return names;
});
