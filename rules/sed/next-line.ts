/** `n;...` and `/x/{n;...}` only pick the lines that the rest applies to, which needs no loop. */
import { int } from "../../src/nu/build.js";
import { allSteps, allTests, printsLine, type Step, type Test } from "./steps.js";

function isSimple(steps: readonly Step[]): boolean {
  const isPlain = (step: Step): boolean => ["edit", "end", "if"].includes(step.kind) || printsLine(step);
  return allSteps(steps).every(isPlain) && allTests(steps).every(({ kind }) => kind === "match");
}

/** What follows the steps of a leading `n`, which are the automatic print, a test for the end, and the read. */
function afterNext(steps: readonly Step[], autoprint: readonly Step[]): readonly Step[] | undefined {
  const [atEnd, read, ...rest] = steps.slice(autoprint.length);
  const stopsAtEnd =
    atEnd?.kind === "if" &&
    atEnd.test.kind === "last" &&
    atEnd.body.length === 1 &&
    atEnd.body[0]?.kind === "end";
  const isNext =
    stopsAtEnd && read?.kind === "read" && !read.joins && steps.slice(0, autoprint.length).every(printsLine);
  return isNext && isSimple(rest) ? rest : undefined;
}

/** `steps` lacks the `autoprint` that ends the script. */
export function withoutNext(steps: readonly Step[], autoprint: readonly Step[]): readonly Step[] {
  const onEven = afterNext(steps, autoprint);
  if (onEven) return [{ kind: "if", test: { kind: "step", first: 0, step: 2 }, body: onEven }];
  const [only, other] = steps;
  if (only?.kind !== "if" || only.test.kind !== "match" || other) return steps;
  const body = afterNext(only.body, autoprint);
  const test: Test = {
    kind: "closes",
    range: { kind: "range", from: only.test, to: { kind: "following", number: int(1) } },
  };
  return body ? [{ kind: "if", test, body }] : steps;
}
