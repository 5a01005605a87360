/** The command that `find -exec` and `xargs` run. */
import { type Argument, isSingle, type Several, single } from "../../src/engine/argument.js";
import { decline } from "../../src/engine/rule.js";
import type { ToolCall } from "../../src/engine/tool.js";
import { joinValues, literal, type Value } from "../../src/engine/value.js";
import type { Block, Expr } from "../../src/nu/ast.js";
import { contains } from "../../src/nu/walk.js";
import { nu } from "../../src/nu/template.js";
import { discardsErrors } from "./paths.js";

/** The words with `value` wherever `mark` stands. */
export function fillIn(words: readonly Argument[], mark: string, value: Value): Argument[] {
  return words.map((word) => {
    if (!isSingle(word))
      return word.known?.some((text) => text.includes(mark))
        ? decline(`its ${mark} is in a list of words`)
        : word;
    if (!word.pieces.some((piece) => piece.known?.includes(mark)) && !word.known?.includes(mark)) return word;
    const whole = word.known === undefined ? word.pieces : [literal(word.known)];
    const source = word.pieces.some((piece) => piece.known?.includes(mark)) ? word.pieces : whole;
    const pieces = source.flatMap((piece) => splitAt(piece, mark, value));
    return single(joinValues(pieces), pieces);
  });
}

function splitAt(piece: Value, mark: string, value: Value): Value[] {
  if (!piece.known?.includes(mark)) return [piece];
  return piece.known
    .split(mark)
    .flatMap((text, index) => [...(index > 0 ? [value] : []), ...(text ? [literal(text)] : [])]);
}

export function several(expr: Expr, traits: number, nonEmpty: boolean): Several {
  return { kind: "several", expr, traits, nonEmpty };
}

export function runsProgram(body: Block): boolean {
  return contains(body, (node) => node.kind === "external");
}

/** Runs the statements and goes on if they fail. */
export function attempted(call: ToolCall, body: Block): Expr {
  return discardsErrors(call) ? nu`try { ${body} }` : nu`try { ${body} } catch { report-error }`;
}
