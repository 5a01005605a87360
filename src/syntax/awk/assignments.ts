/** Follows assignments through the steps, and marks each read with what is certain about it. */
import type { Expr } from "./ast.js";
import {
  argumentsOf,
  call,
  isNumber,
  isRecord,
  isSame,
  isVariable,
  spelling,
  string,
  variable,
} from "./build.js";
import { alwaysJumps } from "./jumps.js";
import {
  assignedVariable,
  mapReads,
  namesWritten,
  nameWritten,
  readsIn,
  replaceSteps,
  rewriteReads,
  type Script,
  type Step,
  type StepOf,
  type Steps,
  stepsIn,
} from "./steps.js";
import { mapOperands, nameOf, namesIn } from "./walk.js";

interface FieldWrite {
  readonly index: Expr;
  readonly value: Expr;
  /** It was made in an earlier round of a loop over the fields, so not to this round's field. */
  readonly isEarlier?: boolean;
}

interface Facts {
  readonly variables: ReadonlySet<string>;
  /** Elements that exist, each with the names that it depends on. */
  readonly elements: ReadonlyMap<string, readonly string[]>;
  readonly writes: readonly FieldWrite[];
}

const NOTHING: Facts = { variables: new Set(), elements: new Map(), writes: [] };
const ANY_TEXT = string("0");

function elementKey(array: string, index: Expr): string {
  return `${array}[${spelling(index)}]`;
}

function withElement(facts: Facts, array: string, index: Expr): Facts {
  return {
    ...facts,
    elements: new Map(facts.elements).set(elementKey(array, index), [array, ...namesIn(index)]),
  };
}

/** The facts that hold where a test is true. */
function assuming(facts: Facts, test: Expr, outcome = true): Facts {
  if (test.kind === "not") return assuming(facts, test.operand, !outcome);
  if (test.kind === "logical" && (test.operator === "&&") === outcome)
    return assuming(assuming(facts, test.left, outcome), test.right, outcome);
  return test.kind === "in" && outcome ? withElement(facts, test.array, test.index) : facts;
}

function mayBeSameField(write: FieldWrite, index: Expr): boolean {
  if (write.index.kind === "number" && index.kind === "number") return write.index.value === index.value;
  if (isNumber(write.index, 0) || isNumber(index, 0)) return false;
  return !(write.isEarlier && isSame(write.index, index));
}

function markReads(expr: Expr, facts: Facts): Expr {
  if (expr.kind === "logical") {
    const right = markReads(expr.right, assuming(facts, expr.left, expr.operator === "&&"));
    return { ...expr, left: markReads(expr.left, facts), right };
  }
  if (expr.kind === "conditional") {
    const then = markReads(expr.then, assuming(facts, expr.test));
    const otherwise = markReads(expr.otherwise, assuming(facts, expr.test, false));
    return { ...expr, test: markReads(expr.test, facts), then, otherwise };
  }
  const node = mapOperands(expr, (operand) => markReads(operand, facts));
  if (node.kind === "variable") return { ...node, isSet: facts.variables.has(node.name) };
  if (node.kind === "element")
    return { ...node, isSet: facts.elements.has(elementKey(node.array, node.index)) };
  if (node.kind !== "field") return node;
  const written = facts.writes.filter((write) => mayBeSameField(write, node.index)).map(({ value }) => value);
  // A record that was rebuilt from its fields is a plain string.
  const isRebuilt = isRecord(node) && facts.writes.some((write) => !isNumber(write.index, 0));
  return { ...node, written: isRebuilt ? [ANY_TEXT] : written };
}

function fieldWrites(steps: Steps): FieldWrite[] {
  return stepsIn(steps).flatMap((step) =>
    step.kind === "assign" && step.target.kind === "field"
      ? [{ index: step.target.index, value: step.value }]
      : [],
  );
}

/** Forgets the elements that the steps may delete or whose subscripts they change. */
function surviving(facts: Facts, steps: Steps): Facts {
  const keepsElements = (step: Step): boolean =>
    step.kind === "touch" || (step.kind === "assign" && step.target.kind === "element");
  const all = stepsIn(steps);
  const changed = namesWritten(steps);
  const emptied = new Set(all.filter((step) => !keepsElements(step)).map(nameWritten));
  const elements = [...facts.elements].filter(
    ([, [array, ...names]]) => !emptied.has(array) && !names.some((name) => changed.has(name)),
  );
  return { ...facts, elements: new Map(elements) };
}

function withVariable(facts: Facts, name: string | undefined): Facts {
  return name === undefined ? facts : { ...facts, variables: new Set(facts.variables).add(name) };
}

