/** In awk, reading an element creates it. That becomes a step wherever the program could notice. */
import { type Expr, unsupported } from "../ast.js";
import { isSame, not } from "../build.js";
import { Kind, type Kinds } from "../kinds.js";
import {
  mapBodies,
  mapReads,
  readsIn,
  replaceSteps,
  type Script,
  type Step,
  type Steps,
  when,
  wholeScript,
} from "../steps.js";
import { mapOperands } from "../walk.js";

/** The arrays whose keys the steps look at. */
function inspected(steps: Steps): string[] {
  return readsIn(steps).flatMap((node) => {
    if (node.kind === "in") return [node.array];
    return node.kind === "call"
      ? node.args.flatMap((each) => (each.kind === "variable" ? [each.name] : []))
      : [];
  });
}

function guarded(test: Expr, steps: Steps): Steps {
  return steps.length > 0 ? [when(test, steps)] : [];
}

function touches(expr: Expr, matters: (element: Expr) => boolean): Steps {
  const within = (inner: Expr): Steps => touches(inner, matters);
  if (expr.kind === "logical")
    return [
      ...within(expr.left),
      ...guarded(expr.operator === "&&" ? expr.left : not(expr.left), within(expr.right)),
    ];
  if (expr.kind === "conditional")
    return [
      ...within(expr.test),
      ...guarded(expr.test, within(expr.then)),
      ...guarded(not(expr.test), within(expr.otherwise)),
    ];
  const steps: Step[] = [];
  mapOperands(expr, (operand) => (steps.push(...within(operand)), operand));
  return expr.kind === "element" && matters(expr)
    ? [...steps, { kind: "touch", array: expr.array, index: expr.index }]
    : steps;
}

function withTouches(steps: Steps, arrays: readonly string[]): Steps {
  return replaceSteps(steps, function touching(step): Steps {
    const matters = (node: Expr): boolean =>
      node.kind === "element" &&
      !node.isSet &&
      arrays.includes(node.array) &&
      !(step.kind === "assign" && isSame(step.target, node));
    if (
      step.kind === "if" &&
      step.test.kind === "logical" &&
      step.test.operator === "&&" &&
      step.otherwise.length === 0
    ) {
      const { left, right } = step.test;
      if (touches(right, matters).length > 0) return touching(when(left, touching(when(right, step.then))));
    }
    const added: Step[] = [];
    mapReads(step, (expr) => (added.push(...touches(expr, matters)), expr));
    const created = added.flatMap((each) => (each.kind === "touch" ? [each.array] : []));
    const testsToo = readsIn([mapBodies(step, () => [])]);
    if (
      added.length > 0 &&
      (step.kind === "while" || testsToo.some((node) => node.kind === "in" && created.includes(node.array)))
    )
      unsupported("it depends on the elements that awk creates by reading them");
    return [...added, step];
  });
}

/** `script` has been marked. */
export function withCreatedElements(script: Script, kinds: Kinds): Script {
  const maps = (steps: Steps): string[] => inspected(steps).filter((name) => kinds.named(name) & Kind.map);
  const all = maps(wholeScript(script));
  return {
    ...script,
    begin: withTouches(script.begin, all),
    main: withTouches(script.main, all),
    end: script.end.flatMap((step, at) =>
      withTouches([step], maps([...("body" in step ? step.body : [step]), ...script.end.slice(at + 1)])),
    ),
  };
}
