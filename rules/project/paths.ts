/** Works out paths such as `"$(dirname "$0")/lib.sh"` while translating. */
import { posix } from "node:path";
import type { Command, CommandSubstitution, List, Parameter, Word, WordPart } from "../../src/bash/ast.js";
import { literalText } from "../../src/bash/words.js";
import { type Context, sourceOf } from "../../src/engine/context.js";
import type { Program } from "../../src/engine/program.js";
import { knowledgeOf, setSetting, settingValues } from "../variables/knowledge.js";
import { lookUp } from "../variables/storage.js";

/** Stands for the script's folder at the start of a path. No text of a script can hold it. */
const HERE = "\0";
const UNKNOWN = "?";
/** The site of an assignment in another script of the project. */
export const ELSEWHERE = "elsewhere";
/** These are read from the home folder, so `~` is the folder that they are in. */
export const STARTUP_FILE = /^\.(bashrc|profile|aliases|bash_(?!history$|logout$)\w+)$/;

export interface KnownPath {
  /** Relative to the script's folder. */
  readonly path: string;
  /** It is written relative to the folder that the script is started in. */
  readonly assumed: boolean;
}

/** The folder that a relative path starts from. Empty before any `cd`, and undefined if it is not known. */
type Folder = string | undefined;

function onlyValue(values: readonly string[] | null): string | undefined {
  return values?.length === 1 && values[0] !== UNKNOWN ? values[0] : undefined;
}

function presentFolder(context: Context): Folder {
  return onlyValue(settingValues(context, "folder", ""));
}

function normalised(path: string): string {
  return `${HERE}/${posix.normalize(`.${path.slice(1)}`)}`.replace(/\/\.?$/, "");
}

function anchored(path: string | undefined, folder: Folder): string | undefined {
  if (path?.startsWith(HERE)) return normalised(path);
  return folder && path !== undefined && !path.startsWith("/") ? normalised(`${folder}/${path}`) : undefined;
}

function parentOf(path: string | undefined): string | undefined {
  return path?.startsWith(HERE) ? normalised(`${path}/..`) : undefined;
}

function home({ program: { options } }: Context): string | undefined {
  return options.module && STARTUP_FILE.test(options.fileName ?? "") ? HERE : undefined;
}

function variableText(name: string, context: Context): string | undefined {
  const script = `${HERE}/${context.program.options.fileName ?? "script"}`;
  const { within } = context.range;
  if (name === "0") return script;
  if (name === "BASH_SOURCE") return within ? `${HERE}/${within.path}` : script;
  if (name === "PWD") return presentFolder(context) || undefined;
  if (name === "HOME") return home(context);
  if (!/^[A-Za-z_]/.test(name)) return undefined;
  const { assigned, unset, values } = knowledgeOf(context, name, "peek");
  if (assigned !== "yes" || unset) return undefined;
  const { facts } = context.unit;
  const { key } = lookUp(context, name);
  const isAlwaysPath = facts
    .all(`sites:${key}`)
    .every((site) => site === ELSEWHERE || facts.has(`path-sites:${key}`, site));
  return isAlwaysPath ? onlyValue(settingValues(context, `path:${name}`, UNKNOWN)) : onlyValue(values);
}

function parameterText(
  { name, index, indirect, operation }: Parameter,
  context: Context,
): string | undefined {
  if (indirect || (index && (typeof index === "string" || literalText(index.key) !== "0"))) return undefined;
  const text = variableText(name, context);
  if (!operation) return text;
  if (operation.kind === "fallback") return text && operation.operator !== "+" ? text : undefined;
  const cutsName =
    operation.kind === "trim" &&
    operation.side === "end" &&
    !operation.longest &&
    literalText(operation.pattern) === "/*";
  return cutsName && text?.includes("/") ? text.slice(0, text.lastIndexOf("/")) : undefined;
}

/** The commands that run when nothing fails. */
function stepsOf(command: Command): Command[] {
  if (command.kind !== "andOr") return [command];
  return [...stepsOf(command.left), ...(command.operator === "&&" ? stepsOf(command.right) : [])];
}

