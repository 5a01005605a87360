/** Reads a `getopts` loop, or a `while`, `case` and `shift` loop, as a list of options. */
import { Declined } from "../../declined.js";
import type { Case, CaseClause, Command, For, While, Word } from "../../syntax/bash/ast.js";
import { commandName, literalText } from "../../syntax/bash/words.js";
import { actionOf, shiftsOf, type Surroundings, textOf } from "./clause.js";
import { namesIn, readsArguments } from "./names.js";

export interface Option {
  /** With their dashes. */
  readonly spellings: readonly string[];
  readonly takesValue: boolean;
  readonly commands: readonly string[];
  readonly comment: string | undefined;
  /** It ends the script. */
  readonly exits: boolean;
  /** Its commands read the list of arguments, options and all. */
  readonly seesArguments?: boolean;
}

export interface OptionLoop {
  readonly options: readonly Option[];
  /** Arguments that are not options are left in `$@`, refused, or each given to these commands. */
  readonly operands: "kept" | "refused" | readonly string[];
  readonly usesGetopts: boolean;
}

const SPELLING = /^(-[A-Za-z\d]|--[A-Za-z][\w-]*)$/;
const WHILE_ARGUMENTS =
  /^(\[\[?|test|\(\() ?(\$#( ?(-gt|-ne|>|!=) ?0| ?(-ge|>=) ?1)?|(-n |! -z )?\$1|\$1 != ?) ?(\]\]?|\)\))?$/;

function spellingsOf({ patterns }: CaseClause): string[] | Declined {
  const texts = patterns.map(literalText);
  return texts.every((text) => text !== undefined)
    ? texts
    : new Declined("a pattern is known only at run time");
}

function caseOf({ body }: While | For): Case | undefined {
  return body.items.map(({ command }) => command).find((command) => command.kind === "case");
}

/** The text of `"$name"`, if the script names that variable only there and where it gives it a literal. */
function soleValue({ range }: Word, text: string): string | undefined {
  const name = /^"?\$\{?(\w+)\}?"?$/.exec(text.slice(range.start, range.end))?.[1];
  if (name === undefined || text.match(new RegExp(`\\b${name}\\b`, "g"))?.length !== 2) return undefined;
  return new RegExp(`^\\s*(?:readonly |local )?${name}=(["']?)([\\w:*?]+)\\1\\s*$`, "m").exec(
    text.slice(0, range.start),
  )?.[2];
}

function getoptsWords({ condition: { items } }: While, text: string): (string | undefined)[] | undefined {
  const command = items.length === 1 ? items[0]?.command : undefined;
  return command?.kind === "simple" && commandName(command) === "getopts"
    ? command.words.slice(1).map((word) => literalText(word) ?? soleValue(word, text))
    : undefined;
}

/** `for name in "$@"`, which takes one argument a round and leaves them all. */
export function isOverArguments(node: Command, text: string): node is For {
  const words =
    node.kind === "for"
      ? (node.words?.map(({ range }) => text.slice(range.start, range.end)) ?? ['"$@"'])
      : [];
  return /^"\$(@|\{@\})"$/.test(words.join(" "));
}

export function isOptionLoop(node: Command, text: string): node is While | For {
  if (node.kind !== "while" && !isOverArguments(node, text)) return false;
  const hasDashes = caseOf(node)?.clauses.some(({ patterns }) =>
    patterns.some((word) => SPELLING.test(literalText(word) ?? "")),
  );
  return (node.kind === "while" && getoptsWords(node, text) !== undefined) || hasDashes === true;
}

function commentOf({ comments, body }: CaseClause): string | undefined {
  const inner = body.items.flatMap((item) => [
    ...item.comments,
    ...(item.trailingComment ? [item.trailingComment] : []),
  ]);
  return [...comments, ...inner].find(({ text }) => !/^\s*(past|skip|shift)\b/i.test(text))?.text.trim();
}

/** Nushell answers `--help` and `-h` by itself. */
function isHelp(spellings: readonly string[], clause: CaseClause, text: string): boolean {
  const showsHelp = /usage|help|exit/i.test(text.slice(clause.body.range.start, clause.body.range.end));
  return (
    spellings.includes("--help") ||
    (spellings.includes("-h") &&
      showsHelp &&
      !/OPTARG|\$\{?2/.test(text.slice(clause.range.start, clause.range.end)))
  );
}

function subjectName(choice: Case, text: string): string | undefined {
  return /^"?\$\{?(\w+)(:?-)?\}?"?$/.exec(
    text.slice(choice.subject.range.start, choice.subject.range.end),
  )?.[1];
}

/** The letters that a clause stands for, in groups that can be one flag each. */
function lettersOf(clause: CaseClause, letters: string, name: string, text: string): string[][] | Declined {
  const written = clause.patterns.map(({ range }) => text.slice(range.start, range.end));
  const classes = written.filter((each) => /^\[(\d-\d|[a-z]-[a-z]|[A-Z]-[A-Z]|[A-Za-z\d])+\]$/.test(each));
  const plain = spellingsOf({
    ...clause,
    patterns: clause.patterns.filter((_, at) => !classes.includes(written[at] ?? "")),
  });
  if (plain instanceof Declined) return plain;
  const isInClass = (letter: string): boolean =>
    classes.some((each) =>
      [...each.slice(1, -1).matchAll(/(.)(?:-(.))?/g)].some(
        ([, from = "", to = from]) => from <= letter && letter <= to,
      ),
    );
  const all = [
    ...plain.filter((each) => /^[^?:*]$/.test(each) && letters.includes(each)),
    ...[...letters].filter(isInClass),
  ];
  const tellsApart = classes.length > 0 || namesIn([clause.body]).has(name);
  return tellsApart ? all.map((letter) => [letter]) : [all];
}

function readGetopts(
  node: While | For,
  choice: Case,
  [letters, name, ...rest]: (string | undefined)[],
  text: string,
): OptionLoop | Declined {
  if (
    letters === undefined ||
    name === undefined ||
    rest.length > 0 ||
    node.body.items.length > 1 ||
    subjectName(choice, text) !== name
  )
    return new Declined("the loop does more than choose by the option's letter");
  const options: Option[] = [];
  for (const clause of choice.clauses) {
    const groups = lettersOf(clause, letters, name, text);
    if (groups instanceof Declined) return groups;
    for (const group of groups) {
      const [letter] = group;
      const spellings = group.map((each) => `-${each}`);
      if (letter === undefined || isHelp(spellings, clause, text)) continue;
      if (options.some((earlier) => earlier.spellings.includes(`-${letter}`))) continue;
      const action = actionOf(clause.body.items, { text, shifted: 0, subject: name, letter });
      if (action instanceof Declined) return action;
      const { commands, shifts, ending } = action;
      if (shifts > 0 || ending === "break" || namesIn([clause.body]).has("OPTIND"))
        return new Declined("an option shifts the arguments itself");
      options.push({
        spellings,
        takesValue: letters.includes(`${letter}:`),
        commands,
        comment: commentOf(clause),
        exits: ending === "exit",
        seesArguments: readsArguments(clause.body.items.map(({ command }) => command)),
      });
    }
  }
  const unhandled = [...letters.replace(/[:?h*]/g, "")].find(
    (letter) => !options.some(({ spellings }) => spellings.includes(`-${letter}`)),
  );
  if (unhandled !== undefined) return new Declined(`-${unhandled} has no clause of its own`);
  return { options, operands: "kept", usesGetopts: true };
}

/** What the loop does around its `case`, and how many arguments it shifts after it. */
function surroundingsOf(
  node: While,
  choice: Case,
  text: string,
): (Surroundings & { readonly after: number }) | Declined {
  const subject = subjectName(choice, text);
  if (subject === undefined) return new Declined("the `case` is not on the first argument");
  const shifts = { before: 0, after: 0 };
  for (const { command } of node.body.items) {
    const shift = shiftsOf(command, text);
    const takesFirst = shifts.before === 0 && textOf(text, command).replace(/["{}]/g, "") === `${subject}=$1`;
    if (shift === undefined && command !== choice && !takesFirst)
      return new Declined("the loop does more than choose by the argument");
    shifts[command.range.start < choice.range.start ? "before" : "after"] += shift ?? 0;
  }
  return {
    text,
    shifted: shifts.before,
    after: shifts.after,
    subject: subject === "1" ? undefined : subject,
  };
}

function operandsOf(
  clause: CaseClause | undefined,
  hasEnd: boolean,
  surroundings: Surroundings,
): OptionLoop["operands"] | Declined {
  if (!clause) return [];
  const action = actionOf(clause.body.items, surroundings);
  if (action instanceof Declined) return action;
  const { commands, reads = 1, shifts, ending } = action;
  if (ending === "break" && commands.length === 0 && shifts === 0) return "kept";
  if (ending === "exit") return hasEnd ? "kept" : "refused";
  return ending === "break" || reads !== 1 || shifts > 1
    ? new Declined("the first operand ends the loop in its own way")
    : commands;
}

/** `while true`, whose last clause leaves it at the first operand, or where there is none. */
function isEndless(condition: string, { clauses }: Case, hasEnd: boolean): boolean {
  if (hasEnd) return /^(true|:)$/.test(condition);
  const { patterns = [], body } = clauses.at(-1) ?? {};
  const breaks = body?.items.map(({ command }) => commandName(command)).join() === "break";
  return /^(true|:)$/.test(condition) && patterns.map(literalText).includes("*") && breaks;
}

function surroundingsOfWhile(
  node: While,
  choice: Case,
  text: string,
  hasEnd: boolean,
): ReturnType<typeof surroundingsOf> {
  const condition = text
    .slice(node.condition.range.start, node.condition.range.end)
    .replace(/:-|["'{};]/g, "")
    .trim();
  return WHILE_ARGUMENTS.test(condition) || isEndless(condition, choice, hasEnd)
    ? surroundingsOf(node, choice, text)
    : new Declined("the loop does not simply run over the arguments");
}

/** The loop shifts each argument away, and `*) set -- "$@" "$name"` puts the operands back. */
export function rotates(node: While | For, text: string): boolean {
  const [choice, shift, ...others] = node.body.items.map(({ command }) => command);
  if (node.kind === "while" || choice?.kind !== "case" || !shift || others.length > 0) return false;
  const last = choice.clauses
    .at(-1)
    ?.body.items.map(({ command }) => textOf(text, command).replace(/[{}]/g, ""));
  const earlier = choice.clauses.slice(0, -1).flatMap(({ body }) => body.items.map(({ command }) => command));
  return (
    shiftsOf(shift, text) === 1 &&
    subjectName(choice, text) === node.name &&
    last?.join() === `set -- "$@" "$${node.name}"` &&
    !readsArguments(earlier)
  );
}

function surroundingsOfFor(node: For, choice: Case, text: string): ReturnType<typeof surroundingsOf> {
  if (rotates(node, text)) return { text, shifted: 0, after: 1, subject: node.name };
  const usesOthers = readsArguments([choice]);
  return node.body.items.length > 1 || usesOthers || subjectName(choice, text) !== node.name
    ? new Declined("the loop does more than choose by the argument")
    : { text, shifted: 0, after: 1, subject: node.name };
}

function readShifting(node: While | For, choice: Case, text: string, hasEnd: boolean): OptionLoop | Declined {
  const surroundings =
    node.kind === "while"
      ? surroundingsOfWhile(node, choice, text, hasEnd)
      : surroundingsOfFor(node, choice, text);
  if (surroundings instanceof Declined) return surroundings;
  const options: Option[] = [];
  for (const clause of choice.clauses) {
    const written = spellingsOf(clause);
    if (written instanceof Declined) return written;
    if (isHelp(written, clause, text) || written.every((each) => each === "--" || each === "*")) continue;
    const spelling = written.findLast((each) => SPELLING.test(each));
    const action = actionOf(clause.body.items, { ...surroundings, spelling });
    if (action instanceof Declined) return action;
    const { commands, reads, shifts, ending } = action;
    const isUnknown = written.every((each) => /^(--?\??\*)?$/.test(each));
    if (isUnknown && !commands.some((command) => /^\w+\+?=/.test(command))) continue;
    const spellings = written.map((each) => each.replace(/=\??\*$/, ""));
    const isAttached = spellings.some((each, index) => each !== written[index]);
    const count = shifts + (ending === undefined ? surroundings.after : 0) + (isAttached ? 1 : 0);
    if (
      ending === "break" ||
      (reads ?? 2) !== 2 ||
      count > 2 ||
      (reads === 2 && count < 2 && ending !== "exit")
    )
      return new Declined(`${written[0] ?? ""} is neither a switch nor an option with one value`);
    const takesValue = reads === 2 || count === 2;
    const earlier = options.find((each) => each.spellings.some((spelling) => spellings.includes(spelling)));
    if (earlier && earlier.takesValue !== takesValue)
      return new Declined(`${spellings[0] ?? ""} may or may not have a value`);
    if (!earlier)
      options.push({
        spellings,
        takesValue,
        commands,
        comment: commentOf(clause),
        exits: ending === "exit",
      });
  }
  const clauseOf = (pattern: string): CaseClause | undefined =>
    choice.clauses.find(({ patterns }) => patterns.map(literalText).includes(pattern));
  const endsAtDashes =
    hasEnd && clauseOf("--")?.body.items.some(({ command }) => commandName(command) === "break") === true;
  const operands =
    rotates(node, text) || endsAtDashes
      ? "kept"
      : operandsOf(clauseOf("*"), clauseOf("--") !== undefined, surroundings);
  return operands instanceof Declined ? operands : { options, operands, usesGetopts: false };
}

/** Declines, with the reason, where Nushell's flags cannot stand for the loop. `hasEnd`: a `--` follows the options. */
export function readOptionLoop(node: While | For, text: string, hasEnd: boolean): OptionLoop | Declined {
  const choice = caseOf(node);
  if (
    !choice ||
    (node.kind === "while" && node.until) ||
    node.redirects.length > 0 ||
    choice.clauses.some(({ terminator }) => terminator !== ";;")
  )
    return new Declined("the loop is not one plain `case`");
  const getopts = node.kind === "while" && getoptsWords(node, text);
  const loop = getopts ? readGetopts(node, choice, getopts, text) : readShifting(node, choice, text, hasEnd);
  if (loop instanceof Declined) return loop;
  const odd = loop.options.flatMap(({ spellings }) => spellings).find((spelling) => !SPELLING.test(spelling));
  return odd === undefined ? loop : new Declined(`${odd} cannot be a Nushell flag`);
}
