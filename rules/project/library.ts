/** `source` of a file that can be found and read while translating. */
import { posix } from "node:path";
import type { Definition, Fragment } from "../../src/analysis/outline.js";
import type { Command, List, Word } from "../../src/bash/ast.js";
import { type Visitor, walk } from "../../src/bash/walk.js";
import { literalText } from "../../src/bash/words.js";
import { type Context, report } from "../../src/engine/context.js";
import type { BuiltinRule } from "../../src/engine/program.js";
import { type Result, succeeds } from "../../src/engine/result.js";
import { decline } from "../../src/engine/rule.js";
import { cleanSource } from "../../src/input/clean.js";
import type { Block, NodeOf, Statement } from "../../src/nu/ast.js";
import { declare, isCode, variable } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { runList } from "../commands/list.js";
import { callDefinition } from "../functions/call.js";
import { setSetting, settingValues } from "../variables/knowledge.js";
import { isPosition, readArguments } from "../variables/positional.js";
import { commandName, hasMainGuard, withoutGuards } from "./guards.js";
import { type KnownPath, knownPath } from "./paths.js";
import { inSection } from "./sections.js";

const DEEPEST = 12;
/** Settings and secrets are meant to change without the script, and must not be copied into it. */
const SETTINGS_FILE = /(^|\/)\.env\b[^/]*$|\.(env|conf|cfg|ini|properties|local)$|(secret|credential)[^/]*$/i;

/** Visits what runs when a file is loaded, and not the bodies of its functions. */
export function walkTopLevel(
  list: List,
  { command, ...others }: Exclude<Visitor, (...values: never) => unknown>,
): void {
  walk(list, { ...others, command: (node) => node.kind !== "function" && command?.(node) });
}

/** Whether the script itself may write the file before it reads it. */
function isWritten({ path }: KnownPath, { program }: Context): boolean {
  let written = false;
  walk(program.script.body, {
    redirect({ operator, target }) {
      const last = target.parts.at(-1);
      const name = last?.kind === "literal" ? posix.basename(last.text) : undefined;
      written ||= operator.includes(">") && name === posix.basename(path);
    },
  });
  return written;
}

/** The file that a word names, if it holds code and can be read. */
export function findLibrary(word: Word, context: Context): (KnownPath & { text: string }) | undefined {
  const { readFile, projectRoot, fileName } = context.program.options;
  const known = readFile && knownPath(word, context);
  if (!known || known.path === fileName || SETTINGS_FILE.test(known.path) || isWritten(known, context))
    return undefined;
  const fromRoot = known.assumed && projectRoot !== undefined ? [posix.join(projectRoot, known.path)] : [];
  for (const path of [known.path, ...fromRoot]) {
    const text = readFile(path);
    if (text !== undefined) return { path, assumed: known.assumed, text: cleanSource(text).text };
  }
  return undefined;
}

function constantName(path: string): string {
  return `${
    path === ""
      ? "module"
      : posix
          .parse(path)
          .name.replace(/\W+/g, "_")
          .replace(/^(?=\d)/, "_")
  }__file`;
}

/** The constant that holds the path of a sourced file, or of the module itself, for `BASH_SOURCE`. */
export function pathConstant(context: Context, path = ""): NodeOf<"variable"> {
  context.unit.facts.add(`path-read:${path}`);
  return variable(constantName(path));
}

export function declarePath(context: Context, path = ""): Block {
  if (!context.unit.facts.has(`path-read:${path}`)) return [];
  const value = path === "" ? nu`path self` : nu`path self | path expand | path dirname | path join ${path}`;
  return [declare("const", constantName(path), value)];
}

/** In a file of its own, a library's path is that file's. */
export function withOwnPath(node: Statement, path: string): Statement {
  return node.kind === "declare" && node.name === constantName(path)
    ? { ...node, value: nu`path self` }
    : node;
}

