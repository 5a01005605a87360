import { UNTOUCHED } from "../../src/analysis/knowledge.js";
import { PRINTED } from "../../src/analysis/streams.js";
import { OWN_COMMAND } from "../../src/engine/polish/usage.js";
import type { Program, Signature } from "../../src/engine/program.js";
import type { Form } from "../../src/engine/returned.js";
import { From } from "../../src/model/text.js";
import { ANY_TEXT, May } from "../../src/model/traits.js";
import type { FunctionPlan } from "../../src/plan/plan.js";
import type { VariablePlan } from "../../src/plan/variables.js";
/** The name under which a variant is called until the final names are chosen. */
export function definitionName({ id, variant }: FunctionPlan): string {
  const suffix = variant?.fixed.filter((text) => text !== undefined && /^\w+$/.test(text)).join("-");
  return `${OWN_COMMAND}${variant?.definition.node.name ?? ""}${suffix ? `-${suffix}` : ""}${OWN_COMMAND}${id}`;
}

/** The form that a function's own calls of itself count on, before its `def` is made. */
export function promisedForm({ isRecursive, isCaptured, into, status, run }: FunctionPlan): Form | undefined {
  if (!isRecursive || !isCaptured || status === "test" || status === "code") return undefined;
  const { assigned, origin, traits } = run.unit.summary.effects?.get(PRINTED) ?? UNTOUCHED;
  const isOneEcho = assigned === "yes" && !(origin & From.nonEcho) && !(traits & May.endInNewline);
  if (isOneEcho) return { kind: "line", type: origin & From.nonNumber ? "string" : "int", traits };
  return into === "capture" ? { kind: "line", type: "string", traits: ANY_TEXT } : undefined;
}

export function signatureOf(plan: FunctionPlan, { signatures }: Program): Signature {
  const { writesOutput, writesErrors } = plan.run.unit.summary;
  return signatures.get(plan) ?? { form: promisedForm(plan), writesOutput, writesErrors };
}

/** The variable of a named parameter. */
export function parameterAt({ run }: FunctionPlan, position: number, { plan }: Program): VariablePlan {
  return plan.variables.at(run.start.before, String(position));
}
