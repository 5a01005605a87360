/** Reads find's arguments: start paths, global options and the expression. */
import { Declined } from "../../../src/declined.js";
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

export type Action = Print | Exec | { readonly kind: "delete" };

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
export const PRINT_TERMINATED: Print = { kind: "print", format: String.raw`%p\0` };
const TRUE: Node = { kind: "true" };
const UNMATCHED = new Declined("its parentheses do not match");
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

export function parseSearch(args: readonly Argument[], hasOrdinaryNames = false): Search | Declined {
  if (!hasOrdinaryNames && needsProgram(args)) return KEEP_PROGRAM;
  const words = knownText(args[0]) === "-P" ? args.slice(1) : args;
  const end = words.findIndex((word) => isSingle(word) && /^(-.|[(!]$)/.test(knownPrefix(word)));
  const roots = end < 0 ? words : words.slice(0, end);
  const fromCaller = (root: Argument): boolean => end < 0 && !isSingle(root) && may(root, May.comeFromCaller);
  if (roots.some((root) => may(root, May.beOption) || fromCaller(root)))
    return new Declined("a start path could be part of the expression at run time");
  return new Parser(words.slice(roots.length)).search(roots);
}

function branch(kind: "and" | "or" | "comma", left: Node, right: Node | Declined): Node | Declined {
  return right instanceof Declined ? right : { kind, left, right };
}

class Parser {
  private position = 0;
  private regexType = "emacs";
  private minDepth: Single | undefined;
  private maxDepth: Single | undefined;
  private depthFirst = false;

  constructor(private readonly words: readonly Argument[]) {}

  search(roots: readonly Argument[]): Search | Declined {
    const expression = this.words.length > 0 ? this.list() : TRUE;
    if (expression instanceof Declined) return expression;
    if (this.position < this.words.length) return UNMATCHED;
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

  private list(): Node | Declined {
    const left = this.alternatives();
    if (left instanceof Declined || !this.take(",")) return left;
    // The program's optimiser swaps the sides of a comma that have no effects.
    if (leavesOf(left).every(({ kind }) => kind === "test" || kind === "true"))
      return new Declined("a comma follows tests alone");
    return branch("comma", left, this.list());
  }

  private alternatives(): Node | Declined {
    const left = this.conjunction();
    if (left instanceof Declined || !this.take("-o", "-or")) return left;
    return branch("or", left, this.alternatives());
  }

  private conjunction(): Node | Declined {
    const left = this.factor();
    if (left instanceof Declined) return left;
    if (this.position === this.words.length || this.sees(")", ",", "-o", "-or")) return left;
    this.take("-a", "-and");
    return branch("and", left, this.conjunction());
  }

  private factor(): Node | Declined {
    if (this.take("!", "-not")) {
      const operand = this.factor();
      return operand instanceof Declined ? operand : { kind: "not", operand };
    }
    if (!this.take("(")) return this.primary();
    const inner = this.list();
    return inner instanceof Declined || this.take(")") ? inner : UNMATCHED;
  }

  private primary(): Node | Declined {
    const word = this.words[this.position++];
    if (!word) return new Declined("its expression is incomplete");
    const name = knownText(word);
    if (name === undefined) return new Declined("a part of its expression is known only at run time");
    if (name === "-empty" || WITH_OPERAND.test(name)) {
      const operand = name === "-empty" ? undefined : this.operand(name);
      return operand instanceof Declined
        ? operand
        : { kind: "test", name, operand, regexType: this.regexType };
    }
    return this.globalOption(name) ?? this.action(name);
  }

  /** Such an option counts as true. Undefined for any other word. */
  private globalOption(name: string): Node | Declined | undefined {
    if (name === "-mindepth" || name === "-maxdepth") {
      const depth = this.operand(name);
      if (depth instanceof Declined) return depth;
      this[name === "-mindepth" ? "minDepth" : "maxDepth"] = depth;
    } else if (name === "-regextype") {
      const type = this.text(name);
      if (type instanceof Declined) return type;
      this.regexType = type;
    } else if (name === "-depth") this.depthFirst = true;
    else if (name !== "-true" && name !== "-noleaf") return undefined;
    return TRUE;
  }

  private action(name: string): Node | Declined {
    switch (name) {
      case "-false":
        return { kind: "not", operand: TRUE };
      case "-print":
        return PRINT;
      case "-print0":
        return PRINT_TERMINATED;
      case "-delete":
        return { kind: "delete" };
      case "-printf": {
        const format = this.text(name);
        return format instanceof Declined ? format : { kind: "print", format };
      }
      case "-prune":
        return { kind: "prune" };
      case "-quit":
        return { kind: "quit" };
      case "-exec":
        return this.exec(name);
      default:
        return new Declined(`${name} is not translated`);
    }
  }

  private exec(name: string): Exec | Declined {
    const words: Argument[] = [];
    while (!this.take(";")) {
      if (knownText(words.at(-1)) === "{}" && this.take("+"))
        return { kind: "exec", words: words.slice(0, -1), batch: true };
      const word = this.words[this.position++];
      if (!word) return new Declined(`its ${name} has no end`);
      words.push(word);
    }
    return { kind: "exec", words, batch: false };
  }

  private operand(name: string): Single | Declined {
    const word = this.words[this.position++];
    if (!word) return new Declined(`${name} lacks its value`);
    return isSingle(word)
      ? word
      : new Declined(`the value of ${name} is unquoted, so the shell may expand it`);
  }

  private text(name: string): string | Declined {
    const word = this.operand(name);
    if (word instanceof Declined) return word;
    return word.known ?? new Declined(`the value of ${name} is known only at run time`);
  }
}
