/**
 * What a script shows about its values anywhere in its text: that one is built from several words, may be empty, or
 * is looped over. The idiomatic style takes an unquoted variable for one word unless there is such evidence.
 */
import type { Range } from "../range.js";
import { forEachCommand, forEachWordPart, walk } from "../syntax/bash/walk.js";
import { commandName, literalText } from "../syntax/bash/words.js";
import { type GlobUse, removesFiles, useOfOperands } from "./glob-uses.js";
import type { Fragment } from "./outline.js";
import type { Sources } from "./sources.js";
import { Looks, looksOfName, looksOfOutput, looksOfText } from "./word-shapes.js";
import type * as ast from "../syntax/bash/ast.js";

/** What an unquoted expansion is there for: to be cut into words, or to be shown by `echo`. */
export type Purpose = "split" | "shown" | "piped";

const ALL = ~0;

/** Gives the evidence about a variable, of which the bits of `mask` are passed on. */
type Read = (key: string, mask: number) => number;

/** Passes on the bits of `mask` to a variable. */
interface Copy {
  readonly target: string;
  readonly mask: number;
}

function isArgument(name: string): boolean {
  return /^([1-9]\d*|[@*])$/.test(name);
}

export class WordEvidence {
  private readonly fragments = new Set<Fragment>();
  private readonly looks = new Map<string, number>();
  private readonly copies = new Map<string, Copy[]>();
  private readonly purposes = new Map<Range, Purpose>();
  /** The function that each use of an argument stands in. */
  private readonly owners = new Map<Range, string>();
  private readonly endings = new Map<Range, string>();
  private readonly shifting = new Set<string>();
  /** By where the word starts. */
  private readonly globUses = new Map<number, GlobUse>();

  constructor(private readonly sources: Sources) {}

  purposeOf({ range }: ast.WordPart): Purpose | undefined {
    return this.purposes.get(range);
  }

  /** The text that every value of a loop's variable ends in, where the part reads one. */
  endingOf({ range }: ast.WordPart): string | undefined {
    return this.endings.get(range);
  }

  /** What the command does with the matches of the glob at this place. */
  globUseOf({ start, within }: Range): GlobUse {
    return this.globUses.get(within?.start ?? start) ?? {};
  }

  ofVariable(name: string): number {
    return this.looks.get(name) ?? 0;
  }

  ofPart(part: ast.WordPart): number {
    return this.follow(part, ALL, (key) => this.ofVariable(key));
  }

  add(fragment: Fragment): void {
    if (this.fragments.has(fragment)) return;
    this.fragments.add(fragment);
    forEachCommand(fragment.body, (node) => void (node.kind === "function" && this.noteOwner(node)));
    walk(fragment.body, {
      command: (node) => this.noteCommand(node, fragment),
      assignment: (node) => this.noteAssignment(node),
      arithmetic: (node) => {
        if ((node.kind === "step" && node.by < 0) || (node.kind === "assign" && subtracts(node)))
          this.mark(node.target.name, Looks.negative);
      },
    });
  }

  private noteOwner({ name, body }: ast.FunctionDefinition): void {
    walk(body, {
      command: (node) => {
        if (commandName(node) === "shift") this.shifting.add(name);
        return node.kind !== "function";
      },
      part: (part) => {
        if (part.kind === "parameter" && isArgument(part.name)) this.owners.set(part.range, name);
      },
    });
  }

  private keyOf({ name, range }: ast.Parameter): string {
    if (!isArgument(name)) return name;
    const owner = this.owners.get(range) ?? "";
    return `${owner} ${name === "*" || this.shifting.has(owner) ? "@" : name}`;
  }

  private mark(start: string, bits: number): void {
    const pending: Copy[] = [{ target: start, mask: bits }];
    for (const { target, mask } of pending) {
      const known = this.ofVariable(target);
      if ((known | mask) === known) continue;
      this.looks.set(target, known | mask);
      for (const copy of this.copies.get(target) ?? []) pending.push({ ...copy, mask: copy.mask & mask });
    }
  }

