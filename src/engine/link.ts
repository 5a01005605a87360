/** Gives the script's own commands their final names, and finds the helpers that the code calls. */
import type { Block, Expr, Statement } from "../nu/ast.js";
import { bare } from "../nu/build.js";
import { isPlainCommandName } from "../nu/names.js";
import { mapChildren, transform, visit } from "../nu/walk.js";
import { commandWords, helpersFor } from "./helpers.js";
import { OWN_COMMAND } from "./polish/usage.js";

export interface Linked {
  readonly body: Block;
  /** The source of each helper, by name. */
  readonly helpers: ReadonlyMap<string, string>;
}

/** Nushell itself calls these. */
const ALWAYS_TAKEN = ["main", "table", "print", "help", "run-external"];

export function link(body: Block): Linked {
  const called = new Set<string>();
  const own = new Set<string>();
  visit(body, (node) => {
    if (node.kind === "call" && !node.name.startsWith(OWN_COMMAND)) called.add(node.name);
    if (node.kind === "def" && node.name.startsWith(OWN_COMMAND)) own.add(node.name);
    return true;
  });
  const helpers = helpersFor(called);
  const taken = new Set([
    ...ALWAYS_TAKEN,
    ...called,
    ...helpers.keys(),
    ...[...helpers.values()].flatMap(commandWords),
  ]);
  const names = new Map([...own].map((name) => [name, claim(name.split(OWN_COMMAND)[1] ?? "", taken)]));
  const rename = <Node extends Statement>(node: Node): Node =>
    node.kind === "call" || node.kind === "def" ? { ...node, name: names.get(node.name) ?? node.name } : node;
  return {
    helpers,
    body: speedUpLoops(
      transform(body, {
        expr: (node) => withLiteralPaths(rename(node)),
        block: (block) => block.map(rename),
      }),
    ),
  };
}

/** The author's name, or the nearest one that is free. */
function claim(wanted: string, taken: Set<string>): string {
  const plain = wanted.replace(/[^\w-]+/g, "-").replace(/^(?![A-Za-z_])/, "_");
  const base = isPlainCommandName(plain) && !taken.has(plain) ? plain : `my-${plain}`;
  let name = base;
  for (let count = 2; taken.has(name); count++) name = `${base}-${count}`;
  taken.add(name);
  return name;
}

const TAKES_GLOBS = new Set(["open", "save", "cd", "rm", "cp", "mv", "touch", "mkdir", "ls", "du"]);

/** These commands expand `*` and `~` in an interpolated argument, unless it stands in parentheses. */
function withLiteralPaths(node: Expr): Expr {
  const protect = (argument: Expr): Expr => {
    if (argument.kind === "interpolation") return { kind: "subexpression", body: [argument] };
    return argument.kind === "spread" && argument.value.kind === "list"
      ? { ...argument, value: { ...argument.value, items: argument.value.items.map(protect) } }
      : argument;
  };
  const expands = (argument: Expr): boolean =>
    node.kind === "call" &&
    (!["save", "cd"].includes(node.name) ||
      (argument.kind === "interpolation" && String(argument.parts[0]).startsWith("~")));
  return node.kind === "call" && TAKES_GLOBS.has(node.name)
    ? { ...node, args: node.args.map((argument) => (expands(argument) ? protect(argument) : argument)) }
    : node;
}

/** A plain `print` sets up table rendering each time, which makes a long loop hundreds of times slower. */
function speedUpLoops(body: Block, inLoop = false): Block {
  const inNode = <Node extends Statement>(node: Node): Node => {
    const isLoop =
      node.kind === "while" || node.kind === "loop" || (node.kind === "for" && node.items.kind !== "list");
    const mapped = mapChildren(node, {
      expr: inNode,
      block: (block) => speedUpLoops(block, inLoop || isLoop),
    });
    const isPlainPrint =
      mapped.kind === "call" &&
      mapped.name === "print" &&
      mapped.args.length > 0 &&
      !mapped.args.some(
        (argument) => argument.kind === "bare" && ["--raw", "--stderr"].includes(argument.text),
      );
    return inLoop && isPlainPrint ? { ...mapped, args: [bare("--raw"), ...mapped.args] } : mapped;
  };
  return body.map(inNode);
}
