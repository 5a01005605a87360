/** A variable that only ever holds `1` or `0`, `yes` or `no`, or the like, and is only compared, becomes a bool. */
import type { BinaryOperator, Block, Expr, NodeOf, Parameter, Statement } from "../../nu/ast.js";
import { bool, isCode, not } from "../../nu/build.js";
import { printInline } from "../../nu/print.js";
import { mapChildren } from "../../nu/walk.js";
import { alternatives, isJump, OWN_COMMAND, rootName } from "./usage.js";

type Literal = string | bigint | null;

const YES = /^(1|true|yes|y|on)$/i;
const NO = /^(0|false|no|n|off|null|)$/i;

/** All the variables of one name, in whatever scope, and the field of `$env.vars`, are taken together. */
interface Candidate {
  readonly values: Set<Literal>;
  readonly tests: ((value: Literal) => boolean | undefined)[];
  isOther: boolean;
}

function nameOf(node: Statement | undefined): string | undefined {
  if (node?.kind === "variable") return node.name;
  const isShared =
    node?.kind === "member" &&
    node.path.length === 2 &&
    rootName(node) === "env" &&
    node.path[0]?.key === "vars";
  return isShared ? String(node.path[1]?.key) : undefined;
}

function literalOf(node: Statement | undefined): Literal | undefined {
  if (node?.kind === "null") return null;
  return node?.kind === "string" || node?.kind === "int" ? node.value : undefined;
}

function isYes(value: Literal): boolean {
  return YES.test(String(value));
}

function compared(value: Literal, operator: BinaryOperator, other: Literal): boolean | undefined {
  if (operator === "==" || operator === "!=") return (value === other) === (operator === "==");
  if (typeof value !== "bigint" || typeof other !== "bigint") return undefined;
  const results: Partial<Record<BinaryOperator, boolean>> = {
    ">": value > other,
    ">=": value >= other,
    "<": value < other,
    "<=": value <= other,
  };
  return results[operator];
}

/** The variable that the node compares with a literal, and the result for each value. */
function testOf(node: Statement): { subject: Expr; holds: Candidate["tests"][number] } | undefined {
  if (node.kind === "binary") {
    const other = literalOf(node.right);
    return other === undefined || !nameOf(node.left)
      ? undefined
      : { subject: node.left, holds: (value) => compared(value, node.operator, other) };
  }
  const [subject, step, ...more] = node.kind === "pipeline" ? node.stages : [];
  if (
    !subject ||
    !nameOf(subject) ||
    step?.kind !== "call" ||
    !/^is-(not-)?empty$/.test(step.name) ||
    more.length > 0
  )
    return undefined;
  return { subject, holds: (value) => (value === "" || value === null) === (step.name === "is-empty") };
}

/** Calls `rewrite` for each value that the node itself gives to a name. */
function withGiven<Node extends Statement>(
  node: Node,
  definitions: ReadonlyMap<string, readonly Parameter[]>,
  rewrite: (name: string, value: Expr) => Expr,
  other: (child: Expr) => Expr,
): Node | undefined {
  if (node.kind === "declare") return { ...node, value: rewrite(node.name, node.value) };
  if (node.kind === "call") {
    const parameters = definitions.get(node.name);
    return (
      parameters && {
        ...node,
        args: node.args.map((each, index) =>
          parameters[index]?.form === "required" ? rewrite(parameters[index].name, each) : other(each),
        ),
      }
    );
  }
  if (node.kind !== "assign" || node.operator !== "=") return undefined;
  const { target, value } = node;
  const name = nameOf(target);
  if (name !== undefined) return { ...node, value: rewrite(name, value) };
  if (value.kind !== "record" || target.kind !== "member" || printInline(target) !== "$env.vars")
    return undefined;
  const entries = value.entries.map(({ key, value: each }) => ({
    key,
    value: key?.kind === "string" ? rewrite(key.value, each) : other(each),
  }));
  return { ...node, value: { ...value, entries } };
}

function isBranching(node: Statement): node is NodeOf<"if" | "match"> {
  return node.kind === "if" || node.kind === "match";
}

/** The switch of `main` that `$flag | into int` counts. */
function countedFlag(node: Statement, switches: ReadonlySet<string>): Expr | undefined {
  const [flag, step, ...more] = node.kind === "pipeline" ? node.stages : [];
  const isCounted = step?.kind === "call" && step.name === "into int" && more.length === 0;
  return isCounted && flag?.kind === "variable" && switches.has(flag.name) ? flag : undefined;
}

class Switches {
  private readonly candidates = new Map<string, Candidate>();
  private readonly definitions = new Map<string, readonly Parameter[]>();
  private readonly flags = new Set<string>();
  readonly chosen = new Set<string>();

