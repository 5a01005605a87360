/** The passes that every block goes through between the rules and the printer. */
import type { Block } from "../../nu/ast.js";
import { transform } from "../../nu/walk.js";
import type { Undeclared } from "../context.js";
import { preferLists } from "../words/lists.js";
import { preferColumns } from "./columns.js";
import { declareVariables } from "./declare.js";
import { dropEmptyBranches } from "./empty-branches.js";
import { expressionsIn } from "./expressions.js";
import { shortenGuards, withFinalTriesDrained } from "./guards.js";
import { preferImmutable } from "./immutable.js";
import { inlineTemporaries } from "./inline.js";
import { tidyLeftovers } from "./leftovers.js";
import { mergeSaves } from "./saves.js";
import { withoutShifting } from "./shifting.js";
import { copyCapturedVariables } from "./snapshots.js";

export interface Surroundings {
  readonly parameters?: readonly string[];
  /** The variables that a `def` reads which is not in the block yet. */
  readonly captured?: ReadonlySet<string>;
  /** The commands that never return. */
  readonly ending?: ReadonlySet<string>;
}

export function polish(
  body: Block,
  variables: ReadonlyMap<string, Undeclared>,
  { parameters = [], captured = new Set(), ending = new Set() }: Surroundings = {},
): Block {
  const asExpressions = expressionsIn(body, ending);
  const declared = declareVariables(
    transform(mergeSaves(body), { block: (block) => asExpressions(dropEmptyBranches(block)) }),
    variables,
    parameters,
  );
  const inlined = inlineTemporaries(declared, (block) => withoutShifting(block, ending));
  const polished = copyCapturedVariables(
    preferImmutable(withFinalTriesDrained(shortenGuards(preferColumns(inlined))), captured),
  );
  const isOwn = (name: string): boolean => variables.has(name) && !parameters.includes(name);
  const isText = (name: string): boolean => variables.has(name) && variables.get(name)?.type === undefined;
  return tidyLeftovers(preferLists(polished, isOwn), isText);
}
