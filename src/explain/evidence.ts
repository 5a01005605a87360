/** What a translation shows about itself: the two trees, and which rule made what. */
import type { Script } from "../syntax/bash/ast.js";
import { type Visit, walk } from "../syntax/bash/walk.js";
import { helpersDefinedIn } from "../engine/helpers.js";
import type { TracedTranslation } from "../library/translate.js";
import type { Block, Origin, Statement } from "../nu/ast.js";
import { mapChildren } from "../nu/walk.js";
import type { Range } from "../range.js";
import type { Use } from "./explanation.js";
import { grouped } from "./grouped.js";
import { NO_STATEMENT, Statements } from "./statements.js";

/** A stretch of the output, with the rule and the bash behind it. */
interface Stretch extends Origin {
  readonly output: Range;
}

interface NuNode {
  readonly node: Statement;
  /** Its own, or that of the nearest node around it. */
  readonly origin: Origin;
  readonly parent: Statement | undefined;
  /** It is an operand, argument or stage, and not a statement of a block. */
  readonly isOperand: boolean;
}

type BashNodes = { [Each in Visit as Each[1]]: Each[0][] };

export function within(inner: Range, outer: Range): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

export function placeKey({ start, end }: Range): string {
  return `${start}-${end}`;
}

function bashNodes(script: Script): BashNodes {
  const nodes: BashNodes = {
    list: [],
    command: [],
    word: [],
    part: [],
    arithmetic: [],
    assignment: [],
    redirect: [],
    test: [],
  };
  walk(script, (...[node, type]) => void (nodes[type] as Visit[0][]).push(node));
  return nodes;
}

function nuNodes(tree: Block): NuNode[] {
  const nodes: NuNode[] = [];
  function enter(node: Statement, outer: Origin, parent: Statement | undefined, isOperand: boolean): void {
    const origin = node.origin ?? outer;
    nodes.push({ node, origin, parent, isOperand });
    mapChildren(node, {
      expr: (child) => (enter(child, origin, node, true), child),
      block: (body) => (body.forEach((child) => enter(child, origin, node, false)), body),
    });
  }
  for (const node of tree) enter(node, NO_STATEMENT, undefined, false);
  return nodes;
}

/** Outer constructs first, each once. */
function inOrder(applied: readonly Origin[]): Origin[] {
  const distinct = new Map(applied.toReversed().map((use) => [`${use.rule} ${placeKey(use.range)}`, use]));
  return [...distinct.values()].sort(({ range: a }, { range: b }) => a.start - b.start || b.end - a.end);
}

export class Evidence {
  readonly statements: Statements;
  readonly bash: BashNodes;
  readonly nushell: readonly NuNode[];
  readonly stretches: readonly Stretch[];
  readonly applied: readonly Origin[];
  /** The source of each helper that the translation defines, by name. */
  readonly helpers: ReadonlyMap<string, string>;
  private readonly stretchesOf: ReadonlyMap<number, readonly Stretch[]>;

  constructor(
    readonly translation: TracedTranslation,
    script: Script,
    readonly isIdiomatic: boolean,
  ) {
    this.statements = new Statements(translation.source, script);
    this.bash = bashNodes(script);
    this.nushell = nuNodes(translation.tree);
    this.stretches = translation.trace.map(({ rule, source, output }) => ({
      rule,
      range: { start: source.start.offset, end: source.end.offset },
      output,
    }));
    this.stretchesOf = grouped(this.stretches, (stretch) => this.statements.behind(stretch));
    const recorded = new Set(translation.applied.map(({ rule }) => rule));
    this.applied = inOrder([
      ...translation.applied,
      ...this.stretches.filter(({ rule }) => !recorded.has(rule)),
    ]);
    this.helpers = helpersDefinedIn(translation.code);
  }

  /** Code of a sourced file stands at the `source` command, but has its own text. */
  private bashAt(range: Range): string {
    const { source, libraries } = this.translation;
    const { start, end } = range.within ?? range;
    return (range.within ? libraries.get(range.within.path) : source)?.slice(start, end) ?? "";
  }

  /** What the rule built there, or else what other rules built from the parts of that bash. */
  private nushellFor(origin: Origin): string {
    if (origin.range.within) return "";
    const near = this.stretchesOf.get(this.statements.behind(origin)) ?? [];
    const inside = near.filter(({ range }) => within(range, origin.range));
    const own = inside.filter(({ rule }) => rule === origin.rule);
    return this.textOf(own.length > 0 ? own : inside);
  }

  useAt(origin: Origin, nushell = this.nushellFor(origin)): Use {
    const statement = this.statements.behind(origin);
    const line = statement && this.statements.lineAt(origin.range);
    return { statement, line, bash: statement ? this.bashAt(origin.range) : "", nushell };
  }

  /** Neighbouring stages of a pipeline stay joined, and other pieces get a line each. */
  private textOf(stretches: readonly Stretch[]): string {
    const { code } = this.translation;
    let [text, end] = ["", 0];
    for (const { output } of stretches) {
      if (output.start < end) continue;
      const gap = code.slice(end, output.start);
      if (text) text += /^\s*\|\s*$/.test(gap) ? gap : "\n";
      text += code.slice(output.start, output.end);
      end = output.end;
    }
    return text;
  }
}
