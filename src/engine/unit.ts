import type { Facts } from "../analysis/facts.js";
import { State } from "../analysis/state.js";
import type { Context, Unit, Variant } from "./context.js";
import type { Program } from "./program.js";
import { newSink, standardStreams } from "./streams.js";

export const TOP_LEVEL = "script";

/** The context at the start of the top level, or of a function's variant. */
export function startUnit(program: Program, facts: Facts, variant?: Variant): Context {
  const id = variant?.id ?? TOP_LEVEL;
  const unit: Unit = {
    id,
    variant,
    facts,
    state: new State(),
    findings: [],
    applied: [],
    variables: new Map(),
    temporaries: [],
    definitions: [],
    visits: new Map(),
    enclosed: false,
  };
  return {
    program,
    unit,
    fragment: program.script,
    range: program.script.body.range,
    rule: "",
    site: id,
    depth: 0,
    want: "exit",
    tail: undefined,
    checked: !variant?.unchecked,
    certain: !variant,
    deferred: false,
    outermost: !variant,
    streams: standardStreams(
      { kind: "stdin", groups: [{ id, loops: 0 }] },
      newSink("stdout"),
      newSink("stderr"),
    ),
    shell: { id, catches: false },
    loops: [],
    loopDepth: 0,
    guards: [],
    returns: undefined,
    setup: [],
    cleanup: [],
  };
}
