/** Lays out the file: constants and definitions at the top level, and the rest in `main` where that is needed. */
import { familyOf } from "../../src/analysis/unit.js";
import { commentStart, descriptionStart } from "../../src/engine/descriptions.js";
import { withComputedLets } from "../../src/engine/polish/computed.js";
import { declaringOnce } from "../../src/engine/polish/immutable.js";
import { withNumberParameters } from "../../src/engine/polish/numbers.js";
import { polish } from "../../src/engine/polish/polish.js";
import { withPlainTemporaries } from "../../src/engine/polish/renamed.js";
import { withBoolSwitches } from "../../src/engine/polish/switches.js";
import { withoutUnused } from "../../src/engine/polish/unused.js";
import { preferLists } from "../../src/engine/words/lists.js";
import { assignedName, OWN_COMMAND, usageOf } from "../../src/engine/polish/usage.js";
import type { FinishedUnit, Program } from "../../src/engine/program.js";
import { markOf } from "../../src/engine/sections.js";
import { definitionName } from "../../src/engine/signatures.js";
import { isCheap } from "../../src/engine/temporaries.js";
import type { Block, NodeOf, Statement } from "../../src/nu/ast.js";
import { assign, BLANK, isCode, variable } from "../../src/nu/build.js";
import { nu, nuBlock } from "../../src/nu/template.js";
import { contains, transform, visit } from "../../src/nu/walk.js";
import { withOptionsCounted } from "../arguments/flags-given.js";
import { typedParameters } from "../arguments/flags.js";
import { withHelp } from "../arguments/help.js";
import { hasTypedMain, withTypedMain } from "../arguments/main.js";
import { withNamedArguments } from "../arguments/named.js";
import { withoutIdleSpelling } from "../arguments/spelling.js";
import { suggestions } from "../functions/names.js";
import { endingCalls, finishDefinition } from "../functions/signature.js";
import { inExportEnv, withExports } from "../module/layout.js";
import { withoutCopying } from "./copying.js";
import { withExactExports } from "./exports.js";
import { mergeOwnMain } from "./own-main.js";
import { scriptRule } from "./top-level.js";

function isPlace(node: Statement): node is NodeOf<"def"> {
  return node.kind === "def" && node.name.startsWith(OWN_COMMAND) && node.name.lastIndexOf(OWN_COMMAND) === 0;
}

/** Takes matching statements out of a block, each with the comments just above it. */
function extract(block: Block, matches: (node: Statement) => boolean, taken: Statement[][]): Block {
  const kept: Statement[] = [];
  let lastTakenAt = -1;
  for (const node of block) {
    if (!matches(node)) {
      kept.push(node);
      continue;
    }
    const start = markOf(node) ? commentStart(kept) : descriptionStart(kept);
    const isSpaced = (start !== lastTakenAt && kept[start - 1]?.kind === "blank") || node.kind === "def";
    lastTakenAt = start;
    taken.push([
      ...(isSpaced ? [BLANK] : []),
      ...kept.splice(start),
      node,
      ...(node.kind === "def" ? [BLANK] : []),
    ]);
  }
  return kept;
}

function isHoisted(node: Statement): boolean {
  return (
    isPlace(node) ||
    node.kind === "alias" ||
    (node.kind === "declare" && node.keyword === "const") ||
    (markOf(node)?.opening ?? "code") !== "code"
  );
}

/** Moves constants and definitions out of the blocks inside each statement, to just before it. */
function hoistNested(block: Block): Block {
  const result: Statement[] = [];
  for (const node of block) {
    if (isHoisted(node) || !contains(node, isHoisted)) {
      result.push(node);
      continue;
    }
    const taken: Statement[][] = [];
    const [stripped = node] = transform([node], { block: (body) => extract(body, isHoisted, taken) });
    result.splice(commentStart(result), 0, ...taken.flat());
    result.push(stripped);
  }
  return result;
}

/** The comments that open the script and are set apart from its first command, or describe all of it. */
function splitHeader(block: Block): [Block, Block] {
  const firstCode = block.findIndex(isCode) >>> 0;
  const lastBlank = block.slice(0, firstCode).findLastIndex(({ kind }) => kind === "blank");
  const unbroken = block[firstCode]?.kind === "def" ? 0 : Math.min(firstCode, block.length);
  const end = lastBlank > 0 ? lastBlank + 1 : unbroken;
  return [block.slice(0, end), block.slice(end)];
}

/** The number of statements that must stay outside `main`, because they load a file or a `def` reads their variables. */
function visibleLength(block: Block, program: Program): number {
  return (
    block.findLastIndex(
      (node) =>
        markOf(node)?.opening === "code" ||
        (node.kind === "declare" && program.needs.visibleVariables.has(node.name)),
    ) + 1
  );
}

