/** `while read line; do ...; done` as a loop over lines. */
import { Declined } from "../../src/declined.js";
import { at, type Context, enter, warn } from "../../src/engine/context.js";
import { wordsOf } from "../../src/engine/encoding/commands.js";
import { hasProgram, programOf } from "../../src/engine/failure-policy.js";
import { type Bytes, type Flow, type Lines, toLines, toText } from "../../src/engine/flow.js";
import { takeInput } from "../../src/engine/input.js";
import { OWN_COMMAND, rootName, usageOf } from "../../src/engine/polish/usage.js";
import type { CommandRule } from "../../src/engine/program.js";
import { isLive } from "../../src/engine/stages.js";
import { stdoutOf } from "../../src/engine/streams.js";
import { assume, isIdiomatic } from "../../src/engine/style.js";
import { temporary } from "../../src/engine/temporaries.js";
import { opensStream, typeable } from "../../src/engine/terminal.js";
import { literal, textValue } from "../../src/engine/value.js";
import { readConditionOf } from "../../src/model/loops.js";
import { sourceOf } from "../../src/model/outline.js";
import { ANY_LINE, ANY_TEXT } from "../../src/model/traits.js";
import { DEFAULT_IFS } from "../../src/model/variables.js";
import type { Block, Expr, NodeOf, Statement } from "../../src/nu/ast.js";
import { bare, closure, isCode, member, NULL, partsOf, stagesOf, str } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { contains, substitute, transform } from "../../src/nu/walk.js";
import type { While } from "../../src/syntax/bash/ast.js";
import { forEachCommand } from "../../src/syntax/bash/walk.js";
import { assignEach, assignFields, type Cut, cutOf, isOneField } from "../builtins/read-fields.js";
import { type ReadRequest, readRequestOf } from "../builtins/read-request.js";
import { isMadeOrTested } from "../commands/missing-input.js";
import { type Rounds, translateLoop } from "./loop.js";

/** The list that the loop goes over. */
interface Records {
  readonly expr: Expr;
  readonly traits: number;
  readonly isFile: boolean;
}

/** Bash's loop drops a last line that lacks its newline, and `lines` would keep it. */
function isUnterminated(text: Expr): boolean {
  const last = partsOf(text).at(-1);
  return typeof last === "string" && /[^\n]$/.test(last);
}

/** These pass on a file or a text as it is, with or without a final newline. */
const UNTERMINATED_OUTPUT =
  /^(cat|head|tail|tr|sed|printf|curl|wget|zcat|base64|pbpaste|xclip) |^(echo -n|jq -\w*j)|^git .*(pretty|format)=format:/;

function mayBeCutShort({ expr, file, external, view }: Bytes, node: While, context: Context): boolean {
  const last = stagesOf(expr).findLast((stage) => stage.kind !== "call" || stage.name !== "bytes at") ?? expr;
  const program = programOf(last);
  if (program) return UNTERMINATED_OUTPUT.test(`${wordsOf(program).join(" ")} `);
  if (external || view?.shape === "lines" || typeof partsOf(expr).at(-1) === "string") return false;
  const input = node.redirects.findLast(({ operator }) => operator === "<");
  if (file) return !input || !isMadeOrTested(input.target, context, "made");
  const isOwnOutput =
    last.kind === "call" && (/^(to text|capture|do)$/.test(last.name) || last.name.startsWith(OWN_COMMAND));
  return !isOwnOutput && !(opensStream(last) && last.kind === "call" && last.args.at(-1)?.kind !== "bare");
}

/** On a stream, `split row` would take the end for that of a line. */
function isOneValue(text: Expr, { unit }: Context): boolean {
  const last = stagesOf(text).at(-1) ?? text;
  if (last.kind === "variable") return unit.plan.input !== "piped";
  return last.kind === "interpolation" || (last.kind === "call" && /^str (?!join)/.test(last.name));
}

