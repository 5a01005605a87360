/** Who reads each input, and what is written to each output. */
import type { Consumption } from "../model/effects.js";
import { Pace, paceOf } from "../model/pace.js";
import { From, type Text, unknown } from "../model/text.js";
import { May } from "../model/traits.js";
import type { Command } from "../syntax/bash/ast.js";
import { followedBy, holding, type Knowledge } from "./knowledge.js";
import type { Place } from "./place.js";
import type { Descriptors, Input, Target } from "./site.js";
import type { Unit } from "./unit.js";

/** What has been written to the target that is being followed, without the final newlines. */
export const PRINTED = "-printed";

export const DISCARDED: Target = { kind: "null" };

export function newInput(kind: Input["kind"], { loopDepth }: Place, text?: Text): Input {
  return { kind, loopDepth, text, readers: [] };
}

const liveInputs = new WeakSet<Input>();

/** Records that the input comes from a command that may take long, or never end. */
export function noteProducers(input: Input, producers: readonly Command[], place: Place): Input {
  const pace = Math.max(
    ...producers.map((each) => paceOf(each, place.fragment, place.script.sources.outline)),
  );
  const isCaptured =
    place.descriptors.outputs.get(1)?.kind === "capture" || place.demand("ignore") === "test";
  if (pace > (isCaptured ? Pace.slow : Pace.quick)) liveInputs.add(input);
  return input;
}

export function isLiveInput(input: Input): boolean {
  return liveInputs.has(input);
}

export function withInput(descriptors: Descriptors, descriptor: number, input: Input): Descriptors {
  return { outputs: descriptors.outputs, inputs: new Map(descriptors.inputs).set(descriptor, input) };
}

export function withOutput(descriptors: Descriptors, descriptor: number, target: Target): Descriptors {
  return { inputs: descriptors.inputs, outputs: new Map(descriptors.outputs).set(descriptor, target) };
}

export function consume(place: Place, descriptor: number, how: Consumption | Unit): void {
  const { site, loopDepth } = place;
  const input = place.descriptors.inputs.get(descriptor);
  if (!input) return;
  site.input = input;
  const reader = { site, how, input, loopDepth };
  for (let each: Input | undefined = input; each; each = each.parent) each.readers.push(reader);
}

/** Writes to a descriptor. With `written.assigned` as `maybe`, it may write nothing. */
export function write(place: Place, descriptor: 1 | 2, written: Knowledge): void {
  const { run } = place;
  const target = place.descriptors.outputs.get(descriptor);
  if (target?.kind === "inherited") {
    run.outputWrites += Number(target.descriptor === 1);
    run.errorWrites += Number(target.descriptor === 2);
  }
  if (!target || !("isDisturbed" in target)) return;
  if (target !== place.followed) return void (target.isDisturbed = true);
  const before = run.state.get(PRINTED);
  if (before.assigned === "no") return run.state.set(PRINTED, written);
  const traits = before.traits | written.traits | May.holdNewline | May.holdBlank | May.holdNonDigit;
  const both = holding(null, traits, before.origin | written.origin | From.nonNumber | From.nonEcho);
  run.state.set(PRINTED, followedBy(before, { ...both, assigned: written.assigned }));
}

export function asWritten({ traits, origin }: Text, isEcho = false): Knowledge {
  return holding(null, traits, (origin & ~From.arguments) | From.runTime | (isEcho ? 0 : From.nonEcho));
}

export const ANYTHING_WRITTEN = asWritten(unknown());

export function print(place: Place, text: Text, isEcho = false): void {
  write(place, 1, asWritten(text, isEcho));
}

/** An error message counts only where it is captured with the output. */
export function complain(place: Place): void {
  const target = place.descriptors.outputs.get(2);
  if (target?.kind === "inherited") place.run.complaints++;
  if (target === place.followed) write(place, 2, ANYTHING_WRITTEN);
}