/** A `def` sees only the variables above it. */
function sinkDefinitions(block: Block, definitionsAt: (place: Statement) => Block): Block {
  const declaredAt = new Map(
    block.flatMap((node, index) => (node.kind === "declare" ? [[node.name, index] as const] : [])),
  );
  const waiting = new Map<number, Statement[]>();
  const result: Statement[] = [];
  for (const [index, node] of block.entries()) {
    const definitions = isPlace(node) ? definitionsAt(node) : undefined;
    const needed = Math.max(
      index,
      ...[...usageOf(definitions ?? []).needs].map((name) => declaredAt.get(name) ?? -1),
    );
    if (!definitions) result.push(node);
    else {
      const comments = result.splice(
        definitions.length > 0 ? descriptionStart(result) : commentStart(result),
      );
      if (definitions.length > 0)
        waiting.set(needed, [
          ...(waiting.get(needed) ?? []),
          BLANK,
          ...comments,
          ...definitions.flatMap((def) => [def, BLANK]),
        ]);
    }
    result.push(...(waiting.get(index) ?? []));
  }
  return result;
}

function hasRecursion({ plan }: Program): boolean {
  return plan.functions.some(({ isRecursive }) => isRecursive);
}

/** The script's last act is its one call of a function `main`, which can then be Nushell's own. */
function endsInOwnMain(block: Block, { plan }: Program): boolean {
  const last = block.findLast(isCode);
  const own = plan.functions.find((each) => each.variant?.definition.node.name === "main");
  return (
    own !== undefined &&
    last?.kind === "call" &&
    last.name === definitionName(own) &&
    last.args.every(({ kind }) => kind === "variable") &&
    !own.takesList &&
    own.run.positions === 0 &&
    plan.analysis.callsOf(own.run).length === 1
  );
}

/** Takes out the first values of the variables that only `main` uses, and that it changes. */
function withoutDefaults(outside: Block, inside: Block, { needs }: Program): [Block, Block] {
  const { writes } = usageOf(inside);
  const users = new Map<string, number>();
  for (const { needs: read, writes: written } of outside.map(usageOf))
    for (const name of [...read, ...written]) users.set(name, (users.get(name) ?? 0) + 1);
  const movable = new Set<Statement>();
  /** What the later statements assign, as long as that is all that they do. */
  let passed: Set<string> | undefined = new Set();
  for (const node of outside.filter((each) => isCode(each) && !isHoisted(each)).reverse()) {
    const name = node.kind === "declare" ? node.name : assignedName(node);
    const isPlain =
      name !== undefined && (node.kind === "assign" || node.kind === "declare") && isCheap(node.value);
    const read = [...usageOf(node).needs];
    const canWait = passed ? !read.some((each) => passed?.has(each)) : isPlain && read.length === 0;
    const isOwn = node.kind === "assign" && writes.has(name ?? "") && users.get(name ?? "") === 1;
    // A library must read the same in all the scripts that share it.
    const isInLibrary = node.origin?.range.within !== undefined;
    if (isOwn && canWait && !isInLibrary && !needs.visibleVariables.has(name ?? "")) movable.add(node);
    else passed = isPlain ? passed?.add(name) : undefined;
  }
  const defaults: Statement[][] = [];
  return [extract(outside, (node) => movable.has(node), defaults), defaults.flat()];
}

function inMain(block: Block, top: FinishedUnit, program: Program): Block {
  const usesArguments = top.unit.plan.run.usesArguments;
  const recurses = hasRecursion(program);
  if (!usesArguments && !recurses && !endsInOwnMain(block, program)) return block;
  const length = visibleLength(block, program);
  const taken: Statement[][] = [];
  const rest = extract(block.slice(length), isHoisted, taken);
  const [outside, defaults] = withoutDefaults(block.slice(0, length), rest, program);
  const inside = [...defaults, ...rest];
  const args = variable(top.argumentsName ?? "args");
  const origin = { rule: scriptRule.id, range: program.sources.script.body.range };
  const typed = typedParameters(program, args.name);
  const body =
    usesArguments && !typed && !hasTypedMain(program)
      ? [{ ...assign(args, nu`${args} | as-given`), origin }, ...inside]
      : inside;
  const main: Statement = {
    kind: "def",
    name: "main",
    wrapped: !typed,
    parameters: typed ?? [{ name: usesArguments ? args.name : "_", form: "rest" }],
    body: withOptionsCounted(body, program.sources.flags.plan, args.name),
    origin,
  };
  const limit = recurses ? nuBlock`$env.config.recursion_limit = 1000` : [];
  return [...outside, ...taken.flat(), BLANK, ...limit, BLANK, main];
}

