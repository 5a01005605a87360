/** The parser for GNU sed scripts. */
import { readSelector } from "./addresses.js";
import { type Action, allCommands, type Command, type PlainName, type Script, type Spliced } from "./ast.js";
import { Cursor } from "./cursor.js";
import { readCharacters, readDelimited, readDelimiter, readText } from "./text.js";

const MAX_DEPTH = 100;

function isPlain(name: string): name is PlainName {
  return "=dDFgGhHnNpPxz".includes(name);
}

function endCommand<Hole extends object>(cursor: Cursor<Hole>): void {
  cursor.skipBlanks();
  if (cursor.peek() !== undefined && !cursor.sees(/[\n;}#]/))
    cursor.fail("there are characters after a command");
}

function readFileName<Hole extends object>(cursor: Cursor<Hole>): Spliced<Hole> {
  cursor.skipBlanks();
  const name = cursor.restOfLine();
  return name.length > 0 ? name : cursor.fail("a file name is missing");
}

function readLabel<Hole extends object>(cursor: Cursor<Hole>): string {
  cursor.skipBlanks();
  const label = cursor.take(/[^ \t\n;}#]/);
  if (typeof cursor.peek() === "object") cursor.fail("a label must be plain text");
  return label;
}

function readSubstitution<Hole extends object>(cursor: Cursor<Hole>): Action<Hole> {
  const delimiter = readDelimiter(cursor);
  const source = readDelimited(cursor, delimiter, "regex");
  const replacement = readDelimited(cursor, delimiter, "replacement");
  const flags = cursor.take(/[gpiImMe\d \t]/);
  const [occurrence = 1, ...others] = (flags.match(/\d+/g) ?? []).map(Number);
  if (others.length > 0 || /([gp]).*\1/.test(flags)) cursor.fail("s has a flag twice");
  if (occurrence === 0 || !Number.isSafeInteger(occurrence)) cursor.fail("s has an impossible match number");
  const file = cursor.eat("w") ? readFileName(cursor) : undefined;
  if (!file && !(cursor.peek(1) === "\n" && cursor.eat("\r"))) endCommand(cursor);
  return {
    name: "s",
    regex: { source, ignoreCase: /i/i.test(flags), multiline: /m/i.test(flags) },
    replacement,
    global: flags.includes("g"),
    occurrence,
    print: flags.includes("p"),
    execute: flags.includes("e"),
    file,
  };
}

function readTransliteration<Hole extends object>(cursor: Cursor<Hole>): Action<Hole> {
  const delimiter = readDelimiter(cursor);
  const from = readCharacters(cursor, delimiter);
  const to = readCharacters(cursor, delimiter);
  if (from.length !== to.length) cursor.fail("the sets of y differ in length");
  endCommand(cursor);
  return { name: "y", pairs: from.map((character, index) => [character, to[index] ?? character]) };
}

function readLastNumber<Hole extends object>(cursor: Cursor<Hole>): number | undefined {
  cursor.skipBlanks();
  const number = cursor.number();
  endCommand(cursor);
  return number;
}

function readAction<Hole extends object>(cursor: Cursor<Hole>, depth: number): Action<Hole> {
  const name = cursor.character("a command is missing");
  switch (name) {
    case "{":
      return { name, body: readCommands(cursor, depth + 1) };
    case "s":
      return readSubstitution(cursor);
    case "y":
      return readTransliteration(cursor);
    case "a":
    case "i":
    case "c":
      return { name, ...readText(cursor) };
    case ":":
      return { name, label: readLabel(cursor) || cursor.fail("a label is missing") };
    case "b":
    case "t":
    case "T":
      return { name, label: readLabel(cursor) };
    case "q":
    case "Q":
      return { name, status: (readLastNumber(cursor) ?? 0) % 256 };
    case "l":
      return { name, width: readLastNumber(cursor) };
    case "r":
    case "R":
    case "w":
    case "W":
      return { name, file: readFileName(cursor) };
    case "e":
      cursor.skipBlanks();
      return { name, command: cursor.restOfLine() };
    default:
      if (!isPlain(name)) cursor.fail(`${JSON.stringify(name)} is not a command`);
      endCommand(cursor);
      return { name };
  }
}

function readCommand<Hole extends object>(cursor: Cursor<Hole>, depth: number): Command<Hole> {
  const selector = readSelector(cursor);
  const action = readAction(cursor, depth);
  if (action.name === ":" && (selector.from || selector.negated)) cursor.fail("a label takes no address");
  if ("status" in action && selector.to) cursor.fail(`${action.name} takes only one address`);
  return { ...action, selector };
}

/** Reads to the end of the script or, inside a block, past its closing brace. */
function readCommands<Hole extends object>(cursor: Cursor<Hole>, depth: number): Command<Hole>[] {
  if (depth > MAX_DEPTH) cursor.fail("blocks are nested too deeply");
  const commands: Command<Hole>[] = [];
  for (;;) {
    cursor.take(/[ \t-\r;]/);
    if (cursor.peek() === undefined) return depth === 0 ? commands : cursor.fail("a block is not closed");
    if (depth > 0 && cursor.eat("}")) {
      endCommand(cursor);
      return commands;
    }
    if (cursor.eat("#")) cursor.restOfLine();
    else commands.push(readCommand(cursor, depth));
  }
}

function checkLabels<Hole extends object>(cursor: Cursor<Hole>, commands: readonly Command<Hole>[]): void {
  const labelled = allCommands(commands).filter((command) => "label" in command);
  const defined = new Set(labelled.filter(({ name }) => name === ":").map(({ label }) => label));
  const stray = labelled.find(({ label }) => label !== "" && !defined.has(label));
  if (stray) cursor.fail(`there is no label ${JSON.stringify(stray.label)}`);
}

/**
 * Parses a script, whose `-e` parts are joined by newlines. A hole may stand in a regex, a replacement, a text
 * or a file name, or for a line number. Throws `SedSyntaxError`.
 */
export function parseSed<Hole extends object>(pieces: Spliced<Hole>): Script<Hole> {
  const cursor = new Cursor(pieces);
  const quiet = cursor.peek() === "#" && cursor.peek(1) === "n" && (cursor.peek(2) ?? "\n") === "\n";
  const commands = readCommands(cursor, 0);
  checkLabels(cursor, commands);
  return { commands, quiet };
}
