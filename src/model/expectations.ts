/** What a script shows that it expects of its arguments and of the variables that it inherits. */
import { memoize } from "../memoize.js";
import type { Range } from "../range.js";
import type { SimpleCommand, Word } from "../syntax/bash/ast.js";
import { type Node, walk } from "../syntax/bash/walk.js";
import { commandName, literalText, plainParameter } from "../syntax/bash/words.js";
import type { Sources } from "./sources.js";

export interface Expectations {
  /** The variables and positions that may be unset: they are tested, given a default, or added to. */
  readonly optional: ReadonlySet<string>;
  /** The expansions inside a longer word, where an unset variable needs no default of its own. */
  readonly embedded: ReadonlySet<Range>;
  /** It looks for options among its arguments. */
  readonly hasOptions: boolean;
  /** It removes or overwrites files, so an empty argument must not slip past its default. */
  readonly destroys: boolean;
  /** An argument may be `true` or `false`, which Nushell does not take for a string. */
  readonly takesTruth: boolean;
}

const DESTRUCTIVE = /^((.*\/)?(rm|mv|chmod|chown|rsync|shred|dd)|--?delete)$/;
const COMPARISON = /^([=!]?=|=~)$/;

class Survey {
  readonly optional = new Set<string>();
  readonly comparedWithTruth = new Set<string>();
  /** For each variable, those whose whole value it is given. */
  readonly sources = new Map<string, string[]>();
  readonly embedded = new Set<Range>();
  hasOptions = false;
  destroys = false;

  /** `scope` is the function whose arguments the positions are. */
  add(root: Node, scope: string): void {
    const namesIn = (node: Node): string[] => {
      const names: string[] = [];
      walk(node, {
        part: (part) =>
          part.kind !== "commandSubstitution" &&
          (part.kind !== "parameter" || names.push(scoped(part.name, scope))),
        arithmetic: (each) => void (each.kind === "variable" && names.push(each.name)),
      });
      return names;
    };
    const test = (node: Node): void => namesIn(node).forEach((name) => this.optional.add(name));
    const compare = (subject: Word, { parts: [first] }: Word): void => {
      const text = first?.kind === "literal" ? first.text : "";
      this.hasOptions ||= /^\^?\(?-/.test(text);
      if (/^(true|false)$/.test(text)) for (const name of namesIn(subject)) this.comparedWithTruth.add(name);
    };
    const inCommand = (node: SimpleCommand): void => {
      const name = commandName(node) ?? "";
      this.hasOptions ||= /^getopts?$/.test(name);
      this.destroys ||= node.words.some((word) => DESTRUCTIVE.test(literalText(word) ?? ""));
      for (const [index, word] of node.words.entries()) {
        const [left, right] = [node.words[index - 1], node.words[index + 1]];
        if (name !== "[" && name !== "test") this.copy(scoped(String(index), name), word, scope);
        else if (left && right && COMPARISON.test(literalText(word) ?? "")) compare(left, right);
      }
      if (name === "[" || name === "test") test(node);
    };
    walk(root, {
      command: (node) => {
        if (node.kind === "function") this.add(node.body, node.name);
        if (node.kind === "simple") inCommand(node);
        if (node.kind === "test" || node.kind === "arithmetic") test(node);
        if (node.kind !== "case") return node.kind !== "function";
        test(node.subject);
        for (const pattern of node.clauses.flatMap(({ patterns }) => patterns))
          compare(node.subject, pattern);
        return true;
      },
      test: (node) =>
        void (node.kind === "binary" && COMPARISON.test(node.operator) && compare(node.left, node.right)),
      word: (word) => {
        if (word.parts.some((part) => part.kind === "literal" && part.text !== ""))
          for (const part of word.parts) if (part.kind === "parameter") this.embedded.add(part.range);
      },
      assignment: ({ name, value }) => {
        if (value.kind !== "word") return;
        if (namesIn(value).includes(name)) this.optional.add(name);
        this.copy(name, value, scope);
      },
      part: (part) => {
        if (part.kind === "arithmeticExpansion") test(part);
        if (part.kind === "parameter" && (part.name === "#" || part.operation?.kind === "fallback"))
          this.optional.add(scoped(part.name, scope));
      },
    });
  }

  private copy(name: string, word: Word, scope: string): void {
    const source = plainParameter(word)?.name;
    if (source === undefined) return;
    const known = this.sources.get(name) ?? [];
    known.push(scoped(source, scope));
    this.sources.set(name, known);
  }

  /** What holds for a copy holds for its source. */
  withSources(names: Set<string>): Set<string> {
    for (const name of names) for (const source of this.sources.get(name) ?? []) names.add(source);
    return names;
  }
}

function scoped(name: string, scope: string): string {
  return scope !== "" && /^[\d#@*]/.test(name) ? `${scope} ${name}` : name;
}

export const expectationsOf = memoize((sources: Sources): Expectations => {
  const survey = new Survey();
  const { plan } = sources.flags;
  // The arguments that an option loop tests are not those that it leaves.
  for (const { command } of (plan?.body ?? sources.script.body).items)
    survey.add(command, command === plan?.loop ? "options" : "");
  for (const { body } of sources.libraries.values()) survey.add(body, "");
  return {
    optional: survey.withSources(survey.optional),
    embedded: survey.embedded,
    hasOptions: survey.hasOptions,
    destroys: survey.destroys,
    takesTruth: [...survey.withSources(survey.comparedWithTruth)].some((name) => /^(main )?\d/.test(name)),
  };
});
