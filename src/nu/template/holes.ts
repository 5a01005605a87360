/** What fills a template's holes, and how each position reads it. */
import type { Block, Expr, Statement } from "../ast.js";
import { bool, int, isExpr, str } from "../build.js";
import { mentions } from "../walk.js";

/** In a position that takes any number of nodes, `undefined` and `false` are nothing and an array is spliced. */
export type Hole = Statement | string | number | bigint | boolean | undefined | readonly Hole[];

/** A parsed piece of a template. */
export type Build<Result> = (filling: Filling) => Result;

/** A variable that the template's own text declares. Its scope spans the holes `firstHole..<endHole`. */
export interface Binder {
  readonly name: string;
  readonly firstHole: number;
  endHole: number;
}

export function templateError(texts: readonly string[], problem: string): Error {
  return new Error(`Bad Nushell template: ${problem}, in \`${texts.join("${…}")}\``);
}

/** The nodes of all the pieces. `flatMap` is several times slower. */
export function buildAll<Node>(pieces: readonly Build<Node[]>[], filling: Filling): Node[] {
  const nodes: Node[] = [];
  for (const piece of pieces) for (const node of piece(filling)) nodes.push(node);
  return nodes;
}

export function blockValue(body: Block): Expr {
  const [only] = body;
  return body.length === 1 && only && isExpr(only) ? only : { kind: "subexpression", body };
}

function nodesOf(hole: Hole): Statement[] {
  switch (typeof hole) {
    case "undefined":
      return [];
    case "boolean":
      return hole ? [bool(true)] : [];
    case "string":
      return [str(hole)];
    case "bigint":
      return [int(hole)];
    case "number":
      return [Number.isSafeInteger(hole) ? int(hole) : { kind: "float", value: hole }];
    default:
      return addNodes(hole, []);
  }
}

function addNodes(hole: Statement | readonly Hole[], nodes: Statement[]): Statement[] {
  if (!Array.isArray(hole)) nodes.push(hole as Statement);
  else
    for (const each of hole as readonly Hole[]) {
      if (typeof each === "object") addNodes(each, nodes);
      else nodes.push(...nodesOf(each));
    }
  return nodes;
}

/** One use of a template. */
export class Filling {
  private names: Map<Binder, string> | undefined;

  constructor(
    private readonly texts: readonly string[],
    private readonly holes: readonly Hole[],
  ) {}

  fail(problem: string): never {
    throw templateError(this.texts, problem);
  }

  statements(index: number): Statement[] {
    return nodesOf(this.holes[index]);
  }

  values(index: number): Expr[] {
    return this.statements(index).map((node) => (isExpr(node) ? node : blockValue([node])));
  }

  value(index: number): Expr {
    const hole = this.holes[index];
    if (hole === undefined) this.fail(`hole ${index + 1} needs a value`);
    return hole === false ? bool(false) : blockValue(nodesOf(hole));
  }

  /** The name in a hole that stands where a variable is declared. */
  givenName(index: number): string {
    const node = this.value(index);
    if (node.kind === "string") return node.value;
    return node.kind === "variable" ? node.name : this.fail(`hole ${index + 1} needs a name or a variable`);
  }

  /** The binder's own name, numbered if it would capture a variable of a hole in its scope. */
  hygienicName(binder: Binder, nameHoles: ReadonlySet<number>): string {
    const known = this.names?.get(binder);
    if (known !== undefined) return known;
    const scope = this.holes.slice(binder.firstHole, binder.endHole);
    const isUsed = (name: string): boolean =>
      scope.some((hole, offset) =>
        nameHoles.has(binder.firstHole + offset) && hole === name ? true : mentions(nodesOf(hole), name),
      );
    let name = binder.name;
    for (let number = 2; isUsed(name) || (name !== binder.name && this.isTaken(name)); number++) {
      name = `${binder.name}${number}`;
    }
    (this.names ??= new Map()).set(binder, name);
    return name;
  }

  private isTaken(name: string): boolean {
    return (
      this.holes.includes(name) ||
      this.texts.some((text) => text.includes(name)) ||
      [...(this.names?.values() ?? [])].includes(name)
    );
  }
}
