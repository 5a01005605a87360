/** Finds the loops that take linear time in bash and quadratic time in Nushell. */
import type { Finding } from "../../src/engine/context.js";
import type { Rule } from "../../src/engine/rule.js";
import type { Block, Origin, Statement } from "../../src/nu/ast.js";
import { stagesOf } from "../../src/nu/build.js";
import { mentions, visit } from "../../src/nu/walk.js";

export const copyingRule: Rule = {
  id: "script/copying-loop",
  summary: "An array that a long loop changes item by item gets a note",
  explanation:
    "Nushell's lists and records are values, so changing one item copies all the others. A few thousand items do no harm. For more, build the list with `each` or `where`, and count or sum by key with `group-by`. A loop that only collects items becomes an `each` by itself.",
};

/** A list that is written out is short, and so are the arguments. */
function isLongLoop(node: Statement): boolean {
  if (node.kind === "while") return !mentions(node.condition, "args");
  if (node.kind !== "for") return node.kind === "loop";
  const { items } = node;
  if (items.kind === "range") return items.to?.kind !== "int" || items.to.value > 1000n;
  const isWrittenOut = items.kind === "list" && items.items.every(({ kind }) => kind !== "spread");
  return !isWrittenOut && !mentions(items, "args");
}

function adviceFor(node: Statement): string | undefined {
  if (node.kind !== "assign") return undefined;
  const last = stagesOf(node.value).at(-1);
  const command = last?.kind === "call" ? last.name : "";
  if (command === "upsert") return "record here, so thousands of keys are slow; `group-by` is linear";
  const changesList =
    (node.operator === "++=" && last?.kind === "list") || command === "put" || command === "unset-at";
  return changesList ? "list here, so thousands of items are slow; `each` is linear" : undefined;
}

export function copyingNotes(body: Block): Finding[] {
  const definitions = new Map<string, Block>();
  const repeated: (Statement | Block)[] = [];
  visit(body, (node) => {
    if (node.kind === "def") definitions.set(node.name, node.body);
    return !(isLongLoop(node) && repeated.push(node));
  });
  const notes = new Map<Origin["range"], Finding>();
  for (const code of repeated) {
    visit(code, (node) => {
      const called = node.kind === "call" && definitions.get(node.name);
      if (called && definitions.delete(node.name)) repeated.push(called);
      const [advice, range] = [adviceFor(node), node.origin?.range];
      const message = `on each round of the loop Nushell copies the whole ${advice}`;
      if (advice && range) notes.set(range, { severity: "note", rule: copyingRule.id, message, range });
      return true;
    });
  }
  return [...notes.values()];
}