function operandsOf(words: readonly Word[]): Word[] {
  return words.filter((word) => !/^-(-|[PLfem])$/.test(literalText(word) ?? ""));
}

/** What `$(...)` prints, where it only enters folders and then names one path. */
function outputText({ items }: List, context: Context, start: Folder): string | undefined {
  let folder = start;
  const steps = items.flatMap(({ command }) => stepsOf(command));
  for (const step of steps) {
    if (step.kind !== "simple") return undefined;
    const [command, operand, ...others] = operandsOf(step.words).filter(
      (word, index) => index > 0 || !/^(builtin|command)$/.test(literalText(word) ?? ""),
    );
    const name = command && others.length === 0 ? literalText(command) : undefined;
    const path = operand && wordText(operand, context, folder);
    if (name === "cd") folder = anchored(path, folder);
    else if (step !== steps.at(-1)) return undefined;
    else if (name === "pwd") return folder || undefined;
    else if (name === "dirname") return parentOf(path);
    else if (/^g?(realpath|readlink)$/.test(name ?? "")) return anchored(path, folder);
  }
  return undefined;
}

function partText(part: WordPart, context: Context, folder: Folder): string | undefined {
  if (part.kind === "literal") return !part.quoted && /[*?[]/.test(part.text) ? undefined : part.text;
  if (part.kind === "tilde") return part.user === "" ? home(context) : undefined;
  if (part.kind === "parameter") return parameterText(part, context);
  return part.kind === "commandSubstitution" ? outputText(part.body, context, folder) : undefined;
}

function wordText({ parts }: Word, context: Context, folder: Folder): string | undefined {
  let text = "";
  for (const part of parts) {
    const piece = partText(part, context, folder);
    if (piece === undefined) return undefined;
    text += piece;
  }
  return text.includes(HERE, 1) ? undefined : text;
}

const following = new WeakMap<Program, boolean>();

/** Only a script that may name another file pays for following paths. */
export function followsPaths({ program }: Context): boolean {
  const { readFile, convertedName } = program.options;
  const follows =
    following.get(program) ??
    (!!readFile && (!!convertedName || /(^|[\s;&|(])(source|\.)\s/.test(program.script.text)));
  following.set(program, follows);
  return follows;
}

/** The file that a word names, if that does not depend on the machine. */
export function knownPath(word: Word, context: Context): KnownPath | undefined {
  if (!followsPaths(context)) return undefined;
  const folder = presentFolder(context);
  const text = wordText(word, context, folder);
  const path = anchored(text, folder === "" ? HERE : folder);
  if (path === undefined || path === HERE) return undefined;
  return { path: path.slice(2), assumed: folder === "" && !text?.startsWith(HERE) };
}

/** Reads a value that is about to be assigned, and gives the step that remembers it if it is a path. */
export function followPath(name: string, value: Word, context: Context): () => void {
  const text = followsPaths(context) ? wordText(value, context, presentFolder(context)) : undefined;
  return () => {
    if (!text?.startsWith(HERE)) return;
    context.unit.facts.add(`path-sites:${lookUp(context, name).key}`, context.site);
    setSetting(context, `path:${name}`, text, context.unit.state.get(name).local);
  };
}

/** Remembers where `cd` with these words leads. */
export function followFolder(words: readonly Word[], context: Context): void {
  if (!followsPaths(context)) return;
  const [operand] = operandsOf(words);
  const folder = presentFolder(context);
  const target = operand && literalText(operand) !== "-" ? wordText(operand, context, folder) : undefined;
  setSetting(context, "folder", anchored(target, folder) ?? UNKNOWN);
}

/** How many levels above the script's folder `$(cd "$(dirname "$0")/.." && pwd)` is, for that idiom alone. */
export function levelsAboveScript(part: CommandSubstitution, context: Context): number | undefined {
  const source = sourceOf(context, part);
  if (!/\bpwd\b/.test(source) || /realpath|readlink|\$\{?(?!BASH_SOURCE)[A-Za-z_]/.test(source))
    return undefined;
  const [start, ...steps] = outputText(part.body, context, undefined)?.split("/") ?? [];
  return start === HERE && steps.every((step) => step === "..") ? steps.length : undefined;
}
