/** Before variables are declared: assignments that read better as one expression. */
import type { Block, Expr, NodeOf, Statement } from "../../nu/ast.js";
import { assign, closure, int, isCode, not, NULL, pipe, stagesOf } from "../../nu/build.js";
import { printInline } from "../../nu/print.js";
import { nu } from "../../nu/template.js";
import { contains, mapChildren, mentions, visit } from "../../nu/walk.js";
import { isCheap, isHarmless } from "../temporaries.js";
import { withoutEmptyDefault } from "../value.js";
import { alternatives, assignedName, carriesState, isJump, usageOf } from "./usage.js";

/** What the rewrites of one block must know of all the code around it. */
interface Whole {
  /** Whether nothing outside the part reads the variable. */
  isLocalTo(part: Statement | Block, name: string): boolean;
  /** Whether the statement jumps away, or calls a command that never returns. */
  leaves(node: Statement | undefined): boolean;
}

/** Gives the rewrite for each block of `body`. `ending` are the commands that never return. */
export function expressionsIn(body: Block, ending: ReadonlySet<string>): (block: Block) => Block {
  let reads: Map<string, number> | undefined;
  const whole: Whole = {
    isLocalTo: (part, name) => countReads(part).get(name) === (reads ??= countReads(body)).get(name),
    leaves: (node) => node !== undefined && (isJump(node) || (node.kind === "call" && ending.has(node.name))),
  };
  const rewrite = (node: Statement): Block => {
    if (node.kind === "assign") return withoutSelfAssignment(node);
    if (node.kind === "for") return [asMapping(node, whole) ?? node];
    if (node.kind !== "if" && node.kind !== "match") return [node];
    return oneAtATime(node).flatMap(
      (each) => asAssignment(each, whole) ?? asDefault(each) ?? asGuard(each, whole) ?? each,
    );
  };
  return (block) => {
    if (!block.some(({ kind }) => kind === "assign" || kind === "if" || kind === "match" || kind === "for"))
      return block;
    const rewritten = block.flatMap(rewrite);
    return rewritten.length < 2 ? rewritten : joinSkips(joinSteps(joinEmptyStart(joinTwinTests(rewritten))));
  };
}

const MOST_STEPS = 2;
const LONGEST_BRANCH = 6;

/** `if c { x = a } else { exit }` is `if not c { exit }` and then `x = a`, which needs no `mut`. */
function asGuard(node: Statement, whole: Whole): Block | undefined {
  if (node.kind !== "if" || !node.otherwise) return undefined;
  const { condition, then, otherwise } = node;
  const exitsFirst = whole.leaves(then.findLast(isCode));
  const [guarded, kept] = exitsFirst ? [then, otherwise] : [otherwise, then];
  const code = kept.filter(isCode);
  if (!whole.leaves(guarded.findLast(isCode)) || whole.leaves(code.at(-1)) || code.length > LONGEST_BRANCH)
    return undefined;
  const isAssigning = code.some(
    (each) => assignedName(each) !== undefined && !whole.isLocalTo(kept, assignedName(each) ?? ""),
  );
  if (!isAssigning || code.some(({ kind }) => kind === "declare")) return undefined;
  return [
    { ...node, condition: exitsFirst ? condition : not(condition), then: guarded, otherwise: undefined },
    ...kept,
  ];
}

/** `if c { x = a } else { x = b }` is `x = if c { a } else { b }`. A branch may also jump away, or first assign variables of its own. */
function asAssignment(node: Statement, whole: Whole): Statement | undefined {
  const paths = alternatives(node);
  const lasts = paths?.map((path) => path.findLast(isCode));
  const assignments = lasts?.filter((last) => !whole.leaves(last));
  const [first] = assignments ?? [];
  const name = first && assignedName(first);
  if (!paths || !assignments || first?.kind !== "assign" || name === undefined || first.temporary)
    return undefined;
  // A single one after a branch that leaves reads better below a guard.
  const isWorthIt =
    assignments.length > 1 ||
    (paths[0]?.filter(isCode).length === 1 && paths.length > 1 && first === lasts?.[0]);
  if (!isWorthIt || assignments.some((last) => !last || assignedName(last) !== name)) return undefined;
  const isValue = (path: Block): boolean => {
    const steps = path.filter(isCode).slice(0, -1);
    const prepares = (step: Statement): boolean => {
      const own = assignedName(step);
      return (
        own !== undefined &&
        own !== name &&
        !contains(step, ({ kind }) => kind === "try") &&
        whole.isLocalTo(path, own)
      );
    };
    return whole.leaves(path.findLast(isCode)) || (steps.length <= MOST_STEPS && steps.every(prepares));
  };
  if (!paths.every(isValue)) return undefined;
  const value = (path: Block): Block =>
    path.map((each) =>
      each.kind === "assign" && assignments.includes(each)
        ? { ...each.value, trailingComment: each.trailingComment }
        : each,
    );
  const { origin, trailingComment } = node;
  if (node.kind !== "if" && node.kind !== "match") return undefined;
  const expr = mapChildren(node, { expr: (child) => child, block: value });
  return { ...assign(first.target, { ...expr, trailingComment: undefined }), origin, trailingComment };
}

