/** Works out paths such as `"$(dirname "$0")/lib.sh"` while translating. */
import { posix } from "node:path";
import { type Fragment, sourceOf } from "../model/outline.js";
import type { Sources } from "../model/sources.js";
import type { Range } from "../range.js";
import type { Command, CommandSubstitution, List, Parameter, Word, WordPart } from "../syntax/bash/ast.js";
import { literalText } from "../syntax/bash/words.js";
import type { Point } from "./point.js";

/** Stands for the script's folder at the start of a path. No text of a script can hold it. */
const HERE = "\0";
/** The same for the folder that the script is started in. */
const START = "\x01";
const UNKNOWN = "?";
/** Ends the path of a variable that is only its default. */
const DEFAULTED = "\x02";
/** These are read from the home folder, so `~` is the folder that they are in. */
export const STARTUP_FILE = /^\.(bashrc|profile|aliases|bash_(?!history$|logout$)\w+)$/;

export interface KnownPath {
  /** Relative to the script's folder. */
  readonly path: string;
  /** It is written relative to the folder that the script is started in. */
  readonly assumed: boolean;
  /** The variable that it starts from, if that has other values on other runs. */
  readonly root?: string | undefined;
}

/** Where a word stands. */
export interface Viewpoint {
  readonly sources: Sources;
  readonly point: Point;
  readonly fragment: Fragment;
  readonly range: Range;
}

/** Where the defaults of variables count, `defaulted` collects their names. */
type View = Viewpoint & { readonly defaulted?: string[] };

/** The folder that a relative path starts from. Empty before any `cd`, and undefined if it is not known. */
type Folder = string | undefined;

function onlyValue(values: readonly string[] | null): string | undefined {
  return values?.length === 1 && values[0] !== UNKNOWN ? values[0] : undefined;
}

function presentFolder(view: Viewpoint): Folder {
  return onlyValue(view.point.setting("folder", ""));
}

function isAnchored(path: string | undefined): path is string {
  return path?.[0] === HERE || path?.[0] === START;
}

function normalised(path: string): string {
  return `${path.slice(0, 1)}/${posix.normalize(`.${path.slice(1)}`)}`.replace(/\/\.?$/, "");
}

function anchored(path: string | undefined, folder: Folder): string | undefined {
  if (path === undefined || path.startsWith("/")) return undefined;
  if (isAnchored(path)) return normalised(path);
  return folder ? normalised(`${folder}/${path}`) : undefined;
}

function parentOf(path: string | undefined): string | undefined {
  return isAnchored(path) ? normalised(`${path}/..`) : undefined;
}

function wholeFolder(folder: Folder): string | undefined {
  return folder === "" ? START : folder;
}

/** For `: "${ROOT:=path}"`, which is no assignment of its own. */
function assignedDefault(name: string, view: View): string | undefined {
  const word = view.defaulted?.includes(name) ? undefined : view.sources.outline.defaults.get(name);
  const text =
    word && wordText(word, { ...view, defaulted: [...(view.defaulted ?? []), name] }, presentFolder(view));
  return isAnchored(text) ? text : undefined;
}

/** The one path that the script works out for the variable, where other runs take it from elsewhere. */
function defaultOf(name: string, view: View): string | undefined {
  const paths = new Set(view.point.qualifier("path", name).map((path) => path.replace(DEFAULTED, "")));
  paths.delete("");
  const path = view.defaulted && (onlyValue([...paths]) ?? assignedDefault(name, view));
  if (path) view.defaulted?.push(name);
  return path;
}

function home({ sources: { options } }: Viewpoint): string | undefined {
  return options.module && STARTUP_FILE.test(options.fileName ?? "") ? HERE : undefined;
}

function variableText(name: string, view: View): string | undefined {
  const script = `${HERE}/${view.sources.options.fileName ?? "script"}`;
  const { within } = view.range;
  if (name === "0") return script;
  if (name === "BASH_SOURCE") return within ? `${HERE}/${within.path}` : script;
  if (name === "PWD") return wholeFolder(presentFolder(view));
  if (name === "HOME") return home(view);
  if (/^\d+$/.test(name)) return view.point.position(Number(name)).fixed;
  if (!/^[A-Za-z_]/.test(name)) return undefined;
  const { assigned, unset, values } = view.point.knowledgeOf(name);
  const certain =
    assigned === "yes" && !unset
      ? onlyValue(view.point.qualifier("path", name)) || onlyValue(values)
      : undefined;
  return certain !== undefined && !certain.endsWith(DEFAULTED) ? certain : defaultOf(name, view);
}

/** For `%/`, `%/*` and `%/*` several times. */
function trimmed(text: string, pattern: string): string | undefined {
  if (pattern === "/") return text.replace(/\/$/, "");
  if (!/^(\/\*)+$/.test(pattern)) return undefined;
  const levels = pattern.length / 2;
  const parent = anchored(text + "/..".repeat(levels), undefined);
  if (parent !== undefined) return parent;
  const steps = text.split("/");
  return steps.length > levels ? steps.slice(0, -levels).join("/") : undefined;
}

