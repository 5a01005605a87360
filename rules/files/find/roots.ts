/** Where `glob` starts for find's start paths, and how its absolute paths get find's spelling back. */
import { posix } from "node:path";
import { type Argument, isSingle, type Single } from "../../../src/engine/argument.js";
import { isEnvironment } from "../../../src/engine/paths.js";
import { asText } from "../../../src/engine/value.js";
import { may, May } from "../../../src/model/traits.js";
import type { Expr } from "../../../src/nu/ast.js";
import { concat, partsOf, pipe, stagesOf, str } from "../../../src/nu/build.js";
import { nu } from "../../../src/nu/template.js";
import { contains } from "../../../src/nu/walk.js";

export interface Root {
  /** What goes before the pattern: nothing, or a folder with its slash. */
  readonly prefix: Expr;
  /** The start path as find prints it. Undefined for several. */
  readonly shown: Expr | undefined;
  /** Their texts, as far as they are known. */
  readonly texts: readonly string[];
  /** The stage that makes a path from `glob` read as find prints it. */
  readonly spelling?: Expr | undefined;
  /** A folder that could hold wildcards, so that `glob` must run inside it. */
  readonly entered?: Single;
}

const PLAIN_FOLDER = /^(?!-|.*(\/\/|[^.]\/\.\.?(\/|$)|\.{3}))[\w.@%+ /-]+$/;
const FROM_HERE = nu`str replace $"(pwd)/" "./"`;
const RELATIVE = nu`path relative-to $env.PWD`;

function spellingOf(folder: string): Expr | undefined {
  if (folder.startsWith("/")) return undefined;
  return /^\.(\/|$)/.test(folder) ? FROM_HERE : RELATIVE;
}

function withSlash(folder: string): string {
  return folder.replace(/\/?$/, "/").replace(/^\.\//, "");
}

export function rootOf(roots: readonly Argument[]): Root | undefined {
  if (!roots.every(isSingle)) return undefined;
  const texts =
    roots.length > 0 ? roots.map(({ expr }) => (expr.kind === "string" ? expr.value : "")) : ["."];
  const [first = "", ...others] = texts;
  const spelling = spellingOf(first);
  if (texts.every((text) => PLAIN_FOLDER.test(text))) {
    if (others.length === 0) return { prefix: str(withSlash(first)), shown: str(first), texts, spelling };
    const folders = texts.map((text) => withSlash(text).slice(0, -1));
    const areAlike =
      texts.every((text) => spellingOf(text) === spelling) && folders.every((name) => /^\w[^/]*$/.test(name));
    return areAlike ? { prefix: str(`{${folders.join()}}/`), shown: undefined, texts, spelling } : undefined;
  }
  const [root] = roots;
  return root && roots.length === 1 && root.expr.kind !== "string" ? computedRoot(root) : undefined;
}

function computedRoot(root: Single): Root | undefined {
  const shown = asText(root);
  const [start, rest = "", extra] = partsOf(shown);
  const isSystem = typeof start === "object" && isEnvironment(start, "PWD", "HOME") && extra === undefined;
  if (
    isSystem &&
    typeof rest === "string" &&
    (rest === "" || (rest.startsWith("/") && PLAIN_FOLDER.test(rest)))
  ) {
    const below = withSlash(rest);
    const prefix = isEnvironment(start, "PWD") ? str(below.slice(1)) : concat([start, below]);
    return { prefix, shown, texts: [`/folder${rest}`] };
  }
  if (may(root, May.holdDots)) return undefined;
  return { prefix: str(""), shown, texts: [root.known ?? "/folder"], entered: root };
}

/** The name that find's `-name` sees for a start path. */
export function nameOf(text: string): string {
  return posix.basename(text) || "/";
}

/** The same paths, left absolute if the last stage only respells them. */
export function unspelled(paths: Expr): Expr {
  const [first, ...rest] = stagesOf(paths);
  const last = rest.pop();
  const readsFolder = last && contains(last, (node) => node.kind === "call" && node.name === "pwd");
  const respells =
    last?.kind === "call" &&
    (last.name === "path relative-to" || (last.name === "str replace" && readsFolder));
  return first && respells ? pipe(first, ...rest) : paths;
}
