import { Declined } from "../../src/declined.js";
import { toLines } from "../../src/engine/flow.js";
import type { ToolCall, ToolRule } from "../../src/engine/tool.js";
import type { Block, Expr } from "../../src/nu/ast.js";
import { concat, member, pipe, variable } from "../../src/nu/build.js";
import { nu, nuBlock } from "../../src/nu/template.js";
import { ownName } from "../grep/names.js";
import { readInvocation } from "./invocation.js";
import { Cycle, type Shell } from "./loop-body.js";
import { frameOf, positionStage } from "./rows.js";
import { readSource, statusOf } from "./source.js";
import { peeled, type Remainder } from "./stages.js";
import { allSteps, hasStep, hasTest, type Step } from "./steps.js";

export const PRINTS_IN_LOOP = new Declined(
  "it would print from a loop, and Nushell cannot pipe what is printed",
);

/** Collecting what a loop prints takes helpers, so the idiomatic style keeps the program. */
export function gathersPrints({ idiomatic, destination }: ToolCall): boolean {
  return idiomatic && (destination === "pipe" || destination === "capture");
}

interface Loop extends Shell {
  readonly around: (body: Block) => Block;
}

/** Takes each line as it arrives. */
function forLoop({ lines, steps }: Remainder, tool: ToolCall): Loop {
  const line = variable(ownName(tool, "line"));
  const changes = allSteps(steps).some(
    (step) =>
      step.kind === "edit" || step.kind === "restart" || (step.kind === "hold" && /[gGx]/.test(step.command)),
  );
  const shell = { read: () => [], stop: [] };
  const rows = positionStage(steps);
  if (!rows) {
    const copy = changes && nuBlock`mut ${line} = ${line}`;
    return {
      ...shell,
      place: { line },
      around: (body) => nuBlock`for ${line} in ${lines} { ${copy}; ${body} }`,
    };
  }
  const row = variable(ownName(tool, "row"));
  const item = member(row, "item");
  const copy = changes && nuBlock`mut ${line} = ${item}`;
  return {
    ...shell,
    place: {
      line: changes ? line : item,
      counter: { expr: member(row, "index"), start: 0 },
      last: member(row, "last"),
    },
    around: (body) => nuBlock`for ${row} in ${pipe(lines, rows)} { ${copy}; ${body} }`,
  };
}

/** Counts its way through all the lines, so that a cycle can take more than one. */
function countingLoop(remainder: Remainder, tool: ToolCall): Loop {
  const named = (hint: string): Expr => variable(ownName(tool, hint));
  const [lines, total, number, line] = [named("lines"), named("total"), named("number"), named("line")];
  const next = nu`${lines} | get ${number}`;
  const advance = nuBlock`${number} += 1`;
  return {
    place: { line, counter: { expr: number, start: 1 }, last: nu`${number} == ${total}` },
    read: (joins) => [
      ...(joins ? nuBlock`${line} += ${concat(["\n", next])}` : nuBlock`${line} = ${next}`),
      ...advance,
    ],
    stop: nuBlock`${number} = ${total}`,
    around: (body) => nuBlock`
      let ${lines} = ${remainder.lines}
      let ${total} = ${lines} | length
      mut ${number} = 0
      while ${number} < ${total} { mut ${line} = ${next}; ${advance}; ${body} }`,
  };
}

/** sed empties the files of its `w` commands before it reads anything. */
function emptiedFiles(steps: readonly Step[]): Block {
  const files = allSteps(steps).flatMap((step) => (step.kind === "save" ? [step.file] : []));
  const distinct = new Map(files.map((file) => [file.kind === "string" ? file.value : file, file]));
  return [...distinct.values()].map((file) => nu`"" | save --raw --force ${file}`);
}

export const sedLoop: ToolRule = {
  id: "sed/loop",
  summary: "A sed script with memory or branches becomes a loop over the lines.",
  explanation:
    "The hold space, `n`, `N`, `D` and branches carry something from one line to the next, which a closure " +
    "cannot do. A `for` or `while` can: sed's pattern space is the variable `line`, the hold space is `hold`, " +
    "`d` is `continue` and `q` is `break`. A label that is branched back to is an inner `loop`. The printing " +
    "that sed does by itself at the end of each cycle is written out.",
  commands: ["sed", "gsed"],
  translate(tool) {
    const invocation = readInvocation(tool, ({ inPlace }) => !inPlace);
    if (invocation instanceof Declined) return invocation;
    if (gathersPrints(tool)) return PRINTS_IN_LOOP;
    const source = readSource(tool, invocation);
    if (source instanceof Declined) return source;
    if (source.needsBytes === "certainly")
      return new Declined("a loop would not keep carriage returns or a missing final newline");
    const remainder = peeled(
      { lines: toLines(source.flow), steps: invocation.steps },
      { ...frameOf(tool, invocation.spliced), leavesRanges: tool.idiomatic },
    );
    const { steps } = remainder;
    const counts =
      hasStep(steps, "read") ||
      (tool.idiomatic && hasTest(steps, "last")) ||
      (hasStep(steps, "quit") && hasStep(steps, "label", "restart"));
    const loop = (counts ? countingLoop : forLoop)(remainder, tool);
    const cycle = new Cycle(steps, loop, tool);
    const body = cycle.body();
    if (body instanceof Declined) return body;
    const emptied = emptiedFiles(steps);
    if (cycle.status && source.allRead) return new Declined("it sets an exit status and reads several files");
    return {
      before: [...invocation.before, ...emptied, ...cycle.declarations, ...loop.around(body)],
      ...statusOf(source),
      ...((emptied.length > 0 || invocation.mayReject) && { raises: true }),
      ...(cycle.status && { status: { code: cycle.status } }),
    };
  },
};
