/**
 * A script that reads its own text, for its usage or for data after `exit`, would find Nushell in the translation.
 * So the lines that it needs become a constant, and the command reads that.
 */
import type { Range } from "../range.js";
import type { List, ListItem, Script, SimpleCommand, Word } from "../syntax/bash/ast.js";
import { BashSyntaxError } from "../syntax/bash/errors.js";
import type { BashParser } from "../syntax/bash/parse.js";
import { forEachCommand, walk } from "../syntax/bash/walk.js";
import { commandName, literal, literalText, plainParameter } from "../syntax/bash/words.js";
import { withOpeningComments } from "./guards.js";
import { linesNeeded } from "./needed-lines.js";
import { withLastingExecs } from "./conditional-exec.js";

const PATH = String.raw`"?\$(?:0|\{0\}|BASH_SOURCE|\{BASH_SOURCE(?:\[0\])?(?::?-\$0)?\})"?`;
const OWN_PATH = new RegExp(
  String.raw`^(?:${PATH}|"?\$\((?:readlink -[fe]|realpath|which|command -v)(?: --)? ${PATH}\)"?)$`,
);
/** Spares most scripts a walk. */
const MAY_READ = /[\s<=]"?\$(0|\{0\}|\{?BASH_SOURCE[^\s%#]*)"?([\s;|)]|$)/;
const READERS = /^(e?grep|sed|g?awk|head|tail|cut|perl)$/;

interface Reading {
  readonly word: Word;
  /** The command that picks lines from the text, where that is known. */
  readonly filter: SimpleCommand | undefined;
}

/** Tells the words that name the script: `$0`, its resolved path, and variables that hold nothing else. */
function ownPathTest(body: List, text: string): (word: Word) => boolean {
  const isDirect = ({ range }: Word): boolean => OWN_PATH.test(text.slice(range.start, range.end));
  const holders = new Map<string, boolean>();
  walk(body, {
    assignment: ({ name, value }) =>
      void holders.set(name, holders.get(name) !== false && value.kind === "word" && isDirect(value)),
  });
  return (word) => isDirect(word) || holders.get(plainParameter(word)?.name ?? "") === true;
}

function fileOperands(command: SimpleCommand): readonly Word[] {
  const texts = command.words.map(literalText);
  const name = texts[0] ?? "";
  if (name === "sed" && texts.some((word) => /^(-[a-zA-Z]*i|--in-place)/.test(word ?? ""))) return [];
  // The first operand of these is their pattern or program, and `awk -v` takes an assignment.
  const first = /^(head|tail|cut)$/.test(name)
    ? 1
    : texts.findIndex((word, index) => index > 0 && !word?.startsWith("-")) + 1;
  return READERS.test(name) && first > 0
    ? command.words.slice(first).filter((_, index) => texts[first + index - 1] !== "-e")
    : [];
}

function readingsIn(body: List, text: string): Reading[] {
  const isOwn = ownPathTest(body, text);
  const readings: Reading[] = [];
  forEachCommand(body, (node) => {
    const [first, second] = node.kind === "pipeline" ? node.stages : [];
    const piped =
      first?.kind === "simple" && commandName(first) === "cat" && first.words.length === 2
        ? first.words[1]
        : undefined;
    if (
      piped &&
      isOwn(piped) &&
      second &&
      (second.kind === "while" || READERS.test(commandName(second) ?? ""))
    )
      readings.push({ word: piped, filter: second.kind === "simple" ? second : undefined });
    const filter = node.kind === "simple" ? node : undefined;
    const readsLines =
      !filter ||
      READERS.test(commandName(node) ?? "") ||
      /^(read|mapfile|readarray)$/.test(commandName(node) ?? "");
    const inputs =
      "redirects" in node && readsLines ? node.redirects.filter(({ operator }) => operator === "<") : [];
    const words = [...inputs.map(({ target }) => target), ...(filter ? fileOperands(filter) : [])];
    readings.push(...words.filter(isOwn).map((word) => ({ word, filter })));
  });
  return readings;
}

/** Parses code that the script does not hold, as if it stood at this place. */
function madeUp(code: string, place: Range, parser: BashParser): ListItem {
  const [item] = structuredClone(parser.parse(code).body.items);
  const pending: unknown[] = [item];
  for (const node of pending) {
    if (typeof node !== "object" || node === null) continue;
    pending.push(
      ...Object.entries(node).flatMap(([key, value]: [string, unknown]) => (key === "range" ? [] : [value])),
    );
    if ("range" in node) node.range = { ...place };
  }
  return item as ListItem;
}

function withConstants(original: List, code: string, whole: string, parser: BashParser): List {
  const body = structuredClone(original);
  const names = new Map<string, string>();
  const constants: ListItem[] = [];
  for (const { word, filter } of readingsIn(body, code)) {
    const text = linesNeeded(whole, filter?.words.filter((each) => each !== word).map(literalText) ?? []);
    let name = names.get(text) ?? `SCRIPT_TEXT${names.size > 0 ? `_${names.size + 1}` : ""}`;
    if (!names.has(text)) {
      while (code.includes(name)) name += "_";
      names.set(text, name);
      const constant = madeUp(`${name}=text`, word.range, parser);
      walk(constant.command, {
        word: (value) => void Object.assign(value, { parts: [literal(text, true, value.range)] }),
      });
      constants.push(constant);
    }
    const { command } = madeUp(`: <(printf %s "$${name}")`, word.range, parser);
    if (command.kind === "simple") Object.assign(word, { parts: command.words[1]?.parts });
  }
  const [first, ...rest] = body.items;
  const items = first ? [...constants, { ...first, comments: [], blankBefore: true }, ...rest] : constants;
  return { ...body, items: withOpeningComments(items, body) };
}

/** The script up to the first `exit` of its top level, if it reads its own text. Bash never looks at what follows. */
function beforePayload(text: string, parser: BashParser): { script: Script; code: string } | undefined {
  for (const { 0: line, index } of [
    ...text.matchAll(/^(exit\b|exec +[^\s<>\d])[^\n&|\\]*\n(?=\s*\S)/gm),
  ].slice(0, 8)) {
    const code = text.slice(0, index + line.length);
    try {
      const script = parser.parse(code);
      if (script.body.items.at(-1)?.command.range.start !== index) continue;
      return readingsIn(script.body, code).length > 0 ? { script, code } : undefined;
    } catch (error) {
      if (!(error instanceof BashSyntaxError)) throw error;
    }
  }
  return undefined;
}

/** A payload need not be bash, so an error here may still leave a script. */
function parseWhole(text: string, parser: BashParser): Script | undefined {
  try {
    return parser.parse(text);
  } catch (error) {
    if (error instanceof BashSyntaxError) return undefined;
    throw error;
  }
}

function parseWithOwnText(text: string, parser: BashParser): Script {
  if (!MAY_READ.test(text)) return parser.parse(text);
  const whole = parseWhole(text, parser);
  if (whole && readingsIn(whole.body, text).length === 0) return whole;
  const { script, code } = beforePayload(text, parser) ?? { script: whole ?? parser.parse(text), code: text };
  return { ...script, body: withConstants(script.body, code, text, parser) };
}

export function parseScript(text: string, parser: BashParser): Script {
  const script = parseWithOwnText(text, parser);
  const body = withLastingExecs(script.body, text);
  return body === script.body ? script : { ...script, body };
}
