/** Replaces the settings, such as FS, and the `-v` variables by their values, where those never change. */
import { type Expr, unsupported } from "../ast.js";
import { number, partsOf, string, variable } from "../build.js";
import {
  assign,
  assignedVariable,
  mapScript,
  namesRead,
  namesWritten,
  readsIn,
  rewriteReads,
  type Script,
  type Step,
  type Steps,
  wholeScript,
} from "../steps.js";

const DEFAULTS: ReadonlyMap<string, Expr> = new Map([
  ["FS", string(" ")],
  ["OFS", string(" ")],
  ["RS", string("\n")],
  ["ORS", string("\n")],
  ["SUBSEP", string("\x1c")],
  ["OFMT", string("%.6g")],
  ["FPAT", string("[^[:space:]]+")],
  ["FIELDWIDTHS", string("")],
  ["IGNORECASE", number(0)],
  ["sorted_in", string("")],
]);
const MAY_VARY = ["FS", "OFS", "ORS", "SUBSEP"];
const SPLITTERS = ["FS", "FPAT", "FIELDWIDTHS"] as const;

export interface Settings {
  /** The value of a setting: a constant, or the variable that holds it. */
  valueOf(name: string): Expr;
  /** The setting that decides how records are split. */
  readonly splitter: (typeof SPLITTERS)[number];
}

export function isConstant(expr: Expr): boolean {
  return partsOf(expr).every(({ kind }) => kind === "string" || kind === "number" || kind === "hole");
}

function substitute(steps: Steps, values: ReadonlyMap<string, Expr>): Steps {
  return rewriteReads(steps, (node) => (node.kind === "variable" ? (values.get(node.name) ?? node) : node));
}

/** Follows BEGIN's plain assignments to `names`. Gives the name of one that turns out to vary, if any. */
function follow(
  script: Script,
  names: ReadonlySet<string>,
): string | { begin: Steps; values: Map<string, Expr> } {
  const values = new Map([...DEFAULTS].filter(([name]) => names.has(name)));
  const begin: Step[] = [];
  for (const step of script.begin) {
    const [settled = step] = substitute([step], values);
    const name = assignedVariable(settled);
    if (name === undefined || !names.has(name) || settled.kind !== "assign") begin.push(settled);
    else if (isConstant(settled.value) && !needsFinalSettings(script, begin)) values.set(name, settled.value);
    else return name;
  }
  const changed = namesWritten(wholeScript({ ...script, begin }));
  return [...names].find((name) => changed.has(name)) ?? { begin, values };
}

/** Functions and fields are translated with the last values that BEGIN sets. */
function needsFinalSettings(script: Script, steps: Steps): boolean {
  const isFunction = (node: Expr): boolean =>
    script.functions.some(({ name }) => node.kind === "call" && node.name === name);
  return namesWritten(steps).has("$0") || readsIn(steps).some(isFunction);
}

/** END often chooses the order of keys just before its loops. */
function withOrderSettled(steps: Steps): Steps {
  const at = steps.findLastIndex((step) => namesWritten([step]).has("sorted_in"));
  const step = steps[at];
  if (step?.kind !== "assign" || !isConstant(step.value)) return steps;
  return [
    ...withOrderSettled(steps.slice(0, at)),
    ...substitute(steps.slice(at + 1), new Map([["sorted_in", step.value]])),
  ];
}

export function settleConstants(
  written: Script,
  given: readonly string[],
): { script: Script; settings: Settings } {
  const sortsInFunction = written.functions.some(({ body }) => namesRead(body).has("sorted_in"));
  const script = sortsInFunction ? written : { ...written, end: withOrderSettled(written.end) };
  const names = new Set([...DEFAULTS.keys(), ...given]);
  let outcome = follow(script, names);
  for (; typeof outcome === "string"; outcome = follow(script, names)) {
    if (DEFAULTS.has(outcome) && !MAY_VARY.includes(outcome)) unsupported(`it changes ${outcome} as it runs`);
    names.delete(outcome);
  }
  const { begin, values } = outcome;
  const splitter =
    script.begin.map(assignedVariable).findLast((name) => SPLITTERS.some((each) => each === name)) ?? "FS";
  if (splitter !== "FS" && !names.has("FS")) unsupported(`it splits by both FS and ${splitter}`);
  const initial = [...DEFAULTS].flatMap(([name, value]) => (names.has(name) ? [] : [assign(name, value)]));
  return {
    script: { ...mapScript(script, (steps) => substitute(steps, values)), begin: [...initial, ...begin] },
    settings: {
      valueOf: (name) => values.get(name) ?? { ...variable(name), isSet: true },
      splitter: splitter as Settings["splitter"],
    },
  };
}
