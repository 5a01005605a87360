/** The one GNU-style option parser that command rules share. It declines what was not declared. */
import { Declined } from "../declined.js";
import { may, May } from "../model/traits.js";
import { concat, partsOf } from "../nu/build.js";
import { type Argument, isSingle, type Single, single } from "./argument.js";
import { joinValues, knownPrefix, literal, type Value } from "./value.js";

/**
 * Each option's spellings, as in `{ count: "-c --count", pattern: "-e --regexp=" }`. A final `=` means
 * that it takes a value, and `=?` that it may have one attached.
 */
export type OptionSpec<Name extends string> = Readonly<Record<Name, string>>;

export interface OptionSettings<Name extends string, Known extends Name = never> {
  /** The option that a bare number such as `-5` sets. */
  readonly numeric?: Name;
  /** Options end at the first operand, as for `xargs`, `awk` and bash's builtins. */
  readonly stopAtOperand?: boolean;
  /** The options whose values must be known at translation time. `Options.text` cannot decline for these. */
  readonly known?: readonly Known[];
}

export interface GivenOption<Name extends string> {
  readonly name: Name;
  readonly value: Single | undefined;
}

export class Options<Name extends string, in Known extends string = never> {
  constructor(
    /** In the order written. */
    readonly given: readonly GivenOption<Name>[],
    readonly operands: readonly Argument[],
  ) {}

  has(...names: readonly Name[]): boolean {
    return this.given.some((option) => names.includes(option.name));
  }

  values(name: Name): Single[] {
    return this.given.flatMap((option) => (option.name === name && option.value ? [option.value] : []));
  }

  value(name: Name): Single | undefined {
    return this.values(name).at(-1);
  }

  /** The option's value as text. Declines if it is known only at run time. */
  text(name: Known): string | undefined;
  text(name: Name): string | undefined | Declined;
  text(name: Name | Known): string | undefined | Declined {
    const value = this.value(name as Name);
    return value && (value.known ?? new Declined(`its ${name} option is known only at run time`));
  }

  /** The same options, once the values of these prove to be known. */
  withKnown<More extends Name>(...names: readonly More[]): Options<Name, Known | More> | Declined {
    const unknown = names.map((name) => this.text(name)).find((text) => text instanceof Declined);
    return unknown ?? new Options(this.given, this.operands);
  }

  /** Which of several competing options came last. */
  last(...names: readonly Name[]): Name | undefined {
    return this.given.findLast((option) => names.includes(option.name))?.name;
  }
}

interface Spelling<Name> {
  readonly name: Name;
  readonly takes: "nothing" | "value" | "attached";
}

const UNKNOWN_OPTION = new Declined("an option is known only at run time");

const parsedSpecs = new WeakMap<object, unknown>();

function valueTaken(written: string): Spelling<string>["takes"] {
  if (written.endsWith("=?")) return "attached";
  return written.endsWith("=") ? "value" : "nothing";
}

function spellingsOf<Name extends string>(spec: OptionSpec<Name>): Map<string, Spelling<Name>> {
  const spellings = new Map<string, Spelling<Name>>();
  for (const [name, written] of Object.entries(spec) as [Name, string][]) {
    const takes = valueTaken(written);
    for (const spelling of written.replace(/=\??$/, "").split(" ")) spellings.set(spelling, { name, takes });
  }
  return spellings;
}

/** The rest of a word after `count` known characters. */
function dropPrefix(word: Single, count: number): Single {
  if (word.known !== undefined && word.pieces.length === 1) return single(literal(word.known.slice(count)));
  const [head, ...tail] = word.pieces;
  if (head?.known !== undefined && head.known.length >= count) {
    const pieces: Value[] = head.known.length > count ? [literal(head.known.slice(count)), ...tail] : tail;
    return single(joinValues(pieces), pieces);
  }
  const [, ...parts] = partsOf(word.known ?? word.expr);
  return single({
    ...word,
    expr: concat([knownPrefix(word).slice(count), ...parts]),
    known: word.known?.slice(count),
  });
}

function couldBeOption(argument: Argument): boolean {
  return may(argument, isSingle(argument) ? May.beOption : May.beOption | May.comeFromCaller);
}

export function parseOptions<Name extends string, Known extends Name = never>(
  args: readonly Argument[],
  spec: OptionSpec<Name>,
  settings: OptionSettings<NoInfer<Name>, Known> = {},
): Options<Name, Known> | Declined {
  const spellings = (parsedSpecs.get(spec) as Map<string, Spelling<Name>> | undefined) ?? spellingsOf(spec);
  parsedSpecs.set(spec, spellings);
  const given: GivenOption<Name>[] = [];
  const operands: Argument[] = [];
  const pending = args.toReversed();

  function add(spelling: string, attached: () => Single | undefined): Spelling<Name>["takes"] | Declined {
    const option = spellings.get(spelling);
    if (!option) return new Declined(`the option ${spelling} is not translated`);
    const { name, takes } = option;
    let value = takes === "nothing" ? undefined : attached();
    if (takes === "value" && !value) {
      const next = pending.pop();
      if (!next) return new Declined(`the option ${spelling} lacks its value`);
      if (!isSingle(next))
        return new Declined(`the value of ${spelling} is unquoted and could be several words or none`);
      value = next;
    }
    given.push({ name, value });
    return takes;
  }

  function readLong(word: Single, prefix: string): Declined | undefined {
    const equals = prefix.indexOf("=");
    if (equals < 0 && word.known === undefined) return UNKNOWN_OPTION;
    const takes = add(equals < 0 ? prefix : prefix.slice(0, equals), () =>
      equals < 0 ? undefined : dropPrefix(word, equals + 1),
    );
    if (takes instanceof Declined) return takes;
    return takes === "nothing" && equals >= 0
      ? new Declined(`the option ${prefix} is not translated`)
      : undefined;
  }

  function readShort(word: Single, prefix: string): Declined | undefined {
    const isCount =
      word.known === undefined
        ? prefix === "-" && !may(dropPrefix(word, 1), May.holdNonDigit)
        : /^-\d+$/.test(prefix);
    if (settings.numeric && isCount)
      return void given.push({ name: settings.numeric, value: dropPrefix(word, 1) });
    for (let at = 1; at < prefix.length; at++) {
      const hasMore = at + 1 < prefix.length || word.known === undefined;
      const takes = add(`-${prefix.charAt(at)}`, () => (hasMore ? dropPrefix(word, at + 1) : undefined));
      if (takes instanceof Declined) return takes;
      if (takes !== "nothing") return undefined;
    }
    return word.known === undefined ? UNKNOWN_OPTION : undefined;
  }

  for (let word = pending.pop(); word; word = pending.pop()) {
    const prefix = isSingle(word) ? knownPrefix(word) : "";
    if (word.known === "--") break;
    if (isSingle(word) && prefix.startsWith("-") && word.known !== "-") {
      const declined = (prefix.startsWith("--") ? readLong : readShort)(word, prefix);
      if (declined) return declined;
      continue;
    }
    if (couldBeOption(word)) return new Declined("an argument could be an option at run time");
    operands.push(word);
    if (settings.stopAtOperand) break;
  }
  const options = new Options(given, [...operands, ...pending.toReversed()]);
  return options.withKnown(...(settings.known ?? []));
}
