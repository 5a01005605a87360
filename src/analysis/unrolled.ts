/** A loop that sources files or defines aliases is written out, because Nushell does both while it parses. */
import { posix } from "node:path";
import { Declined } from "../declined.js";
import { type Fragment, sourceOf } from "../model/outline.js";
import type { For, Word } from "../syntax/bash/ast.js";
import { forEachCommand } from "../syntax/bash/walk.js";
import { commandName, makeWord } from "../syntax/bash/words.js";
import { findLibrary } from "./find-library.js";
import { DEEPEST, includeCode } from "./lists.js";
import { knownPath, type Viewpoint } from "./paths.js";
import { type Place, viewpointOf } from "./place.js";

const MOST_ROUNDS = 64;

function quoted(text: string): string {
  return /^[\w./-]*$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** The word as bash text. After brace expansion its range no longer gives that. */
function spell({ parts }: Word, view: Viewpoint): string {
  return parts
    .map((part) => {
      if (part.kind === "literal") return quoted(part.text);
      return part.kind === "tilde" ? `~${part.user}` : `"${sourceOf(view, part)}"`;
    })
    .join("");
}

/** The words that a word gives, where it is one word or a `*` in the name of a file of a known folder. */
function spellings(word: Word, view: Viewpoint): string[] | undefined {
  const last = word.parts.at(-1);
  const isPattern = (text: string): boolean => /[*?[]/.test(text);
  const isOneWord = ({ parts }: Word): boolean =>
    parts.every((part) =>
      part.kind === "literal"
        ? part.quoted || !isPattern(part.text)
        : part.kind === "tilde" ||
          ("quoted" in part && part.quoted && !/@/.test(sourceOf(view, part))) ||
          knownPath(
            makeWord([part, { kind: "literal", text: "/x", quoted: true, range: word.range }], word.range),
            view,
          ) !== undefined,
    );
  if (isOneWord(word)) return [spell(word, view)];
  const [, folder, prefix = "", suffix = ""] =
    (last?.kind === "literal" && /^(.*\/)([\w.-]*)\*([\w.-]*)$/.exec(last.text)) || [];
  if (last?.kind !== "literal" || folder === undefined) return undefined;
  const named = (name: string): Word =>
    makeWord([...word.parts.slice(0, -1), { ...last, text: folder + name, quoted: true }], word.range);
  const known = knownPath(named("x"), view);
  const names = known && view.sources.options.listFolder?.(posix.dirname(known.path));
  const matched = names?.filter(
    (name) =>
      name.startsWith(prefix) &&
      name.slice(prefix.length).endsWith(suffix) &&
      (prefix !== "" || !name.startsWith(".")),
  );
  return matched?.length ? matched.toSorted().map((name) => spell(named(name), view)) : undefined;
}

/** The loop's body as text, with a leading `test || continue` as an `if`. Undefined if it has other jumps. */
function bodyText({ body }: For, view: Viewpoint): string | undefined {
  const text = view.fragment.text.slice(body.items[0]?.range.start, body.items.at(-1)?.command.range.end);
  const plain = text.replace(/^(.*?)\s*\|\|\s*continue\s*[;\n]([^]+)$/, "if $1; then $2\nfi");
  return /\b(break|continue)\b|<</.test(plain) ? undefined : plain;
}

function whatItDefines(node: For, place: Place): { sources: boolean; aliases: boolean } {
  const found = { sources: false, aliases: false };
  const { sources } = place.script;
  forEachCommand(node.body, (command) => {
    const name = commandName(command);
    found.aliases ||= name === "alias" && sources.options.module === true && !place.run.unit.variant;
    found.sources ||= (name === "source" || name === ".") && sources.mayNameFiles;
  });
  return found;
}

/** Follows the rounds of such a loop one after another. Gives bits of `Fails`, or undefined for any other loop. */
export function followUnrolled(node: For, place: Place): number | undefined {
  const { sources } = place.script;
  if (
    node.kind !== "for" ||
    !node.words ||
    place.depth >= DEEPEST ||
    !(sources.mayNameFiles || sources.options.module)
  )
    return undefined;
  const defines = whatItDefines(node, place);
  const view = viewpointOf(place);
  const body = defines.sources || defines.aliases ? bodyText(node, view) : undefined;
  if (body === undefined) return undefined;
  const words = node.words.flatMap((word) => {
    const each = sources.bracesOf(word);
    return each instanceof Declined
      ? [undefined]
      : each.flatMap((one) => spellings(one, view) ?? [undefined]);
  });
  const known = words.filter((word) => word !== undefined);
  if (known.length < words.length || known.length > MOST_ROUNDS) return undefined;
  const fragment = sources.fragmentOf(
    known.map((word) => roundOf(node, word, body, view)).join("\n"),
    place.range,
  );
  if (fragment instanceof Declined) return undefined;
  if (!defines.aliases && !findsLibrary(fragment, view)) return undefined;
  const { inclusion, fails } = includeCode(fragment, fragment.body, place);
  place.site.replacements = [inclusion];
  return fails;
}

/** The word takes the variable's place, and is assigned to it only if something else reads that. */
function roundOf({ name, range }: For, word: string, body: string, { fragment }: Viewpoint): string {
  const read = `\\$(?:${name}\\b|\\{${name}\\})`;
  const whole = new RegExp(`(?<=\\s)("${read}"|${read})(?=[\\s;]|$)`, "g");
  const inPath = new RegExp(`(?<=(?:source|\\.|-[efrs]) +"[^"\\n]*)${read}`, "g");
  const isPlain = /^[\w./-]+$/.test(word);
  const inQuotes = new RegExp(`(?<=^[^'"]*(?:"[^"]*"[^'"]*)*"[^"]*)(?<!\\\\)${read}`, "g");
  const text = /\balias\b/.test(body)
    ? body.replace(inQuotes, (found) => (isPlain ? word : found))
    : body.replace(whole, () => word).replace(inPath, (found) => (isPlain ? word : found));
  const isRead = new RegExp(`\\$\\{?${name}\\b`).test(text + fragment.text.slice(range.end));
  return isRead ? `${name}=${word}\n${text}` : text;
}

function findsLibrary(fragment: Fragment, outer: Viewpoint): boolean {
  let isFound = false;
  forEachCommand(fragment.body, (command) => {
    const word =
      command.kind === "simple" && /^(source|\.)$/.test(commandName(command) ?? "")
        ? command.words[1]
        : undefined;
    isFound ||= word !== undefined && findLibrary(word, { ...outer, fragment }) !== undefined;
  });
  return isFound;
}
