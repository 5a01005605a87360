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
const UNKNOWN = "?";
/** These are read from the home folder, so `~` is the folder that they are in. */
export const STARTUP_FILE = /^\.(bashrc|profile|aliases|bash_(?!history$|logout$)\w+)$/;

export interface KnownPath {
  /** Relative to the script's folder. */
  readonly path: string;
  /** It is written relative to the folder that the script is started in. */
  readonly assumed: boolean;
}

/** Where a word stands. */
export interface Viewpoint {
  readonly sources: Sources;
  readonly point: Point;
  readonly fragment: Fragment;
  readonly range: Range;
}

/** The folder that a relative path starts from. Empty before any `cd`, and undefined if it is not known. */
type Folder = string | undefined;

function onlyValue(values: readonly string[] | null): string | undefined {
  return values?.length === 1 && values[0] !== UNKNOWN ? values[0] : undefined;
}

function presentFolder(view: Viewpoint): Folder {
  return onlyValue(view.point.setting("folder", ""));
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

function home({ sources: { options } }: Viewpoint): string | undefined {
  return options.module && STARTUP_FILE.test(options.fileName ?? "") ? HERE : undefined;
}

function variableText(name: string, view: Viewpoint): string | undefined {
  const script = `${HERE}/${view.sources.options.fileName ?? "script"}`;
  const { within } = view.range;
  if (name === "0") return script;
  if (name === "BASH_SOURCE") return within ? `${HERE}/${within.path}` : script;
  if (name === "PWD") return presentFolder(view) || undefined;
  if (name === "HOME") return home(view);
  if (!/^[A-Za-z_]/.test(name)) return undefined;
  const { assigned, unset, values } = view.point.knowledgeOf(name);
  if (assigned !== "yes" || unset) return undefined;
  return onlyValue(view.point.qualifier("path", name)) || onlyValue(values);
}

function parameterText({ name, index, indirect, operation }: Parameter, view: Viewpoint): string | undefined {
  if (indirect || (index && (typeof index === "string" || literalText(index.key) !== "0"))) return undefined;
  const text = variableText(name, view);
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
function outputText({ items }: List, view: Viewpoint, start: Folder): string | undefined {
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
    else if (name === "pwd") return folder || undefined;
    else if (name === "dirname") return parentOf(path);
    else if (/^g?(realpath|readlink)$/.test(name ?? "")) return anchored(path, folder);
  }
  return undefined;
}

function partText(part: WordPart, view: Viewpoint, folder: Folder): string | undefined {
  if (part.kind === "literal") return !part.quoted && /[*?[]/.test(part.text) ? undefined : part.text;
  if (part.kind === "tilde") return part.user === "" ? home(view) : undefined;
  if (part.kind === "parameter") return parameterText(part, view);
  return part.kind === "commandSubstitution" ? outputText(part.body, view, folder) : undefined;
}

function wordText({ parts }: Word, view: Viewpoint, folder: Folder): string | undefined {
  let text = "";
  for (const part of parts) {
    const piece = partText(part, view, folder);
    if (piece === undefined) return undefined;
    text += piece;
  }
  return text.includes(HERE, 1) ? undefined : text;
}

/** The file that a word names, if that does not depend on the machine. */
export function knownPath(word: Word, view: Viewpoint): KnownPath | undefined {
  if (!view.sources.mayNameFiles) return undefined;
  const folder = presentFolder(view);
  const text = wordText(word, view, folder);
  const path = anchored(text, folder === "" ? HERE : folder);
  if (path === undefined || path === HERE) return undefined;
  return { path: path.slice(2), assumed: folder === "" && !text?.startsWith(HERE) };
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

/** The path that a value gives, if it starts from the script's own folder. */
export function ownPath(value: Word, view: Viewpoint): string | undefined {
  const text = wordText(value, view, presentFolder(view));
  return text?.startsWith(HERE) ? text : undefined;
}

/** Where `cd` with these words leads. */
export function folderAfter(words: readonly Word[], view: Viewpoint): string {
  const [operand] = operandsOf(words);
  const folder = presentFolder(view);
  const target = operand && literalText(operand) !== "-" ? wordText(operand, view, folder) : undefined;
  return anchored(target, folder) ?? UNKNOWN;
}
