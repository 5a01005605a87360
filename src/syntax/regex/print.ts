/** Prints a tree in the syntax of Nushell's regex engine. */
import {
  type Assertion,
  type ClassName,
  descendants,
  type Node,
  type NodeOf,
  rewrite,
  type SetItem,
} from "./ast.js";
import { lengthOf, onlyCharacter, type TextParts } from "./facts.js";
import { guardAgainstOptimiser } from "./optimiser.js";

export interface PrintOptions {
  readonly ignoreCase?: boolean | undefined;
  /** The subject may hold newlines, which `.` must then match. */
  readonly newlines?: boolean | undefined;
}

/** As members of a set. Nushell's own `[[:alpha:]]` and the like know only ASCII. */
const CLASSES: Readonly<Record<ClassName, string>> = {
  alpha: "\\p{Alpha}",
  alnum: "\\p{Alnum}",
  upper: "\\p{Upper}",
  lower: "\\p{Lower}",
  digit: "0-9",
  xdigit: "0-9A-Fa-f",
  space: "\\s",
  blank: " \\t",
  punct: "\\p{P}\\p{S}",
  graph: "\\p{Graph}",
  print: "\\p{Print}",
  cntrl: "\\p{Cc}",
  word: "\\w",
};
const SHORTHAND = /^\\(\w|[pP]\w|[pP]\{\w+\})$/;

const ASSERTIONS: Readonly<Record<Assertion, string>> = {
  start: "^",
  end: "$",
  lineStart: "^",
  lineEnd: "$",
  wordBoundary: "\\b",
  notWordBoundary: "\\B",
  wordStart: "\\<",
  wordEnd: "\\>",
  noWordBefore: "(?<!\\w)",
  noWordAfter: "(?!\\w)",
  endOfLastLine: "(?=\\n?\\z)",
  keep: "\\K",
  previousEnd: "\\G",
};
const CONTROLS: Readonly<Record<string, string>> = { "\n": "\\n", "\t": "\\t", "\r": "\\r", "\f": "\\f" };

function escapeCharacter(character: string, special: RegExp): string {
  if (special.test(character)) return `\\${character}`;
  if (!/\p{Cc}/u.test(character)) return character;
  return CONTROLS[character] ?? `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`;
}

function printItem(item: SetItem, position: number, items: readonly SetItem[]): string {
  if (item.kind === "verbatim") return item.text;
  if (item.kind === "class") {
    const members = CLASSES[item.name];
    if (!item.negated) return members;
    return /^\\\w$/.test(members) ? members.toUpperCase() : `[^${members}]`;
  }
  const special = position === 0 ? /[\\[\]^-]/ : /[\\[\]-]/;
  if (item.from !== item.to)
    return `${escapeCharacter(item.from, special)}-${escapeCharacter(item.to, special)}`;
  const isAtEdge = position === items.length - 1 || (position === 0 && !startsWithDash(items[1]));
  return item.from === "-" && isAtEdge ? "-" : escapeCharacter(item.from, special);
}

function startsWithDash(item: SetItem | undefined): boolean {
  return item?.kind === "range" && item.from === "-";
}

