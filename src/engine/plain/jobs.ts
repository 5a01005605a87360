/** Nushell drops the error messages of a job's programs, unless each is passed on. */
import type { Block, Expr, Statement } from "../../nu/ast.js";
import { isExpr, stagesOf } from "../../nu/build.js";
import { nu } from "../../nu/template.js";
import { contains, mapChildren } from "../../nu/walk.js";
import { isCall } from "../calls.js";
import { programOf } from "../failure-policy.js";
import { isHelper } from "../helpers.js";
import { OWN_COMMAND } from "../polish/usage.js";

export function mayComplain(node: Statement): boolean {
  if (node.kind !== "call") return node.kind === "external";
  return isHelper(node.name) || node.name.startsWith(OWN_COMMAND);
}

/** The statement with the errors of its only program passed on. Undefined if it has more. */
function relayingErrors(node: Statement, keepsStatus: boolean): Statement | undefined {
  const stages = isExpr(node) ? stagesOf(node) : [];
  const index = stages.findIndex((stage) => programOf(stage));
  const [program, after] = [stages[index], stages.slice(index + 1)];
  const others = [...stages.slice(0, index), ...after, ...(programOf(program)?.args ?? [])];
  if (!program || contains(others, mayComplain)) return undefined;
  const rest = keepsStatus ? after : after.filter((stage) => !isCall(stage, "bytes at"));
  const relayed = (...relay: readonly Expr[]): Statement => ({
    ...nu`${stages.slice(0, index)} | ${relay} | ${rest}`,
    origin: node.origin,
  });
  // `tee` passes on the stream that it copies.
  if (program.kind !== "redirected") return relayed(program, nu`tee --stderr { ignore }`);
  if (program.pipe || program.redirections.some(({ operator }) => operator.includes("e"))) return node;
  const show = nu`${keepsStatus && nu`bytes at 0..`} | print --stderr --raw --no-newline`;
  return relayed({ ...program, pipe: "e>|" }, show);
}

/** A job's block that shows its errors with no helper. That takes at most one program in each statement. */
export function withErrorsShown(job: Block): Block | undefined {
  let isPossible = true as boolean;
  function inNode<Node extends Statement>(node: Node, keepsStatus: boolean): Node {
    if (!contains(node, mayComplain)) return node;
    const relayed = relayingErrors(node, keepsStatus);
    if (relayed) return relayed as Node;
    if (!/^(try|if|not|for|while|loop|match|closure)$/.test(node.kind)) return ((isPossible = false), node);
    return mapChildren(node, {
      expr: (child) => (/^(try|not|closure)$/.test(child.kind) ? inNode(child, true) : inValue(child)),
      block: (block) => block.map((each) => inNode(each, true)),
    });
  }
  function inValue(value: Expr): Expr {
    isPossible &&= !contains(value, mayComplain);
    return value;
  }
  const shown = job.map((node) => inNode(node, false));
  return isPossible ? shown : undefined;
}