function usesOf(list: List): { returns: boolean; arguments: boolean; scoped: boolean } {
  const uses = { returns: false, arguments: false, scoped: false };
  walkTopLevel(list, {
    command(node) {
      const name = commandName(node) ?? "";
      const flag = node.kind === "simple" && node.words[1] ? (literalText(node.words[1]) ?? "") : "";
      uses.returns ||= name === "return";
      uses.scoped ||= name === "shift" || (name === "set" && flag === "--");
      uses.scoped ||= /^(declare|typeset)$/.test(name) && !/^-\w*[gfFp]/.test(flag);
    },
    part(part) {
      uses.arguments ||= part.kind === "parameter" && (isPosition(part.name) || "@*#".includes(part.name));
    },
  });
  return uses;
}

const LOADER = "source ";

/** A function that stands for the top level of a sourced file. */
export function isLoader({ node }: Definition): boolean {
  return node.name.startsWith(LOADER);
}

/** A `return` that only some runs reach leaves the file as it would leave a function. */
function runAsFunction(list: List, withArguments: boolean, context: Context): Result {
  const { fragment, program } = context;
  const name = `${LOADER}${posix.parse(fragment.path ?? "").name}`;
  const versions = program.outline.functions.get(name) ?? [];
  const { range } = list;
  const body: Command = { kind: "group", body: list, redirects: [], range };
  const known = versions.find((each) => each.fragment === fragment);
  const definition = known ?? {
    node: { kind: "function", name, body, range },
    fragment,
    version: versions.length,
  };
  if (!known) program.outline.functions.set(name, [...versions, definition]);
  return callDefinition(definition, withArguments ? [readArguments(context)] : [], new Map(), context);
}

function load(fragment: Fragment, path: string, outer: Context): Result {
  const outermost = outer.outermost && outer.shell.parent !== undefined;
  const context: Context = { ...outer, fragment, depth: outer.depth + 1, outermost, returns: undefined };
  const { unit, program } = context;
  const list = withoutGuards(context);
  const onlyDefines = list.items.every(({ command }) => command.kind === "function");
  const isShared = program.options.isShared?.(path) === true && !unit.variant;
  if (hasMainGuard(context)) unit.facts.add("runnable-libraries", path);
  const isRepeat = !settingValues(context, `loaded:${path}`, "no").includes("no");
  if (isRepeat && list.items.length === 0) return succeeds(isShared ? inSection(path, "repeat", []) : []);
  if (settingValues(context, `loaded:${path}`, "no").includes("partly")) decline("the file sources itself");
  setSetting(context, `loaded:${path}`, "partly");
  const uses = usesOf(list);
  if (uses.returns && uses.scoped)
    decline("it may `return` early, and declares variables or shifts arguments");
  const result = uses.returns ? runAsFunction(list, uses.arguments, context) : runList(list, context);
  setSetting(context, `loaded:${path}`, "yes");
  const body = [...declarePath(context, path), ...result.body];
  if (!isShared || (!onlyDefines && unit.enclosed)) return { ...result, body };
  if (isRepeat && onlyDefines) return succeeds(inSection(path, "repeat", []));
  const marked = inSection(path, onlyDefines && body.some(isCode) ? "definitions" : "code", body);
  return { ...result, body: marked };
}

export const sourceRule: BuiltinRule = {
  id: "builtin/source",
  summary: "`source` of a file beside the script becomes that file's code",
  explanation:
    "Nushell's `source` works while parsing, so its path must be a constant and the file must be Nushell. Where the path can be worked out, the file is translated with the script: in place for a single script, and as a `.nu` file that is loaded with `source` when a folder is converted.",
  commands: ["source", "."],
  translate({ words }, context) {
    const [word, ...others] = words;
    const library = word && others.length === 0 ? findLibrary(word, context) : undefined;
    if (!library) decline("");
    if (context.depth >= DEEPEST) decline("files source each other too deeply");
    const { path, text, assumed } = library;
    const fragment = context.program.fragmentOf(text, context.range, path);
    context.unit.facts.add("libraries", path);
    if (assumed)
      report(
        context,
        "note",
        `bash looks for this file in the current folder; the translation has ${path}, as seen from the script`,
      );
    return load(fragment, path, context);
  },
};
