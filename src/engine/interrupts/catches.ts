/** Keeps a `try` from swallowing Ctrl-C. The helpers that stand for one see to that themselves. */
import type { Block, Expr, NodeOf, Statement } from "../../nu/ast.js";
import { bare, call, closure, isCode, isExpr, stagesOf } from "../../nu/build.js";
import { nu } from "../../nu/template.js";
import { contains, mentions, transform, visit } from "../../nu/walk.js";
import { isDependableAndQuick } from "../dependable.js";
import { programOf } from "../failure-policy.js";
import { trapsInterrupt } from "../helpers.js";
import { survivesInterrupt, takesTime } from "./programs.js";
import { repeats, triesOutsideLoops } from "./repeats.js";
import { rethrows, type Waits } from "./waiting.js";

/** The helpers that take an error, and pass it on if it is an interrupt. */
const PASSING = new Set(["report-error", "failure-status", "error-text", "save-error", "pass-interrupt"]);

/** Commands that are over at once, and never look whether Ctrl-C was pressed. */
const INSTANT = /^(cd|pushd|popd|mkdir|touch|hide-env|get|default|kill|job|into|str|path|math|split)( |$)/;

/** `runsOnce`: nobody can hit a quick program with Ctrl-C, as they can in a loop. */
function canBeInterrupted(body: Block, runsOnce: boolean): boolean {
  return contains(body, (node) => {
    if (node.kind === "call") return !INSTANT.test(node.name);
    return node.kind === "external" ? !runsOnce || takesTime(node) : repeats(node);
  });
}

function passesOn(first: Statement | undefined): boolean {
  const stages = first && isExpr(first) ? stagesOf(first) : [];
  return stages.slice(0, 2).some((stage) => stage.kind === "call" && PASSING.has(stage.name));
}

function passing(handler: Expr = closure([], [])): Expr {
  if (handler.kind !== "closure" || passesOn(handler.body.find(isCode))) return handler;
  const check = mentions(handler.body, "in") ? nu`$in | pass-interrupt` : call("pass-interrupt");
  return { ...handler, body: [check, ...handler.body] };
}

function inTry(node: NodeOf<"try">, waits: Waits, runsOnce: boolean): Expr {
  // Without a `catch`, the interrupt would show as an error, and an INT trap would run after the exit trap.
  if (node.finally && !node.catch)
    return waits(node.body) ? { ...node, catch: closure([], [call("raise-again")]) } : node;
  return rethrows(node) || !canBeInterrupted(node.body, runsOnce)
    ? node
    : { ...node, catch: passing(node.catch) };
}

/** The last statement of a block gives its output, so nothing can follow that. */
function forgettingHandled(block: Block): Block {
  if (!block.some(survivesInterrupt)) return block;
  const last = block.findLast(isCode);
  return block.flatMap((node) =>
    node !== last && survivesInterrupt(node) ? [node, call("forget-interrupt")] : [node],
  );
}

function mutablesIn(script: Block): Set<string> {
  const names = new Set<string>();
  visit(script, (node) => void (node.kind === "declare" && node.keyword === "mut" && names.add(node.name)));
  return names;
}

/** Unlike `try`, this leaves Ctrl-C pending, and the loop around a quick program then raises it. */
function ignoringErrors(node: NodeOf<"try">, mutables: () => ReadonlySet<string>): Expr | undefined {
  const [only, ...others] = node.body;
  if (node.catch || node.finally || !node.valueless || others.length > 0) return undefined;
  if (!programOf(only) || !isDependableAndQuick(node.body)) return undefined;
  // A closure cannot read a `mut`.
  if (
    contains(
      node.body,
      (each) => each.kind === "variable" && (each.name === "in" || mutables().has(each.name)),
    )
  )
    return undefined;
  const { origin, trailingComment } = node;
  return { ...call("do", bare("--ignore-errors"), closure([], node.body)), origin, trailingComment };
}

interface Choice {
  /** The `try`s to change, if not all. */
  readonly isChosen?: (node: Statement) => boolean;
  /** An interrupt may be left pending for a later check, and no `try` may take it before that. */
  readonly hasChecks?: boolean;
}

export function withPassingCatches(
  body: Block,
  waits: Waits,
  { isChosen, hasChecks = true }: Choice = {},
): Block {
  const resumesSleep = trapsInterrupt(body);
  const once = resumesSleep ? new Set() : triesOutsideLoops(body);
  let names: ReadonlySet<string> | undefined;
  const mutables = (): ReadonlySet<string> => (names ??= mutablesIn(body));
  return transform(body, {
    block: isChosen ? undefined : forgettingHandled,
    expr(node) {
      if (node.kind === "try") {
        const isBrief =
          !hasChecks &&
          !node.finally &&
          once.has(node) &&
          isDependableAndQuick(node.body) &&
          !contains(node.body, repeats);
        if (isBrief || isChosen?.(node) === false) return node;
        const isLeftPending = !once.has(node) && !resumesSleep && !isChosen;
        return (isLeftPending && ignoringErrors(node, mutables)) || inTry(node, waits, once.has(node));
      }
      const isResumed = resumesSleep && node.kind === "call" && node.name === "sleep";
      return isResumed ? { kind: "try", body: [node], catch: passing() } : node;
    },
  });
}
