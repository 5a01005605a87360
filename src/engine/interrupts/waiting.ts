/** Finds the code that a person can be waiting for when they press Ctrl-C. */
import type { Block, NodeOf, Statement } from "../../nu/ast.js";
import { isCode } from "../../nu/build.js";
import { contains, visit } from "../../nu/walk.js";

import { hasCommand } from "../command-index.js";
import { helpersFor, isHelper } from "../helpers.js";
import { definitionsIn } from "./definitions.js";
import { isQuickProgram, isSlowProgram, takesTime } from "./programs.js";

/** Whether code can wait at a place where nothing turns an interrupt into a quiet end. */
export type Waits = (code: Statement | Block) => boolean;

/** The helpers that give their block's value only if it was not interrupted. */
export const COLLECTING = new Set(
  "output-of subshell-result output-or result-of or-failure holds count-of lines-of".split(" "),
);

/** The helpers that end quietly at an interrupt of their block. */
export const GUARDS = new Set([...COLLECTING, "attempt", "succeeds", "status-of", "subshell"]);

/** The helpers that go on after an error of their block. */
export const CATCHING = new Set([...GUARDS, "text-of", "outcome-of"]);

/** Nushell runs this many plain rounds before anybody can react. */
const FEW_ROUNDS = 1000n;

function isLongLoop(node: Statement): boolean {
  if (node.kind !== "for" && node.kind !== "while") return node.kind === "loop";
  return (
    contains(
      node.kind === "for" ? node.items : node.condition,
      (each) => each.kind === "int" && each.value > FEW_ROUNDS,
    ) || contains(node.body, isSlowProgram, true)
  );
}

const waitingHelpers = new Map<string, boolean>();

export function helperWaits(name: string): boolean {
  const waits = (source: string): boolean =>
    /\b(run-external|sleep) /.test(source) ||
    [...source.matchAll(/[ (]\^([a-z$][\w-]*) /g)].some(([, program = ""]) => !isQuickProgram(program));
  if (!isHelper(name)) return false;
  const answer =
    waitingHelpers.get(name) ??
    [...helpersFor([name])].some(([each, source]) => !each.includes("interrupt") && waits(source));
  waitingHelpers.set(name, answer);
  return answer;
}

export function rethrows({ catch: handler }: NodeOf<"try">): boolean {
  const last = handler?.kind === "closure" ? handler.body.at(-1) : undefined;
  return last?.kind === "member" && last.path[0]?.key === "raw";
}

/** Whether the script may go on after an error inside the node. */
export function isCatching(node: Statement): boolean {
  return node.kind === "call" ? CATCHING.has(node.name) : node.kind === "try" && !rethrows(node);
}

/** A stream that is cut short at the end of a `try` raises its error only after it. */
function isGuard(node: Statement): boolean {
  if (node.kind !== "try")
    return node.kind === "call" && (GUARDS.has(node.name) || node.name === "interruptible");
  const last = node.body.findLast((each) => isCode(each) && each.kind !== "null" && each.kind !== "bool");
  const endsInStream = last?.kind === "for" || last?.kind === "pipeline";
  return node.catch !== undefined && !rethrows(node) && (node.finally !== undefined || !endsInStream);
}

/** `isWaitedFor` tells the programs that count. */
export function waitingIn(script: Block, isWaitedFor: (node: Statement) => boolean = takesTime): Waits {
  const definitions = definitionsIn(script);
  const known = new Map<string, boolean>([
    ["sleep", true],
    ["check-interrupt", false],
  ]);

  function commandWaits(name: string): boolean {
    if (!known.has(name)) {
      const body = definitions.get(name);
      known.set(name, false);
      known.set(name, body ? hasCommand(body, waitsItself) && waits(body) : helperWaits(name));
    }
    return known.get(name) === true;
  }

  function waitsItself(node: Statement): boolean {
    return node.kind === "call" ? commandWaits(node.name) : isWaitedFor(node) || isLongLoop(node);
  }

  function waits(code: Statement | Block): boolean {
    let found = false;
    visit(code, (node) => {
      if (found || node.kind === "def") return false;
      if (!isGuard(node)) return !(found = waitsItself(node));
      found = node.kind === "try" && node.catch !== undefined && waits(node.catch);
      return false;
    });
    return found;
  }

  for (const name of definitions.keys()) commandWaits(name);
  return waits;
}
