/**
 * Ctrl-C ends a stream as if it were complete, and the statements after it run until a block ends. So a check
 * goes between reading a program's stream and the next thing that changes something.
 */
import { hasCommand } from "../command-index.js";
import { onlyReads } from "../../model/answers.js";
import type { Block, NodeOf, Statement } from "../../nu/ast.js";
import { call, comment } from "../../nu/build.js";
import { nu } from "../../nu/template.js";
import { contains, isFrame, mapChildren, transform, visit } from "../../nu/walk.js";
import { needsNoHelper } from "../dependable.js";
import { commentStart } from "../descriptions.js";
import { wordsOf } from "../encoding/commands.js";
import { commandWords, helpersFor, isHelper } from "../helpers.js";
import { definitionsIn, throughCalls } from "./definitions.js";
import { isSlowProgram } from "./programs.js";
import { COLLECTING, helperWaits, type Waits } from "./waiting.js";

const CHANGING = new Set(["rm", "mv", "cp", "save", "touch", "kill", "exec", "run-external"]);

function changesSomething(node: Statement): boolean {
  if (node.kind === "redirected")
    return node.redirections.some(
      ({ target }) => target.kind !== "string" || !target.value.startsWith("/dev/"),
    );
  if (node.kind !== "call") return node.kind === "external" && !onlyReads(wordsOf(node));
  return CHANGING.has(node.name) || (isHelper(node.name) && helperChanges(node.name));
}

const changingHelpers = new Map<string, boolean>();

function helperChanges(name: string): boolean {
  const changes = (source: string): boolean =>
    /[ (]\^[a-z$]/.test(source) || commandWords(source).some((word) => CHANGING.has(word));
  const answer = changingHelpers.get(name) ?? [...helpersFor([name]).values()].some(changes);
  changingHelpers.set(name, answer);
  return answer;
}

function isProgram(node: Statement | undefined): boolean {
  return node?.kind === "external" || node?.kind === "redirected";
}

function isCall(node: Statement | undefined, name: RegExp): boolean {
  return node?.kind === "call" && name.test(node.name);
}

/** A program that the signal kills raises an error if it ends the pipeline, or if its output is taken whole. */
function hidesInterrupt({ stages }: NodeOf<"pipeline">, isStatement: boolean, waits: Waits): boolean {
  if (isProgram(stages.at(-1))) return false;
  return stages.slice(0, -1).some((stage, index) => {
    const raises = isProgram(stage) && (isStatement || isCall(stages[index + 1], /^(chomp|str trim)$/));
    return !raises && !isCall(stage, /^read-(line|continued|until)$/) && waits(stage);
  });
}

/** The end of `chomp` raises the interrupt of a program that is soon over. */
function isChompedSoon(node: Statement): boolean {
  return (
    node.kind === "pipeline" && node.stages.some((stage) => isCall(stage, /^chomp$/)) && needsNoHelper(node)
  );
}

function readsStream(
  statement: Statement,
  waits: Waits,
  endsUnchecked: (command: string) => boolean,
): boolean {
  let found = false;
  visit(statement, (node) => {
    if (
      found ||
      node.kind === "def" ||
      (node.kind === "call" && COLLECTING.has(node.name)) ||
      isCall(node, /^start-(stage|reader)$/) ||
      isChompedSoon(node)
    )
      return false;
    if (node.kind === "call") found = endsUnchecked(node.name);
    else found = node.kind === "pipeline" && hidesInterrupt(node, node === statement, waits);
    return !found;
  });
  return found;
}

export interface Checked {
  readonly body: Block;
  readonly count: number;
  /** Some stream is that of a slow program, so its check must end the script quietly. */
  readonly isSlow: boolean;
}

export function withChecks(script: Block, waits: Waits): Checked {
  const checks = new Set<Statement>();
  const runsSlowProgram = throughCalls(script, (node) =>
    node.kind === "call" ? helperWaits(node.name) : isSlowProgram(node),
  );
  let isSlow = false;
  const definitions = definitionsIn(script);
  const known = new Map<string, boolean>();
  const checked = new Map<Block, Block>();
  // A body that calls back into one that is still open is done again, once all answers are known.
  const open = new Set<string>();
  let guesses = 0;
  const changes = throughCalls(script, changesSomething);

  /** One of the script's own commands may leave the check to its caller. */
  function endsUnchecked(command: string): boolean {
    const body = definitions.get(command);
    if (open.has(command)) guesses++;
    if (body && !known.has(command)) {
      const before = guesses;
      known.set(command, false);
      open.add(command);
      const inner = hasCommand(body, mayRead) ? inBlock(body, false) : { block: body, isUnchecked: false };
      open.delete(command);
      known.set(command, inner.isUnchecked);
      if (guesses === before) checked.set(body, inner.block);
    }
    return known.get(command) === true;
  }

  function mayRead(node: Statement): boolean {
    if (node.kind === "call") return endsUnchecked(node.name);
    return node.kind === "pipeline" && hidesInterrupt(node, false, waits);
  }

  function inBlock(block: Block, atStart: boolean): { block: Block; isUnchecked: boolean } {
    const result: Statement[] = [];
    let isUnchecked = atStart;
    for (const node of block) {
      if (isUnchecked && node.kind !== "def" && contains(node, changes)) {
        result.splice(commentStart(result), 0, call("check-interrupt"));
        checks.add(node);
        isUnchecked = false;
      }
      const inner = inStatement(node);
      result.push(inner.node);
      isUnchecked ||= inner.isUnchecked;
    }
    return { block: result, isUnchecked };
  }

  function inStatement<Node extends Statement>(node: Node): { node: Node; isUnchecked: boolean } {
    const body = node.kind === "def" ? checked.get(node.body) : undefined;
    if (body)
      return { node: mapChildren(node, { expr: (child) => child, block: () => body }), isUnchecked: false };
    if (!contains(node, mayRead)) return { node, isUnchecked: false };
    const branches = node.kind === "if" || node.kind === "match" || node.kind === "while";
    const head = mapChildren(node, { expr: (child) => child, block: () => [] });
    const reads = readsStream(head, waits, endsUnchecked);
    isSlow ||= reads && contains(head, runsSlowProgram);
    let isUnchecked = reads;
    const mapped = mapChildren(node, {
      expr: (child) => inStatement(child).node,
      block(statements) {
        const inner = inBlock(statements, branches && reads);
        isUnchecked ||= inner.isUnchecked && ["if", "match", "try"].includes(node.kind);
        return inner.block;
      },
    });
    return { node: mapped, isUnchecked: isUnchecked && !isFrame(node) };
  }

  for (const name of definitions.keys()) endsUnchecked(name);
  const body = inBlock(script, false).block;
  return { body, count: checks.size, isSlow };
}

/** With more checks than this, a name is shorter than saying each time what the pause is for. */
const FEW_CHECKS = 2;

const PAUSE: Block = [comment(" Stop here if Ctrl-C has cut that short."), nu`sleep 10ms`];

/** Where nothing has to catch the interrupt, a moment's pause lets Nushell raise it. */
export function withPauses(script: Block, { count, isSlow }: Checked): Block {
  const isCheck = (node: Statement): boolean => isCall(node, /^check-interrupt$/);
  if (count === 0 || count > FEW_CHECKS) return script;
  let isExposed = false;
  if (isSlow) visit(script, (node) => !(isExposed ||= isCheck(node)) && !isCall(node, /^interruptible$/));
  if (isExposed) return script;
  return transform(script, { block: (block) => block.flatMap((node) => (isCheck(node) ? PAUSE : [node])) });
}
