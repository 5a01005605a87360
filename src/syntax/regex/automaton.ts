/**
 * Decides whether Nushell's engine, which takes the first way to match, always finds the longest match, as
 * POSIX asks. It runs the ordered and the unordered automaton side by side over every kind of input.
 */
import { type Assertion, char, descendants, type Node, rewrite, sequence } from "./ast.js";
import { isWordCharacter, matchesCharacter, sampleCharacters } from "./characters.js";

type State =
  | { readonly kind: "accept" }
  | { readonly kind: "step"; readonly test: Node; readonly next: State }
  | { readonly kind: "check"; readonly at: Assertion; readonly next: State }
  | { readonly kind: "fork"; readonly ways: State[] };

/** What stands on one side of a position. */
type Side = "edge" | "newline" | "word" | "other";

/** `shortest` is for a tree of lazy repeats. */
export type Extent = "longest" | "shortest";

const ACCEPT: State = { kind: "accept" };
const MAX_STEPS = 200_000;
/** Larger counts behave like this one, and would only make the automaton grow. */
const MAX_UNROLLED = 12;

function compile(node: Node, next: State, spend: () => void): State {
  spend();
  switch (node.kind) {
    case "sequence":
      return node.items.reduceRight((after, item) => compile(item, after, spend), next);
    case "choice":
      return { kind: "fork", ways: node.options.map((option) => compile(option, next, spend)) };
    case "group":
      return compile(node.body, next, spend);
    case "assertion":
      return { kind: "check", at: node.at, next };
    case "special":
      return next;
    case "repeat": {
      const order = (more: State): State[] => (node.mode === "lazy" ? [next, more] : [more, next]);
      let state = next;
      if (node.max === Infinity) {
        state = { kind: "fork", ways: [] };
        state.ways.push(...order(compile(node.body, state, spend)));
      } else {
        for (let count = Math.min(node.max - node.min, MAX_UNROLLED); count > 0; count--)
          state = { kind: "fork", ways: order(compile(node.body, state, spend)) };
      }
      for (let count = Math.min(node.min, MAX_UNROLLED); count > 0; count--)
        state = compile(node.body, state, spend);
      return state;
    }
    default:
      return { kind: "step", test: node, next };
  }
}

function holds(at: Assertion, before: Side, after: Side): boolean {
  const [wordBefore, wordAfter] = [before === "word", after === "word"];
  switch (at) {
    case "start":
      return before === "edge";
    case "end":
      return after === "edge";
    case "lineStart":
      return before === "edge" || before === "newline";
    case "lineEnd":
      return after === "edge" || after === "newline";
    case "noWordBefore":
      return !wordBefore;
    case "noWordAfter":
      return !wordAfter;
    case "wordStart":
      return !wordBefore && wordAfter;
    case "wordEnd":
      return wordBefore && !wordAfter;
    default:
      return (wordBefore !== wordAfter) === (at === "wordBoundary");
  }
}

/** The states that take a character or accept, in the order in which the engine tries them. */
function follow(states: readonly State[], before: Side, after: Side, spend: () => void): State[] {
  const seen = new Set<State>();
  const pending = states.toReversed();
  for (let state = pending.pop(); state; state = pending.pop()) {
    if (seen.has(state)) continue;
    spend();
    seen.add(state);
    if (state.kind === "fork") pending.push(...state.ways.toReversed());
    else if (state.kind === "check" && holds(state.at, before, after)) pending.push(state.next);
  }
  return [...seen].filter(({ kind }) => kind === "step" || kind === "accept");
}

/** A hole becomes a character of its own, and a back-reference a copy of its group. */
function approximated(node: Node): Node {
  const groups = new Map<number, Node>();
  return rewrite(node, (inner) => {
    if (inner.kind === "group") groups.set(inner.index, inner.body);
    if (inner.kind === "backreference") return groups.get(inner.index) ?? sequence([]);
    return inner.kind === "hole" ? char(String.fromCodePoint(0x4e00 + inner.index)) : inner;
  });
}

interface Letter {
  readonly side: Side;
  readonly matching: ReadonlySet<Node>;
}

function alphabetOf(node: Node, ignoreCase: boolean): Letter[] {
  const nodes = descendants(node);
  const hasAssertions = nodes.some(({ kind }) => kind === "assertion");
  const letters = new Map<string, Letter>();
  for (const character of sampleCharacters(node)) {
    const matches = nodes.map((inner) => matchesCharacter(inner, character, ignoreCase));
    const side = hasAssertions ? sideOf(character) : "other";
    letters.set(side + matches.map(Number).join(""), {
      side,
      matching: new Set(nodes.filter((_, at) => matches[at])),
    });
  }
  return [{ side: "edge", matching: new Set() }, ...letters.values()];
}

interface Run {
  readonly before: Side;
  /** The ways that the engine still tries. */
  readonly tried: readonly State[];
  /** Every way. */
  readonly all: readonly State[];
  readonly hasMatched: boolean;
}

function advance(states: readonly State[], letter: Letter): State[] {
  return states.flatMap((state) =>
    state.kind === "step" && letter.matching.has(state.test) ? [state.next] : [],
  );
}

function explore(node: Node, extent: Extent, ignoreCase: boolean, spend: () => void): boolean {
  const start = [compile(node, ACCEPT, spend)];
  const alphabet = alphabetOf(node, ignoreCase);
  const numbers = new Map<State, number>();
  const numberOf = (state: State): number => numbers.get(state) ?? numbers.set(state, numbers.size).size - 1;
  const runs = new Map<string, Run>();
  const visit = (run: Run): void => {
    const key = `${run.before} ${run.hasMatched} ${run.tried.map(numberOf).join()} ${run.all.map(numberOf).sort().join()}`;
    if (run.all.length > 0 && !runs.has(key)) runs.set(key, run);
  };
  for (const { side } of alphabet) visit({ before: side, tried: start, all: start, hasMatched: false });
  for (const run of runs.values()) {
    for (const letter of alphabet) {
      const tried = follow(run.tried, run.before, letter.side, spend);
      const all = follow(run.all, run.before, letter.side, spend);
      const accepted = tried.indexOf(ACCEPT);
      const kept = advance(accepted < 0 ? tried : tried.slice(0, accepted), letter);
      if (extent === "longest" && accepted < 0 && all.includes(ACCEPT)) return false;
      if (extent === "shortest" && accepted >= 0 && run.hasMatched) return false;
      const hasMatched = extent === "shortest" && (run.hasMatched || accepted >= 0);
      visit({ before: letter.side, tried: kept, all: advance(all, letter), hasMatched });
    }
  }
  return true;
}

class TooLarge extends Error {}

/** False where some subject gets another match than the `extent` one, or where that is too costly to rule out. */
export function firstMatchIs(extent: Extent, node: Node, ignoreCase: boolean): boolean {
  let steps = 0;
  try {
    return explore(approximated(node), extent, ignoreCase, () => {
      if (++steps > MAX_STEPS) throw new TooLarge();
    });
  } catch (error) {
    if (error instanceof TooLarge) return false;
    throw error;
  }
}

function sideOf(character: string): Side {
  if (character === "\n") return "newline";
  return isWordCharacter(character) ? "word" : "other";
}
