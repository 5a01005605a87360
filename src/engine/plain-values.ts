/** Where a pipeline is a value, Nushell does by itself some of what the rules spell out for any place. */
import { hasCommand, indexOf } from "./command-index.js";
import { printsTidyLines } from "../model/answers.js";
import type { Block, Expr, Statement } from "../nu/ast.js";
import { pipe } from "../nu/build.js";
import { printInline } from "../nu/print.js";
import { nu } from "../nu/template.js";
import { mapChildren, type Mapper, transform } from "../nu/walk.js";
import { isCall } from "./calls.js";
import { needsNoHelper } from "./dependable.js";
import { wordsOf } from "./encoding/commands.js";
import { programOf } from "./failure-policy.js";
import { helpersFor } from "./helpers.js";
import { withFinalValue, withoutDo } from "./insulation.js";
import { takesTime } from "./interrupts/programs.js";
import { collectsText, takesStream, TRIM } from "./plain/captures.js";

/** With more uses than this, a name is shorter than the command that it stands for. */
const FEW_USES = 3;

function isTidy(stage: Expr | undefined): boolean {
  const program = programOf(stage);
  return (
    program !== undefined &&
    !(stage?.kind === "redirected" && stage.pipe) &&
    printsTidyLines(wordsOf(program))
  );
}

/** The stages that give a tidy program's text, and those that follow. */
function tidyText([program, second, third, ...rest]: readonly Expr[]): readonly Expr[] | undefined {
  if (!program || !isTidy(program)) return undefined;
  // Nushell drops the one final newline of a program whose output it collects.
  if (isCall(second, "chomp"))
    return !third || collectsText(third) ? [program, ...(third ? [third] : []), ...rest] : undefined;
  // The end of `chomp` is where Nushell notices Ctrl-C.
  if (!isCall(second, "bytes at") || !isCall(third, "chomp") || takesTime(programOf(program) ?? program))
    return undefined;
  return !rest[0] || takesStream(rest[0]) ? [program, nu`lines`, nu`str join "\n"`, ...rest] : undefined;
}

function asValue(given: Expr): Expr {
  const node = withoutDo(given);
  const [first, ...rest] = (node.kind === "pipeline" && tidyText(node.stages)) || [];
  return first ? { ...pipe(first, ...rest), origin: node.origin } : node;
}

function givesText(stage: Expr | undefined): boolean {
  return stage?.kind === "call" ? /^(to text$|str )/.test(stage.name) : stage?.kind === "interpolation";
}

/** `program | bytes at 0.. | chomp`, where the middle stage keeps the program's failure from being raised. */
function isRelayed(stages: readonly Expr[], index: number): boolean {
  const [program, relay, chomp] = [stages[index - 1], stages[index], stages[index + 1]];
  const isWhole = isCall(relay, "bytes at") && printInline(relay) === "bytes at 0..";
  return isWhole && programOf(program) !== undefined && isCall(chomp, "chomp");
}

/** A stream that comes straight from a program raises its failure when it is collected. */
function mayBeProgram(stage: Expr | undefined): boolean {
  if (stage?.kind !== "call")
    return stage === undefined || !/^(variable|member|string|interpolation)$/.test(stage.kind);
  return !/^(bytes at|to text|str .*|open|capture|as-text|escape-bytes|decode .*)$/.test(stage.name);
}

interface Chomps {
  all: number;
  ofText: number;
  relayed: number;
  /** Some use counts on it to raise a program's failure, or its interrupt. */
  isStrict: boolean;
  readonly others: Set<string>;
}

function chompsIn(body: Block): Chomps {
  const chomps: Chomps = { all: 0, ofText: 0, relayed: 0, isStrict: false, others: new Set() };
  let piped = 0;
  for (const node of indexOf(body).commands) {
    if (node.kind === "call" && node.name !== "chomp") chomps.others.add(node.name);
    else if (node.kind === "call") chomps.all++;
    if (node.kind !== "pipeline") continue;
    for (const [index, stage] of node.stages.entries()) {
      if (!isCall(stage, "chomp")) continue;
      piped++;
      chomps.ofText += Number(givesText(node.stages[index - 1]));
      chomps.relayed += Number(isRelayed(node.stages, index - 1) && needsNoHelper(node));
      chomps.isStrict ||= mayBeProgram(node.stages[index - 1]);
    }
  }
  chomps.isStrict ||= piped < chomps.all;
  return chomps;
}

function withoutRelay(node: Expr): Expr {
  if (
    node.kind !== "pipeline" ||
    !node.stages.some((_, index) => isRelayed(node.stages, index)) ||
    !needsNoHelper(node)
  )
    return node;
  return { ...node, stages: node.stages.filter((_, index) => !isRelayed(node.stages, index)) };
}

function withValues(body: Block): Block {
  const block = (statements: Block): Block => statements.map(inNode);
  const expr = (child: Expr): Expr => asValue(inNode(child));
  const inFallback = (child: Expr): Expr =>
    child.kind === "closure" ? mapChildren(child, frames) : expr(child);
  const stages: Mapper = { expr: inNode, block };
  const values: Mapper = { expr, block };
  const frames: Mapper = { expr, block: (statements) => withFinalValue(block(statements)) };

  function inNode<Node extends Statement>(node: Node): Node {
    if (node.kind === "pipeline") return mapChildren(node, stages);
    if (
      node.kind === "def" &&
      !hasCommand(node.body, (each) => each.kind === "external" || isCall(each, "do"))
    )
      return node;
    if (isCall(node, "default")) return mapChildren(node, { expr: inFallback, block });
    // The statements of `main` may yet move.
    return mapChildren(node, node.kind === "def" && node.name !== "main" ? frames : values);
  }

  return block(body);
}

export interface PlainValues {
  readonly body: Block;
  /** `chomp` itself must keep a program's failure from being raised. */
  readonly chompsFailures: boolean;
}

/** `ownsHelpers`: no other script calls the same `chomp`. */
export function withPlainValues(given: Block, ownsHelpers: boolean): PlainValues {
  const body = withValues(given);
  const { all, ofText, relayed, isStrict, others } = chompsIn(body);
  // What is text already needs only its newlines trimmed.
  if (all > 0 && all === ofText && all <= FEW_USES && !helpersFor(others).has("chomp")) {
    const trimmed = transform(body, {
      expr: (node) => (isCall(node, "chomp") ? { ...node, ...TRIM } : node),
    });
    return { body: trimmed, chompsFailures: false };
  }
  const chompsFailures = ownsHelpers && relayed > 0 && !isStrict;
  return { body: chompsFailures ? transform(body, { expr: withoutRelay }) : body, chompsFailures };
}
