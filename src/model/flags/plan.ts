/** Decides how a script's option loop becomes the signature of `main`. */
import { Declined } from "../../declined.js";
import { isReservedVariable } from "../../nu/names.js";
import type { Range } from "../../range.js";
import type { Command, For, FunctionDefinition, List, ListItem, While } from "../../syntax/bash/ast.js";
import { forEachCommand, walk } from "../../syntax/bash/walk.js";
import { commandName, literalText } from "../../syntax/bash/words.js";
import { withOpeningComments } from "../guards.js";
import { shiftsOptions } from "../operands.js";
import type { Fragment } from "../outline.js";
import { isNumeral } from "../traits.js";
import { isPosition } from "../variables.js";
import { VALUE } from "./clause.js";
import { getoptCommands } from "./getopt.js";
import { withLoopAtTop } from "./inline.js";
import { isOptionLoop, type Option, type OptionLoop, readOptionLoop, rotates } from "./loop.js";
import { namesIn, readsArguments } from "./names.js";
import { usageOf } from "./usage.js";

export interface Flag {
  readonly option: Option;
  readonly long: string;
  readonly short: string | undefined;
  /** The Nushell variable that holds it. */
  readonly name: string;
  readonly description: string | undefined;
  /** Set where the option only gives one variable a value: `on` for a switch, and otherwise the option's own. */
  readonly sets:
    { readonly variable: string; readonly on: string | undefined; readonly initial: string } | undefined;
}

export interface FlagPlan {
  readonly loop: While;
  readonly flags: readonly Flag[];
  readonly operands: OptionLoop["operands"];
  /** The script without the defaults and the `shift` that the signature replaces. */
  readonly body: List;
  /** The functions whose commands have moved into `body`. */
  readonly functions: readonly FunctionDefinition[];
  /** The script's variables that have the name of a flag, and another meaning. */
  readonly displaced: readonly string[];
  /** A variable that several options set. */
  readonly contested: string | undefined;
  /** The script finds its options among the arguments, in the loop or after it. */
  readonly keepsOptions: boolean;
  /** The commands before the loop that read `$#`. */
  readonly counting: readonly Range[];
}

const SIMPLE = new RegExp(`^(\\w+)=(?:"?\\$\\{?${VALUE}\\}?"?|(["']?)([\\w./-]*)\\2)$`);

