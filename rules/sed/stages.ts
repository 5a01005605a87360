/** Takes steps off the front of a script for as long as each is a stage of a pipeline. */
import { Declined } from "../../src/declined.js";
import type { Expr } from "../../src/nu/ast.js";
import { call, closure, pipe, variable } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { localName } from "../grep/names.js";
import { filterStages, stopStage } from "./filters.js";
import { gatheringOf, isJoin } from "./gathering.js";
import { eachLine, type Frame } from "./rows.js";
import {
  type Edit,
  hasStep,
  hasTest,
  isEdit,
  negated,
  onlyEdits,
  positive,
  PRINT_LINE,
  printsLine,
  type Step,
  type Test,
  usesPosition,
} from "./steps.js";

/** The steps that are still to run on these lines. */
export interface Remainder {
  readonly lines: Expr;
  readonly steps: readonly Step[];
}

type Peel = (remainder: Remainder, frame: Frame) => Remainder | undefined;

function applied(edits: readonly Edit[], line: Expr): Expr {
  return edits.reduce((edited, edit) => edit.apply(edited), line);
}

function keep(lines: Expr, test: Test, frame: Frame): Expr | undefined {
  const stages = filterStages(test, true, frame);
  if (stages) return pipe(lines, ...stages);
  const kept = eachLine(lines, [{ kind: "if", test, body: [PRINT_LINE] }], frame);
  return kept instanceof Declined ? undefined : kept;
}

const peelEdit: Peel = ({ lines, steps: [first, ...rest] }, frame) => {
  if (!first || !(onlyEdits(first) || first.kind === "while") || hasTest(rest, "edge", "closes"))
    return undefined;
  if (isEdit(first) && first.overList) return { lines: pipe(lines, ...first.overList), steps: rest };
  const edited = eachLine(lines, [first, PRINT_LINE], frame);
  return edited instanceof Declined ? undefined : { lines: edited, steps: rest };
};

/** `/x/d` before other steps, or `/x/{...}` as all that is left. */
const peelFilter: Peel = ({ lines, steps: [first, ...rest] }, frame) => {
  if (first?.kind !== "if") return undefined;
  const deletes = first.body.length === 1 && first.body[0]?.kind === "end";
  if (!deletes && rest.length > 0) return undefined;
  const steps = deletes ? rest : first.body;
  if (usesPosition(steps) || hasTest(steps, "edge", "closes")) return undefined;
  const kept = keep(lines, deletes ? negated(first.test) : first.test, frame);
  return kept && { lines: kept, steps };
};

function isPlainQuit(step: Step | undefined): step is Extract<Step, { kind: "quit" }> {
  return step?.kind === "quit" && step.status === 0;
}

/** `/x/Q` before other steps. */
const peelEarlyQuit: Peel = ({ lines, steps: [first, ...rest] }, frame) => {
  if (first?.kind !== "if" || !isPlainQuit(first.body[0]) || hasTest(rest, "last")) return undefined;
  const stage = stopStage(first.test, false, frame);
  return stage && { lines: pipe(lines, stage), steps: rest };
};

/** `-n '5{p;q}'`: the first line that passes. */
const peelFirstMatch: Peel = ({ lines, steps: [only, other] }, frame) => {
  if (only?.kind !== "if" || other || !isPlainQuit(only.body.at(-1))) return undefined;
  const steps = only.body.slice(0, -1);
  if (usesPosition(steps) || hasStep(steps, "end", "jump", "append")) return undefined;
  const kept = keep(lines, only.test, frame);
  const isOneLine = only.test.kind === "lines";
  return kept && { lines: isOneLine ? kept : nu`${kept} | first 1`, steps };
};

