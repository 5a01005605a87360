/** Splits find's expression into what a glob can say, the tests that are left, and the actions. */
import type { Single } from "../../../src/engine/argument.js";
import { asText } from "../../../src/engine/value.js";
import { may, May } from "../../../src/model/traits.js";
import type { Expr } from "../../../src/nu/ast.js";
import { concat } from "../../../src/nu/build.js";
import { isAction } from "./expression.js";
import { type Action, leavesOf, type Node, PRINT, type Test } from "./parse.js";
import { nameOf, type Root } from "./roots.js";

export interface Selection {
  /** Patterns for `glob --exclude`. */
  readonly excluded: readonly string[];
  /** All of them must hold. */
  readonly tests: readonly Node[];
  readonly actions: readonly Action[];
  readonly quits: boolean;
}

/** What `glob` reads as `find -name` does. */
const PLAIN_PATTERN = /^(?!.*\*\*)([\w.*?@%+=~# -]|\[!?([A-Za-z]-[A-Za-z]|\d-\d|\w)+\])*$/;

function operandsOf(node: Node, kind: "and" | "or"): Node[] {
  return node.kind === kind ? [...operandsOf(node.left, kind), ...operandsOf(node.right, kind)] : [node];
}

function isTest(node: Node): boolean {
  return leavesOf(node).every(({ kind }) => kind === "test" || kind === "true") && node.kind !== "comma";
}

export function isType(node: Node, letter: string): boolean {
  return node.kind === "test" && node.name === "-type" && node.operand?.known === letter;
}

/** The patterns of the folders that `TESTS -prune` skips. */
function prunedBy(node: Node, root: Root): string[] | undefined {
  const parts = operandsOf(node, "and");
  const [names, extra] = parts.slice(0, -1).filter((part) => part.kind !== "true" && !isType(part, "d"));
  if (parts.at(-1)?.kind !== "prune" || !names || extra || holdsForRoot(names, root) !== false)
    return undefined;
  const patterns = operandsOf(names, "or").map((test) => {
    const text = test.kind === "test" ? test.operand?.known : undefined;
    if (test.kind !== "test" || !text) return undefined;
    if (test.name === "-name") return PLAIN_PATTERN.test(text) ? `**/${text}/**` : undefined;
    const start = `${root.texts.join().replace(/\/$/, "")}/`;
    const [, anywhere] = /^\*\/([\w.-]+\*?)$/.exec(text) ?? [];
    if (test.name !== "-path" || root.entered) return undefined;
    if (anywhere) return `**/${anywhere}/**`;
    return text.startsWith(start) && /^[\w./-]*\w$/.test(text) ? `${text.slice(start.length)}/**` : undefined;
  });
  return patterns.every((pattern) => pattern !== undefined) ? patterns : undefined;
}

export function select(expression: Node, root: Root): Selection | undefined {
  const hasAction = leavesOf(expression).some(isAction);
  const choices = hasAction ? operandsOf(expression, "or") : [expression];
  const pruned = choices.slice(0, -1).map((choice) => prunedBy(choice, root));
  if (!pruned.every((patterns) => patterns !== undefined)) return undefined;
  const parts = operandsOf(choices.at(-1) ?? expression, "and").filter(({ kind }) => kind !== "true");
  const quits = parts.at(-1)?.kind === "quit";
  const tests = parts.slice(0, parts.findLastIndex(isTest) + 1);
  const actions = parts.slice(tests.length, quits ? -1 : undefined);
  if (!tests.every(isTest) || !actions.every(isAction) || (quits && !hasAction)) return undefined;
  return { excluded: pruned.flat(), tests, actions: hasAction ? actions : [PRINT], quits };
}

function patternOf({ pieces }: Single): Expr | undefined {
  const outline = pieces.map(({ known }) => known ?? "x").join("");
  if (!PLAIN_PATTERN.test(outline) || /^\.*$/.test(outline)) return undefined;
  // An empty name would leave the pattern matching everything.
  if (pieces.every((piece) => may(piece, May.beEmpty))) return undefined;
  return concat(pieces.map(asText));
}

/** The last part of a glob for a test of names, or for several that are joined by `-o`. */
export function globName(node: Node): Expr | undefined {
  const tests = operandsOf(node, "or");
  const names = new Set(tests.map((test) => (test.kind === "test" ? test.name : "")));
  const patterns = tests.map((test) =>
    test.kind === "test" && test.operand ? patternOf(test.operand) : undefined,
  );
  if (names.size > 1 || !(names.has("-name") || names.has("-iname"))) return undefined;
  if (!patterns.every((pattern) => pattern !== undefined)) return undefined;
  const folding = names.has("-iname") ? "(?i)" : "";
  if (patterns.length === 1) return concat([folding, ...patterns]);
  const texts = patterns.map((pattern) => (pattern.kind === "string" ? pattern.value : "*"));
  if (texts.includes("*")) return undefined;
  const start = texts.every((text) => /^\*\.\w/.test(text)) ? "*." : "";
  return concat([folding, start, `{${texts.map((text) => text.slice(start.length)).join()}}`]);
}

function matchesText({ name, operand }: Test, text: string): boolean | undefined {
  // A name that is computed is taken to be that of something inside.
  if (operand?.known === undefined) return name.endsWith("name") ? false : undefined;
  if (/[[\\]/.test(operand.known))
    return /^[^[\\]*\*\.\w*\[/.test(operand.known) && !/\.\w/.test(text) ? false : undefined;
  const source = operand.known
    .replace(/[^\w*?]/g, "\\$&")
    .replaceAll("?", ".")
    .replace(/\*+/g, ".*");
  return new RegExp(`^${source}$`, name.startsWith("-i") ? "is" : "s").test(text);
}

function holdsFor(node: Node, text: string): boolean | undefined {
  if (node.kind === "not") {
    const holds = holdsFor(node.operand, text);
    return holds === undefined ? undefined : !holds;
  }
  if (node.kind === "and" || node.kind === "or") {
    const sides = [holdsFor(node.left, text), holdsFor(node.right, text)];
    const decisive = node.kind === "or";
    if (sides.includes(decisive)) return decisive;
    return sides.includes(undefined) ? undefined : !decisive;
  }
  if (node.kind !== "test") return true;
  if (node.name === "-type") return node.operand?.known?.includes("d");
  if (/^-i?name$/.test(node.name)) return matchesText(node, nameOf(text));
  return /^-i?(path|wholename)$/.test(node.name) ? matchesText(node, text) : undefined;
}

/** Whether a test holds for the start folder itself, if that can be told now. */
export function holdsForRoot(node: Node, { texts }: Root): boolean | undefined {
  const answers = new Set(texts.map((text) => holdsFor(node, text)));
  return answers.size === 1 ? [...answers][0] : undefined;
}
