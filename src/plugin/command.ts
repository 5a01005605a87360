/** What a command of the plugin declares, and what it is given when it runs. */
import type { Option } from "commander";
import type { Input } from "./input.js";
import type { EvaluatedCall, NuSpan, Value } from "./protocol.js";
import { type Plain, textOf, toValue } from "./values.js";

/** One of Nushell's types or syntax shapes, such as `"String"` or `{ List: "String" }`. */
export type Shape = string | object;

interface Flag {
  readonly long: string;
  readonly short?: string | undefined;
  readonly desc: string;
  /** Absent for a switch. */
  readonly arg?: Shape | undefined;
}

export interface Invocation {
  readonly call: EvaluatedCall;
  readonly input: Input | undefined;
  /** Asks Nushell something. The answer is undefined where it has none. */
  ask(question: string | object): Promise<Value | undefined>;
}

export interface Output {
  readonly value: Plain;
  readonly contentType?: string;
}

export interface PluginCommand {
  readonly name: string;
  readonly description: string;
  readonly details: string;
  readonly category: string;
  readonly optional: readonly { readonly name: string; readonly desc: string; readonly shape: Shape }[];
  readonly flags: readonly Flag[];
  readonly types: readonly (readonly [input: Shape, output: Shape])[];
  readonly examples: readonly {
    readonly example: string;
    readonly description: string;
    readonly result?: Plain;
  }[];
  run(invocation: Invocation): Promise<Output>;
}

const NOWHERE: NuSpan = { start: 0, end: 0 };
const HELP: Flag = { long: "help", short: "h", desc: "Display the help message for this command" };

/** The flag for an option of the command line. */
export function flagFor({ long = "", short, description }: Option, arg?: Shape): Flag {
  return { long: long.slice(2), short: short?.slice(1), desc: description, arg };
}

export function signatureOf(command: PluginCommand): object {
  return {
    sig: {
      name: command.name,
      description: command.description,
      extra_description: command.details,
      search_terms: ["bash", "shell", "translate", "convert"],
      required_positional: [],
      optional_positional: command.optional,
      named: [HELP, ...command.flags].map((flag) => ({ ...flag, required: false })),
      input_output_types: command.types,
      allow_variants_without_examples: true,
      is_filter: false,
      creates_scope: false,
      allows_unknown_args: false,
      category: command.category,
    },
    examples: command.examples.map(({ result, ...example }) => ({
      ...example,
      result: result === undefined ? null : toValue(result, NOWHERE),
    })),
  };
}

/** A flag's value. A switch without one has `null`, and a flag that is absent or set to nothing has none. */
export function flagValue({ named }: EvaluatedCall, long: string): Value | null | undefined {
  const value = named.findLast(([{ item }]) => item === long)?.[1];
  return value?.Nothing ? undefined : value;
}

export function isOn(call: EvaluatedCall, long: string): boolean {
  const value = flagValue(call, long);
  return value === null || value?.Bool?.val === true;
}

export function flagTexts(call: EvaluatedCall, long: string): string[] {
  const value = flagValue(call, long);
  return value ? (value.List?.vals ?? [value]).map(textOf) : [];
}
