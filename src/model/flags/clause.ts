/** Reads what one clause of an option loop does with the arguments. */
import { Declined } from "../../declined.js";
import type { Command, ListItem, Parameter } from "../../syntax/bash/ast.js";
import { forEachCommand, forEachWordPart, walk } from "../../syntax/bash/walk.js";
import { commandName } from "../../syntax/bash/words.js";
import { isPosition } from "../variables.js";

/** The variable through which a clause's code reads the option's value, or an operand. */
export const VALUE = "OPTARG";

export interface Action {
  /** The commands other than `shift`, `break` and `continue`. */
  readonly commands: readonly string[];
  /** Which argument they read as `VALUE`: 1 is the one that was matched. */
  readonly reads: number | undefined;
  readonly shifts: number;
  readonly ending: "break" | "continue" | "exit" | undefined;
}

export interface Surroundings {
  readonly text: string;
  /** How many arguments the loop has shifted before its `case`. */
  readonly shifted: number;
  /** The variable that holds the matched argument, if it is not read as `$1`. */
  readonly subject: string | undefined;
  /** How the matched argument is written, where it is an option. */
  readonly spelling?: string | undefined;
  /** What `subject` holds in a `getopts` loop, which leaves the arguments as they are. */
  readonly letter?: string;
}

export function textOf(text: string, { range }: Command | Parameter): string {
  return text.slice(range.start, range.end);
}

export function shiftsOf(command: Command, text: string): number | undefined {
  const match = /^shift(?: (\d))?(?: \|\| .*)?$/s.exec(textOf(text, command));
  return match ? Number(match[1] ?? 1) : undefined;
}

function checkJumps(command: Command): Declined | undefined {
  let refusal: Declined | undefined;
  forEachCommand(command, (inner) => {
    if (["shift", "break", "continue"].includes(commandName(inner) ?? ""))
      refusal ??= new Declined("an option takes a varying number of arguments");
    if ("redirects" in inner && inner.redirects.some(({ operator }) => operator === "<<"))
      refusal ??= new Declined("an option has a here-document");
  });
  return refusal;
}

/** The expansion stands among other words of a text, as in "option $1 needs a value". */
function isMessage(command: Command, part: Parameter): boolean {
  let isFound = false;
  walk(command, {
    word: ({ parts }) =>
      void (isFound ||=
        parts.includes(part) && parts.some((each) => each.kind === "literal" && each.text.includes(" "))),
  });
  return isFound;
}

/** Of `if [ -n "$2" ]; then ...; else ...; exit; fi`, the branch for an option that has its value. */
function withValueGiven(item: ListItem, text: string): readonly ListItem[] {
  const { command } = item;
  const [branch, ...others] = command.kind === "if" ? command.branches : [];
  const last = command.kind === "if" ? command.otherwise?.items.at(-1)?.command : undefined;
  if (!branch || others.length > 0 || !last || !/^(exit|die|fail|abort|usage)$/.test(commandName(last) ?? ""))
    return [item];
  const { start, end } = branch.condition.range;
  return /^\[\[? +(-n +)?"?\$\{?2(:?-)?\}?"? +\]\]?;?$/.test(text.slice(start, end).trim())
    ? branch.body.items
    : [item];
}

/** The command with each use of an argument replaced by `VALUE`, and the arguments that those were. */
function rewritten(
  command: Command,
  shifted: number,
  { text, subject, spelling, letter }: Surroundings,
): [string, number[]] | Declined {
  const positions: number[] = [];
  let refusal: Declined | undefined;
  let [code, copied] = ["", command.range.start];
  forEachWordPart(command, (part) => {
    if (part.kind !== "parameter") return true;
    if (letter !== undefined) {
      if (part.name !== subject) return true;
      if (part.operation) refusal = new Declined("an option works on its own letter");
      code +=
        text.slice(copied, part.range.start) +
        (/\$\w+$/.test(text.slice(copied, part.range.start)) ? `""${letter}` : letter);
      copied = part.range.end;
      return false;
    }
    if (["@", "*", "#"].includes(part.name)) refusal = new Declined("an option reads all the arguments");
    if (!isPosition(part.name) && part.name !== subject) return true;
    const written = textOf(text, part);
    // After `--name=`, the value is what follows the sign.
    const isAttached = /^\$\{\w+#+(\*|-[\w-]+)=\}$/.test(written);
    const position = (part.name === subject ? 1 : shifted + Number(part.name)) + (isAttached ? 1 : 0);
    const isSpelling =
      position === 1 && spelling !== undefined && !part.operation && part.quoted && isMessage(command, part);
    if (!isSpelling) positions.push(position);
    const plain = isAttached || !part.operation || /^\$\{\w+(:?-|:?\?[^}]*)\}$/.test(written);
    const value = plain ? `\${${VALUE}}` : written.replace(/\w+/, VALUE);
    code += text.slice(copied, part.range.start) + (isSpelling ? spelling : value);
    copied = part.range.end;
    return false;
  });
  return refusal ?? [code + text.slice(copied, command.range.end), positions];
}

/** `[ $# -lt 2 ] && die` and the like. Nushell itself reports a missing value. */
function checksForValue(command: Command, text: string): boolean {
  const written = textOf(text, command);
  const isCheck =
    command.kind === "andOr" ||
    (command.kind === "if" && !command.otherwise && command.branches.length === 1);
  return (
    isCheck &&
    /\$#"? *(-(lt|le|gt|ge|eq)|[<>]=?|==?) *"?[012]\b/.test(written) &&
    /\b(exit|die|fail|abort|usage|error|fatal)/i.test(written) &&
    !/(^|[\s;])(\w+\+?=|shift\b)/.test(written)
  );
}

export function actionOf(items: readonly ListItem[], surroundings: Surroundings): Action | Declined {
  const { text } = surroundings;
  const commands: string[] = [];
  const positions = new Set<number>();
  let shifts = surroundings.shifted;
  let ending: Action["ending"];
  for (const { command } of items.flatMap((item) => withValueGiven(item, text))) {
    const [name, shift] = [commandName(command), shiftsOf(command, text)];
    const countsArguments = surroundings.spelling !== undefined && checksForValue(command, text);
    shifts += shift ?? 0;
    if (name === "break" || name === "continue" || name === "exit") ending = name;
    if (shift !== undefined || countsArguments || name === "break" || name === "continue") continue;
    const result = checkJumps(command) ?? rewritten(command, shifts, surroundings);
    if (result instanceof Declined) return result;
    const [code, read] = result;
    commands.push(code);
    for (const position of read) positions.add(position);
  }
  if (positions.size > 1) return new Declined("an option reads more than its value");
  return { commands, reads: [...positions][0], shifts, ending };
}
