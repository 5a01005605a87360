/** `< /dev/tty` has no end to read up to, so it cannot be queued as a file is. Its readers ask the terminal itself. */
import type { Block, Expr, NodeOf, Statement } from "../nu/ast.js";
import { call, isExpr, pipe, stagesOf } from "../nu/build.js";
import { nu } from "../nu/template.js";
import { callsIn, transform, visit } from "../nu/walk.js";
import type { Context } from "./context.js";
import { helpersFor } from "./helpers.js";
import { assume } from "./style.js";

export const TERMINAL = "/dev/tty";

function openedBy(expr: Expr): string | undefined {
  const [first] = stagesOf(expr);
  const path = first?.kind === "call" && first.name === "open" ? first.args.at(-1) : undefined;
  if (path?.kind === "bare") return path.text;
  return path?.kind === "string" ? path.value : undefined;
}

/** Whether it opens the script's input or the pipe of a stage, whose end may be long in coming. */
export function opensStream(expr: Expr): boolean {
  const path = expr.kind === "call" && expr.name === "open" ? expr.args.at(-1) : undefined;
  if (path?.kind === "member") return path.path.at(-1)?.key === "pipe";
  return (path?.kind === "variable" && /^pipe\d*$/.test(path.name)) || openedBy(expr) === "/dev/stdin";
}

export function opensTerminal(expr: Expr): boolean {
  return openedBy(expr) === TERMINAL;
}

/** The same pipeline, fit for a person to type its input. */
export function typeable(expr: Expr, context: Context): Expr {
  return openedBy(expr) === "/dev/stdin" && !assume(context, "nushell-interface")
    ? pipe(call("standard-input"), ...stagesOf(expr).slice(1))
    : expr;
}

function isInput(node: Statement | undefined): boolean {
  return node?.kind === "variable" && node.name === "in";
}

function endsIn(node: Statement, commands: ReadonlySet<string>): boolean {
  const last = isExpr(node) ? stagesOf(node).at(-1) : undefined;
  return last?.kind === "call" && commands.has(last.name);
}

/** Whether a command does nothing with its input but hand it to one of these. */
function onlyHandsOn(body: Block, commands: ReadonlySet<string>): boolean {
  let [handed, used] = [0, 0];
  visit(body, (node) => {
    if (isInput(node)) used++;
    if (
      node.kind === "pipeline" &&
      node.stages.length === 2 &&
      isInput(node.stages[0]) &&
      endsIn(node, commands)
    )
      handed++;
    return true;
  });
  return used > 0 && handed === used;
}

/** `open-input`, and the script's commands whose input only goes there. */
function queueingCommands(script: Block): Set<string> {
  const commands = new Set(["open-input"]);
  for (let size = 0; size !== commands.size;) {
    size = commands.size;
    for (const node of script)
      if (node.kind === "def" && onlyHandsOn(node.body, commands)) commands.add(node.name);
  }
  return commands;
}

/** The text of a `print` that leaves its line open. */
function promptOf(node: Statement | undefined): Expr | undefined {
  if (node?.kind !== "call" || node.name !== "print") return undefined;
  const isOpen = node.args.some((argument) => argument.kind === "bare" && argument.text === "--no-newline");
  return isOpen ? node.args.findLast((argument) => argument.kind !== "bare") : undefined;
}

/** An `input` that is the first thing that the statement runs, and has only flags. */
function unpromptedInput(node: Statement): NodeOf<"call"> | undefined {
  const value = node.kind === "declare" || node.kind === "assign" ? node.value : node;
  const [first] = isExpr(value) ? stagesOf(value) : [];
  const isInput = first?.kind === "call" && first.name === "input";
  return isInput && first.args.every(({ kind }) => kind === "bare" || kind === "int") ? first : undefined;
}

/** `input` erases what is on its line, so a prompt that is printed just before becomes its own. */
function withPromptsJoined(block: Block): Block {
  if (!block.some(promptOf)) return block;
  const joined: Statement[] = [];
  for (const node of block) {
    const [prompt, input] = [promptOf(joined.at(-1)), unpromptedInput(node)];
    if (!prompt || !input) {
      joined.push(node);
      continue;
    }
    const prompted = { ...input, args: [...input.args, prompt] };
    const ask = (each: Expr): Expr => (each.kind === "call" && each.name === "input" ? prompted : each);
    joined.splice(-1, 1, ...transform([node], { expr: ask }));
  }
  return joined;
}

/** The jobs that only read a pipe for a helper are not the script's to wait for. */
function withoutReaders(node: Expr): Expr {
  const [first, ...rest] = node.kind === "pipeline" ? node.stages : [];
  return first?.kind === "call" && first.name === "job list"
    ? nu`${first} | where description? == null | ${rest}`
    : node;
}

export function readingTerminal(script: Block, called: ReadonlySet<string> = callsIn(script)): Block {
  let commands: Set<string> | undefined;
  const rewritten = (node: Expr): Expr => {
    if (node.kind !== "pipeline" || !opensTerminal(node)) return node;
    const queueing = (commands ??= queueingCommands(script));
    const at = node.stages.findIndex((stage) => endsIn(stage, queueing));
    if (at < 0) return node;
    const readers = node.stages
      .slice(at)
      .filter((stage) => stage.kind !== "call" || stage.name !== "open-input");
    return { ...pipe(call("open-terminal"), ...readers), origin: node.origin };
  };

  const hasReaders =
    called.has("job list") &&
    ["serve-input", "show-errors", "hold-lock"].some((name) => helpersFor(called).has(name));
  return transform(script, {
    expr: (node) => rewritten(hasReaders ? withoutReaders(node) : node),
    block: withPromptsJoined,
  });
}
