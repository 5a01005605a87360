/** A variable can hold any bytes on their way to a file, but an argument of a program is always UTF-8. */
import type { Finding } from "../../src/engine/context.js";
import { programsGivenBytes } from "../../src/engine/encoding/convert.js";
import { substitutionRule } from "../../src/engine/words/rules.js";
import type { Block } from "../../src/nu/ast.js";

export function byteWarnings(body: Block): Finding[] {
  const message =
    "an argument here holds bytes that are not UTF-8, which Nushell cannot give to a program; pass them in a file or a pipe";
  return programsGivenBytes(body).flatMap(({ origin }): Finding[] =>
    origin ? [{ severity: "warning", rule: substitutionRule.id, message, range: origin.range }] : [],
  );
}