function withoutSelfAssignment(node: Statement): Block {
  const isIdle =
    node.kind === "assign" && node.value.kind === "variable" && node.value.name === assignedName(node);
  return isIdle && node.trailingComment === undefined && !node.placeholder ? [] : [node];
}

const SHORT_CONDITION = 48;

/** `if c { x = a; y = b } else { x = d; y = e }` as an `if` for each variable, which needs no `mut`. */
function oneAtATime(node: Statement): Block {
  if (node.kind !== "if" || node.then.length < 2 || node.then.length !== node.otherwise?.length)
    return [node];
  const { condition, then, otherwise } = node;
  const names = then.map((each) =>
    each.kind === "assign" && !each.temporary ? assignedName(each) : undefined,
  );
  const others = new Map(otherwise.map((each) => [assignedName(each), each]));
  const isFree = (name: string | undefined): boolean =>
    name !== undefined &&
    others.has(name) &&
    !mentions(condition, name) &&
    !otherwise.some((each) => usageOf(each).needs.has(name));
  const isPure = (each: Statement): boolean => each.kind === "assign" && isCheap(each.value);
  if (new Set(names).size < names.length || !names.every(isFree) || !otherwise.every(isPure)) return [node];
  const isSteady = isCheap(condition) || (isHarmless(condition) && then.every(isPure));
  if (!isSteady || node.trailingComment !== undefined || printInline(condition).length > SHORT_CONDITION)
    return [node];
  return then.map((each, index) => ({
    ...node,
    then: [each],
    otherwise: [others.get(names[index]) as Statement],
  }));
}

/** `if (x | is-empty) { x = a }` is `x = x | default --empty a`. */
function asDefault(node: Statement): Statement | undefined {
  const [only, ...others] = node.kind === "if" && !node.otherwise ? node.then : [];
  if (node.kind !== "if" || only?.kind !== "assign" || others.length > 0 || assignedName(only) === undefined)
    return undefined;
  const isText = ["string", "interpolation"].includes(only.value.kind) && isCheap(only.value);
  const isTested = isText && printInline(node.condition) === printInline(nu`${only.target} | is-empty`);
  const value = nu`${only.target} | default --empty ${only.value}`;
  const trailingComment = node.trailingComment ?? only.trailingComment;
  return isTested ? { ...only, value, origin: node.origin, trailingComment } : undefined;
}

/** `x = a` and then `x = x | step` is `x = a | step`. */
function joinSteps(block: Block): Block {
  const joined: Statement[] = [];
  for (const node of block) {
    const position = joined.findLastIndex(({ kind }) => kind !== "blank");
    const earlier = joined[position];
    const name = earlier && earlier.trailingComment === undefined ? assignedName(earlier) : undefined;
    const [source, ...steps] =
      node.kind === "assign" && assignedName(node) === name ? stagesOf(node.value) : [];
    const isStep = (step: Expr): boolean =>
      step.kind === "call" && /^(default|str replace)$/.test(step.name) && !mentions(step, name ?? "");
    const continues =
      source?.kind === "variable" && source.name === name && steps.length > 0 && steps.every(isStep);
    if (continues && earlier?.kind === "assign" && node.kind === "assign" && endsInText(earlier.value))
      joined[position] = {
        ...earlier,
        value: pipe(
          steps[0]?.kind === "call" && printInline(steps[0]).startsWith("default --empty")
            ? withoutEmptyDefault(earlier.value)
            : earlier.value,
          ...steps.map((step) => ({ origin: node.origin, ...step })),
        ),
        trailingComment: node.trailingComment,
      };
    else joined.push(node);
  }
  return joined;
}

/** `if $v { a }` and then `if $v { b }`, as from `shift && break`, is one `if`. */
function joinTwinTests(block: Block): Block {
  const testedBy = (node: Statement | undefined): string | undefined =>
    node?.kind === "if" &&
    !node.otherwise &&
    node.trailingComment === undefined &&
    node.condition.kind === "variable"
      ? node.condition.name
      : undefined;
  const joined: Statement[] = [];
  for (const node of block) {
    const [binding, earlier] = [joined.at(-2), joined.at(-1)];
    const name = binding?.kind === "declare" && binding.temporary ? binding.name : undefined;
    if (
      name !== undefined &&
      testedBy(earlier) === name &&
      testedBy(node) === name &&
      earlier?.kind === "if" &&
      node.kind === "if"
    )
      joined[joined.length - 1] = { ...earlier, then: [...earlier.then, ...node.then] };
    else joined.push(node);
  }
  return joined;
}

