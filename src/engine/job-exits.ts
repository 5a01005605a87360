/** `exit` ends all jobs before any `finally` runs. What a script does for its jobs at its end must come before it. */
import { hasCommand } from "./command-index.js";
import type { Block, Expr, NodeOf, Statement } from "../nu/ast.js";
import { bare, call, declare, variable } from "../nu/build.js";
import { nu } from "../nu/template.js";
import { callsIn, contains, mentions, transform, visit } from "../nu/walk.js";
import { isCheap } from "./temporaries.js";

const JOB_COMMANDS = /^(job list|signal-jobs|signal-all|started-jobs|wait-for|wait-for-next|kill)$/;

function startsJob(node: Statement): boolean {
  return node.kind === "call" && (node.name === "job spawn" || node.name === "background");
}

function isExit(node: Statement): node is NodeOf<"call"> {
  return node.kind === "call" && (node.name === "exit" || node.name === "exit-with");
}

function isDynamicTrap(node: Statement): node is NodeOf<"assign"> {
  return node.kind === "assign" && node.target.kind === "member" && node.target.path[0]?.key === "on_exit";
}

/** Whether the code, or a command of the script's that it calls, waits for a job or signals one. */
function handlesJobs(root: Statement | Block, script: Block): boolean {
  const bodies = new Map(script.flatMap((node) => (node.kind === "def" ? [[node.name, node.body]] : [])));
  const handles = (node: Statement): boolean => {
    if (node.kind !== "call") return false;
    const body = bodies.get(node.name);
    bodies.delete(node.name);
    return JOB_COMMANDS.test(node.name) || (body !== undefined && contains(body, handles));
  };
  return contains(root, handles);
}

/** The `finally` that the top level gets where nothing else waits for its jobs. */
function isFinalWait(node: Statement): boolean {
  const body = node.kind === "try" && node.finally?.kind === "closure" ? node.finally.body : [];
  return node.origin === undefined && body.length === 1 && body[0]?.kind === "while";
}

/** The `try` of the script's exit trap, if there is one and it has to do with jobs. */
function trapOf(script: Block): NodeOf<"try"> | undefined {
  const traps: NodeOf<"try">[] = [];
  const search = (node: Statement): boolean => {
    if (node.kind === "try" && node.finally && !isFinalWait(node)) {
      const isDynamic = contains(
        node.finally,
        (each) => each.kind === "member" && each.path[0]?.key === "on_exit",
      );
      const handles = isDynamic
        ? contains(script, (each) => isDynamicTrap(each) && handlesJobs(each.value, script))
        : node.origin?.rule === "builtin/trap" && handlesJobs(node.finally, script);
      if (handles) traps.push(node);
    }
    const [guarded] = node.kind === "call" && node.name === "interruptible" ? node.args : [];
    if (guarded?.kind === "closure") visit(guarded.body, search);
    return node.kind !== "closure";
  };
  visit(script, search);
  return traps.length === 1 ? traps[0] : undefined;
}

/** Whether some job is left to itself. A loop after its start is taken to wait for it. */
function leavesJobRunning(script: Block): boolean {
  let found = false;
  transform(script, {
    block(block) {
      const start = block.findIndex(
        (node) => /^(pipeline|declare|assign)$/.test(node.kind) && contains(node, startsJob),
      );
      const polls = (node: Statement): boolean => node.kind === "while" || node.kind === "loop";
      found ||= start >= 0 && !contains(block.slice(start + 1), polls);
      return block;
    },
  });
  return found;
}

function beforeExit(exit: NodeOf<"call">, hasTrap: boolean, waits: boolean): Block {
  const [given = nu`0`] = exit.args;
  const code: Expr = isCheap(given) ? given : variable("exit_code");
  const status = exit.name === "exit-with" ? [bare("--status"), code] : [];
  return [
    ...(code === given ? [] : [declare("let", "exit_code", given)]),
    ...(hasTrap ? [call("run-exit-trap", ...status)] : []),
    ...(waits ? [call("wait-for-jobs")] : []),
    { ...exit, args: [code] },
  ];
}

function keepingTrap(node: NodeOf<"try">, trap: Expr): Block {
  const readsError = trap.kind === "closure" && trap.parameters.some(({ name }) => mentions(trap.body, name));
  return [
    { ...call("keep-exit-trap", trap), origin: node.origin },
    { ...node, finally: readsError ? nu`{|error| run-exit-trap $error }` : nu`{ run-exit-trap }` },
  ];
}

export function exitingAfterJobs(script: Block): Block {
  if (!hasCommand(script, startsJob) || !hasCommand(script, isExit)) return script;
  const called = callsIn(script);
  const trap = trapOf(script)?.finally;
  const isSignalled = called.has("signal-jobs") || called.has("signal-all");
  const waits = !isSignalled && contains(script, isFinalWait) && leavesJobRunning(script);
  if (!trap && !waits) return script;
  // The trap's own node is found again by its identity, so it is replaced before anything inside it.
  const kept = transform(script, {
    block: (block) =>
      block.flatMap((node) =>
        trap && node.kind === "try" && node.finally === trap ? keepingTrap(node, trap) : [node],
      ),
  });
  return transform(kept, {
    block: (block) =>
      block.flatMap((node) => (isExit(node) ? beforeExit(node, trap !== undefined, waits) : [node])),
  });
}
