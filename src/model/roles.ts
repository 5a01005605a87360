/** Suggests names for `$1` and `$2`, from what the code and its usage text say of them. */
import type { Command, List, SimpleCommand, Test, Word } from "../syntax/bash/ast.js";
import { type Node, walk } from "../syntax/bash/walk.js";
import { commandName, literalText, plainParameter } from "../syntax/bash/words.js";
import { isName } from "./variables.js";

/** What a command takes. A command's own name is tried with its first word, and then alone. */
const OPERANDS: readonly (readonly [RegExp, string])[] = [
  [/^(exit|return)$/, "code"],
  [/^(cd|pushd|mkdir|rmdir|find|ls)$/, "dir"],
  [/^(cat|source|\.|touch|rm|head|tail|wc|stat|chmod|less|unzip|sort|file)$/, "file"],
  [/^(basename|dirname|realpath|readlink|du|cp|mv|ln)$/, "path"],
  [/^(which|hash|type|command|eval|exec|sudo)$/, "command"],
  [/^(curl|wget|git clone)$/, "url"],
  [/^(ssh|ping|dig|host|nslookup)$/, "host"],
  [/^(grep|egrep|git grep)$/, "pattern"],
  [/^(kill|wait)$/, "pid"],
  [/^sleep$/, "seconds"],
  [/^(seq|shift)$/, "count"],
  [/^git (checkout|switch|branch|merge|rebase)$/, "branch"],
  [/^git (log|show|diff|rev-parse|rev-list|merge-base|reset|cherry-pick)$/, "revision"],
  [/^git (fetch|push|pull|remote|ls-remote)$/, "remote"],
  [/^git tag$/, "tag"],
  [/^git config$/, "key"],
  [/^(apt|apt-get|brew|npm|pip3?|gem|yum|dnf) (install|remove|uninstall)$/, "package"],
];

const TESTED: Readonly<Record<string, string>> = {
  "-d": "dir",
  "-f": "file",
  "-r": "file",
  "-s": "file",
  "-w": "file",
  "-x": "file",
  "-e": "path",
  "-L": "path",
};

const EQUALITY = /^[=!]?=$/;

const NUMERIC = /^-(eq|ne|[lg][te])$/;

const NOUNS =
  /(?:^|[_-])(file|dir|folder|path|url|name|version|branch|tag|commit|user|host|package|command|message|error|question|key|line|text|image|target|option|pane|window|session|number|date|port)$/;

/** The position that a word is, perhaps with a default. */
function positionOf({ parts }: Word): number | undefined {
  const [part, ...others] = parts.filter((each) => each.kind !== "literal" || each.text !== "");
  if (part?.kind !== "parameter" || others.length > 0 || part.indirect) return undefined;
  const isWhole = !part.operation || (part.operation.kind === "fallback" && part.operation.operator !== "+");
  return (isWhole && Number(part.name)) || undefined;
}

function positionsIn({ parts }: Word): number[] {
  return parts.flatMap((part) => (part.kind === "parameter" && Number(part.name)) || []);
}

/** Names for each position, from 1, in three degrees of certainty. */
export class Roles {
  /** The variables that it is copied to. */
  readonly copies = new Map<number, string[]>();
  readonly uses = new Map<number, string[]>();
  /** What it is as part of a longer text. */
  readonly hints = new Map<number, string[]>();

  /** `namesAt` gives what one of the script's own functions calls a parameter. */
  constructor(
    body: Command | List,
    private readonly namesAt: (command: string, position: number) => readonly string[] = () => [],
  ) {
    walk(body, {
      command: (node) => {
        if (node.kind === "simple") this.addCommand(node);
        if (node.kind === "arithmetic") this.addNumbers(node, "number");
        if (node.kind === "arithmeticFor") this.addNumbers(node, "count");
        if (node.kind === "case") note(this.uses, positionOf(node.subject), "choice");
        if (node.kind === "for")
          for (const word of node.words ?? []) note(this.uses, positionOf(word), `${node.name}s`);
        return node.kind !== "function";
      },
      assignment: ({ name, index, value }) => {
        if (index) note(this.uses, positionOf(index.key), "key");
        if (value.kind === "word")
          note(index ? this.uses : this.copies, positionOf(value), index ? "value" : name);
      },
      redirect: ({ operator, target }) =>
        note(this.uses, positionOf(target), operator.startsWith("<<") ? "text" : "file"),
      test: (node) => this.addTest(node),
      part: (part) => {
        if (part.kind === "parameter" && part.operation && part.operation.kind !== "fallback")
          note(this.hints, Number(part.name), "text");
        if (part.kind === "arithmeticExpansion") this.addNumbers(part, "number");
      },
    });
  }

