/** Where a program is sure to be installed and soon over, the exact style needs less than its helpers do. */
import { printsTidyLines } from "../model/answers.js";
import type { Block, Expr, NodeOf, Statement } from "../nu/ast.js";
import { bare, call, isCode, isExpr, not, pipe, stagesOf } from "../nu/build.js";
import { nu } from "../nu/template.js";
import { callsIn, contains, mapChildren, transform, visit } from "../nu/walk.js";
import { callsOf, isCall } from "./calls.js";
import { wordsOf } from "./encoding/commands.js";
import { programOf } from "./failure-policy.js";
import { helpersFor } from "./helpers.js";
import { isTolerant } from "./interrupts/cases.js";
import { isSlowProgram, type Pace, paceOf } from "./interrupts/programs.js";
import { collectsText, takesStream, TRIM } from "./plain/captures.js";
import { alternatives } from "./polish/usage.js";

/** With more uses than this, a name is shorter than the command that it stands for. */
const FEW_USES = 3;

/** The one command in the block of a helper such as `attempt`. */
function commandOf({ args }: NodeOf<"call">): Expr | undefined {
  const block = args.at(-1);
  const [only, ...others] = block?.kind === "closure" ? block.body : [];
  return only && others.length === 0 && isExpr(only) ? only : undefined;
}

/** Commands that arguments are made with, and that take any text. */
const SAFE =
  /^(any|all|append|prepend|each|get|str substring|split-words|expand-words|awk-column|output-of|stdout-of)$/;

function mayRaise(node: Statement): boolean {
  if (node.kind === "redirected")
    return node.redirections.some(({ target }) => target.kind !== "string" || target.value !== "/dev/null");
  if (node.kind === "external") return node.via !== undefined;
  return node.kind === "call" && !isTolerant(node) && !SAFE.test(node.name) && node.name !== "do";
}

/** The pace of the slowest program, if the command can fail in no other way than by a program's status. */
function dependablePace(command: Expr): Pace | undefined {
  if (contains(command, mayRaise)) return undefined;

  const paces = new Set<Pace>();
  visit(command, (node) => {
    if (node.kind === "external") paces.add(paceOf(node));
    return true;
  });
  return (["slow", "brief"] as const).find((pace) => paces.has(pace)) ?? "quick";
}

function isTidy(stage: Expr | undefined): boolean {
  const program = programOf(stage);
  return (
    program !== undefined &&
    !(stage?.kind === "redirected" && stage.pipe) &&
    printsTidyLines(wordsOf(program))
  );
}

/** As a value, a stream of lines ends quietly when its program fails. */
function asLines(node: NodeOf<"call">): Expr | undefined {
  const command = commandOf(node);
  if (!command || dependablePace(command) !== "quick") return undefined;
  const stages = stagesOf(command);
  if (stages.length === 1 && isTidy(command)) return nu`${command} | lines | str join "\n"`;
  if (!programOf(stages[0]) || !isCall(stages[1], "lines") || stages.slice(1).some(programOf))
    return undefined;
  return isCall(stages.at(-1), "to text") ? pipe(command, call("chomp")) : undefined;
}

/** `(program | complete).exit_code == 0`, where both of its streams are dropped. */
function asCompletion(node: NodeOf<"call">): Expr | undefined {
  const command = commandOf(node);
  const program = programOf(command);
  const isSilenced =
    command?.kind === "redirected" && command.redirections.some(({ operator }) => operator === "o+e>");
  if (!program || !isSilenced || dependablePace(command) === undefined || isSlowProgram(program))
    return undefined;
  return nu`(${program} | complete).exit_code == 0`;
}

/** The value of a helper's block, where the helper has nothing to catch. */
function unguarded(node: NodeOf<"call">): Expr | undefined {
  if (node.name === "succeeds") return asCompletion(node);
  const command = /^(holds|count-of|lines-of|or-failure|result-of)$/.test(node.name)
    ? commandOf(node)
    : undefined;
  const pace = command && dependablePace(command);
  // A condition is followed by a jump, where Nushell notices Ctrl-C.
  if (!command || !(pace === "quick" || (pace === "brief" && node.name === "holds"))) return undefined;
  if (node.name !== "result-of") return command;
  const program = node.args.length > 1 ? programOf(command) : undefined;
  return program && nu`${program} | complete`;
}

