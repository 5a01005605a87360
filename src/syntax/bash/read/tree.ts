/** Has tree-sitter parse a skeleton, and turns its tree into commands. Nothing else sees a tree-sitter node. */
import type { TreeCursor } from "web-tree-sitter";
import type { Range } from "../../../range.js";
import type { CaseClause, Command, Comment, CompoundCommand, If, List, SimpleCommand } from "../ast.js";
import { BashSyntaxError } from "../errors.js";
import type { GrammarFor } from "./grammar.js";
import { CommentQueue, ListBuilder } from "./lists.js";
import type { ScannedComment } from "./reader.js";
import type { Boundary, Skeleton, Statement } from "./skeleton.js";

/** A list of a compound command, with the boundaries around it. */
interface Section {
  readonly opener: Boundary;
  readonly closer: Boundary;
  /** The comments above a case clause's pattern. */
  readonly comments: readonly Comment[];
  readonly list: List;
}

/** Nodes that only group a compound command's children. */
const transparent = new Set(["elif_clause", "else_clause", "do_group", "case_item"]);

export function buildList(
  skeleton: Skeleton,
  comments: readonly ScannedComment[],
  range: Range,
  grammar: GrammarFor,
): List {
  const read = (walk: Walk): List =>
    new TreeReader(walk, skeleton, new CommentQueue(comments)).program(range);
  const parser = skeleton.isNested ? grammar(skeleton.text) : undefined;
  if (!parser) return read(scannedWalk(skeleton));
  const tree = parser.parse(skeleton.text);
  if (!tree) throw misread(range);
  const cursor = tree.walk();
  try {
    if (tree.rootNode.hasError) throw misread(range);
    return read(treeWalk(cursor));
  } finally {
    cursor.delete();
    tree.delete();
  }
}

/** Calls `visit` with the place in the skeleton of each child of the node that is being visited. */
type Walk = (visit: (position: number) => void) => void;

function treeWalk(cursor: TreeCursor): Walk {
  return function forEachChild(visit) {
    if (!cursor.gotoFirstChild()) return;
    do {
      if (transparent.has(cursor.nodeType)) forEachChild(visit);
      else visit(cursor.startIndex);
    } while (cursor.gotoNextSibling());
    cursor.gotoParent();
  };
}

/** Follows the blocks as the scanner met them. */
function scannedWalk(skeleton: Skeleton): Walk {
  let children = skeleton.outermost;
  return (visit) => {
    for (const position of children) {
      children = skeleton.children.get(position) ?? [];
      visit(position);
    }
  };
}

function unwrapped(
  { head, redirects, headStart, end }: Statement,
  compound: () => CompoundCommand,
): SimpleCommand | CompoundCommand {
  if (head.kind === "simple") return head;
  const isLeaf = head.kind === "test" || head.kind === "arithmetic";
  return isLeaf ? { ...head, redirects, range: { start: headStart, end } } : compound();
}

function toCommand(statement: Statement, compound: () => CompoundCommand): Command | undefined {
  const { head, wrapper, start, end } = statement;
  const range = { start, end };
  if (head.kind === "absent") return undefined;
  const command = unwrapped(statement, compound);
  if (wrapper?.kind === "coproc") return { ...wrapper, command, range };
  return wrapper && command.kind !== "simple" ? { ...wrapper, body: command, range } : command;
}

function misread(range: Range): BashSyntaxError {
  return new BashSyntaxError("the structure of these commands could not be read", range);
}

class TreeReader {
  constructor(
    private readonly forEachChild: Walk,
    private readonly skeleton: Skeleton,
    private readonly comments: CommentQueue,
  ) {}

  program(range: Range): List {
    const list = new ListBuilder(this.comments, range.start);
    this.forEachChild((position) => this.addStatement(list, position));
    return list.finish(range.end);
  }

  private addStatement(list: ListBuilder, position: number): void {
    const statement = this.skeleton.statements.get(position);
    if (statement) list.add(statement, () => toCommand(statement, () => this.compound(statement)));
  }

  private compound({ head, redirects, headStart, end }: Statement): CompoundCommand {
    const range = { start: headStart, end };
    const sections = this.sections();
    const list = (index: number): List => {
      const section = sections[index];
      if (!section) throw misread(range);
      return section.list;
    };
    switch (head.kind) {
      case "if":
        return { kind: "if", ...ifBranches(sections.length, list), redirects, range };
      case "case":
        return { ...head, clauses: caseClauses(sections), redirects, range };
      case "while":
      case "until":
        return {
          kind: "while",
          until: head.kind === "until",
          condition: list(0),
          body: list(1),
          redirects,
          range,
        };
      case "group":
      case "subshell":
        return { kind: head.kind, body: list(0), redirects, range };
      case "for":
      case "select":
      case "arithmeticFor":
        return { ...head, body: list(0), redirects, range };
      default:
        throw misread(range);
    }
  }

  private sections(): Section[] {
    const sections: Section[] = [];
    let current: { opener: Boundary; comments: readonly Comment[]; builder: ListBuilder } | undefined;
    this.forEachChild((position) => {
      const boundary = this.skeleton.boundaries.get(position);
      // A nested block starts with a boundary of its own.
      if (current && (!boundary || this.skeleton.statements.has(position)))
        return this.addStatement(current.builder, position);
      if (!boundary) return;
      if (current)
        sections.push({ ...current, closer: boundary, list: current.builder.finish(boundary.range.start) });
      const comments = boundary.patterns ? this.comments.before(boundary.range.start) : [];
      current = boundary.terminator
        ? undefined
        : { opener: boundary, comments, builder: new ListBuilder(this.comments, boundary.range.end) };
    });
    return sections;
  }
}

function ifBranches(count: number, list: (index: number) => List): Pick<If, "branches" | "otherwise"> {
  const branches = Array.from({ length: count >> 1 }, (_, index) => ({
    condition: list(2 * index),
    body: list(2 * index + 1),
  }));
  return { branches, otherwise: count % 2 === 1 ? list(count - 1) : undefined };
}

function caseClauses(sections: readonly Section[]): CaseClause[] {
  return sections.map(({ opener, closer, comments, list }) => ({
    comments,
    patterns: opener.patterns ?? [],
    body: list,
    terminator: closer.terminator ?? ";;",
    range: { start: opener.range.start, end: closer.terminator ? closer.range.end : list.range.end },
  }));
}
