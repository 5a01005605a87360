import { rangeOf } from "../analysis/runs.js";
import type { Origin, Statement } from "../nu/ast.js";
import type { FunctionPlan } from "../plan/plan.js";
import type { Context, Finding, Log } from "./context.js";
import type { FinishedUnit, Program } from "./program.js";
import { newSink, standardStreams } from "./streams.js";
/** The context at the start of the top level, or of a function. */
export function startUnit(program: Program, plan: FunctionPlan, rule: string): Context {
  const { run, variant, status } = plan;
  const { script } = program.sources;
  return {
    program,
    unit: { plan, variables: new Map(), temporaries: [] },
    fragment: variant?.definition.fragment ?? script,
    scope: run.scope,
    site: run.start,
    point: run.start.before,
    range: variant ? rangeOf(variant.definition, program.sources) : script.body.range,
    rule,
    want: status,
    streams: standardStreams({ kind: "stdin" }, newSink("stdout"), newSink("stderr")),
    wordStreams: undefined,
    shell: { use: run.shell, catches: false },
    loops: [],
    guards: [],
    substitution: undefined,
    setup: [],
    cleanup: [],
    log: [],
    verdict: { refusal: undefined, isOpen: false },
  };
}

export function finishUnit(
  { program, unit, log }: Context,
  made: Pick<FinishedUnit, "body" | "preamble" | "argumentsName">,
): void {
  const [findings, applied, definitions]: [Finding[], Origin[], Statement[]] = [[], [], []];
  const sort = (entries: Log): void => {
    for (const entry of entries) {
      if (Array.isArray(entry)) sort(entry);
      else if ("kind" in entry) definitions.push(entry);
      else if ("severity" in entry) findings.push(entry);
      else applied.push(entry);
    }
  };
  sort(log);
  program.units.set(unit.plan, { ...made, unit, findings, applied, definitions });
}