function inModule(block: Block, top: FinishedUnit, program: Program): Block {
  const [constants, definitions]: [Statement[][], Statement[][]] = [[], []];
  const withoutConstants = extract(block, (node) => node.kind === "declare" && isHoisted(node), constants);
  const commands = extract(withoutConstants, isHoisted, definitions);
  const limit = hasRecursion(program) ? nuBlock`$env.config.recursion_limit = 1000` : [];
  return [
    ...inExportEnv(
      constants.flat(),
      [...(top.preamble ?? []), ...limit, ...polish(commands, top.unit.variables)],
      program,
    ),
    BLANK,
    ...definitions.flat(),
  ];
}

/** The passes that must see every use of a variable. */
function tidied(file: Block, { options, sources, plan }: Program): Block {
  const isWhole = !options.module && sources.libraries.size === 0 && !plan.elsewhere;
  const isSealed = isWhole && !plan.analysis.declarations.features.has("loadsCode");
  // Without `#!` it may be a line for the prompt, whose variables outlast it.
  const keepsTopLevel = !isWhole || options.shebang === undefined;
  const isKept = (name: string): boolean => keepsTopLevel && plan.isNamed(name);
  const typed = isSealed ? preferLists(withBoolSwitches(withNumberParameters(file)), () => true) : file;
  const named = transform(typed, {
    block: (block) => withPlainTemporaries(withComputedLets(declaringOnce(block)), isKept),
  });
  return withoutUnused(named, keepsTopLevel);
}

export function layOut(program: Program): Block {
  const top = program.units.get(program.plan.functionOf(program.plan.analysis.top.unit)) as FinishedUnit;
  const { module } = program.options;
  const families = new Map<string, Statement[]>();
  const nested: Statement[][] = [];
  // The order in which variants were found must not show, or two scripts could not share a library.
  for (const [{ variant }, { unit, body }] of [...program.units].sort(([one], [other]) =>
    one.id < other.id ? -1 : 1,
  )) {
    if (!variant) continue;
    const family = familyOf(variant.definition);
    const stripped = transform(body, { block: (block) => extract(block, isPlace, nested) });
    // Other files may call a module's or a library's command in other ways.
    const isOwn = !module && variant.definition.fragment.path === undefined;

    families.set(family, [
      ...(families.get(family) ?? []),
      ...stripped.map((def) => finishDefinition(def, unit, isOwn, program)),
    ]);
  }
  const [header, rest] = splitHeader(hoistNested(top.body));
  const places = new Set<string>();
  visit(rest, (node) => void (isPlace(node) && places.add(node.name)));
  const unplaced = [...families.keys()]
    .map((family): Statement => ({ kind: "def", name: `${OWN_COMMAND}${family}`, parameters: [], body: [] }))
    .filter((place) => place.kind === "def" && !places.has(place.name));
  const preamble = top.preamble?.length && !module ? [...top.preamble, BLANK] : [];
  const whole = [...unplaced, ...rest];
  const polished = module
    ? inModule(whole, top, program)
    : polish(inMain(whole, top, program), top.unit.variables, {
        captured: program.needs.visibleVariables,
        ending: endingCalls(program),
      });
  const definitionsAt = (place: Statement): Block => {
    const family = place.kind === "def" ? place.name.slice(1) : "";
    const definitions = families.get(family) ?? [];
    families.delete(family);
    return definitions;
  };
  const toolDefinitions = [...program.units.values()]
    .flatMap(({ definitions }) => polish(definitions, new Map()))
    .concat([...program.needs.nameLists.values()])

    .flatMap((def) => (def.kind === "def" ? [def, BLANK] : [def]));
  const merged = mergeOwnMain(sinkDefinitions(polished, definitionsAt));
  const isTyped = hasTypedMain(program);
  const named = (node: Statement): Statement =>
    node.kind === "def" && node.name === "main" && node.parameters.length === 1
      ? withNamedArguments(withoutIdleSpelling(node), () => suggestions(top.unit.plan, program))
      : node;
  const body = withExactExports(
    withoutCopying([
      ...tidied([...preamble, ...(isTyped ? withTypedMain(merged, program) : merged).map(named)], program),
      BLANK,
      ...toolDefinitions,
    ]),
    program,
  );
  if (isTyped || typedParameters(program, "")) return withHelp(header, body);
  return [...header, ...(module ? withExports(body, program) : body)];
}