/** How many items `x = x | skip n` drops. */
function skippedBy(node: Statement | undefined): number | undefined {
  const [source, step, ...more] = node?.kind === "assign" ? stagesOf(node.value) : [];
  const isOwn = node && source?.kind === "variable" && source.name === assignedName(node);
  if (!isOwn || step?.kind !== "call" || step.name !== "skip" || more.length > 0) return undefined;
  const [count = int(1)] = step.args;
  return count.kind === "int" ? Number(count.value) : undefined;
}

/** `shift; shift` is one `skip 2`. */
function joinSkips(block: Block): Block {
  const joined: Statement[] = [];
  for (const node of block) {
    const earlier = joined.at(-1);
    const [first, second] = [skippedBy(earlier), skippedBy(node)];
    if (first && second && earlier?.kind === "assign" && assignedName(earlier) === assignedName(node))
      joined[joined.length - 1] = { ...earlier, value: nu`${earlier.target} | skip ${int(first + second)}` };
    else joined.push(node);
  }
  return joined;
}

/** Only a string that has been collected can be piped on as its variable would be. */
function endsInText(value: Expr): boolean {
  const last = stagesOf(value).at(-1);
  return (
    last?.kind === "call" &&
    /^(default|str (replace|trim|join)|chomp|(output|stdout)-of|output-or|(path )?(dir|base)name)$/.test(
      last.name,
    ) &&
    !contains(value, ({ kind }) => kind === "external", true)
  );
}

function appendedItem(node: Statement | undefined): Expr | undefined {
  if (node?.kind !== "assign" || node.operator !== "++=" || node.value.kind !== "list") return undefined;
  const [item, ...others] = node.value.items;
  return others.length === 0 && item?.kind !== "spread" ? item : undefined;
}

/** Replaces each `continue` of the loop whose body this is. */
function skipping(body: Block, replacement: Statement): Block {
  return body.map((node) => {
    if (node.kind === "continue") return { ...replacement, origin: node.origin };
    const isBranching = node.kind === "if" || node.kind === "match";
    return isBranching
      ? mapChildren(node, { expr: (child) => child, block: (block) => skipping(block, replacement) })
      : node;
  });
}

/** Appending to a list copies it, so a loop that only collects items becomes an `each`. */
function asMapping(node: Statement, whole: Whole): Statement | undefined {
  if (node.kind !== "for") return undefined;
  const appends: NodeOf<"assign">[] = [];
  const collect = (block: Block): Block => {
    const last = block.findLast(isCode);
    const item = appendedItem(last);
    if (last?.kind === "assign" && item) appends.push(last);
    const ending =
      item ??
      (last?.kind === "if"
        ? { ...last, then: collect(last.then), otherwise: last.otherwise && collect(last.otherwise) }
        : undefined);
    return ending ? block.map((each) => (each === last ? ending : each)) : [...block, NULL];
  };
  const round = collect(node.body);
  const [first] = appends;
  const name = first?.target.kind === "variable" ? first.target.name : undefined;
  if (
    !first ||
    name === undefined ||
    appends.some(({ target }) => target.kind !== "variable" || target.name !== name)
  )
    return undefined;
  const { needs, writes } = usageOf(round);
  if (needs.has(name) || writes.has(name) || carriesState(skipping(round, NULL))) return undefined;

  if ([...writes].some((written) => !whole.isLocalTo(round, written))) return undefined;
  if (contains(round, (each) => each.kind === "call" && ["print", "say", "emit"].includes(each.name)))
    return undefined;
  return {
    ...assign(
      first.target,
      nu`${node.items} | each ${closure([node.name], skipping(round, { kind: "return", value: NULL }))}`,
      "++=",
    ),
    origin: node.origin,
  };
}

/** `x = []` and then `x ++= items` is `x = items`. */
function joinEmptyStart(block: Block): Block {
  const joined: Statement[] = [];
  for (const node of block) {
    const earlier = joined.at(-1);
    const name =
      earlier?.kind === "assign" && earlier.value.kind === "list" && earlier.value.items.length === 0
        ? assignedName(earlier)
        : undefined;
    const appends =
      node.kind === "assign" &&
      node.operator === "++=" &&
      node.target.kind === "variable" &&
      node.target.name === name;
    if (appends && stagesOf(node.value).length > 1 && !usageOf(node.value).needs.has(name))
      joined[joined.length - 1] = { ...node, operator: "=" };
    else joined.push(node);
  }
  return joined;
}

/** How often each variable is read. */
function countReads(root: Statement | Block): Map<string, number> {
  const counts = new Map<string, number>();
  visit(root, (node) => {
    const name = node.kind === "variable" ? node.name : assignedName(node);
    // The target of an assignment is visited as a variable too.
    if (name !== undefined) counts.set(name, (counts.get(name) ?? 0) + (node.kind === "variable" ? 1 : -1));
    return true;
  });
  return counts;
}
