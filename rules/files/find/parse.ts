/** Reads find's arguments: start paths, global options and the expression. */
import { accepted, decline } from "../../../src/declined.js";
import { type Argument, isSingle, knownText, type Single } from "../../../src/engine/argument.js";
import { KEEP_PROGRAM } from "../../../src/engine/paths.js";
import { knownPrefix } from "../../../src/engine/value.js";
import { may, May } from "../../../src/model/traits.js";
import { worksOnText } from "../inner.js";

export interface Test {
  readonly kind: "test";
  readonly name: string;
  readonly operand: Single | undefined;
  /** The `-regextype` in force. */
  readonly regexType: string;
}

export interface Print {
  readonly kind: "print";
  readonly format: string;
}

export interface Exec {
  readonly kind: "exec";
  /** Without the final `{}` of a batch. */
  readonly words: readonly Argument[];
  readonly batch: boolean;
}

export type Action = Print | Exec;

export type Node =
  | Test
  | Action
  | { readonly kind: "true" | "prune" | "quit" }
  | { readonly kind: "not"; readonly operand: Node }
  | { readonly kind: "and" | "or" | "comma"; readonly left: Node; readonly right: Node };

export interface Search {
  readonly roots: readonly Argument[];
  readonly expression: Node;
  readonly minDepth: Single | undefined;
  readonly maxDepth: Single | undefined;
  /** A folder comes after its contents. */
  readonly depthFirst: boolean;
}

export const PRINT: Print = { kind: "print", format: String.raw`%p\n` };
const TRUE: Node = { kind: "true" };
const WITH_OPERAND =
  /^-(i?(name|path|wholename|regex|lname)|type|size|[am](time|min)|newer(mt)?|perm|user|group|links|inum)$/;

export function leavesOf(node: Node): Node[] {
  if ("left" in node) return [...leavesOf(node.left), ...leavesOf(node.right)];
  return node.kind === "not" ? leavesOf(node.operand) : [node];
}

/** Deleting, and handing names to another program, must work for any name, also one that Nushell cannot hold. */
function needsProgram(args: readonly Argument[]): boolean {
  return args.some((word, index) => {
    const text = knownText(word) ?? "";
    return text === "-exec"
      ? !worksOnText(args[index + 1])
      : /^-(delete|print0|execdir|ok|okdir)$/.test(text);
  });
}

export function parseSearch(args: readonly Argument[]): Search {
  if (needsProgram(args)) accepted<never>(KEEP_PROGRAM);
  const words = knownText(args[0]) === "-P" ? args.slice(1) : args;
  const end = words.findIndex((word) => isSingle(word) && /^(-.|[(!]$)/.test(knownPrefix(word)));
  const roots = end < 0 ? words : words.slice(0, end);
  const fromCaller = (root: Argument): boolean => end < 0 && !isSingle(root) && may(root, May.comeFromCaller);
  if (roots.some((root) => may(root, May.beOption) || fromCaller(root)))
    decline("a start path could be part of the expression at run time");
  return new Parser(words.slice(roots.length)).search(roots);
}

class Parser {
  private position = 0;
  private regexType = "emacs";
  private minDepth: Single | undefined;
  private maxDepth: Single | undefined;
  private depthFirst = false;

  constructor(private readonly words: readonly Argument[]) {}

  search(roots: readonly Argument[]): Search {
    const expression = this.words.length > 0 ? this.list() : TRUE;
    if (this.position < this.words.length) decline("its parentheses do not match");
    const { minDepth, maxDepth, depthFirst } = this;
    return { roots, expression, minDepth, maxDepth, depthFirst };
  }

  private sees(...texts: readonly string[]): boolean {
    return texts.includes(knownText(this.words[this.position]) ?? "");
  }

  private take(...texts: readonly string[]): boolean {
    const found = this.sees(...texts);
    if (found) this.position++;
    return found;
  }

  private list(): Node {
    const left = this.alternatives();
    if (!this.take(",")) return left;
    // The program's optimiser swaps the sides of a comma that have no effects.
    if (leavesOf(left).every(({ kind }) => kind === "test" || kind === "true"))
      decline("a comma follows tests alone");
    return { kind: "comma", left, right: this.list() };
  }

  private alternatives(): Node {
    const left = this.conjunction();
    return this.take("-o", "-or") ? { kind: "or", left, right: this.alternatives() } : left;
  }

  private conjunction(): Node {
    const left = this.factor();
    if (this.position === this.words.length || this.sees(")", ",", "-o", "-or")) return left;
    this.take("-a", "-and");
    return { kind: "and", left, right: this.conjunction() };
  }

  private factor(): Node {
    if (this.take("!", "-not")) return { kind: "not", operand: this.factor() };
    if (!this.take("(")) return this.primary();
    const inner = this.list();
    return this.take(")") ? inner : decline("its parentheses do not match");
  }

  private primary(): Node {
    const word = this.words[this.position++] ?? decline("its expression is incomplete");
    const name = knownText(word) ?? decline("a part of its expression is known only at run time");
    if (name === "-empty" || WITH_OPERAND.test(name)) {
      const operand = name === "-empty" ? undefined : this.operand(name);
      return { kind: "test", name, operand, regexType: this.regexType };
    }
    return this.globalOption(name) ? TRUE : this.action(name);
  }

  private globalOption(name: string): boolean {
    if (name === "-mindepth") this.minDepth = this.operand(name);
    else if (name === "-maxdepth") this.maxDepth = this.operand(name);
    else if (name === "-regextype") this.regexType = this.text(name);
    else if (name === "-depth") this.depthFirst = true;
    else return name === "-true" || name === "-noleaf";
    return true;
  }

  private action(name: string): Node {
    switch (name) {
      case "-false":
        return { kind: "not", operand: TRUE };
      case "-print":
        return PRINT;
      case "-printf":
        return { kind: "print", format: this.text(name) };
      case "-prune":
        return { kind: "prune" };
      case "-quit":
        return { kind: "quit" };
      case "-exec":
        return this.exec(name);
      default:
        return decline(`${name} is not translated`);
    }
  }

  private exec(name: string): Exec {
    const words: Argument[] = [];
    while (!this.take(";")) {
      if (knownText(words.at(-1)) === "{}" && this.take("+"))
        return { kind: "exec", words: words.slice(0, -1), batch: true };
      words.push(this.words[this.position++] ?? decline(`its ${name} has no end`));
    }
    return { kind: "exec", words, batch: false };
  }

  private operand(name: string): Single {
    const word = this.words[this.position++] ?? decline(`${name} lacks its value`);
    return isSingle(word) ? word : decline(`the value of ${name} is unquoted, so the shell may expand it`);
  }

  private text(name: string): string {
    return this.operand(name).known ?? decline(`the value of ${name} is known only at run time`);
  }
}
