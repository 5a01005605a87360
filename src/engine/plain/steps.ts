/** Forms that depend on the statements around them. */
import { answersByStatus, printsOnFailure } from "../../model/answers.js";
import type { Block, Expr, NodeOf, Statement } from "../../nu/ast.js";
import { bare, call, closure, isCode, isExpr, pipe, stagesOf } from "../../nu/build.js";
import { printInline } from "../../nu/print.js";
import { nu } from "../../nu/template.js";
import { contains, isFrame, mapChildren, mentions } from "../../nu/walk.js";
import { isCall } from "../calls.js";
import { wordsOf } from "../encoding/commands.js";
import { isPlain, markPlain, programOf } from "../failure-policy.js";
import { definitionsIn, throughCalls } from "../interrupts/definitions.js";
import { isSlowProgram } from "../interrupts/programs.js";
import { isJump, usageOf, withMutables } from "../polish/usage.js";
import { type Definitions, startsProgram } from "./handlers.js";
import { withUnsetAllowed } from "./unset.js";
import type { Style } from "./walk.js";

interface Surroundings {
  readonly style: Style;
  readonly definitions: Definitions;
  /** Undefined where the script deals with Ctrl-C itself. */
  readonly isSlow: ((node: Statement) => boolean) | undefined;
}

interface Position {
  readonly mutable: ReadonlySet<string>;
  readonly inLoop: boolean;
  /** Nushell looks for a Ctrl-C when this block ends. */
  readonly endsInCheck: boolean;
}

function exits(block: Block, definitions: Definitions, depth = 0): boolean {
  const last = block.findLast(isCode);
  if (last?.kind !== "call" || depth > 3) return false;
  const body = definitions.get(last.name);
  if (!body) return isJump(last);
  return !contains(body, ({ kind }) => kind === "return") && exits(body, definitions, depth + 1);
}

function fitsClosure(code: Statement | Block, { mutable }: Position): boolean {
  const { needs, writes } = usageOf(code);
  return ![...needs, ...writes].some((name) => mutable.has(name));
}

/** The single program of `let result = result-of { program }`, if it prints nothing of use when it fails. */
function keptProgram(node: Statement | undefined): Expr | undefined {
  const block =
    node?.kind === "declare" && isCall(node.value, "result-of") ? node.value.args.at(-1) : undefined;
  const [only, ...others] = block?.kind === "closure" ? block.body : [];
  const program = programOf(only);
  const isAlone = only && isExpr(only) && others.length === 0;
  return isAlone && program && !printsOnFailure(wordsOf(program)) ? only : undefined;
}

/** `name=$(program)`, then a test of its status that ends the script: `let name = try { program } catch { ... }`. */
function caughtCapture(
  block: Block,
  index: number,
  position: Position,
  all: Surroundings,
): Block | undefined {
  const [kept, named] = [block[index], block[index + 1]];
  const program = keptProgram(kept);
  if (!program || kept?.kind !== "declare" || (named?.kind !== "declare" && named?.kind !== "assign"))
    return undefined;
  const end = block.findIndex((node, at) => at > index + 1 && isCode(node));
  const check = block[end];
  if (check?.kind !== "if" || printInline(named.value) !== `$${kept.name}.stdout | chomp`) return undefined;
  const test = printInline(check.condition).replace(`$${kept.name}.exit_code`, "");
  if (!/^ (==|!=|>) 0$/.test(test)) return undefined;
  const branches = [check.then, check.otherwise ?? []];
  const [failed = [], passed = []] = test === " == 0" ? branches.toReversed() : branches;
  const rest = block.slice(end + 1);
  const name = named.kind === "declare" ? named.name : printInline(named.target).slice(1);
  const isApart =
    exits(failed, all.definitions) &&
    fitsClosure(failed, position) &&
    /^\w+$/.test(name) &&
    !mentions(failed, name) &&
    !usageOf([...failed, ...passed, ...rest]).needs.has(kept.name) &&
    !passed.some((node) => node.kind === "declare" && mentions(rest, node.name));
  if (!isApart) return undefined;
  const value = markPlain<Expr>({
    kind: "try",
    body: [pipe(program, call("chomp"))],
    catch: closure([], failed),
  });
  return [...block.slice(0, index), { ...named, value }, ...block.slice(index + 2, end), ...passed, ...rest];
}