function recordsOf(
  flow: Flow,
  { delimiter, raw }: ReadRequest,
  keepsLast: boolean,
  node: While,
  context: Context,
): Records {
  const isFile = flow.kind === "bytes" && flow.file !== undefined;
  if (delimiter === "\0" && flow.kind !== "line" && flow.view?.shape === "terminated")
    return { expr: flow.view.expr, traits: ANY_TEXT, isFile };
  if (delimiter !== "\n") {
    const separator = delimiter === "\0" ? nu`char nul` : delimiter;
    return { expr: nu`${toText(flow)} | collect | split row ${separator} | drop`, traits: ANY_TEXT, isFile };
  }
  const isCutShort = !keepsLast && flow.kind === "bytes" && isUnterminated(flow.expr);
  // `for` does not see the failure of the program that feeds it.
  const isBare = flow.kind === "bytes" && flow.external && isIdiomatic(context);
  const drops =
    !keepsLast &&
    !isCutShort &&
    flow.kind === "bytes" &&
    !isIdiomatic(context) &&
    mayBeCutShort(flow, node, context);
  if (drops && isOneValue(flow.expr, context))
    return {
      expr: nu`${flow.expr} | split row "\n" | drop | ${!raw && nu`join-continued`}`,
      traits: ANY_LINE,
      isFile,
    };
  const whole = drops ? { ...flow, view: undefined, expr: nu`${flow.expr} | drop-unterminated` } : flow;
  const lines = toLines(isBare ? { ...flow, external: "counted" } : whole);
  return {
    expr: nu`${typeable(lines, context)} | ${isCutShort && nu`drop`} | ${!raw && nu`join-continued`}`,
    traits: ANY_LINE,
    isFile,
  };
}

