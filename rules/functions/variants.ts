/** The ways in which a function is called decide the form of its `def`. */
import type { Definition } from "../../src/analysis/outline.js";
import type { Context, Variant, Want } from "../../src/engine/context.js";
import type { Form } from "../../src/engine/returned.js";
import { OWN_COMMAND } from "../../src/engine/polish/usage.js";
import type { Facts } from "../../src/analysis/facts.js";

export function familyOf({ node, version }: Definition): string {
  return `${node.name}#${version}`;
}

/** The name under which a variant is called until the final names are chosen. */
export function commandName({ definition, id, fixed }: Variant): string {
  const suffix = fixed.filter((text) => text !== undefined && /^\w+$/.test(text)).join("-");
  return `${OWN_COMMAND}${definition.node.name}${suffix && `-${suffix}`}${OWN_COMMAND}${id}`;
}

/** Asks for a separate `def` for each set of literal arguments, where they are code or the names of variables. */
export function needFixedArguments({ unit }: Context, kind: "name" | "code" = "name"): void {
  if (unit.variant) unit.facts.add(`fixes-arguments:${unit.variant.family}`, kind);
}

function only(tags: readonly string[], ...allowed: string[]): boolean {
  return tags.every((tag) => allowed.includes(tag));
}

function failsByRaising(facts: Facts, id: string): boolean {
  const isCaught = facts.has(`caught:${id}`) && facts.count(`exits:${id}`) > 0;
  return only(facts.all(`fails:${id}`), "raise") && !isCaught;
}

/** Whether the function is called as a program is, which spares it `say`, `capture` and `redirect`. */
export function isWrapper(facts: Facts, id: string): boolean {
  if (!facts.has(`may-wrap:${id}`) || facts.has(`no-wrapper:${id}`)) return false;
  const wants = facts.all(`wants:${id}`);
  const isRouted = ([1, 2] as const).some(
    (descriptor) => streamConvention(facts, id, descriptor) === "routed",
  );
  const returnsText =
    only(facts.all(`stream1:${id}`), "capture") &&
    only(facts.all(`stream2:${id}`), "stderr") &&
    (only(wants, "ignore") || only(wants, "exit"));
  return isRouted && !returnsText && (only(wants, "exit") || failsByRaising(facts, id));
}

/** What the `def` does with its status. `exit` lets its error, or its `exit`, pass. */
export function statusConvention(facts: Facts, id: string): Want {
  const wants = facts.all(`wants:${id}`);
  const failures = facts.all(`fails:${id}`);
  if (only(wants, "exit") || isWrapper(facts, id)) return "exit";
  if (failures.length === 0 || only(wants, "ignore")) return "ignore";
  if (failsByRaising(facts, id) && !facts.has(`captured:${id}`)) return "exit";
  return only(failures, "one") || only(wants, "ignore", "test") ? "test" : "code";
}

/** Where one of the function's output streams goes: always to the same place, or wherever `redirect` says. */
export function streamConvention(
  facts: Facts,
  id: string,
  descriptor: 1 | 2,
): "stdout" | "stderr" | "null" | "merged" | "routed" {
  const [use, ...others] = facts.all(`stream${descriptor}:${id}`);
  if (use === "merged" && facts.has(`errors-apart:${id}`)) return "routed";
  return others.length === 0 && (use === "stdout" || use === "stderr" || use === "null" || use === "merged")
    ? use
    : "routed";
}

/** How the function's value stands for its output, if it returns that and does not write it. */
export function returnedForm(facts: Facts, id: string): Form | undefined {
  if (!facts.has(`captured:${id}`)) return undefined;
  const tag = facts.all(`form:${id}`).at(-1);
  return tag === undefined
    ? { kind: "line", type: "int", traits: 0 }
    : tag === ""
      ? undefined
      : (JSON.parse(tag) as Form);
}

/** `piped`: every caller gives input, and one command reads it all. `queued`: that is decided at run time. */
export function inputConvention(facts: Facts, id: string): "stdin" | "piped" | "queued" {
  const given = facts.all(`input:${id}`);
  if (given.every((tag) => tag === "stdin")) return "stdin";
  const certain = facts.count(`certain-readers:${id}`);
  const isOneReader =
    !facts.has(`repeated:${id}`) &&
    (certain === 1 || (certain === 0 && facts.count(`possible-readers:${id}`) === 1));
  return isOneReader && given.every((tag) => tag === "flow") ? "piped" : "queued";
}
