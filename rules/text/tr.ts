import { Declined } from "../../src/declined.js";
import { knownText } from "../../src/engine/argument.js";
import { bytesFlow, type Flow, lineFlow, linesFlow, toLines, knownContent } from "../../src/engine/flow.js";
import { type Options, parseOptions } from "../../src/engine/options.js";
import type { ToolCall, ToolRule } from "../../src/engine/tool.js";
import { isLive, pipeOf } from "../../src/engine/stages.js";
import { asText, textValue } from "../../src/engine/value.js";
import { May, traitsOfText } from "../../src/model/traits.js";
import type { Expr } from "../../src/nu/ast.js";
import { closure, call as nuCall, pipe, record, str } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { checkLocale } from "./arguments.js";
import { isRandom, wholeText } from "./flows.js";
import { bracketOf, checkWhole, classBytes, complementOf, expandSet, holdsNonAscii } from "./tr-sets.js";

const OPTIONS = {
  complement: "-c -C --complement",
  delete: "-d --delete",
  squeeze: "-s --squeeze-repeats",
  truncate: "-t --truncate-set1",
};
const NEWLINE = 10;
const CASE_DISTANCE = 32;
const MOST_REPLACEMENTS = 3;
const MOST_LISTED = 8;

interface Plan {
  /** Only the bytes that change. */
  readonly changes: ReadonlyMap<number, number>;
  readonly deleted: readonly number[];
  readonly squeezed: readonly number[];
}

export const tr: ToolRule = {
  id: "text/tr",
  summary: "`tr` becomes `str replace`, `str uppercase` or `str lowercase`.",
  explanation:
    "Deleting and squeezing are regex replacements with the set as a character class. A mapping that is no " +
    "simple replacement, such as ROT13, uses the `translate` helper.",
  commands: ["tr"],
  translate(call) {
    const options = checkLocale(call) ?? parseOptions(call.args, OPTIONS, { stopAtOperand: true });
    if (options instanceof Declined) return options;
    const plan = readPlan(options);
    if (plan instanceof Declined) return plan;
    const output = apply(call, plan, call.input());
    return output instanceof Declined ? output : { output, raises: false };
  },
};

