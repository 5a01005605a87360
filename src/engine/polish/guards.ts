/** Gives the `try` blocks that handle a command's failure their shortest safe form. */
import type { Block, Expr, NodeOf, Statement } from "../../nu/ast.js";
import { bare, bool, call, closure, ifElse, int, isCode, not, NULL, stagesOf } from "../../nu/build.js";
import { printInline } from "../../nu/print.js";
import { contains, mapChildren, transform } from "../../nu/walk.js";
import { isCall } from "../calls.js";
import { isDependable, isDependableAndQuick } from "../dependable.js";
import { isPlain, markPlain } from "../failure-policy.js";
import { isHarmless } from "../temporaries.js";
import { isJump, OWN_COMMAND, usageOf, withMutables } from "./usage.js";

function isExternal(node: Statement): boolean {
  return node.kind === "external" || (node.kind === "redirected" && isExternal(node.command));
}

function startsProgram(node: Statement): boolean {
  const command = node.kind === "redirected" ? node.command : node;
  return command.kind === "external" || (command.kind === "call" && command.name.startsWith(OWN_COMMAND));
}

function endsInProgram(node: Statement): boolean {
  const last = closureBody(node, "do")?.at(-1);
  return last !== undefined && startsProgram(last.kind === "pipeline" ? (last.stages.at(-1) ?? last) : last);
}

function hidesFailure(node: Statement | undefined): boolean {
  if (node?.kind === "try")
    return contains(
      node.finally ? node.body.filter(isCode).slice(-1) : node.body,
      (each) => isExternal(each) || (each.kind === "call" && each.name.startsWith(OWN_COMMAND)),
    );
  if (node?.kind === "pipeline")
    return node.stages
      .slice(0, -1)
      .some(
        (stage) =>
          (startsProgram(stage) && !isPlain(stage)) ||
          (stage.kind === "call" && (["with-env", "feed"].includes(stage.name) || endsInProgram(stage))),
      );
  return branchesOf(node).some((path) => hidesFailure(path.findLast(isCode)));
}

function branchesOf(node: Statement | undefined): readonly Block[] {
  if (node?.kind === "if") return [node.then, node.otherwise ?? []];
  return node?.kind === "match" ? node.arms.map((arm) => arm.body) : [];
}

/** A pipeline reports its earlier stages' failures unless it ends a closure or a `def`, so keep it from that. */
export function sealed(body: Block): Block {
  return hidesFailure(body.findLast(isCode)) ? [...body, NULL] : body;
}

function closureBody(node: Statement | undefined, command: string): Block | undefined {
  const [argument, ...others] = node?.kind === "call" && node.name === command ? node.args : [];
  return argument?.kind === "closure" && others.length === 0 ? argument.body : undefined;
}

/** Inside a closure's last pipeline, the `do` that hides an earlier stage's failure adds nothing. */
function withoutInsulation(body: Block): Block | undefined {
  const [only, ...others] = body;
  if (!only || others.length > 0 || (only.kind !== "pipeline" && only.kind !== "call")) return undefined;
  const [first, ...later] = stagesOf(only);
  const [inner, ...more] = closureBody(first, "do") ?? [];
  if (inner?.kind !== "pipeline" || more.length > 0) return undefined;
  const joined: Expr = { ...inner, stages: [...inner.stages, ...later], origin: only.origin ?? inner.origin };
  return withoutInsulation([joined]) ?? [joined];
}

/** The helper that does what a `try` does, and the block to give it. */
function helperFor(node: NodeOf<"try">): { name: string; flags: readonly Expr[]; body: Block } | undefined {
  if (!node.finally && !node.catch && contains(node.body, startsProgram))
    return { name: "attempt", flags: [bare("--quiet")], body: node.body };
  if (node.finally || node.catch?.kind !== "closure") return undefined;
  const [first, second] = node.catch.body;
  const last = node.body.at(-1);
  const rest = node.body.slice(0, -1);
  const handler = first?.kind === "call" ? first.name : undefined;
  const reports = handler === "report-error";
  if (reports && !second && node.catch.body.length === 1)
    return { name: "attempt", flags: [], body: node.body };
  if (
    first?.kind === "call" &&
    handler === "failure-status" &&
    !second &&
    last?.kind === "int" &&
    last.value === 0n
  )
    return { name: "status-of", flags: first.args, body: rest };
  const isTest =
    (reports ? second : first)?.kind === "bool" &&
    (last?.kind === "pipeline" || last?.kind === "binary") &&
    rest.length === 0;
  if (isTest && !contains(last, startsProgram, true))
    return { name: "holds", flags: reports ? [] : [bare("--quiet")], body: node.body };
  if (last?.kind !== "bool" || !last.value || rest.length === 0) return undefined;
  if (first?.kind === "bool") return { name: "succeeds", flags: [bare("--quiet")], body: rest };
  return reports && second?.kind === "bool" && node.catch.body.length === 2
    ? { name: "succeeds", flags: [], body: rest }
    : undefined;
}