function parameterText(
  { name, index, indirect, operation }: Parameter,
  view: View,
  folder: Folder,
): string | undefined {
  if (indirect || (index && (typeof index === "string" || literalText(index.key) !== "0"))) return undefined;
  const text = variableText(name, view);
  if (!operation) return text;
  if (operation.kind === "fallback") {
    if (operation.operator !== "-" && operation.operator !== "=")
      return operation.operator === "?" ? text : undefined;
    if (text || !view.defaulted) return text || undefined;
    view.defaulted.push(name);
    const fallback = wordText(operation.word, view, folder);
    return fallback === "." ? wholeFolder(folder) : [fallback].find(isAnchored);
  }
  const isEnd = operation.kind === "trim" && operation.side === "end" && !operation.longest;
  return isEnd && text !== undefined ? trimmed(text, literalText(operation.pattern) ?? "") : undefined;
}

/** What a function of the script makes of a path, where it follows links as `readlink -f` does. */
function resolvedBy(name: string, path: string | undefined, { sources }: View): string | undefined {
  const [definition, ...others] = sources.outline.functions.get(name) ?? [];
  const texts = definition ? [definition, ...others].map((each) => sourceOf(each, each.node.body)) : [];
  if (!isAnchored(path) || !texts.some((text) => /readlink|realpath|READLINK|\bpwd\b/.test(text)))
    return undefined;
  const givesFile = texts.some((text) => /(pwd( -P)?[)`]|PWD\}?)"?\/"?\$|readlink -f|realpath/.test(text));
  return givesFile ? path : parentOf(path);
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
function outputText({ items }: List, view: View, start: Folder): string | undefined {
  let folder = start;
  const steps = items.flatMap(({ command }) => stepsOf(command));
  for (const step of steps) {
    if (step.kind !== "simple") return undefined;
    const [command, operand, ...others] = operandsOf(step.words).filter(
      (word, index) => index > 0 || !/^(builtin|command)$/.test(literalText(word) ?? ""),
    );
    const name = command && others.length === 0 ? literalText(command) : undefined;
    const path = operand && wordText(operand, view, folder);
    if (name === "cd") folder = anchored(path, folder);
    else if (step !== steps.at(-1)) return undefined;
    else if (name === "pwd") return wholeFolder(folder);
    else if (name === "dirname") return parentOf(path);
    else if (/^g?(realpath|readlink)$/.test(name ?? "")) return anchored(path, folder);
    else if (name !== undefined) return resolvedBy(name, path, view);
  }
  return undefined;
}

function partText(part: WordPart, view: View, folder: Folder): string | undefined {
  if (part.kind === "literal") return !part.quoted && /[*?[]/.test(part.text) ? undefined : part.text;
  if (part.kind === "tilde") return part.user === "" ? home(view) : undefined;
  if (part.kind === "parameter") return parameterText(part, view, folder);
  return part.kind === "commandSubstitution" ? outputText(part.body, view, folder) : undefined;
}

function wordText({ parts }: Word, view: View, folder: Folder): string | undefined {
  let text = "";
  for (const part of parts) {
    const piece = partText(part, view, folder);
    if (piece === undefined) return undefined;
    text += piece;
  }
  return text.includes(HERE, 1) || text.includes(START, 1) ? undefined : text;
}

/** The file that a word names, if that does not depend on the machine, or does only through a variable with a default. */
export function knownPath(word: Word, view: Viewpoint): KnownPath | undefined {
  if (!view.sources.mayNameFiles) return undefined;
  const defaulted: string[] = [];
  const folder = presentFolder(view);
  const path = anchored(wordText(word, { ...view, defaulted }, folder), wholeFolder(folder));
  if (path === undefined || path.length === 1) return undefined;
  return { path: path.slice(2), assumed: path.startsWith(START), root: defaulted[0] };
}

/** Whether the word is the path of the script itself. */
export function namesScript(word: Word, view: Viewpoint): boolean {
  return wordText(word, view, presentFolder(view)) === variableText("0", view);
}

/** How many levels above the script's folder `$(cd "$(dirname "$0")/.." && pwd)` is, for that idiom alone. */
export function levelsAboveScript(part: CommandSubstitution, view: Viewpoint): number | undefined {
  const { options, outline } = view.sources;
  if (options.module || view.range.within || outline.functions.has("cd")) return undefined;
  const source = sourceOf(view, part);
  if (!/\bpwd\b/.test(source) || /realpath|readlink|\$\{?(?!BASH_SOURCE)[A-Za-z_]/.test(source))
    return undefined;
  const [start, ...steps] = outputText(part.body, view, undefined)?.split("/") ?? [];
  return start === HERE && steps.every((step) => step === "..") ? steps.length : undefined;
}

/** The path that a value gives, if it starts from the script's own folder or from the one that it is started in. */
export function ownPath(value: Word, view: Viewpoint): string | undefined {
  const [first] = value.parts;
  if (!first || (first.kind === "literal" && first.text !== "")) return undefined;
  const defaulted: string[] = [];
  const { sources, point, fragment, range } = view;
  const text = wordText(value, { sources, point, fragment, range, defaulted }, presentFolder(view));
  return isAnchored(text) ? text + (defaulted.length > 0 ? DEFAULTED : "") : undefined;
}

/** Where `cd` with these words leads. */
export function folderAfter(words: readonly Word[], view: Viewpoint): string {
  const [operand] = operandsOf(words);
  const folder = presentFolder(view);
  const target = operand && literalText(operand) !== "-" ? wordText(operand, view, folder) : undefined;
  return anchored(target, folder) ?? UNKNOWN;
}
