/** The ways in which Ctrl-C can reach a script's helpers. They keep their code only for those that can happen. */
import { calledIn, hasCommand, indexOf } from "../command-index.js";
import type { Block, NodeOf, Statement } from "../../nu/ast.js";
import { isCode } from "../../nu/build.js";
import { callsIn, contains, isFrame, visit } from "../../nu/walk.js";
import { isCall } from "../calls.js";
import { isDependable, raisesOwnError } from "../dependable.js";
import { helpersFor, trapsInterrupt } from "../helpers.js";
import { definitionsIn, throughCalls } from "./definitions.js";
import { mayHandleInterrupt, takesTime } from "./programs.js";
import { repeats, RUNNING_ONCE } from "./repeats.js";
import { CATCHING, COLLECTING, helperWaits, isCatching } from "./waiting.js";

/** In a helper, a program whose output is not taken whole. Ctrl-C makes `tee` fail with an ordinary error. */
const READS_PROGRAM = /[ (]\^[a-z$][^|\n]*\| (?!decode )/;

/** So many waits of 10 ms are not noticed. */
const FEW_WAITS = 5;

type Test = (node: Statement) => boolean;

function waitsForProgram(node: Statement): boolean {
  return node.kind === "call" ? helperWaits(node.name) : takesTime(node);
}

function mayGoOn(node: Statement): boolean {
  return node.kind === "call" ? helperWaits(node.name) : mayHandleInterrupt(node);
}

/** The code whose errors something catches: what a guard holds, and the commands that it calls. */
function caughtCode(script: Block): Block {
  const definitions = definitionsIn(script);
  const caught: Statement[] = [];
  for (const node of indexOf(script).commands) if (isCatching(node)) caught.push(node);
  const called = callsIn(caught);
  for (const name of called) {
    const body = definitions.get(name);
    if (!body) continue;
    caught.push({ kind: "subexpression", body });
    for (const callee of calledIn(body)) called.add(callee);
  }
  return caught;
}

/** The stages that read from a program or a file. A line that `read` gives is whole or an error. */
function readersIn({ stages }: NodeOf<"pipeline">, runsProgram: Test): Statement[] {
  const isSource = (node: Statement): boolean =>
    node.kind === "call" && /^(open|read-line)$/.test(node.name) ? node.name === "open" : runsProgram(node);
  const start = stages.findIndex((stage) => contains(stage, isSource));
  return (start < 0 ? [] : stages.slice(start + 1)).filter(
    ({ kind }) => kind !== "external" && kind !== "redirected",
  );
}

/** Whether a stream that Ctrl-C cuts short can lead to another error, before the end of a closure raises it. */
function canFailOnCutStream(body: Block, runsProgram: Test): boolean {
  const endingClosure = new Set<Statement | undefined>();
  return contains(body, (node) => {
    if (node.kind === "closure") endingClosure.add(node.body.findLast(isCode));
    const readers = node.kind === "pipeline" ? readersIn(node, runsProgram) : [];
    const [first] = readers;
    if (!first || (first.kind === "call" && first.name === "chomp")) return false;
    return !endingClosure.has(node) || !isDependable(readers);
  });
}

/** `each` and its like wrap an `exit` in an error of their own, which an outer `try` catches. */
function catchesInIteration(body: Block, helpers: ReadonlyMap<string, string>): boolean {
  const mayCatch = throughCalls(
    body,
    (node) =>
      node.kind === "call" &&
      (node.name === "capture" ? node.args.length > 1 : helpersFor([node.name]).has("pass-interrupt")),
  );
  const iterates = (node: Statement): boolean =>
    node.kind === "call" &&
    !RUNNING_ONCE.has(node.name) &&
    node.args.some((argument) => isFrame(argument) && contains(argument, mayCatch));
  const doesBoth = (source: string): boolean =>
    /\b(each|reduce) /.test(source) && /pass-interrupt|report-error|failure-status/.test(source);
  return [...helpers.values()].some(doesBoth) || hasCommand(body, iterates);
}

/** How often one run can call a helper that collects output. */
function collectionsIn(script: Block): number {
  const definitions = definitionsIn(script);
  const counts = new Map<string, number>();

  function inCommand(name: string): number {
    const body = definitions.get(name);
    if (body && !counts.has(name)) counts.set(name, Infinity).set(name, inCode(body, false));
    return counts.get(name) ?? Number(COLLECTING.has(name));
  }

  function inCode(code: Statement | Block, isLoop: boolean): number {
    let count = 0;
    visit(code, (node) => {
      const isRepeating = repeats(node);
      if (isRepeating && !isLoop) count += inCode(node, true) > 0 ? Infinity : 0;
      else if (node.kind === "call") count += inCommand(node.name);
      return node.kind !== "def" && (isLoop || !isRepeating);
    });
    return count;
  }

  for (const name of definitions.keys()) inCommand(name);
  return inCode(script, false) + inCommand("main");
}

/** Whether a guard can meet an error other than a program's exit status. */
export function catchesOwnError(script: Block): boolean {
  const isGuard = (node: Statement): boolean => node.kind === "call" && CATCHING.has(node.name);
  const raises = throughCalls(
    script,
    (node) => raisesOwnError(node) && !isGuard(node) && !isCall(node, "exit"),
  );
  return hasCommand(script, (node) => isGuard(node) && contains(node, raises));
}

/** `helpers` are those that the code calls, directly or not. */
export function interruptCases(
  body: Block,
  helpers: ReadonlyMap<string, string>,
  isModule: boolean,
): Record<string, boolean> {
  const runsProgram = throughCalls(body, waitsForProgram);
  const collects = (node: Statement): boolean =>
    node.kind === "call" && COLLECTING.has(node.name) && contains(node, runsProgram);
  const helperReadsStream = [...helpers].some(
    ([name, source]) => source.includes("| tee ") || (helperWaits(name) && READS_PROGRAM.test(source)),
  );
  const cleansUp =
    isModule ||
    trapsInterrupt(body) ||
    hasCommand(body, (node) => node.kind === "try" && node.finally !== undefined) ||
    [...helpers.values()].some((source) => source.includes(" finally "));
  const hasProgram = hasCommand(body, runsProgram);
  const mayHide = hasProgram && (helperReadsStream || canFailOnCutStream(caughtCode(body), runsProgram));
  const isWrapped = catchesInIteration(body, helpers);
  const captures = hasCommand(body, collects);
  return {
    program: hasProgram && hasCommand(body, mayGoOn),
    cut_stream: mayHide,
    wrapped_exit: isWrapped,
    plain_interrupt: !mayHide && !isWrapped && !trapsInterrupt(body) && !helpers.has("run-stage"),
    clean_up: cleansUp,
    slow_capture: captures,
    many_captures: captures && (isModule || collectionsIn(body) > FEW_WAITS),
  };
}
