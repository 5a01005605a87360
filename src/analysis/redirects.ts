/** Works out where each descriptor leads after a command's redirections. */
import { descriptorOf, lateDescriptors, outputsSetBy } from "../model/descriptors.js";
import { Fails } from "../model/status.js";
import { type Text, unknown, wholeOf } from "../model/text.js";
import type { Command, Redirect, Word } from "../syntax/bash/ast.js";
import { asCommand } from "../syntax/bash/groups.js";
import type { Place } from "./place.js";
import type { Descriptors, Input, Target } from "./site.js";
import { DISCARDED, newInput, noteProducers, withInput, withOutput } from "./streams.js";
import { expandText, expandWord, processOutput } from "./words.js";

function targetOf(word: Word, place: Place): Text {
  const [only] = expandWord(word, place);
  if (!only) return unknown();
  return only.count === "one" || only.unsplit ? (only.unsplit ?? wholeOf(only)) : unknown();
}

/** A function has whatever its caller has at a descriptor that it does not open itself. */
function outputAt(descriptor: number, { descriptors }: Place): Target {
  return descriptors.outputs.get(descriptor) ?? { kind: "inherited", descriptor, isDisturbed: false };
}

class Redirection {
  descriptors: Descriptors;
  /** Bits of `Fails`: a file may not open. */
  fails: number = Fails.never;

  constructor(private readonly outer: Place) {
    this.descriptors = outer.descriptors;
  }

  apply(redirect: Redirect): void {
    const { operator, descriptor, target } = redirect;
    const place = { ...this.outer, descriptors: this.descriptors };
    const given = typeof descriptor === "number" ? descriptor : undefined;
    if (given !== undefined && given > 2) place.run.openedDescriptors.add(given);
    if (operator === "<&" || operator === ">&")
      this.duplicate(redirect, given ?? Number(operator === ">&"), place);
    else if (operator === "<>" && given !== undefined && given > 2)
      this.write([given], targetOf(target, place), place);
    else if (operator.startsWith("<"))
      this.descriptors = withInput(this.descriptors, given ?? 0, this.inputOf(redirect, place));
    else this.write(operator.startsWith("&") ? [1, 2] : [given ?? 1], targetOf(target, place), place);
  }

  private inputOf(redirect: Redirect, place: Place): Input {
    const { operator, target } = redirect;
    const opened = (text?: Text, isTerminal = false): Input => {
      const input = { ...newInput("flow", place, text), isTerminal };
      (place.site.opened ??= new Map()).set(redirect, input);
      return input;
    };
    if (operator === "<<<") return opened(expandText(target, place));
    if (operator === "<<") return (expandText(target, place), opened());
    const [only, ...others] = target.parts;
    if (only?.kind === "processSubstitution" && only.direction === "<" && others.length === 0)
      return noteProducers(opened(processOutput(only, place)), [asCommand(only.body)], place);
    const { known } = targetOf(target, place);
    const descriptor = descriptorOf(known);
    if (descriptor !== undefined || known === "/dev/null")
      return this.descriptors.inputs.get(descriptor ?? -1) ?? newInput("null", place);
    this.fails = Fails.byRaising;
    return opened(undefined, known === "/dev/tty");
  }

  private write(descriptors: readonly number[], path: Text, place: Place): void {
    const descriptor = descriptorOf(path.known);
    const other = path.known === "/dev/null" ? { ...DISCARDED } : ({ kind: "file", path } as const);
    const target = descriptor === undefined ? other : outputAt(descriptor, place);
    if (target === other && other.kind === "file") this.fails = Fails.byRaising;
    for (const each of descriptors) this.descriptors = withOutput(this.descriptors, each, target);
  }

  private duplicate({ operator, target }: Redirect, descriptor: number, place: Place): void {
    const value = targetOf(target, place);
    const text = value.known ?? "";
    if (text === "-")
      this.descriptors = withOutput(
        withInput(this.descriptors, descriptor, newInput("null", place)),
        descriptor,
        DISCARDED,
      );
    else if (/^\d+$/.test(text)) {
      const input = this.descriptors.inputs.get(Number(text));
      if (input) this.descriptors = withInput(this.descriptors, descriptor, input);
      if (!input || this.descriptors.outputs.has(Number(text)))
        this.descriptors = withOutput(this.descriptors, descriptor, outputAt(Number(text), place));
    } else if (operator === ">&") this.write([1, 2], value, place);
  }
}

export function followRedirects(
  redirects: readonly Redirect[],
  place: Place,
  node?: Command,
): { descriptors: Descriptors; fails: number } {
  const redirection = new Redirection(place);
  for (const redirect of redirects) redirection.apply(redirect);
  const outputs = node ? outputsSetBy(node) : [];
  for (const descriptor of outputs.filter((each) => lateDescriptors(place.fragment).has(each))) {
    redirection.descriptors = withOutput(redirection.descriptors, descriptor, {
      kind: "file",
      path: unknown(),
    });
    place.shell.changesProcess = true;
  }
  place.site.redirected = redirection.descriptors;
  return redirection;
}