  /** The bits of `mask` that hold for a part. */
  private follow(part: ast.WordPart, mask: number, read: Read): number {
    if (part.kind === "literal") return looksOfText(part.text) & mask;
    if (part.kind === "arithmeticExpansion") return subtracts(part.expression) ? Looks.negative & mask : 0;
    if (part.kind === "commandSubstitution") return this.followOutput(part.body, mask, read);
    if (part.kind !== "parameter" || part.operation?.kind === "length") return 0;
    const { operation } = part;
    const own = (kept: number): number => read(this.keyOf(part), mask & kept) & mask & kept;
    if (operation?.kind === "replace")
      return own(ALL) | (this.followWord(operation.replacement, mask, read) & ~Looks.empty);
    if (operation?.kind !== "fallback") return own(ALL);
    const other = operation.operator === "?" ? 0 : this.followWord(operation.word, mask, read);
    if (operation.operator === "+") return other | (Looks.empty & mask);
    return (
      other |
      (operation.word.parts.some(isList) ? Looks.words & mask : 0) |
      own(operation.colon ? ~Looks.empty : ALL)
    );
  }

  private followOutput(body: ast.List, mask: number, read: Read): number {
    const command = body.items.at(-1)?.command;
    const first = command?.kind === "pipeline" ? command.stages[0] : command;
    if (!command || first?.kind !== "simple" || commandName(first) !== "echo")
      return (command ? looksOfOutput(command) : Looks.empty) & mask;
    const words = first.words.slice(1);
    const echoed = words.reduce((all, word) => all | this.followWord(word, mask, read), 0);
    const makesWords = command !== first && /['"] ['"]|\\n/.test(this.filtersOf(command));
    return echoed | (words.length > 1 || makesWords ? Looks.words & mask : 0);
  }

  private filtersOf(command: ast.Command): string {
    const stages = command.kind === "pipeline" ? command.stages.slice(1) : [];
    return stages
      .flatMap((stage) => (stage.kind === "simple" && commandName(stage) !== "cut" ? stage.words : []))
      .map((word) => `'${literalText(word)?.replace(/.*\/ \/.*/, " ") ?? ""}'`)
      .join(",");
  }

  private followWord(word: ast.Word, mask: number, read: Read): number {
    const parts = word.parts.filter((part) => part.kind !== "literal" || part.text !== "");
    const [first, last] = [parts[0], parts.at(-1)];
    const start = first?.kind === "literal" ? first.text : "";
    const isDotted = /^\.(\/|$)/.test(start) || (last?.kind === "literal" && /.\/$/.test(last.text));

    const own =
      (parts.length === 0 ? Looks.empty : 0) |
      (isDotted ? Looks.dotted : 0) |
      (parts.some((part) => part.kind === "parameter" && part.quoted && [part.name, part.index].includes("*"))
        ? Looks.words
        : 0) |
      (/^-\d/.test(start) ? Looks.negative : 0);
    const passed = parts.length > 1 ? mask & ~Looks.empty : mask;
    return parts.reduce((all, part) => all | this.follow(part, passed, read), own & mask);
  }

  private flow(word: ast.Word, target: string): void {
    const bits = this.followWord(word, ALL, (key, passed) => {
      const copies = this.copies.get(key) ?? [];
      this.copies.set(key, copies);
      copies.push({ target, mask: passed });
      return this.ofVariable(key);
    });
    this.mark(target, bits);
  }

  private noteAssignment({ name, value }: ast.Assignment): void {
    if (value.kind === "array")
      return value.elements.forEach((element) => this.noteItem(element.value, name));
    this.flow(value, name);
    if (value.parts.some(isList)) this.mark(name, Looks.words);
  }

  /** A word of a list: what is split or globbed there gives plain items. */
  private noteItem(word: ast.Word, target: string): void {
    this.notePurpose([word], "split");
    if (word.parts.every((part) => "quoted" in part && part.quoted)) this.flow(word, target);
    else if (literalText(word)?.endsWith("/")) this.mark(target, Looks.dotted);
  }

  private notePurpose(words: readonly ast.Word[], purpose: Purpose): void {
    for (const { parts } of words) {
      if (purpose === "split" && parts.length > 1) continue;
      for (const part of parts) {
        if (part.kind === "literal" || this.purposes.has(part.range)) continue;
        this.purposes.set(part.range, purpose);
        if (
          purpose === "split" &&
          part.kind === "parameter" &&
          !part.quoted &&
          !part.operation &&
          !isList(part)
        )
          this.mark(this.keyOf(part), Looks.words);
      }
    }
  }

  private noteLoop({ name, words = [], body }: ast.For, { text }: Fragment): void {
    const testsFile = new RegExp(`-[defrsxLh] +"?\\$\\{?${name.replace(/\W/g, "")}\\b`);
    const isGuarded = body.items
      .slice(0, 2)
      .some(({ range }) => testsFile.test(text.slice(range.start, Math.min(range.end, range.start + 200))));
    const [ending, ...others] = new Set(
      words.map(({ parts }) =>
        parts
          .slice(-1)
          .map((part) => (part.kind === "literal" && /\*([\w.-]+)$/.exec(part.text)?.[1]) || "")
          .join(""),
      ),
    );
    const isChanged = (): boolean =>
      new RegExp(`\\b${name.replace(/\W/g, "")}\\+?=|\\b(read|for) `).test(
        text.slice(body.range.start, body.range.end),
      );
    if (ending && others.length === 0 && !isChanged())
      forEachWordPart(
        body,
        (part) =>
          void (part.kind === "parameter" && part.name === name && this.endings.set(part.range, ending)),
      );
    for (const word of words) this.noteItem(word, name);
    if (isGuarded) this.noteGlobs(words, { mayBeNone: true });
    if (removesFiles(body)) this.noteGlobs(words, { removes: true });
  }

  private noteGlobs(words: readonly ast.Word[], use: GlobUse): void {
    for (const { range } of words)
      this.globUses.set(range.start, { ...this.globUses.get(range.start), ...use });
  }

  private noteCommand(node: ast.Command, fragment: Fragment): void {
    if (node.kind === "for") this.noteLoop(node, fragment);
    else if (node.kind === "pipeline") {
      const [first] = node.stages;
      if (first?.kind === "simple" && removesFiles(node)) this.noteGlobs(first.words, { removes: true });
      for (const stage of node.stages.slice(0, -1))
        if (stage.kind === "simple" && commandName(stage) === "echo") this.notePurpose(stage.words, "piped");
    } else if (node.kind === "test") {
      walk(node, {
        test: (test) => void (test.kind === "unary" && this.noteTest(test.operator, test.operand)),
      });
    } else if (node.kind === "simple") {
      this.noteSimple(commandName(node) ?? "", node.words.slice(1));
      const use = useOfOperands(node);
      if (use) this.noteGlobs(node.words, use);
    }
  }

  private noteTest(operator: string | undefined, { parts }: ast.Word): void {
    if (operator !== "-z" && operator !== "-n") return;
    for (const part of parts) if (part.kind === "parameter") this.mark(this.keyOf(part), Looks.empty);
  }

  private noteSimple(name: string, args: readonly ast.Word[]): void {
    if (this.sources.outline.functions.has(name)) {
      for (const [index, word] of args.entries())
        if (word.parts.some((part) => "quoted" in part && part.quoted))
          for (const position of [index + 1, "@"]) this.flow(word, `${name} ${position}`);
    } else if (name === "echo") this.notePurpose(args, "shown");
    else if (name === "set") this.notePurpose(args, "split");
    else if (name === "read")
      for (const word of args.slice(-1)) this.mark(literalText(word) ?? "", Looks.output);
    else if (name === "[" || name === "test")
      for (const [index, word] of args.slice(1).entries())
        this.noteTest(literalText(args[index] as ast.Word), word);
  }
}

/** `$@`, `$*` and the same of an array. */
export function isList(part: ast.WordPart): boolean {
  if (part.kind !== "parameter" || part.operation?.kind === "length") return false;
  return typeof part.index === "string" || part.name === "@" || part.name === "*";
}

/** Whether a calculation shows that it can go below zero. */
export function subtracts(root: ast.Arithmetic): boolean {
  let found = false;
  walk(root, { arithmetic: (node) => void (found ||= "operator" in node && node.operator === "-") });
  return found;
}

const evidences = new WeakMap<Sources, WordEvidence>();

/** Gathered on first use, so the exact style never pays for it. */
export function evidenceOf(sources: Sources, fragment: Fragment): WordEvidence {
  const evidence = evidences.get(sources) ?? new WordEvidence(sources);
  evidences.set(sources, evidence);
  evidence.add(sources.script);
  evidence.add(fragment);
  return evidence;
}

/** The evidence about a part, with what its name suggests. */
export function looksOf(part: ast.WordPart, evidence: WordEvidence): number {
  const isWhole = part.kind === "parameter" && !part.index && part.operation?.kind !== "length";
  const seen = evidence.ofPart(part);
  return isWhole && !(seen & Looks.lines) ? seen | looksOfName(part.name) : seen;
}