/** `bytes at` only keeps the status of a program that writes to standard error, which an `exit` then replaces. */
function beforeExit(node: NodeOf<"pipeline">): Statement {
  const [program, ...relay] = stagesOf(node);
  const isRelayed = relay.map(printInline).join(" | ") === "bytes at 0.. | print --stderr --raw --no-newline";
  return program?.kind === "external" && isRelayed
    ? { ...node, stages: [program, nu`print --stderr`] }
    : node;
}

function mayKeepWaiting(node: Statement): boolean {
  const words = node.kind === "external" && isSlowProgram(node) ? wordsOf(node) : undefined;
  return words !== undefined && (!answersByStatus(words) || /^(nc|ping)$/.test(words[0] ?? ""));
}

const STOP = nu`if $in.exit_code? == -2 { $in.raw }`;

/**
 * A `try` catches Ctrl-C and forgets it. `do --ignore-errors` leaves it pending, which is enough where Nushell looks
 * for one before the next program starts. Elsewhere the `catch` raises it again.
 */
function stoppable(
  node: NodeOf<"try">,
  next: Statement | undefined,
  position: Position,
  all: Surroundings,
): Statement {
  if (!isPlain(node) || node.finally || !all.isSlow || !contains(node.body, all.isSlow)) return node;
  if (node.catch) {
    if (node.catch.kind !== "closure" || !position.inLoop) return node;
    const { body } = node.catch;
    const [first] = body;
    const isValue = first !== undefined && isExpr(first) && !contains(first, (each) => isCall(each, "print"));
    const goesOn =
      !exits(body, all.definitions) && !mentions(body, "in") && (!isValue || startsProgram(first));
    return goesOn
      ? { ...node, catch: closure([], [{ ...STOP, trailingComment: " Ctrl-C" }, ...body]) }
      : node;
  }
  const isChecked = next ? isCall(next, "print") && !contains(next, startsProgram) : position.endsInCheck;
  const { body, origin, trailingComment } = withUnsetAllowed(node);
  if (isChecked && body.length === 1 && programOf(body[0]) && fitsClosure(body, position))
    return { ...call("do", bare("--ignore-errors"), closure([], body)), origin, trailingComment };
  if (next?.kind === "null" || isCall(next, "exit")) return node;
  return { ...node, catch: closure([], [STOP]), trailingComment: trailingComment ?? " Stop only at Ctrl-C." };
}

function inBlock(given: Block, outer: Position, all: Surroundings): Block {
  let block = given;
  const isIdiomatic = (node: Statement | undefined): boolean => all.style(node?.origin?.range);
  const mutable = new Set(outer.mutable);
  for (let index = 0; index < block.length; index++) {
    const node = block[index];
    if (node?.kind !== "declare") continue;
    if (node.keyword === "mut") mutable.add(node.name);
    else if (isIdiomatic(node)) block = caughtCapture(block, index, { ...outer, mutable }, all) ?? block;
    const changed = block[index];
    if (changed?.kind === "declare" && changed.keyword === "mut") mutable.add(changed.name);
  }
  const code = block.filter(isCode);
  let index = 0;
  return withMutables(block, outer.mutable, (node, visible) => {
    if (!isCode(node)) return [node];
    const next = code[++index];
    const position = { mutable: visible, inLoop: outer.inLoop, endsInCheck: outer.endsInCheck && !next };
    const inner = inNode(node, position, all);
    if (inner.kind === "try" && isIdiomatic(inner)) return [stoppable(inner, next, position, all)];
    return [
      inner.kind === "pipeline" && isCall(next, "exit") && isIdiomatic(inner) ? beforeExit(inner) : inner,
    ];
  });
}

function inNode<Node extends Statement>(node: Node, outer: Position, all: Surroundings): Node {
  const isLoop = node.kind === "for" || node.kind === "while" || node.kind === "loop";
  const position = {
    mutable: isFrame(node) ? new Set<string>() : outer.mutable,
    inLoop: isLoop || outer.inLoop,
    endsInCheck: isLoop || (outer.endsInCheck && (node.kind === "if" || node.kind === "match")),
  };
  return mapChildren(node, {
    expr: (child) => inNode(child, position, all),
    block: (block) => inBlock(block, position, all),
  });
}

export function withPlainSteps(body: Block, style: Style, leavesInterrupts: boolean): Block {
  const isSlow = leavesInterrupts ? throughCalls(body, mayKeepWaiting) : undefined;
  const start = { mutable: new Set<string>(), inLoop: false, endsInCheck: false };
  return inBlock(body, start, { style, definitions: definitionsIn(body), isSlow });
}
