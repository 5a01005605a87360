/** The passes that every block goes through between the rules and the printer. */
import type { Block } from "../../nu/ast.js";
import type { Undeclared } from "../context.js";
import { preferLists } from "../words/lists.js";
import { preferColumns } from "./columns.js";
import { declareVariables } from "./declare.js";
import { dropEmptyBranches } from "./empty-branches.js";
import { preferExpressions } from "./expressions.js";
import { shortenGuards, withFinalTriesDrained } from "./guards.js";
import { preferImmutable } from "./immutable.js";
import { inlineTemporaries } from "./inline.js";
import { tidyLeftovers } from "./leftovers.js";
import { mergeSaves } from "./saves.js";
import { copyCapturedVariables } from "./snapshots.js";

export function polish(
  body: Block,
  variables: ReadonlyMap<string, Undeclared>,
  parameters: readonly string[] = [],
  captured: ReadonlySet<string> = new Set(),
): Block {
  const declared = declareVariables(
    preferExpressions(mergeSaves(dropEmptyBranches(body))),
    variables,
    parameters,
  );
  const polished = copyCapturedVariables(
    preferImmutable(
      withFinalTriesDrained(shortenGuards(preferColumns(inlineTemporaries(declared)))),
      captured,
    ),
  );
  return tidyLeftovers(preferLists(polished, (name) => variables.has(name) && !parameters.includes(name)));
}