function afterSimple(step: Step, before: Facts): Facts {
  const cleared = step.kind === "delete" && !step.index ? step.array : undefined;
  const facts = withVariable(surviving(before, [step]), assignedVariable(step) ?? cleared);
  const place = step.kind === "assign" ? step.target : step;
  if ((place.kind === "touch" || place.kind === "element") && !namesIn(place.index).includes(place.array))
    return withElement(facts, place.array, place.index);
  return { ...facts, writes: [...facts.writes, ...fieldWrites([step])] };
}

function markBranches(step: StepOf<"if">, facts: Facts): [Step, Facts] {
  const [then, first] = mark(step.then, assuming(facts, step.test));
  const [otherwise, second] = mark(step.otherwise, assuming(facts, step.test, false));
  const common = {
    variables: new Set([...first.variables].filter((name) => second.variables.has(name))),
    elements: new Map([...first.elements].filter(([key]) => second.elements.has(key))),
  };
  const unlessThenJumps = alwaysJumps(otherwise) ? first : common;
  const reached = alwaysJumps(then) ? second : unlessThenJumps;
  const writes = [...new Set([...first.writes, ...second.writes])];
  return [
    { ...step, test: markReads(step.test, facts), then, otherwise },
    { ...reached, writes },
  ];
}

function markLoop(step: StepOf<"while" | "each">, before: Facts): [Step, Facts] {
  const facts = surviving(before, step.body);
  const writes = fieldWrites(step.body);
  const after = { ...facts, writes: [...facts.writes, ...writes] };
  if (step.kind === "while")
    return [{ ...step, test: markReads(step.test, after), body: mark(step.body, after)[0] }, after];
  const earlier = writes.map((write) => ({ ...write, isEarlier: isVariable(write.index, step.name) }));
  let inside = withVariable({ ...facts, writes: [...facts.writes, ...earlier] }, step.name);
  const [array] = argumentsOf(step.items, "array-keys");
  if (array?.kind === "variable")
    inside = surviving(withElement(inside, array.name, variable(step.name)), step.body);
  return [{ ...step, items: markReads(step.items, before), body: mark(step.body, inside)[0] }, after];
}

function mark(steps: Steps, start: Facts): [Steps, Facts] {
  let facts = start;
  const marked = steps.map((step) => {
    let result: Step;
    if (step.kind === "if") [result, facts] = markBranches(step, facts);
    else if ("body" in step) [result, facts] = markLoop(step, facts);
    else {
      result = mapReads(step, (expr) => markReads(expr, facts));
      facts = afterSimple(result, facts);
    }
    return result;
  });
  return [marked, facts];
}

/** Marks steps that run after `known` were assigned. */
function markSteps(steps: Steps, known: Iterable<string> = []): Steps {
  return mark(steps, { ...NOTHING, variables: new Set(known) })[0];
}

function certainlyAssigned(steps: Steps): ReadonlySet<string> {
  const exit = steps.findIndex((step) => stepsIn([step]).some((inner) => inner.kind === "jump"));
  return mark(exit < 0 ? steps : steps.slice(0, exit), NOTHING)[1].variables;
}

export function markScript(script: Script): Script {
  const known = certainlyAssigned(script.begin);
  const perFile = [...known, ...certainlyAssigned(script.beginFile)];
  const atEnd = { ...NOTHING, variables: known, writes: fieldWrites(script.main) };
  return {
    begin: markSteps(script.begin),
    beginFile: markSteps(script.beginFile, known),
    main: markSteps(script.main, perFile),
    endFile: mark(script.endFile, { ...atEnd, variables: new Set(perFile) })[0],
    end: mark(script.end, atEnd)[0],
    functions: script.functions.map((each) => ({ ...each, body: markSteps(each.body, each.parameters) })),
  };
}

/** The names whose earlier values the steps can see. An array that they add to is among them. */
export function inherited(steps: Steps): Set<string> {
  const asWhole = (node: Expr): Expr => ("array" in node ? call("", variable(node.array), node.index) : node);
  const exposed = replaceSteps(rewriteReads(steps, asWhole), (step): Steps => {
    const place = step.kind === "assign" ? step.target : step;
    return "array" in place && place.index
      ? [{ kind: "perform", call: variable(place.array) }, step]
      : [step];
  });
  const reads = readsIn(markSteps(exposed)).filter((node) => node.kind !== "variable" || !node.isSet);
  return new Set(reads.flatMap((node) => nameOf(node) ?? []));
}