function readPlan(options: Options<keyof typeof OPTIONS>): Plan | Declined {
  const sets = options.operands.map(knownText);
  if (!sets.every((set) => set !== undefined)) return new Declined("a set is known only at run time");
  const [first, second, extra] = sets;
  const deletes = options.has("delete");
  const squeezes = options.has("squeeze");
  const isCountRight = second === undefined ? deletes !== squeezes : !deletes || squeezes;
  if (first === undefined || extra !== undefined || !isCountRight)
    return new Declined("it has the wrong number of sets");
  const listed = expandSet(first);
  if (listed instanceof Declined) return listed;
  const from = options.has("complement") ? complementOf(listed) : listed;
  const changes = new Map<number, number>();
  if (deletes) {
    const squeezed = expandSet(second ?? "");
    return squeezed instanceof Declined ? squeezed : { changes, deleted: from, squeezed };
  }
  if (second === undefined) return { changes, deleted: [], squeezed: from };
  if (/\[:/.test(second) && !/\[:(upper|lower):\]/.test(first))
    return new Declined("its classes do not line up");
  const to = expandSet(second, from.length);
  if (to instanceof Declined) return to;
  if (to.length === 0 && !options.has("truncate")) return new Declined("its second set is empty");
  const padding = options.has("truncate") ? undefined : to.at(-1);
  for (const [index, byte] of from.entries()) {
    const target = to[index] ?? padding;
    if (target !== undefined) changes.set(byte, target);
  }
  for (const [byte, target] of changes) if (byte === target) changes.delete(byte);
  if ([...changes.values()].some((byte) => byte > 127))
    return new Declined("it writes bytes that are not text");
  return { changes, deleted: [], squeezed: squeezes ? to : [] };
}

function textOf(bytes: Iterable<number>): string {
  return String.fromCharCode(...bytes);
}

function apply(call: ToolCall, plan: Plan, flow: Flow): Flow | Declined {
  const { changes, deleted, squeezed } = plan;
  const targets = [...changes.values()];
  const touched = [...changes.keys(), ...deleted, ...squeezed];
  const stages = stagesOf(plan, flow, call.idiomatic);
  if (stages instanceof Declined) return stages;
  const keepsNewlines = !changes.has(NEWLINE) && !deleted.includes(NEWLINE);
  if (flow.kind === "line") {
    if (flow.value.type === "int" && !/[-\d\n]/.test(textOf(touched))) return flow;
    const dropsEnd = call.destination === "capture" && deleted.includes(NEWLINE);
    if (dropsEnd || (keepsNewlines && !squeezed.includes(NEWLINE))) {
      const gained = traitsOfText(textOf(targets)) | (targets.includes(NEWLINE) ? May.endInNewline : 0);
      const traits = flow.value.traits | (gained & ~May.beOption) | May.beEmpty | May.holdNonDigit;
      const kept = dropsEnd ? traits & ~(May.holdNewline | May.endInNewline) : traits;
      return lineFlow(textValue(pipe(asText(flow.value), ...stages), kept));
    }
  }
  if (flow.kind === "lines") {
    if (!touched.includes(NEWLINE) && !targets.includes(NEWLINE)) {
      const takesLists = stages.every((stage) => stage.kind === "call" && stage.name !== "translate");
      const [first, ...rest] = stages;
      return linesFlow(
        pipe(
          flow.expr,
          ...(takesLists || !first ? stages : [nuCall("each", closure([], [pipe(first, ...rest)]))]),
        ),
      );
    }
    if (touched.length === 1 && touched[0] === NEWLINE && squeezed.length === 0)
      return joinLines(flow, textOf(targets));
  }
  if (isRandom(flow)) return new Declined("it reads random bytes, which are not text");
  if (flow.kind === "bytes" && isLive(flow) && (flow.expr.kind === "variable" || pipeOf(flow)))
    return new Declined("its input may have no end");
  const text = wholeText(flow);
  return text instanceof Declined ? text : bytesFlow(nu`${text} | ${stages}`);
}

function joinLines(flow: Flow, ending: string): Flow {
  const ended = ending !== "" && nu`each {|line| $"($line)${ending}" }`;
  return bytesFlow(nu`${toLines(flow)} | ${ended} | str join`);
}

function stagesOf({ changes, deleted, squeezed }: Plan, flow: Flow, isIdiomatic: boolean): Expr[] | Declined {
  const known = knownContent(flow);
  const isAscii = known !== undefined && !/[\x80-\uffff]/.test(known);
  const [target, ...others] = new Set(changes.values());
  if (
    target !== undefined &&
    others.length === 0 &&
    squeezed.length > 0 &&
    squeezed.every((byte) => byte === target)
  ) {
    const run = [...changes.keys(), target];
    return checkWhole(run) ?? [replaceRuns(run, textOf([target]))];
  }
  const changing =
    checkWhole(deleted) ??
    changeStages(
      changes,
      isAscii,
      isAscii || (known === undefined && (isIdiomatic || flow.kind === "line")),
      isIdiomatic,
    );
  if (changing instanceof Declined) return changing;
  if (holdsNonAscii(squeezed))
    return (
      checkWhole(squeezed) ?? new Declined("it squeezes the bytes beyond ASCII, which can break characters")
    );
  return [
    ...(deleted.length > 0 ? [replaceEach(deleted, "")] : []),
    ...changing,
    ...(squeezed.length > 0 ? [squeeze(squeezed)] : []),
  ];
}

function replaceEach(bytes: readonly number[], replacement: string): Expr {
  if (new Set(bytes).size === 1) return nu`str replace --all ${textOf(bytes.slice(0, 1))} ${replacement}`;
  return nu`str replace --all --regex '${bracketOf(bytes)}' ${replacement.replace("$", "$$$$")}`;
}

function replaceRuns(bytes: readonly number[], replacement: string): Expr {
  const pattern = bracketOf(bytes).replace(/^\[([\w ,:;/]|\\[tnr])\]$/, "$1");
  return nu`str replace --all --regex '${pattern}+' ${replacement.replace("$", "$$$$")}`;
}

function squeeze(bytes: readonly number[]): Expr {
  if (new Set(bytes).size === 1) return replaceRuns(bytes, textOf(bytes.slice(0, 1)));

  return nu`str replace --all --regex '(${bracketOf(bytes)})\1+' '$1'`;
}

/** `foldsUnicode`: Nushell's case commands will do, though they also change letters beyond ASCII. */
function changeStages(
  changes: ReadonlyMap<number, number>,
  isAscii: boolean,
  foldsUnicode: boolean,
  isIdiomatic: boolean,
): Expr[] | Declined {
  const rest = new Map(changes);
  const folding = takeFolding(rest, foldsUnicode);
  const targets = [...new Set(rest.values())];
  const sourcesOf = (target: number): number[] =>
    [...rest.keys()].filter((byte) => rest.get(byte) === target);
  if (targets.length > MOST_REPLACEMENTS || targets.some((target) => changes.has(target))) {
    const sources = [...changes.keys()];
    if (holdsNonAscii(sources)) return checkWhole(sources) ?? new Declined("it maps the bytes beyond ASCII");
    if (sources.length <= MOST_LISTED) {
      const table = record([...changes].map(([from, to]) => [textOf([from]), str(textOf([to]))]));
      return [nu`str replace --all --regex '(${bracketOf(sources)})' {|char| ${table} | get $char }`];
    }
    if (isIdiomatic && !holdsNonAscii([...changes.values()])) {
      const [from, to] = [textOf(sources), textOf(changes.values())];
      return [
        nu`str replace --all --regex '(${bracketOf(sources)})' {|char|
          ${to} | split chars | get (${from} | str index-of $char)
        }`,
      ];
    }
    return [nu`translate ${textOf(sources)} ${textOf(changes.values())}`];
  }
  const declined = targets.map(sourcesOf).map(checkWhole).find(Boolean);
  if (declined) return declined;
  const replacements = targets.map((target) =>
    holdsNonAscii(sourcesOf(target)) && !isAscii
      ? nu`str replace --all --regex '${bracketOf(sourcesOf(target))}' { per-byte ${textOf([target])} }`
      : replaceEach(sourcesOf(target), textOf([target])),
  );
  return [...replacements, ...folding];
}

/** Removes a change of case of the whole alphabet from `changes`, and gives its stage. */
function takeFolding(changes: Map<number, number>, foldsUnicode: boolean): Expr[] {
  for (const [name, range, distance, command] of [
    ["upper", "A-Z", CASE_DISTANCE, "str lowercase"],
    ["lower", "a-z", -CASE_DISTANCE, "str uppercase"],
  ] as const) {
    const letters = classBytes(name);
    if (!letters.every((byte) => changes.get(byte) === byte + distance)) continue;
    for (const byte of letters) changes.delete(byte);
    return [
      foldsUnicode ? nuCall(command) : nu`str replace --all --regex '[${range}]+' { ${nuCall(command)} }`,
    ];
  }
  return [];
}