/** A body that skips comments or empty lines counts on `read` to take off the indentation. */
function mayBeIndented({ isFile }: Records, node: While, context: Context): boolean {
  return (
    !isFile ||
    /\bcase\b|-[zn] |[^${]#|=~/.test(sourceOf(context, node.body)) ||
    !assume(context, "well-formed-data")
  );
}

function binds(body: Block, name: string): boolean {
  return contains(body, (node) => {
    if (node.kind === "assign") return rootName(node.target) === name;
    if (node.kind === "closure") return node.parameters.some((each) => each.name === name);
    return (node.kind === "declare" || node.kind === "for") && node.name === name;
  });
}

/** Writes `$row.name` in place of a variable that would only stand for it. */
function withColumnsInline(start: Block, body: Block): Block {
  // A function may be passed the variable, by an argument that is added later.
  if (contains(body, (node) => node.kind === "call" && node.name.startsWith(OWN_COMMAND)))
    return [...start, ...body];
  const kept: Statement[] = [];
  let rest = body;
  for (const node of start) {
    const isAlias = node.kind === "assign" && node.undeclared && node.value.kind === "member";
    if (isAlias && node.target.kind === "variable" && !binds(body, node.target.name))
      rest = substitute(rest, node.target.name, node.value);
    else kept.push(node);
  }
  return [...kept, ...rest];
}

function loopOverRows(
  records: Records,
  cut: Cut,
  request: ReadRequest,
  node: While,
  rounds: Rounds,
): NodeOf<"for"> {
  const { context } = rounds;
  const row = temporary(context, "row");
  const columns = request.names.map((name, index, all) =>
    all.indexOf(name) === index && /^\w+$/.test(name) ? name : `column${index}`,
  );
  const optional = columns.filter((_, index) => index > 0 && request.names[index] !== "_").map(str);
  const split = nu`split column ${cut.args} ${columns.map(str)}`;
  const start = assignEach(textValue(row, records.traits), request, context, (index) =>
    member(row, columns[index] ?? ""),
  );
  const body = rounds.body(node.body);
  return {
    kind: "for",
    name: row.name,
    items: nu`${records.expr} | ${cut.trims && nu`str trim`} | ${split} | ${optional.length > 0 && nu`default "" ${optional}`}`,
    body: isIdiomatic(context) ? withColumnsInline(start, body) : [...start, ...body],
  };
}

function loopOver(records: Records, request: ReadRequest, node: While, rounds: Rounds): NodeOf<"for"> {
  const { context } = rounds;
  const name = temporary(context, "line");
  const line = textValue(name, records.traits);
  const isWhole = request.array === undefined && isOneField(line, request);
  const cut = !isWhole && request.array === undefined && cutOf(line, request, context);
  if (cut) return loopOverRows(records, cut, request, node, rounds);
  // The list is trimmed, so that the loop's variable can be the script's own.
  const trims = isWhole && request.raw && request.names.length > 0 && request.ifs.known === DEFAULT_IFS;
  const start = assignFields(line, trims ? { ...request, ifs: literal("") } : request, context);
  return {
    kind: "for",
    name: name.name,
    items: nu`${records.expr} | ${trims && mayBeIndented(records, node, context) && nu`str trim`}`,
    body: [...start, ...rounds.body(node.body)],
  };
}

/** `for` would wait for all of a function's input, and does not see the failure of a program. */
function needsPipeline(flow: Flow, context: Context): boolean {
  const sink = stdoutOf(context);
  if (flow.kind === "line" || (sink.kind === "routed" && sink.into && !isLive(sink))) return false;
  if (flow.expr.kind === "variable") return isLive(flow);
  return (
    context.want === "exit" &&
    context.point.isCertainlyOn("pipefail") &&
    isPiped(flow) &&
    hasProgram(flow.expr)
  );
}

function isPiped(flow: Bytes | Lines): boolean {
  return flow.kind === "bytes"
    ? flow.external === "counted"
    : programOf(stagesOf(flow.expr)[0]) !== undefined;
}

/** `each` turns an `exit` or a program's status into an error of its own, so only plain rounds can use it. */
function asEach({ name, items, body }: NodeOf<"for">, context: Context): Statement | undefined {
  const { needs, writes } = usageOf(body);
  const isAwkward = (node: Statement): boolean =>
    /^(break|continue|return)$/.test(node.kind) ||
    (node.kind === "assign" && (rootName(node.target) === "env" || !node.undeclared)) ||
    (node.kind === "external" && !isIdiomatic(context)) ||
    (node.kind === "call" &&
      (/^(cd|exit|leave|exit-with|fail-with)$/.test(node.name) || node.name.startsWith(OWN_COMMAND)));
  if ([...writes].some((each) => needs.has(each)) || contains(body, isAwkward)) return undefined;
  // Only the last statement of a closure gives a value, which `ignore` would drop with the program's output.
  const ended = hasProgram(body.findLast(isCode) ?? []) ? [...body, NULL] : body;
  return nu`${items} | each ${closure([name], transform(ended, { expr: printingRaw }))} | ignore`;
}

/** A plain `print` sets up table rendering each time. */
function printingRaw(node: Expr): Expr {
  const isPlain =
    node.kind === "call" &&
    node.name === "print" &&
    node.args.length > 0 &&
    node.args.every(({ kind }) => kind !== "bare");
  return isPlain ? { ...node, args: [bare("--raw"), ...node.args] } : node;
}

/** In bash these take the loop's remaining lines as their own input, so that it ends after one round. */
const GREEDY = /^(ssh(?!.*\s-[a-zA-Z]*[nf]\b)|ffmpeg(?!.*-nostdin))\s[^<]*$/s;

function warnOfGreedyProgram({ body }: While, context: Context): void {
  const shared = context.site.loop?.reading?.body;
  forEachCommand(body, (node) => {
    if (
      node.kind === "simple" &&
      GREEDY.test(sourceOf(context, node)) &&
      context.scope.sites.get(node)?.input === shared
    )
      warn(
        at(context, node),
        "in bash this program reads the rest of the loop's input, so the loop ends early, and here it does not; add `< /dev/null` if every line is meant",
      );
  });
}

export const readLoopRule: CommandRule<While> = {
  id: "control/read-loop",
  summary: "`while read` becomes `for` over `lines`",
  explanation:
    "`lines` turns text into a stream of strings, so the loop needs no `read`. Unlike a bash loop at the end of a pipe, it reads its input directly, and a program in its body cannot swallow the remaining lines.",
  kinds: ["while"],
  accepts: (_, { loop }, { program }) => program.plan.inputs.goesOverLines(loop),
  translate(node, context) {
    const condition = readConditionOf(node, context.fragment);
    if (!condition) return new Declined("");
    const { read, keepsLast } = condition;
    const reading = { ...enter(read, context), range: context.range };
    const request = readRequestOf(read.words.slice(1), read, reading);
    if (request instanceof Declined) return request;
    const flow = takeInput(reading, request.source);
    warnOfGreedyProgram(node, context);
    const records = recordsOf(flow, request, keepsLast, node, context);
    return translateLoop(context, (rounds) => {
      const loop = loopOver(records, request, node, rounds);
      return (needsPipeline(flow, context) && asEach(loop, context)) || loop;
    });
  },
};
