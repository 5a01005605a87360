/** Where a pipeline is a value, Nushell does by itself some of what the rules spell out for any place. */
import { printsTidyLines } from "../model/answers.js";
import type { Block, Expr, Statement } from "../nu/ast.js";
import { pipe } from "../nu/build.js";
import { nu } from "../nu/template.js";
import { mapChildren, type Mapper, transform, visit } from "../nu/walk.js";
import { isCall } from "./calls.js";
import { wordsOf } from "./encoding/commands.js";
import { programOf } from "./failure-policy.js";
import { helpersFor } from "./helpers.js";
import { withoutDo } from "./insulation.js";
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

/** What is text already needs only its newlines trimmed. */
function withPlainTrims(body: Block): Block {
  const called = new Set<string>();
  let [trims, chomps] = [0, 0];
  visit(body, (node) => {
    if (node.kind === "call" && node.name !== "chomp") called.add(node.name);
    else if (node.kind === "call") chomps++;
    else if (node.kind === "pipeline")
      trims += node.stages.filter(
        (stage, index) => isCall(stage, "chomp") && givesText(node.stages[index - 1]),
      ).length;
    return true;
  });
  if (trims === 0 || trims !== chomps || trims > FEW_USES || helpersFor(called).has("chomp")) return body;
  return transform(body, { expr: (node) => (isCall(node, "chomp") ? { ...node, ...TRIM } : node) });
}

export function withPlainValues(body: Block): Block {
  const block = (statements: Block): Block => statements.map(inNode);
  const stages: Mapper = { expr: inNode, block };
  const values: Mapper = { expr: (child) => asValue(inNode(child)), block };

  function inNode<Node extends Statement>(node: Node): Node {
    return mapChildren(node, node.kind === "pipeline" ? stages : values);
  }

  return withPlainTrims(block(body));
}
