import { UNTOUCHED } from "../analysis/knowledge.js";
import { PRINTED } from "../analysis/streams.js";
import { From } from "../model/text.js";
import { ANY_TEXT, May } from "../model/traits.js";
import type { FunctionPlan } from "../plan/plan.js";
import type { VariablePlan } from "../plan/variables.js";
import { OWN_COMMAND } from "./polish/usage.js";
import type { Program, Signature } from "./program.js";
import type { Form } from "./returned.js";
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
