/** `holder="${tool}_FLAGS"; echo "${!holder}"` can only read a variable whose name ends in `_FLAGS`. */
import { memoize } from "../memoize.js";
import type { Assignment, Word } from "../syntax/bash/ast.js";
import { walk } from "../syntax/bash/walk.js";
import { literalText } from "../syntax/bash/words.js";
import type { Fragment } from "./outline.js";

interface Writes {
  readonly assignments: Assignment[];
  /** How often `local` or `declare` names it without a value. */
  declarations: number;
}

const writesIn = memoize(({ body }: Fragment): ReadonlyMap<string, Writes> => {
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

function findPattern(holder: string, fragment: Fragment): RegExp | undefined {
  const { assignments = [], declarations = 0 } = writesIn(fragment).get(holder) ?? {};
  // Any other mention that is no plain read may set it, as `read holder` and `${holder:=x}` do.
  const mentions = fragment.text.match(
    new RegExp(String.raw`(?<!\w|\$|\$\{[!#]?)${holder}\b|\$\{${holder}:?=`, "g"),
  );
  const words = assignments.flatMap(({ value, append, index }) =>
    value.kind === "word" && !append && !index ? [value] : [],
  );
  return words.length > 0 && mentions?.length === words.length + declarations
    ? new RegExp(
        `^(?:${words
          .map(patternOf)
          .join("|")
          .replace(/(\.\*)+/g, ".*")})$`,
      )
    : undefined;
}

const patternsIn = memoize((_: Fragment) => new Map<string, RegExp | undefined>());

/** What every text that the code assigns to the variable looks like. Undefined if it may be set in other ways. */
export function patternOfValues(holder: string, fragment: Fragment): RegExp | undefined {
  const patterns = patternsIn(fragment);
  if (!patterns.has(holder)) patterns.set(holder, findPattern(holder, fragment));
  return patterns.get(holder);
}