/** A status that is only compared with 0, as in `command; if [ $? -ne 0 ]`, need not be a number. */
function asTest(node: Expr): Expr {
  if (node.kind !== "binary" || node.right.kind !== "int" || node.right.value !== 0n) return node;
  const { left, operator } = node;
  const last = left.kind === "try" ? left.body.at(-1) : undefined;
  if (left.kind !== "try" || last?.kind !== "int" || last.value !== 0n || !/^(==|!=|>)$/.test(operator))
    return node;
  const helper = helperFor(left);
  if (helper?.name !== "status-of" && !isPlain(left)) return node;
  if (
    helper?.flags.some((flag) => flag.kind === "bare" && flag.text === "--routed") &&
    !isDependable(left.body)
  )
    return node;
  const isQuiet =
    isPlain(left) || helper?.flags.some((flag) => flag.kind === "bare" && flag.text === "--quiet");
  const test: Expr = {
    ...left,
    body: [...left.body.slice(0, -1), bool(true)],
    catch: closure([], [...(isQuiet ? [] : [call("report-error")]), bool(false)]),
  };
  return operator === "==" ? test : not(test);
}

function withStatusTested(node: Statement): Statement {
  if (node.kind !== "if") return node.kind === "binary" ? asTest(node) : node;
  const condition = asTest(node.condition);
  return condition === node.condition ? node : { ...node, condition };
}

/** `let status = ...; if $status != 0 { exit $status }` for a command of Nushell's own, whose status is 1. */
function asCaughtExit(kept: Statement | undefined, check: Statement | undefined): Expr | undefined {
  if (kept?.kind !== "declare" || kept.value.kind !== "try" || check?.kind !== "if" || check.otherwise)
    return undefined;
  const [command, success, ...others] = kept.value.body;
  const [exit, ...more] = check.then;
  const isCd = command?.kind === "call" && command.name === "cd" && success?.kind === "int";
  if (!isCd || others.length + more.length > 0 || exit?.kind !== "call" || !isJump(exit)) return undefined;
  const status = `$${kept.name}`;
  if (printInline(check.condition) !== `${status} != 0` || exit.args.map(printInline).join() !== status)
    return undefined;
  if (contains(kept.value, (node) => node.kind === "bare" && node.text === "--routed")) return undefined;
  const isQuiet = contains(kept.value, (node) => node.kind === "bare" && node.text === "--quiet");
  const handler = [...(isQuiet ? [] : [call("report-error")]), { ...exit, args: [int(1)] }];
  return { ...kept.value, body: [command], catch: closure([], handler), origin: kept.origin };
}

function withExitsCaught(body: Block): Block {
  let result = body;
  for (let index = body.length - 2; index >= 0; index--) {
    const kept = result[index];
    const caught = asCaughtExit(kept, result[index + 1]);
    if (
      caught &&
      kept?.kind === "declare" &&
      !usageOf(result.slice(index + 2)).needs.has(kept.name) &&
      kept.keyword === "let"
    )
      result = [...result.slice(0, index), caught, ...result.slice(index + 2)];
  }
  return result;
}

/** `a || b || c` tries each in the `catch` of the one before. */
function withAlternativesNested(node: Statement): Statement {
  if (node.kind !== "if" || node.otherwise || node.condition.kind !== "not") return node;
  const operands = (test: Expr): Expr[] =>
    test.kind === "binary" && test.operator === "or" ? [...operands(test.left), test.right] : [test];
  const tests = operands(node.condition.operand);
  if (tests.length < 2 || !tests.every((test) => test.kind === "try" && isPlain(test))) return node;
  const [nested = node] = tests.reduceRight((then: Block, test) => [ifElse(not(test), then)], node.then);
  return { ...nested, origin: node.origin, trailingComment: node.trailingComment };
}

/** `capture { subshell { ... } | ignore }` needs no status, so `capture` can be the subshell. */
function asOneCapture(node: Statement): Statement {
  const [only, ...others] = closureBody(node, "capture") ?? [];
  const [first, second, ...more] = only?.kind === "pipeline" && others.length === 0 ? only.stages : [];
  const body = isCall(second, "ignore") && more.length === 0 ? closureBody(first, "subshell") : undefined;
  return body && node.kind === "call" ? { ...node, args: [bare("--subshell"), closure([], body)] } : node;
}

export function shortenGuards(body: Block, outer: ReadonlySet<string> = new Set()): Block {
  const shortened = withMutables(withExitsCaught(body), outer, (node, mutable) => [shortenIn(node, mutable)]);
  const [earlier, last] = shortened.slice(-2);
  const isSealedTwice = last?.kind === "null" && earlier?.kind === "call" && earlier.name === "attempt";
  return isSealedTwice ? shortened.slice(0, -1) : shortened;
}

