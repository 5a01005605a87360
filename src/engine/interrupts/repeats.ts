/** Which code runs at most a few times, and which in a loop. */
import { calledIn } from "../command-index.js";
import type { Block, Statement } from "../../nu/ast.js";
import { isFrame, visit } from "../../nu/walk.js";
import { definitionsIn } from "./definitions.js";
import { GUARDS } from "./waiting.js";

/** These run their closure once, so an `exit` in it is not wrapped in another error. */
export const RUNNING_ONCE = new Set([...GUARDS, "interruptible", "do", "with-env", "capture", "redirect"]);

export function repeats(node: Statement): boolean {
  if (node.kind === "call") return !RUNNING_ONCE.has(node.name) && node.args.some(isFrame);
  return node.kind === "for" || node.kind === "while" || node.kind === "loop";
}

/** The `try`s that no loop holds, not even through a call. */
export function triesOutsideLoops(script: Block): Set<Statement> {
  const tries = new Set<Statement>();
  const repeated = new Set<string>();

  function search(code: Statement | Block, isLoop: boolean): void {
    visit(code, (node) => {
      if (!isLoop && repeats(node)) search(node, true);
      else if (isLoop && node.kind === "call") repeated.add(node.name);
      else if (!isLoop && node.kind === "try") tries.add(node);
      return node.kind !== "def" && (isLoop || !repeats(node));
    });
  }

  search(script, false);
  for (const [name, body] of [...definitionsIn(script)].reverse())
    if (repeated.has(name)) for (const callee of calledIn(body)) repeated.add(callee);
    else search(body, false);
  return tries;
}
