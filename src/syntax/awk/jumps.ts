/** Turns awk's far jumps, `next`, `nextfile` and `exit`, into what structured code can say. */
import type { Jump } from "./ast.js";
import { number, variable } from "./build.js";
import { assign, isJump, jump, jumpsTo, mapBodies, type Step, type Steps, when } from "./steps.js";

export function alwaysJumps(steps: Steps): boolean {
  return steps.some(
    (step) =>
      step.kind === "jump" || (step.kind === "if" && alwaysJumps(step.then) && alwaysJumps(step.otherwise)),
  );
}

/** The steps with a jump to their end replaced by `else` branches, if that needs no code twice. */
export function withoutJump(steps: Steps, to: Jump): Steps | undefined {
  const at = steps.findIndex((step) => jumpsTo([step], to));
  const step = steps[at];
  if (!step) return steps;
  const before = steps.slice(0, at);
  if (step.kind !== "if") return step.kind === "jump" ? before : undefined;
  const rest = steps.slice(at + 1);
  const branches = [step.then, step.otherwise];
  if (rest.length > 0 && !branches.some(alwaysJumps)) return undefined;
  const [then, otherwise] = branches.map((body) =>
    withoutJump(alwaysJumps(body) ? body : [...body, ...rest], to),
  );
  return then && otherwise && [...before, when(step.test, then, otherwise)];
}

/** Replaces the jumps that are not inside a loop of their own. */
export function replaceJump(steps: Steps, to: Jump, replacement: Steps): Steps {
  return steps.flatMap((step) => {
    if (isJump(step, to)) return replacement;
    return step.kind === "if" ? mapBodies(step, (body) => replaceJump(body, to, replacement)) : step;
  });
}

/** For the body of a loop: makes a far jump a near one, leaving inner loops by way of a flag. */
export function asNearJump(steps: Steps, far: Jump, near: Jump): Steps {
  const flag = `#${far === "exit" ? "stop" : "skip"}:${far}`;
  const leave = (step: Step): Steps => {
    if (step.kind === "if") return [mapBodies(step, (body) => body.flatMap(leave))];
    if (!("body" in step) || !jumpsTo(step.body, far)) return [step];
    const body = replaceJump(step.body.flatMap(leave), far, [assign(flag, number(1)), jump("break")]);
    return [assign(flag, number(0)), { ...step, body }, when(variable(flag), [jump(far)])];
  };
  return replaceJump(steps.flatMap(leave), far, [jump(near)]);
}

/** Steps in which `to` means going on after the last of them. */
export function endingAt(steps: Steps, to: Jump): Steps {
  const last = steps.at(-1);
  if (last && "body" in last && !jumpsTo(steps.slice(0, -1), to))
    return [...steps.slice(0, -1), { ...last, body: asNearJump(last.body, to, "break") }];
  const once = (): Step => ({
    kind: "while",
    test: number(1),
    body: [...asNearJump(steps, to, "break"), jump("break")],
  });
  return withoutJump(steps, to) ?? [once()];
}