function shortenIn(statement: Statement, inScope: ReadonlySet<string>): Statement {
  const fitsClosure = (block: Block): boolean =>
    ![...usageOf(block).needs, ...usageOf(block).writes].some((name) => inScope.has(name));
  // A `try` that gives a value is long enough to be worth a copy of the variables that it reads.
  const changesNothing = (block: Block): boolean =>
    ![...usageOf(block).writes].some((name) => inScope.has(name));

  /** `if not (succeeds { a }) { b }` is `try { a } catch { b }`. If `b` prints a message, that stands for the error's. */
  function asCatch(node: NodeOf<"if">): Expr | undefined {
    const tested = node.condition.kind === "not" && !node.otherwise ? node.condition.operand : undefined;
    const helper = tested?.kind === "try" ? helperFor(tested) : undefined;
    const first = node.then.find(isCode);
    if (helper?.name !== "succeeds" || !first || !fitsClosure(node.then)) return undefined;
    const speaks =
      first.kind === "call" && (["print", "say"].includes(first.name) || first.name.startsWith(OWN_COMMAND));
    const isQuiet = helper.flags.length > 0;
    // The error is the input of the handler, and must not reach a program.
    const isPlainTry = tested !== undefined && isPlain(tested);
    if (isQuiet && !speaks && !isJump(first) && !isPlainTry) return undefined;
    const isExplained = speaks && contains(helper.body, isExternal);
    const hasNoMessage = (speaks || isJump(first)) && isDependable(helper.body);
    const reporting = isQuiet || isExplained || hasNoMessage ? [] : [call("report-error")];
    const caught: Expr = {
      kind: "try",
      body: helper.body,
      catch: closure([], [...reporting, ...node.then]),
      valueless: true,
      origin: node.origin,
      trailingComment: node.trailingComment,
    };
    return isPlainTry ? markPlain(caught) : caught;
  }

  /** Printing cannot fail, so what announces a success can follow the command inside its `try`. */
  function asAnnounced({ condition, then, otherwise = [], origin }: NodeOf<"if">): Expr | undefined {
    const helper = condition.kind === "try" && isPlain(condition) ? helperFor(condition) : undefined;
    const onlyPrints = (node: Statement): boolean =>
      !isCode(node) || (node.kind === "call" && node.name === "print" && node.args.every(isHarmless));
    if (
      helper?.name !== "succeeds" ||
      !then.some(isCode) ||
      !then.every(onlyPrints) ||
      !fitsClosure(otherwise)
    )
      return undefined;
    const handler = otherwise.some(isCode) ? closure([], otherwise) : undefined;
    return markPlain<Expr>({ kind: "try", body: [...helper.body, ...then], catch: handler, origin });
  }

  function inNode<Node extends Statement>(original: Node): Node {
    const tested = asOneCapture(withAlternativesNested(withStatusTested(original)));
    const chosen = tested.kind === "if" ? (asCatch(tested) ?? asAnnounced(tested) ?? tested) : tested;
    const node = mapChildren<Statement>(chosen, {
      expr: inNode,
      block: (block) => shortenGuards(block, inScope),
    });
    if (node.kind === "call" && /^(output|count|lines|outcome)-of$/.test(node.name)) {
      const args = node.args.map((arg) =>
        arg.kind === "closure" ? { ...arg, body: withoutInsulation(arg.body) ?? arg.body } : arg,
      );
      return { ...node, args } as Statement as Node;
    }
    const helper = node.kind === "try" && !isPlain(node) ? helperFor(node) : undefined;
    if (node.kind === "try" && helper?.name === "attempt" && isDependableAndQuick(helper.body))
      return {
        ...node,
        body: withoutInsulation(node.body) ?? node.body,
        catch: undefined,
        valueless: true,
      } as Statement as Node;
    if (
      !helper ||
      !(helper.name === "attempt" ? fitsClosure(helper.body) : changesNothing(helper.body)) ||
      contains(helper.body, (each) => isJump(each) && each.kind !== "call", true)
    )
      return node as Node;
    const block =
      withoutInsulation(helper.body) ??
      (["attempt", "holds"].includes(helper.name) ? helper.body : sealed(helper.body));
    const flags = isDependable(block) ? [] : helper.flags;
    return {
      ...call(helper.name, ...flags, closure([], block)),
      origin: node.origin,
      trailingComment: node.trailingComment,
    } as Node;
  }

  return inNode(statement);
}

function hasNoValue(node: Statement | undefined): boolean {
  return node?.kind === "call" && /^(cd|mkdir|print|rm|touch)$/.test(node.name);
}

/** At the end of a block, a `try` would collect its program's output as a value, and lose it on failure. */
export function withFinalTriesDrained(body: Block): Block {
  const drained = (block: Block): Block => {
    const last = block.findLast(isCode);
    return block.map((node) => {
      if (node !== last) return node;
      if (node.kind === "try" && node.valueless)
        return {
          ...node,
          body: hasNoValue(node.body.at(-1)) ? node.body : [...node.body, NULL],
          valueless: false,
        };
      return node.kind === "if" || node.kind === "match" || node.kind === "try"
        ? mapChildren(node, { expr: (child) => child, block: drained })
        : node;
    });
  };
  const inFrame = <Node extends Statement>(node: Node): Node =>
    node.kind === "def" || node.kind === "closure" ? { ...node, body: drained(node.body) } : node;
  return drained(transform(body, { expr: inFrame, block: (block) => block.map(inFrame) }));
}