function assignedBy({ commands }: Option): string[] {
  return commands.flatMap((command) =>
    [...command.matchAll(/(?:^|[\s;(])(\w+)(?:\+?=|\+\+)/g)].map(([, name = ""]) => name),
  );
}

/** A flag is given once, and Nushell does not tell in which order. */
function checkOrder(options: readonly Option[]): Declined | undefined {
  const assigned = options.flatMap(assignedBy);
  for (const option of options) {
    const code = option.commands.join("\n");
    // A switch that adds the same words again changes nothing, unless its number is a level.
    const isRepeatable =
      option.takesValue ||
      /\(\(|\b(let|expr)\b|verb|debug|quiet|-[vq]\b/i.test([...option.spellings, code].join(" "));
    const adds = (name: string): boolean =>
      isRepeatable && new RegExp(`\\b${name}(\\+[=+]|=.*\\$[({]*${name}\\b)`).test(code);
    const reads = (name: string): boolean =>
      !assignedBy(option).includes(name) && new RegExp(`\\$\\{?${name}\\b`).test(code);
    if (assigned.some(adds)) return new Declined(`${option.spellings[0] ?? ""} can be given several times`);
    if (assigned.some(reads))
      return new Declined(`${option.spellings[0] ?? ""} depends on the options before it`);
  }
  return undefined;
}

/** The literal that a variable starts with, and the command that says so, if nothing else before the loop needs it. */
function initialOf(
  variable: string,
  before: readonly ListItem[],
): { initial: string; item?: ListItem } | undefined {
  const commands = before.map(({ command }) => command);
  const functions = commands.filter((command) => command.kind === "function");
  const callsOwn = commands.some((command) => functions.some(({ name }) => name === commandName(command)));
  if (callsOwn && namesIn(functions).has(variable)) return undefined;
  const [item, ...others] = before.filter(({ command }) => namesIn([command], true).has(variable));
  // A name in capitals that the script does not set may come from the environment.
  if (!item) return /[a-z]/.test(variable) ? { initial: "" } : undefined;
  if (others.length === 0 && commandName(item.command) === "unset") return { initial: "" };
  const [only, ...more] =
    item.command.kind === "simple" && item.command.words.length === 0 ? item.command.assignments : [];
  const isPlain = only?.name === variable && !only.append && !only.index && others.length + more.length === 0;
  const initial = isPlain && only.value.kind === "word" ? literalText(only.value) : undefined;
  return initial === undefined ? undefined : { initial, item };
}

/** What a letter stands for, as `u` does for the "Update" of its description. */
function wordFor(letter: string | undefined, texts: readonly (string | undefined)[]): string | undefined {
  const words =
    texts
      .join(" ")
      .toLowerCase()
      .match(/[a-z]{4,}/g) ?? [];
  const isBash = (word: string): boolean =>
    /^(echo|exit|else|elif|esac|case|done|then|true|false|printf|optarg|this|that|with|when|from|help|args)$/.test(
      word,
    );
  return words.find((word) => word[0] === letter?.toLowerCase() && !isBash(word));
}

const DIGITS = ["zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine"];

/** The first that is no abbreviation of another. */
function longSpellingOf(spellings: readonly string[]): string | undefined {
  const isAbbreviation = (spelling: string): boolean =>
    spellings.some((other) => other !== spelling && other.startsWith(spelling));
  return spellings.find((spelling) => spelling.length > 2 && !isAbbreviation(spelling));
}

/** A variable whose value depends on the order of the options, as it does not where all give it the same literal. */
function contestedIn(options: readonly Option[]): string | undefined {
  const assigned = options.flatMap((option) => [...new Set(assignedBy(option))]);
  const code = options.flatMap(({ commands }) => commands).join("\n");
  return assigned.find((name, index) => {
    const values = new Set(code.match(new RegExp(`\\b${name}(\\+?=|\\+\\+)[^\\s;]*`, "g")));
    const [only = "", ...others] = values;
    return assigned.indexOf(name) < index && (others.length > 0 || !SIMPLE.exec(only)?.[3]);
  });
}

/** The flag that gives a variable the value `on`, or else one of its own. */
function flagNameOf(variable: string, on: string | undefined): string {
  const name = variable.toLowerCase().replace(/^_+/, "").replaceAll("_", "-");
  if (!/^(false|0|no|)$/.test(on ?? "on")) return name;
  return name.startsWith("no-") ? name.slice(3) : `no-${name}`;
}

function flagOf(
  option: Option,
  options: readonly Option[],
  before: readonly ListItem[],
  text: string,
  mustTellGiven: boolean,
): [Flag, ListItem | undefined] {
  const { spellings, commands, takesValue, comment } = option;
  const [, variable, , on] = (commands.length === 1 && SIMPLE.exec(commands[0] ?? "")) || [];
  const isOwn =
    variable !== undefined && options.filter((each) => assignedBy(each).includes(variable)).length === 1;
  const found = isOwn && takesValue === (on === undefined) ? initialOf(variable, before) : undefined;
  // A default in the signature would hide whether the option was given.
  const start = mustTellGiven && takesValue && found?.initial !== "" ? undefined : found;
  const [only, ...more] = new Set(assignedBy(option));
  const isNamedByOnly =
    only !== undefined &&
    more.length === 0 &&
    takesValue &&
    options.filter((each) => assignedBy(each).includes(only)).length === 1;
  const usage = usageOf(spellings, text);
  const short = spellings.find((spelling) => spelling.length === 2)?.slice(1);
  const namesake = isOwn ? variable : isNamedByOnly && only;
  const fromVariable = namesake ? flagNameOf(namesake, on) : undefined;
  const long =
    longSpellingOf(spellings)?.slice(2) ??
    usage?.long ??
    fromVariable ??
    wordFor(short, [usage?.description, comment, ...commands]) ??
    DIGITS[Number(short)] ??
    short ??
    "";
  const description = usage?.description ?? comment ?? start?.item?.trailingComment?.text.trim();
  const sets = start && variable !== undefined ? { variable, on, initial: start.initial } : undefined;
  return [{ option, long, short, name: long.replaceAll("-", "_"), description, sets }, start?.item];
}

/** Only its place counts, so one rule serves for both kinds of loop. */
function asWhile(loop: While | For): While {
  const { body, redirects, range } = loop;
  return loop.kind === "while"
    ? loop
    : { kind: "while", until: false, condition: { ...body, items: [] }, body, redirects, range };
}

/** A comment right above a default that has moved into the signature goes with it, unless it opens the script. */
function withoutClinging(body: List, replaced: readonly (ListItem | undefined)[]): List {
  const [first, ...others] = body.items;
  const start = first?.comments.findLastIndex(({ blankBefore }) => blankBefore) ?? -1;
  const isReplaced = replaced.some((item) => item?.range === first?.range);
  if (!first || !isReplaced || first.blankBefore || start < 1) return body;
  return {
    ...body,
    items: [{ ...first, comments: first.comments.slice(0, start), blankBefore: true }, ...others],
  };
}

function isUnusable(flag: Flag, earlier: readonly Flag[]): boolean {
  const { name } = flag;
  return (
    isReservedVariable(name) ||
    /^(it|args|help|\d.*)$/.test(name) ||
    earlier.some((other) => other.name === name)
  );
}

/** A name that was only inferred gives way to the option's letter. */
function withUsableNames(planned: readonly Flag[]): Flag[] | Declined {
  const isSpelled = ({ option, long }: Flag): boolean => option.spellings.includes(`--${long}`);
  const flags: Flag[] = [];
  for (const flag of planned) {
    const rivals = [...flags, ...planned.filter((other) => other !== flag && isSpelled(other))];
    const letter = !isSpelled(flag) && isUnusable(flag, rivals) && (DIGITS[Number(flag.short)] ?? flag.short);
    const named = letter ? { ...flag, long: letter, name: letter } : flag;
    if (isUnusable(named, flags)) return new Declined(`Nushell cannot have a flag --${flag.long} here`);
    flags.push(named);
  }
  return flags;
}

/** A job, or an earlier `trap` or `exec`, puts the loop in a block, where a variable cannot take over its flag's name. */
function mayNestLoop(body: List, before: readonly ListItem[]): boolean {
  let startsJob = false as boolean;
  walk(body, { list: ({ items }) => void (startsJob ||= items.some(({ background }) => background)) });
  return startsJob || before.some(({ command }) => /^(trap|exec)$/.test(commandName(command) ?? ""));
}

function planFlags(script: Fragment, loop: While | For): FlagPlan | Declined {
  const { text } = script;
  const inlined = withLoopAtTop(loop, script);
  if (inlined instanceof Declined) return inlined;
  const { body, functions } = inlined;
  const position = body.items.findIndex(({ command }) => command === loop);
  const tidying = getoptCommands(body.items, body.items.slice(0, position), text);
  const read = readOptionLoop(loop, text, tidying.length > 0);
  if (read instanceof Declined) return read;
  const { options, operands, usesGetopts } = read;
  const before = body.items.slice(0, position).filter((item) => !tidying.includes(item));
  const after = body.items.slice(position + 1);
  const counting = before.map(({ command }) => command).filter((command) => readsArguments([command]));
  const onlyCounts = [...namesIn(counting, true)].every(
    (name) => !isPosition(name) && name !== "@" && name !== "*",
  );
  if (!onlyCounts || (counting.length > 0 && operands === "refused"))
    return new Declined("the arguments are read before it");
  const shift = after.find(
    ({ command }) => readsArguments([command]) || namesIn([command], true).has("OPTIND"),
  );
  const isShifted = usesGetopts && shift !== undefined && shiftsOptions(shift.command, text);
  // Where every option ends the script, the code after the loop never sees one.
  const hidesOptions =
    options.every(({ exits }) => exits) && !namesIn(after.map(({ command }) => command)).has("OPTIND");
  const keepsOptions =
    (usesGetopts && shift !== undefined && !isShifted && !hidesOptions) ||
    options.some(({ seesArguments }) => seesArguments);
  if (keepsOptions && namesIn(after.map(({ command }) => command)).has("OPTIND"))
    return new Declined("the options are read as arguments, and then counted by OPTIND");
  // A `for` loop leaves the arguments as they were.
  const isReadAgain = loop.kind !== "while" && shift !== undefined && !rotates(loop, text);
  if (isReadAgain && !hidesOptions) return new Declined("the options are read again after it");
  if (
    loop.kind !== "while" &&
    shift &&
    operands !== "kept" &&
    (operands === "refused" || operands.length > 0)
  )
    return new Declined("the operands are read again after it");
  const refusal = checkOrder(options);
  if (refusal) return refusal;
  const planned = options.map((option) =>
    flagOf(option, options, before, text, keepsOptions || counting.length > 0),
  );
  const flags = withUsableNames(planned.map(([flag]) => flag));
  if (flags instanceof Declined) return flags;
  const replaced = [...planned.map(([, item]) => item), ...tidying, isShifted ? shift : undefined];
  const standIn = asWhile(loop);
  const kept = body.items
    .filter((item) => !replaced.includes(item))
    .map((item) => (item.command === loop ? { ...item, command: standIn } : item));
  const variables = namesIn([body]);
  const isNested = mayNestLoop(body, before);
  return {
    loop: standIn,
    flags,
    operands: isReadAgain ? "kept" : operands,
    functions,
    body: {
      ...body,
      items:
        script.body.items[0]?.command.kind === "function"
          ? kept
          : withOpeningComments(kept, withoutClinging(script.body, replaced)),
    },
    displaced: flags
      .filter(({ name, sets }) => variables.has(name) && (sets?.variable !== name || isNested))
      .map(({ name }) => name),
    contested: contestedIn(options),
    keepsOptions,
    counting: counting.map(({ range }) => range),
  };
}

export interface TypedFlags {
  readonly plan: FlagPlan | undefined;
  /** The option loops that stay loops, each with the reason. */
  readonly refused: readonly (readonly [Command, string])[];
}

export function findTypedFlags(
  script: Fragment,
  mayReplace: (loop: Range) => boolean = () => true,
): TypedFlags {
  const loops: (While | For)[] = [];
  forEachCommand(
    script.body,
    (node) => void (isOptionLoop(node, script.text) && mayReplace(node.range) && loops.push(node)),
  );
  const planned = loops.map((loop) => [loop, planFlags(script, loop)] as const);
  return {
    plan: planned.map(([, plan]) => plan).findLast((plan): plan is FlagPlan => !(plan instanceof Declined)),
    refused: planned.flatMap(([loop, plan]) =>
      plan instanceof Declined ? [[loop, plan.message] as const] : [],
    ),
  };
}

export function isCounted({ option, sets }: Flag): boolean {
  return option.takesValue && sets !== undefined && isNumeral(sets.initial);
}

/** The flags that only set a variable come first, so that the code of the others sees them. */
export function inOrderOfUse({ flags }: FlagPlan): Flag[] {
  return [...flags.filter(({ sets }) => sets), ...flags.filter(({ sets }) => !sets)];
}

/** The bash that does with the remaining arguments what the loop did with each. The last piece empties them. */
export function codeForOperands({ operands }: FlagPlan): string[] {
  if (typeof operands === "string") return [];
  const collected = /^(\w+)\+=\( *"\$\{OPTARG\}" *\)$/.exec(operands.join("\n"))?.[1];
  const each = collected
    ? `${collected}+=("$@")`
    : `for ${VALUE} in "$@"; do :\n${operands.join("\n")}\ndone`;
  return [...(operands.length > 0 ? [each] : []), "set --"];
}
