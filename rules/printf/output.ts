/** The flow for a text that is written as it is. */
import { bytesFlow, type Flow, lineFlow } from "../../src/engine/flow.js";
import { asText, joinValues, literal, type Value } from "../../src/engine/value.js";
import { mergeLiterals } from "./escapes.js";

/** A line where the pieces end in a literal newline, and bytes otherwise. */
export function writtenText(pieces: readonly Value[]): Flow {
  const merged = mergeLiterals(pieces.filter((piece) => piece.expr.kind !== "string" || piece.known !== ""));
  const last = merged.at(-1)?.expr;
  if (last?.kind !== "string" || !last.value.endsWith("\n")) return bytesFlow(asText(joinValues(merged)));
  return lineFlow(joinValues([...merged.slice(0, -1), literal(last.value.slice(0, -1))]));
}
