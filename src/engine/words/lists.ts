/** A variable that only gathers literal words, to be split again, becomes a list: `flags="$flags -v"` appends. */
import type { Block, Expr, Statement } from "../../nu/ast.js";
import { assign, binary, isCode, isExpr, list, pipe, str } from "../../nu/build.js";
import { printInline } from "../../nu/print.js";
import { transform, visit } from "../../nu/walk.js";

interface Read {
  readonly name: string;
  /** `optional` takes the text for one word or none. */
  readonly how: "split" | "optional" | "tested";
  /** The same on a list. */
  readonly expr: Expr;
}

const SPLITTERS = [
  ["split-words"],
  ['split row " "', "compact --empty"],
  [String.raw`split row --regex '\s+'`, "compact --empty"],
];

function asRead(node: Statement): Read | undefined {
  if (node.kind !== "pipeline") return undefined;
  const [first, ...rest] = node.stages;
  const subject = first?.kind === "list" && first.items.length === 1 ? first.items[0] : first;
  if (subject?.kind !== "variable") return undefined;
  const { name } = subject;
  const follow = (texts: readonly string[]): boolean =>
    texts.every(
      (text, index) =>
        rest[index]?.kind === "call" &&
        text.startsWith(rest[index].name) &&
        printInline(rest[index]) === text,
    );
  if (subject !== first)
    return follow(["compact --empty"])
      ? { name, how: "optional", expr: pipe(subject, ...rest.slice(1)) }
      : undefined;
  if (follow(["is-empty"]) || follow(["is-not-empty"])) return { name, how: "tested", expr: node };
  const splitter = SPLITTERS.find(follow);
  return splitter && { name, how: "split", expr: pipe(subject, ...rest.slice(splitter.length)) };
}

/** What the values of one variable turn out to be like. */
interface Tally {
  /** How many of its mentions are accounted for. */
  mentions: number;
  hasSeveral: boolean;
}

function wordsIn(text: string): Expr {
  return list(
    text
      .split(" ")
      .filter((word) => word !== "")
      .map(str),
  );
}

/** The value as a list, unless it has words that are known only at run time. */
function asWords(value: Statement, name: string, tally: Tally): Expr | undefined {
  const isOwn = (part: string | Statement | undefined): part is Expr =>
    typeof part === "object" && part.kind === "variable" && part.name === name;
  const inBranch = (body: Block | undefined): Block | undefined => {
    const last = body?.findLast(isCode);
    const words = last && asWords(last, name, tally);
    return (
      words &&
      body?.map((each) => (each === last ? { ...words, trailingComment: last.trailingComment } : each))
    );
  };
  switch (value.kind) {
    case "string":
      tally.hasSeveral ||= value.value.includes(" ");
      return /[\t\n]|^ +$/.test(value.value) ? undefined : wordsIn(value.value);
    case "variable":
      return value.name === name ? (tally.mentions++, value) : undefined;
    case "interpolation": {
      const [first, second, ...more] = value.parts;
      if (more.length > 0) return undefined;
      tally.mentions++;
      tally.hasSeveral = true;
      if (isOwn(first) && typeof second === "string" && /^ +\S[^\t\n]*$/.test(second))
        return binary(first, "++", wordsIn(second));
      return isOwn(second) && typeof first === "string" && /^[^\t\n]*\S +$/.test(first)
        ? binary(wordsIn(first), "++", second)
        : undefined;
    }
    case "if": {
      const [then, otherwise] = [inBranch(value.then), inBranch(value.otherwise)];
      return then && otherwise && { ...value, then, otherwise };
    }
    case "match": {
      const arms = value.arms.flatMap((arm) => {
        const body = inBranch(arm.body);
        return body ? { ...arm, body } : [];
      });
      return arms.length === value.arms.length ? { ...value, arms } : undefined;
    }
    default:
      return undefined;
  }
}

function writtenName(node: Statement): string | undefined {
  if (node.kind === "declare") return node.name;
  return node.kind === "assign" && node.target.kind === "variable" ? node.target.name : undefined;
}

/** The variables that are split somewhere, and of which nothing else is asked. */
function findLists(body: Block, isLocal: (name: string) => boolean): Set<string> {
  const reads: Read[] = [];
  visit(body, (node) => {
    const read = asRead(node);
    return void (read && isLocal(read.name) && reads.push(read));
  });
  const tallies = new Map<string, Tally>();
  for (const { name, how } of reads)
    if (how !== "tested") tallies.set(name, { mentions: 0, hasSeveral: false });
  if (tallies.size === 0) return new Set();
  visit(body, (node) => {
    if (node.kind === "for") tallies.delete(node.name);
    else if (node.kind === "closure" || node.kind === "def")
      for (const { name } of node.parameters) tallies.delete(name);
    const name = node.kind === "variable" ? node.name : (writtenName(node) ?? "");
    const tally = tallies.get(name);
    if (!tally) return true;
    if (node.kind !== "assign" && node.kind !== "declare") tally.mentions--;
    else if (!asWords(node.value, name, tally) || (node.kind === "assign" && node.operator !== "="))
      tallies.delete(name);
    else tally.mentions += Number(node.kind === "assign");
    return true;
  });
  for (const { name, how } of reads) {
    const tally = tallies.get(name);
    if (how === "optional" && tally?.hasSeveral) tallies.delete(name);
    else if (tally) tally.mentions++;
  }
  return new Set([...tallies].flatMap(([name, { mentions }]) => (mentions === 0 ? [name] : [])));
}

/** For a body whose variables are declared. `isLocal` tells those that nothing outside it reads or sets. */
export function preferLists(body: Block, isLocal: (name: string) => boolean): Block {
  const names = findLists(body, isLocal);
  if (names.size === 0) return body;
  const rewritten = (node: Statement): Statement => {
    const name = writtenName(node) ?? "";
    if (isExpr(node) || !names.has(name) || !("value" in node) || !node.value) return node;
    const value = asWords(node.value, name, { mentions: 0, hasSeveral: false }) ?? node.value;
    if (node.kind === "declare")
      return {
        ...node,
        value,
        type: node.keyword === "mut" && value.kind !== "list" ? "list<string>" : undefined,
      };
    const appends = node.kind === "assign" && value.kind === "binary" && value.left.kind === "variable";
    return appends ? { ...node, ...assign(node.target, value.right, "++=") } : { ...node, value };
  };
  return transform(body, {
    expr(node) {
      const read = asRead(node);
      return read && names.has(read.name) ? { ...read.expr, origin: node.origin } : node;
    },
    block: (statements) => statements.map(rewritten),
  });
}
