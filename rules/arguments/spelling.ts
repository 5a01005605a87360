/** Nushell expands `~` and `...` in a script's arguments, which shows only where their text is used. */
import { isCall } from "../../src/engine/calls.js";
import { assignedName } from "../../src/engine/polish/usage.js";
import type { Block, Expr, NodeOf, Statement } from "../../src/nu/ast.js";
import { isCode, stagesOf } from "../../src/nu/build.js";
import { printInline } from "../../src/nu/print.js";
import { visit } from "../../src/nu/walk.js";

/** No expanded argument equals such a word, before or after. */
function isPlainWord(node: Expr): boolean {
  if (node.kind === "list") return node.items.every(isPlainWord);
  return node.kind === "string" && /^[\w=-]*$/.test(node.value);
}

class Arguments {
  /** The variables that are given one argument as it is. */
  private readonly copies = new Set<string>();

  constructor(private readonly list: string) {}

  /** Whether the code uses the text of an argument. */
  areSpelledIn(body: Block): boolean {
    const known = this.copies.size;
    let isSpelled = false;
    const enter = (node: Statement): boolean => {
      isSpelled ||= this.isList(node) || (node.kind === "variable" && this.copies.has(node.name));
      const rest = isSpelled ? [] : this.partsBesideArguments(node);
      if (rest) visit(rest, enter);
      return !rest;
    };
    visit(body, enter);
    // In a loop, a copy may be read above the place that makes it.
    return (isSpelled as boolean) || (this.copies.size > known && this.areSpelledIn(body));
  }

  /** What is left to look at, if the node's own use of the arguments ignores their spelling. */
  private partsBesideArguments(node: Statement): Block | undefined {
    if (node.kind === "for" && this.isList(node.items)) return (this.copies.add(node.name), node.body);
    if (node.kind === "match") {
      const isPlain = node.arms.every(({ patterns, guard }) => !guard && patterns.every(isPlainWord));
      return isPlain && this.isItem(node.subject) ? node.arms.flatMap(({ body }) => body) : undefined;
    }
    const name = node.kind === "declare" ? node.name : assignedName(node);
    if (name === undefined || (node.kind !== "declare" && node.kind !== "assign"))
      return this.isOnlyTested(node) ? [] : undefined;
    if (name === this.list) return this.isShift(node.value) ? [] : undefined;
    // Only a new variable is sure to take a glob where a string has been.
    return this.isItem(node.value) && node.kind === "declare" && node.keyword === "let"
      ? (this.copies.add(name), [])
      : undefined;
  }

  private isList(node: Statement | undefined): boolean {
    return node?.kind === "variable" && node.name === this.list;
  }

  private isShift(value: Expr): boolean {
    return this.isList(stagesOf(value)[0]) && /^\$\w+( \| skip( \d+)?)?$/.test(printInline(value));
  }

  /** An argument, or an empty text in its place. */
  private isItem(node: Expr | undefined): boolean {
    if (node?.kind === "variable") return this.copies.has(node.name);
    if (node?.kind === "member") return this.isList(node.target);
    const [item, fallback, ...more] = node?.kind === "pipeline" ? node.stages : [];
    return (
      isCall(fallback, "default") &&
      more.length === 0 &&
      fallback.args.every(isPlainWord) &&
      this.isItem(item)
    );
  }

  /** The node only counts the arguments, or compares one with plain words. */
  private isOnlyTested(node: Statement): boolean {
    if (node.kind === "binary")
      return /^([=!]=|in|not-in)$/.test(node.operator) && this.isItem(node.left) && isPlainWord(node.right);
    const [source, test, ...more] = node.kind === "pipeline" ? node.stages : [];
    const isCount = isCall(test, "length", "is-empty", "is-not-empty") && more.length === 0;
    return isCount && (this.isList(source) || this.isItem(source));
  }
}

export function needsExactArguments(body: Block, list: string): boolean {
  return new Arguments(list).areSpelledIn(body);
}

/** `main` without its call of `as-given`, if nothing shows the difference. */
export function withoutIdleSpelling(main: NodeOf<"def">): NodeOf<"def"> {
  const first = main.body.find(isCode);
  const [given, step, ...more] = first?.kind === "declare" ? stagesOf(first.value) : [];
  if (first?.kind !== "declare" || !given || !isCall(step, "as-given") || more.length > 0) return main;
  const rest = main.body.filter((node) => node !== first);
  if (needsExactArguments(rest, first.name)) return main;
  return { ...main, body: first.keyword === "mut" ? [{ ...first, value: given }, ...rest] : rest };
}
