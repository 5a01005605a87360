/** `holder="${tool}_FLAGS"; echo "${!holder}"` can only read a variable whose name ends in `_FLAGS`. */
import { memoize } from "../memoize.js";
import type { Assignment, Command, List, Word } from "../syntax/bash/ast.js";
import { type Node, walk } from "../syntax/bash/walk.js";
import { literalText } from "../syntax/bash/words.js";
import type { Fragment } from "./outline.js";

interface Writes {
  readonly assignments: Assignment[];
  /** How often `local` or `declare` names it without a value. */
  declarations: number;
}

const writesIn = memoize((body: Node): ReadonlyMap<string, Writes> => {
  const writes = new Map<string, Writes>();
  const writesOf = (name: string): Writes =>
    writes.get(name) ?? (writes.set(name, { assignments: [], declarations: 0 }).get(name) as Writes);
  walk(body, {
    assignment: (assignment) => void writesOf(assignment.name).assignments.push(assignment),
    command(node) {
      const [name, ...operands] = node.kind === "simple" ? node.words.map(literalText) : [];
      if (name === "local" || name === "declare")
        for (const operand of operands) if (operand !== undefined) writesOf(operand).declarations++;
    },
  });
  return writes;
});

function patternOf({ parts }: Word): string {
  return parts
    .map((part) => (part.kind === "literal" && /^\w*$/.test(part.text) ? part.text : ".*"))
    .join("");
}

/** What every text that the code assigns to the variable looks like. Undefined if it may be set in other ways. */
export function patternOfValues(
  holder: string,
  code: Command | List,
  { text }: Fragment,
): RegExp | undefined {
  const { assignments = [], declarations = 0 } = writesIn(code).get(holder) ?? {};
  const words = assignments.flatMap(({ value, append, index }) =>
    value.kind === "word" && !append && !index ? [value] : [],
  );
  // Any other mention that is no plain read may set it, as `read holder` and `${holder:=x}` do.
  const mention = new RegExp(String.raw`(?<!\w|\$|\$\{[!#]?)${holder}\b|\$\{${holder}:?=`, "g");
  const lines = text.slice(code.range.start, code.range.end).replace(/^\s*#.*/gm, "");
  if (words.length === 0 || lines.match(mention)?.length !== words.length + declarations) return undefined;
  const patterns = words.map((word) => patternOf(word).replace(/(\.\*)+/g, ".*"));
  return new RegExp(`^(?:${patterns.join("|")})$`);
}