function withValue(value: Expr): Expr {
  if (value.kind === "not")
    return value.operand.kind === "binary" ? { ...not(value.operand), origin: value.origin } : value;
  const scoped = isCall(value, "do") && value.args.length === 1 ? commandOf(value) : undefined;
  // Its block is a scope already.
  if (isCall(scoped, "output-of")) return scoped;
  const [first, next, ...rest] = stagesOf(value);
  const plain = value.kind === "call" ? unguarded(value) : undefined;
  if (plain) return { ...plain, origin: value.origin };
  const lines = isCall(first, "output-of") && (!next || takesStream(next)) ? asLines(first) : undefined;
  return lines ? { ...pipe(lines, ...(next ? [next] : []), ...rest), origin: value.origin } : value;
}

/** Nushell drops the one final newline of a program whose output it collects. */
function withoutTidyChomp(node: Expr): Expr {
  const [program, chomp, next, ...rest] = node.kind === "pipeline" ? node.stages : [];
  if (!program || !isTidy(program) || !isCall(chomp, "chomp") || (next && !collectsText(next))) return node;
  return { ...pipe(program, ...(next ? [next] : []), ...rest), origin: node.origin };
}

function renamedCalls(body: Block, name: string, replace: (node: NodeOf<"call">) => Expr): Block {
  return transform(body, { expr: (node) => (isCall(node, name) ? { ...node, ...replace(node) } : node) });
}

/** `attempt` has no value, where `do` would give its program's output to whatever runs this block. */
function takesValueOfAttempt(node: Statement): boolean {
  const endsInAttempt = (block: Block): boolean => {
    const last = block.findLast(isCode);
    return (
      isCall(last, "attempt") || (last !== undefined && (alternatives(last)?.some(endsInAttempt) ?? false))
    );
  };
  return (node.kind === "closure" || node.kind === "try") && endsInAttempt(node.body);
}

/** A helper gives way only if all of its uses can, so that a script says one thing in one way. */
function withLighterHelpers(body: Block): Block {
  const allAre = (name: string, ...paces: (Pace | undefined)[]): boolean => {
    const commands = callsOf(body, name).map(commandOf);
    return commands.length > 0 && commands.every((each) => each && paces.includes(dependablePace(each)));
  };
  const block = ({ args }: NodeOf<"call">): readonly Expr[] => args.slice(-1);
  const captured = allAre("output-of", "quick", "brief")
    ? renamedCalls(body, "output-of", (node) => call("stdout-of", ...block(node)))
    : body;
  // Unlike `try`, this leaves Ctrl-C pending.
  return allAre("attempt", "quick") && !contains(body, takesValueOfAttempt)
    ? renamedCalls(captured, "attempt", (node) => call("do", bare("--ignore-errors"), ...block(node)))
    : captured;
}

function givesText(stage: Expr | undefined): boolean {
  return stage?.kind === "call" ? /^(to text$|str )/.test(stage.name) : stage?.kind === "interpolation";
}

/** What is text already needs only its newlines trimmed. */
function withPlainTrims(body: Block): Block {
  let count = 0;
  visit(body, (node) => {
    if (node.kind !== "pipeline") return true;
    const isText = (index: number): boolean => givesText(node.stages[index - 1]);
    count += node.stages.filter((stage, index) => isCall(stage, "chomp") && isText(index)).length;
    return true;
  });
  const others = [...callsIn(body)].filter((name) => name !== "chomp");
  const isAlone = count === callsOf(body, "chomp").length && !helpersFor(others).has("chomp");
  return isAlone && count > 0 && count <= FEW_USES ? renamedCalls(body, "chomp", () => TRIM) : body;
}

export function withLightForms(body: Block): Block {
  const inNode = <Node extends Statement>(node: Node): Node =>
    mapChildren(node, {
      expr: (child) =>
        node.kind === "pipeline" ? inNode(child) : withoutTidyChomp(withValue(inNode(child))),
      block: (block) => block.map(inNode),
    });
  return withPlainTrims(withLighterHelpers(body.map(inNode)));
}
