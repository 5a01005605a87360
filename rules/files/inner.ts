/** The command that `find -exec` and `xargs` run. */
import { Declined } from "../../src/declined.js";
import { type Argument, isSingle, knownText, type Several, single } from "../../src/engine/argument.js";
import type { InnerInput, ToolCall } from "../../src/engine/tool.js";
import { joinValues, literal, type Value } from "../../src/engine/value.js";
import type { Block, Expr } from "../../src/nu/ast.js";
import { variable } from "../../src/nu/build.js";
import { nu, nuBlock } from "../../src/nu/template.js";

/** The text tools, which are translated. Any other command would stay a program, so its runner may as well. */
const TEXT_TOOLS =
  /^(g?awk|basename|cat|cut|dirname|echo|[ef]?grep|head|jq|md5sum|nl|printf|readlink|realpath|rev|sed|sha256sum|sort|tac|tail|uniq|wc)$/;

export function worksOnText(command: Argument | undefined): boolean {
  return TEXT_TOOLS.test(knownText(command)?.replace(/^(\/usr)?\/bin\//, "") ?? "");
}

/** The words with `value` wherever `mark` stands. */
export function fillIn(words: readonly Argument[], mark: string, value: Value): Argument[] | Declined {
  if (words.some((word) => !isSingle(word) && word.known?.some((text) => text.includes(mark))))
    return new Declined(`its ${mark} is in a list of words`);
  return words.map((word) => {
    if (!isSingle(word)) return word;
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

/** Statements, and whether every command in them worked, where anything asks. */
export interface Runs {
  readonly before: Block;
  readonly worked?: Expr;
}

/** Runs a command for each item, whatever became of the earlier ones. */
export function runForEach(
  call: ToolCall,
  items: Expr,
  item: Expr,
  command: readonly Argument[],
  input?: InnerInput,
): Runs {
  if (!call.statusObserved)
    return { before: nuBlock`for ${item} in ${items} { ${call.attempt(command, input)} }` };
  const outcomes = variable(call.freshName("outcomes"));
  return {
    before: nuBlock`let ${outcomes} = ${items} | each {|${item}| ${call.succeeds(command, input)} }`,
    worked: nu`false not-in ${outcomes}`,
  };
}