/** A last command `q` only cuts the input short, if every line reaches its address unchanged. */
const peelLateQuit: Peel = ({ lines, steps }, frame) => {
  const autoprint = printsLine(steps.at(-1)) ? [PRINT_LINE] : [];
  const earlier = steps.slice(0, steps.length - autoprint.length);
  const last = earlier.pop();
  const [test, body] = last?.kind === "if" ? [last.test, last.body] : [undefined, []];
  const quit = body.at(-1);
  if (!test || !isPlainQuit(quit) || body.length !== autoprint.length + 1) return undefined;
  if (!body.slice(0, -1).every(printsLine) || (quit.dropsAppended && hasStep(earlier, "append")))
    return undefined;
  if (hasStep(earlier, "end", "jump", "quit") || hasTest(earlier, "last")) return undefined;
  if (positive(test).kind === "match" && hasStep(earlier, "edit", "hold")) return undefined;
  const stage = stopStage(test, true, frame);
  return stage && { lines: pipe(lines, stage), steps: [...earlier, ...autoprint] };
};

const peelGathering: Peel = ({ lines, steps }, { scope }) => {
  const gathering = gatheringOf(steps);
  if (!gathering || usesPosition(gathering.rest) || hasStep(gathering.rest, "jump", "restart"))
    return undefined;
  const { size, stopsShort, rest } = gathering;
  const groups = pipe(lines, size ? nu`chunks ${size}` : nu`chunk-by { true }`);
  const joined = { lines: nu`${groups} | each { str join "\n" }`, steps: rest };
  if (!stopsShort) return joined;
  const edits = rest.slice(0, -1);
  const autoprints = steps.some((step) => isJoin(step) && printsLine(step.atEnd[0]));
  if (!autoprints || !edits.every(isEdit)) return undefined;
  if ((size ?? 2) === 2 && edits.every((edit) => edit.needsNewline)) return joined;
  const group = variable(localName("group", scope));
  const text = nu`${group} | str join "\n"`;
  const body = nu`if (${group} | length) < ${size ?? 2} { ${text} } else { ${applied(edits, text)} }`;
  return { lines: pipe(groups, call("each", closure([group.name], [body]))), steps: [PRINT_LINE] };
};

/** `1i text` and `$a text`, as all that is left. sed adds nothing to an empty input. */
const peelEdge: Peel = ({ lines, steps: [first, ...rest] }, { assumeLines, nestsText }) => {
  if (!assumeLines || nestsText || first?.kind !== "if" || rest.length !== 1 || !printsLine(rest[0]))
    return undefined;
  const {
    test,
    body: [step, more],
  } = first;
  if (more || !step || !("output" in step) || step.output.kind !== "text") return undefined;
  const isTop =
    test.kind === "lines" && test.from === test.to && test.from.kind === "int" && test.from.value === 1n;
  const adds =
    (isTop && step.kind === "print" && "prepend") ||
    (test.kind === "last" && step.kind === "append" && "append");
  if (!adds) return undefined;
  assumeLines();
  return { lines: pipe(lines, call(adds, step.output.text)), steps: rest };
};

const PEELS = [peelEdge, peelEdit, peelFirstMatch, peelFilter, peelEarlyQuit, peelLateQuit];

export function peeled(start: Remainder, frame: Frame): Remainder {
  let current = peelGathering(start, frame) ?? start;
  // `n`, `N` and `D` would see lines that the earlier stages have already changed.
  if (hasStep(current.steps, "read", "restart")) return current;
  for (;;) {
    const next = PEELS.reduce<Remainder | undefined>(
      (found, peel) => found ?? peel(current, frame),
      undefined,
    );
    if (!next) return current;
    current = next;
  }
}

/** The whole script as stages after `lines`. Declines if it needs a loop. */
export function pipelineOf(lines: Expr, steps: readonly Step[], frame: Frame): Expr | Declined {
  const rest = peeled({ lines, steps }, frame);
  return rest.steps.length === 1 && printsLine(rest.steps[0])
    ? rest.lines
    : eachLine(rest.lines, rest.steps, frame);
}
