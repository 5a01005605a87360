/** How a loop remembers, from line to line, whether a range is open. */
import type { Block, Expr } from "../../src/nu/ast.js";
import { and, bool, not, or, variable } from "../../src/nu/build.js";
import { nu, nuBlock } from "../../src/nu/template.js";
import { conditionOf, lineNumber, type Place, type RangeState } from "./conditions.js";
import type { Range } from "./steps.js";

export interface RangeCode {
  /** Before the loop. */
  readonly declarations: Block;
  /** Before the command that the range addresses. */
  readonly update: Block;
  readonly state: RangeState;
}

type Namer = (hint: string) => string;

function lastLineOf(to: Extract<Range["to"], { number: Expr }>, number: Expr): Expr {
  if (to.kind === "line") return nu`[${number} ${to.number}] | math max`;
  return to.kind === "following"
    ? nu`${number} + ${to.number}`
    : nu`(${number} // ${to.number} + 1) * ${to.number}`;
}

export function rangeCode({ from, to }: Range, place: Place, name: Namer): RangeCode {
  const starts = from ? conditionOf(from, place) : bool(false);
  if (to && to.kind !== "match") {
    const [end, number] = [variable(name("range_end")), lineNumber(place)];
    return {
      declarations: nuBlock`mut ${end} = 0`,
      update: nuBlock`if ${and(nu`${number} > ${end}`, starts)} { ${end} = ${lastLineOf(to, number)} }`,
      state: { inside: nu`${number} <= ${end}`, opens: bool(false), closes: nu`${number} == ${end}` },
    };
  }
  const open = variable(name("in_range"));
  const declarations = nuBlock`mut ${open} = ${bool(!from)}`;
  if (!to) {
    const state = { inside: open, opens: bool(false), closes: bool(false) };
    return { declarations, update: nuBlock`if ${starts} { ${open} = true }`, state };
  }
  const wasOpen = variable(name("was_in_range"));
  const update = nuBlock`
    let ${wasOpen} = ${open}
    ${open} = if ${open} { ${not(conditionOf(to, place))} } else { ${starts} }`;
  return {
    declarations,
    update,
    state: { inside: or(wasOpen, open), opens: not(wasOpen), closes: not(open) },
  };
}