  private addNumbers(root: Node, name: string): void {
    walk(root, {
      command: (node) => node === root,
      part: (part) => void (part.kind === "parameter" && note(this.uses, Number(part.name), name)),
    });
  }

  private addTest(node: Test): void {
    if (node.kind === "binary" && NUMERIC.test(node.operator))
      for (const word of [node.left, node.right]) note(this.hints, positionOf(word), "number");
    if (node.kind === "unary") note(this.uses, positionOf(node.operand), TESTED[node.operator]);
    if (node.kind !== "binary" || !EQUALITY.test(node.operator)) return;
    this.addComparison(node.left, node.right);
    this.addComparison(node.right, node.left);
  }

  private addComparison(word: Word, other: Word | undefined): void {
    const name = other && plainParameter(other)?.name.toLowerCase();
    note(this.uses, positionOf(word), name !== undefined && isName(name) ? `wanted_${name}` : "choice");
  }

  private addCommand(node: SimpleCommand): void {
    const [first, ...words] = node.words;
    const name = commandName(node) ?? "";
    const whole = `${name} ${(words[0] && literalText(words[0])) ?? ""}`;
    const operand = OPERANDS.find(([pattern]) => pattern.test(whole) || pattern.test(name))?.[1];
    if (first) note(this.uses, positionOf(first), "command");
    for (const [index, word] of words.entries()) {
      const position = positionOf(word);
      const before = literalText(node.words[index] ?? word) ?? "";
      if (name === "echo" || name === "printf")
        for (const each of positionsIn(word)) note(this.hints, each, "message");
      if (position === undefined) {
        for (const each of positionsIn(word))
          note(this.hints, each, this.namesAt(name, index + 1)[0] ?? (operand && "name"));
        continue;
      }
      if (EQUALITY.test(before)) this.addComparison(word, words[index - 2]);
      if (EQUALITY.test(literalText(words[index + 1] ?? word) ?? ""))
        this.addComparison(word, words[index + 2]);
      if (name === "[" || name === "test") note(this.uses, position, TESTED[before]);

      if ([before, literalText(words[index + 1] ?? word) ?? ""].some((text) => NUMERIC.test(text)))
        note(this.hints, position, "number");
      if (name === "read") note(this.uses, position, "prompt");
      note(this.uses, position, before === "-m" ? "message" : operand);
      for (const each of this.namesAt(name, index + 1)) note(this.uses, position, each);
    }
  }
}

function note(table: Map<number, string[]>, position: number | undefined, name: string | undefined): void {
  if (position && name !== undefined) table.set(position, [...(table.get(position) ?? []), name]);
}

/** What a function's own name says that it takes, as `print_error` does. */
export function objectOf(functionName: string): string[] {
  const noun = NOUNS.exec(functionName.replace(/(?<=[a-z])(?=[A-Z])/g, "_").toLowerCase())?.[1];
  return noun === undefined ? [] : [noun === "error" ? "message" : noun];
}

/** The operands in a line such as `Usage: backup [-v] SOURCE <target dir>`. */
export function usageOperands(text: string): string[] {
  const line = /usage\s*:\s*(.{1,200})/i.exec(text)?.[1]?.replace(/\$\([^)]*\)|`[^`]*`/g, "$0") ?? "";
  const operands = line
    .replace(/["'].*|\[-[^\]]*\]|\[options?\]|\s-[\w-]+ (<[^>]*>|[A-Z_]+\b)/gi, "")
    .matchAll(/<([\w -]+)>|\[([\w -]+)\]|(?<=\s)([A-Z][A-Z_-]+)\b/g);
  const names = [...operands].map((found) => found.slice(1).join(""));
  // Without brackets or capitals, only the script's own path shows where the operands start.
  const plain =
    names.length === 0
      ? /^\$\S+((?: [a-z][\w-]*)+)\s*(["']|$)/.exec(line)?.[1]?.trim().split(" ")
      : undefined;
  return (plain ?? names)
    .map((name) => name.trim().toLowerCase().replace(/[ -]+/g, "_"))
    .filter((name) => !/^(flags?|options?|opts|args|arguments)$/.test(name));
}