  constructor(file: Block) {
    for (const node of file) {
      if (node.kind !== "def") continue;
      if (node.name.startsWith(OWN_COMMAND)) this.definitions.set(node.name, node.parameters);
      for (const { name, form, type } of node.parameters) if (form === "flag" && !type) this.flags.add(name);
    }
    for (const node of file) this.survey(node);
    for (const [name, { values, tests, isOther }] of this.candidates) {
      const all = [...values];
      const isTelling = (holds: Candidate["tests"][number]): boolean =>
        all.every((value) => holds(value) === isYes(value)) ||
        all.every((value) => holds(value) === !isYes(value));
      const isSwitch =
        all.some(isYes) && !all.every(isYes) && all.every((value) => isYes(value) || NO.test(String(value)));
      if (!isOther && isSwitch && tests.length > 0 && tests.every(isTelling)) this.chosen.add(name);
    }
  }

  private candidate(name: string): Candidate {
    let found = this.candidates.get(name);
    if (!found) this.candidates.set(name, (found = { values: new Set(), tests: [], isOther: false }));
    return found;
  }

  private readonly survey = <Node extends Statement>(node: Node): Node => {
    const test = testOf(node);
    const name = nameOf(test?.subject ?? node);
    if (name !== undefined && test) this.candidate(name).tests.push(test.holds);
    else if (name !== undefined) this.candidate(name).isOther = true;
    if (name !== undefined || withGiven(node, this.definitions, this.surveyValue, this.survey)) return node;
    if (node.kind === "for") this.candidate(node.name).isOther = true;
    if (node.kind === "closure" || node.kind === "def")
      for (const each of node.parameters) {
        const isFollowed = node.kind === "def" && each.form === "required" && this.definitions.has(node.name);
        if (!isFollowed && !(each.form === "flag" && !each.type)) this.candidate(each.name).isOther = true;
      }
    return mapChildren(node, { expr: this.survey, block: (block) => (block.forEach(this.survey), block) });
  };

  private readonly surveyValue = <Node extends Statement>(name: string, node: Node): Node => {
    const candidate = this.candidate(name);
    const literal = literalOf(node);
    if (literal !== undefined) candidate.values.add(literal);
    else if (countedFlag(node, this.flags)) candidate.values.add(0n).add(1n);
    else if (isBranching(node) && alternatives(node)?.every((block) => block.some(isCode)))
      this.inBranches(
        node,
        (last) => this.surveyValue(name, last),
        (each) => (this.flags.has(nameOf(each) ?? "") ? each : this.survey(each)),
      );
    else if (nameOf(node) !== name) {
      candidate.isOther = true;
      this.survey(node);
    }
    return node;
  };

  private inBranches<Node extends Statement>(
    node: Node,
    value: (last: Statement) => Statement,
    other: <Child extends Statement>(child: Child) => Child,
  ): Node {
    return mapChildren(node, {
      expr: other,
      block(block) {
        const last = block.findLast(isCode);
        return block.map((each) => (each === last && !isJump(each) ? value(each) : other(each)));
      },
    });
  }

  readonly convert = <Node extends Statement>(node: Node): Node => {
    const test = testOf(node);
    const name = nameOf(test?.subject) ?? "";
    if (test && this.chosen.has(name)) {
      const holdsIfOn = test.holds([...this.candidate(name).values].find(isYes) ?? null);
      return {
        ...(holdsIfOn ? test.subject : not(test.subject)),
        origin: node.origin,
        trailingComment: node.trailingComment,
      } as Node;
    }
    const given = withGiven(node, this.definitions, this.convertValue, this.convert);
    if (given)
      return given.kind === "declare" && this.chosen.has(given.name) ? { ...given, type: undefined } : given;
    const mapped = mapChildren(node, { expr: this.convert, block: (block) => block.map(this.convert) });
    if (mapped.kind !== "def") return mapped;
    const typed = (each: Parameter): Parameter =>
      each.form === "required" && this.chosen.has(each.name) ? { ...each, type: "bool" } : each;
    return { ...mapped, parameters: mapped.parameters.map(typed) };
  };

  private readonly convertValue = <Node extends Statement>(name: string, node: Node): Node => {
    if (!this.chosen.has(name)) return this.convert(node);
    const literal = literalOf(node);
    if (literal !== undefined)
      return { ...bool(isYes(literal)), trailingComment: node.trailingComment } as Node;
    const value = isBranching(node)
      ? this.inBranches(node, (last) => this.convertValue(name, last), this.convert)
      : node;
    return (countedFlag(node, this.flags) ?? asCondition(value)) as Node;
  };
}

/** `if c { true } else { false }` is `c`. */
export function asCondition(node: Statement): Statement {
  const [then, otherwise, ...more] = node.kind === "if" ? [...node.then, ...(node.otherwise ?? [])] : [];
  if (node.kind !== "if" || node.then.length !== 1 || more.length > 0) return node;
  if (then?.kind !== "bool" || otherwise?.kind !== "bool" || then.value === otherwise.value) return node;
  if ((then.trailingComment ?? otherwise.trailingComment) !== undefined) return node;
  return then.value ? node.condition : not(node.condition);
}

/** `file` must hold all the code that can reach its variables. */
export function withBoolSwitches(file: Block): Block {
  const switches = new Switches(file);
  return switches.chosen.size === 0 ? file : file.map(switches.convert);
}