function printSet({ negated, items }: NodeOf<"set">): string {
  const distinct = [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
  // Doubled, these two are set operators.
  const members = distinct
    .map(printItem)
    .join("")
    .replace(/([&~])(?=\1)/g, "$1\\");
  if (members === "") return negated ? "[\\s\\S]" : "[^\\s\\S]";
  const [only] = distinct;
  if (distinct.length === 1 && only?.kind !== "range" && !negated && /^\[/.test(members)) return members;
  if (only?.kind === "range" || !SHORTHAND.test(members)) return `[${negated ? "^" : ""}${members}]`;
  if (!negated) return members;
  return /^\\[swd]$/.test(members) ? members.toUpperCase() : `[^${members}]`;
}

const MODE_SUFFIXES = { greedy: "", lazy: "?", possessive: "+" } as const;

function printBounds(min: number, max: number): string {
  if (max === Infinity) return ["*", "+"][min] ?? `{${min},}`;
  if (min === max) return `{${min}}`;
  return min === 0 && max === 1 ? "?" : `{${min},${max}}`;
}

function printQuantifier({ min, max, mode }: NodeOf<"repeat">): string {
  return printBounds(min, max) + MODE_SUFFIXES[mode];
}

class Printer {
  readonly parts: (string | number)[] = [];

  constructor(
    private readonly hasLineAnchors: boolean,
    private readonly dotsMatchNewlines: boolean,
  ) {}

  print(node: Node, next?: Node): void {
    const character = onlyCharacter(node);
    if (character !== undefined) return this.write(escapeCharacter(character, /[\\^$.|?*+()[\]{}]/));
    switch (node.kind) {
      case "hole":
        return void this.parts.push(node.index);
      case "any":
        return this.write(".");
      case "set":
        return this.write(printSet(node).replace(/^\[\^\\n\]$/, this.dotsMatchNewlines ? "$&" : "."));
      case "assertion":
        if (this.hasLineAnchors && node.at === "start") return this.write("\\A");
        return this.write(this.hasLineAnchors && node.at === "end" ? "\\z" : ASSERTIONS[node.at]);
      case "sequence":
        return node.items.forEach((item, at) =>
          item.kind === "choice" ? this.enclose("(?:", item) : this.print(item, node.items[at + 1]),
        );
      case "choice":
        return node.options.forEach((option, at) => {
          if (at > 0) this.write("|");
          this.print(option);
        });
      case "group":
        return this.enclose(node.name ? `(?<${node.name}>` : "(", node.body);
      case "repeat":
        return this.repeat(node);
      case "backreference":
        return this.write(next && startsWithDigit(next) ? `\\k<${node.index}>` : `\\${node.index}`);
      case "special":
        return this.enclose(`(?${node.opener}`, node.body);
    }
  }

  private repeat(node: NodeOf<"repeat">): void {
    const { body } = node;
    // Nushell refuses to repeat what takes no characters.
    if (body.kind !== "group" && lengthOf(body).max === 0) {
      if (node.min > 0) this.enclose("(?:", body);
      else this.enclose("(?:", { kind: "choice", options: [body, { kind: "sequence", items: [] }] });
      return;
    }
    if (["sequence", "choice", "repeat", "hole"].includes(body.kind)) this.enclose("(?:", body);
    else this.print(body);
    this.write(printQuantifier(node));
  }

  private enclose(opening: string, body: Node): void {
    this.write(opening);
    this.print(body);
    this.write(")");
  }

  private write(text: string): void {
    this.parts.push(text);
  }
}

function startsWithDigit(node: Node): boolean {
  if (node.kind === "repeat") return startsWithDigit(node.body);
  return node.kind === "hole" || /\d/.test(onlyCharacter(node) ?? "");
}

/** Whether the tree has a shape that `printRegex` must respell for Nushell to read it rightly. */
export function needsRespelling(node: Node): boolean {
  const spell = (inner: Node): string => JSON.stringify(inner);
  return spell(guardAgainstOptimiser(node, spell)) !== spell(rewrite(node, (inner) => inner));
}

/** The regex, in pieces around the holes. The caller escapes the text that it puts in a hole. */
export function printRegex(node: Node, options: PrintOptions = {}): TextParts {
  if (node.kind === "special" && node.opener === "i:")
    return printRegex(node.body, { ...options, ignoreCase: true });
  const nodes = descendants(node);
  const hasLineAnchors = nodes.some((inner) => inner.kind === "assertion" && inner.at.startsWith("line"));
  const dotsMatchNewlines = options.newlines === true && nodes.some(({ kind }) => kind === "any");
  const flags =
    (options.ignoreCase ? "i" : "") + (hasLineAnchors ? "m" : "") + (dotsMatchNewlines ? "s" : "");
  const print = (tree: Node): TextParts => {
    const printer = new Printer(hasLineAnchors, dotsMatchNewlines);
    printer.print(tree);
    return printer.parts;
  };
  const parts = print(guardAgainstOptimiser(node, (inner) => print(inner).join("")));
  return flags ? [`(?${flags})`, ...parts] : parts;
}
