/** `rm -f` would pass over a name that is not UTF-8 in silence, where other programs report that it is missing. */
import { type Argument, knownText } from "../../src/engine/argument.js";
import type { Expr } from "../../src/nu/ast.js";
import { call, concat, partsOf, str } from "../../src/nu/build.js";
import { printInline } from "../../src/nu/print.js";

interface Pattern {
  readonly folder: Expr;
  readonly name: string;
  readonly isGlob: boolean;
}

/** `find -name` reads these as the shell does, and none of them is hidden. */
const PLAIN_NAME = /^[\w*?@%+=][\w.*?@%+=-]*$/;

function patternOf({ kind, expr }: Argument): Pattern | undefined {
  const isGlob = expr.kind === "call" && expr.name === "glob-names";
  const word = isGlob ? expr.args.at(-1) : expr;
  const parts = word && (isGlob || kind === "single") ? partsOf(word) : [];
  const last = parts.at(-1);
  if (typeof last !== "string" || (parts.length > 1 && !last.includes("/"))) return undefined;
  const nameAt = last.lastIndexOf("/") + 1;
  const name = last.slice(nameAt);
  if (!PLAIN_NAME.test(name) || /[*?]/.test(name) !== isGlob) return undefined;
  const isHere = parts.length === 1 && (last === name || last === `./${name}`);
  const folder = isHere ? str(".") : concat([...parts.slice(0, -1), last.slice(0, nameAt)]);
  return { folder, name, isGlob };
}

/** The call of `rm-glob` for the arguments of an `rm -f` whose operands are in one folder and hold a glob. */
export function globRemoval(args: readonly Argument[]): Expr | undefined {
  const start = args.findIndex((word) => !/^-[frR]+$/.test(knownText(word) ?? ""));
  const letters = args.slice(0, start).map(knownText).join("");
  const operands = args.slice(start + Number(knownText(args[start]) === "--"));
  const patterns = operands.flatMap((operand) => patternOf(operand) ?? []);
  const folder = patterns.find(({ isGlob }) => isGlob)?.folder;
  if (!folder || !letters.includes("f") || patterns.length < operands.length) return undefined;
  if (patterns.some((pattern) => printInline(pattern.folder) !== printInline(folder))) return undefined;
  const names = patterns.map(({ name }) => str(name));
  return call("rm-glob", str(/r/i.test(letters) ? "-rf" : "-f"), folder, ...names);
}
