/** Gives code of the idiomatic style Nushell's own forms for what the exact style leaves to helpers. */
import { mayPrintBlank } from "../model/answers.js";
import { assumedAt } from "../model/assumptions.js";
import type { Block, Expr, NodeOf, Statement } from "../nu/ast.js";
import { after, bare, call, closure, int, isCode, isExpr, list, pipe, stagesOf, str } from "../nu/build.js";
import { isBuiltinCommand, isKeyword, isPlainCommandName } from "../nu/names.js";
import { printInline } from "../nu/print.js";
import { nu } from "../nu/template.js";
import { contains, mapChildren, mentions, transform } from "../nu/walk.js";
import type { Range } from "../range.js";
import { isCall } from "./calls.js";
import type { Finding } from "./context.js";
import { wordsOf } from "./encoding/commands.js";
import { isCaptured, isPlain, markCaptured, markPlain, orEmpty, programOf } from "./failure-policy.js";
import { relayed } from "./flow.js";
import { definitionsIn } from "./interrupts/definitions.js";
import { sealed } from "./polish/guards.js";
import { alternatives } from "./polish/usage.js";
import { pipesErrors } from "./streams.js";

/** Whether the style is idiomatic at a place, or else in the script as a whole. */
export type Style = (range: Range | undefined) => boolean;

/** Rewrites the idiomatic nodes bottom-up. A node with no origin stands where its parent does. */
function inIdiomaticCode(
  body: Block,
  style: Style,
  rewrite: (node: Expr, range: Range | undefined) => Expr,
): Block {
  function inNode<Node extends Statement>(node: Node, outer?: Range): Node | Expr {
    const range = node.origin?.range ?? outer;
    const inner = mapChildren(node, {
      expr: (child) => inNode(child, range),
      block: (block) => block.map((each) => inNode(each, range)),
    });
    if (!isExpr(inner) || !/^(call|pipeline|try|external|redirected)$/.test(inner.kind)) return inner;
    const plain = style(range) ? rewrite(inner, range) : inner;
    if (plain === inner) return inner;
    return { ...plain, origin: plain.origin ?? node.origin, trailingComment: node.trailingComment };
  }
  return body.map((node) => inNode(node));
}

function orDefault(value: Expr, fallback: Expr): Expr {
  return nu`${markPlain<Expr>({ kind: "try", body: [value] })} | default ${fallback}`;
}

function completed(program: Expr, isQuiet: boolean): Expr {
  const stages = stagesOf(program);
  const quieted = isQuiet ? programOf(stages.at(-1)) : undefined;
  const [first = program, ...rest] = quieted ? [...stages.slice(0, -1), quieted] : stages;
  return nu`${pipe(first, ...rest)} | ${!isQuiet && nu`tee --stderr { print --stderr --no-newline }`} | complete`;
}

/** What stands for a helper that guards a value. */
const UNGUARDED: Readonly<Record<string, (value: Expr, isQuiet: boolean) => Expr>> = {
  "count-of": (value, isQuiet) => (isQuiet ? orDefault(value, int(0)) : value),
  "lines-of": (value) => orDefault(value, list([])),
  "text-of"(value, isQuiet) {
    const whole = programOf(stagesOf(value).at(-1)) ? relayed(value) : value;
    return isQuiet ? orDefault(whole, str("")) : whole;
  },
  "output-of": (value) => orEmpty(pipe(value, call("chomp"))),
  "or-failure": (value) => value,
  "result-of": completed,
  "outcome-of": (value) =>
    nu`try { {stdout: (${value} | collect), exit_code: 0} } catch { {stdout: "", exit_code: 1} }`,
};

function withoutGuard(node: NodeOf<"call">): Expr {
  const block = node.args.at(-1);
  const last = block?.kind === "closure" ? block.body.at(-1) : undefined;
  const unguarded = Object.hasOwn(UNGUARDED, node.name) ? UNGUARDED[node.name] : undefined;
  if (!unguarded || block?.kind !== "closure" || !last || !isExpr(last)) return node;
  const isQuiet = node.args.some((each) => each.kind === "bare" && each.text === "--quiet");
  return unguarded(after(block.body.slice(0, -1), last), isQuiet);
}

/** Nushell drops a program's final newline where it collects the output, as these commands do. */
export function collectsText(stage: Expr): boolean {
  return stage.kind === "call" && /^(str (?!join)|path |into (int|float)$)/.test(stage.name);
}

/** Whether the command makes the same of a stream of text as of a string. */
export function takesStream(stage: Expr): boolean {
  return (
    collectsText(stage) || (stage.kind === "call" && /^(is-(not-)?empty|lines|print|save)$/.test(stage.name))
  );
}

const DECODE = nu`decode utf-8`;
const TRIM = nu`str trim --right --char "\n"`;

/** Whether the final newline of a program's stream would make a difference to the next stage. */
function seesNewline(program: Statement | undefined, next: Expr): boolean {
  if (collectsText(next) || isCall(next, "lines")) return false;
  const external = programOf(program);
  const isTest = isCall(next, "is-empty") || isCall(next, "is-not-empty");
  return !isTest || !external || mayPrintBlank(wordsOf(external));
}

/** The program that a `try`, or one of the script's own commands, may end in. */
function finalProgram(
  node: Statement | undefined,
  definitions: ReadonlyMap<string, Block>,
  depth = 0,
): Statement | undefined {
  const inBlock = (block: Block | undefined): Statement | undefined =>
    depth > 8 ? undefined : finalProgram(block?.findLast(isCode), definitions, depth + 1);
  if (!node || programOf(node)) return node;
  if (node.kind === "pipeline")
    return inBlock(node.stages.filter((stage) => !isCall(stage, "default") && !isCall(stage, "chomp")));
  if (node.kind === "try" || node.kind === "subexpression") return inBlock(node.body);
  if (node.kind === "call") return inBlock(definitions.get(node.name));
  return alternatives(node)?.map(inBlock).find(Boolean);
}

/** A captured program's stream passes through `try`, `default` and a `def`, and must be collected before it is used. */
function withCapturesCollected(node: NodeOf<"pipeline">, definitions: ReadonlyMap<string, Block>): Expr {
  const stages = node.stages.flatMap(stagesOf);
  const start = stages.findLastIndex(isCaptured);
  const end = stages.findIndex(
    (stage, index) => index > start && (!isCall(stage, "default") || stage.args.length > 1),
  );
  const [capture, next] = [stages[start], stages[end]];
  const program = next && finalProgram(capture, definitions);
  if (!capture || !next || !program || isCall(next, "collect") || !seesNewline(program, next)) return node;
  const [only, ...others] = capture.kind === "try" ? capture.body : [];
  if (capture.kind === "try" && only && isExpr(only) && others.length === 0)
    stages[start] = { ...capture, body: [pipe(only, call("collect"))] };
  else stages.splice(end, 0, call("collect"));
  return { ...node, stages };
}

/** Adds the stages that stand for `chomp`. */
function chomp(stages: Expr[], next: Expr | undefined, definitions: ReadonlyMap<string, Block>): void {
  const [earlier, last] = [stages.at(-2), stages.at(-1)];
  const isTrimmedNext = isCall(next, "str trim") && next.args.length === 0;
  const isStream = last && last.kind !== "try" && !pipesErrors(last) && finalProgram(last, definitions);
  if (isCall(last, "to text")) {
    const isOne = (isCall(earlier, "first") || isCall(earlier, "last")) && isOneRow(earlier);
    stages.splice(-1, 1, isOne ? nu`str join` : nu`str join "\n"`);
    if (next && !takesStream(next)) stages.push(call("collect"));
  } else if (givesBinary(stages)) stages.push(DECODE, TRIM);
  else if (isStream) stages.splice(-1, 1, markCaptured(last));
  else if (!isTrimmedNext) stages.push(TRIM);
}

function givesBinary(stages: readonly Expr[]): boolean {
  const maker = stages.findLast(
    (stage) => stage.kind !== "call" || !/^(first|last|skip|take|collect)$/.test(stage.name),
  );
  return (
    maker?.kind === "call" &&
    /^(bytes |decode (base|hex)|into binary$|random binary$|restore-bytes$)/.test(maker.name)
  );
}

function isOneRow({ args: [count] }: NodeOf<"call">): boolean {
  return count?.kind === "int" && count.value === 1n;
}

/** Adds the stages that stand for `as-text`. What is UTF-8 is a string already, unless it was relayed. */
function decode(stages: Expr[]): void {
  const [earlier, last] = [stages.at(-2), stages.at(-1)];
  // A file that is not UTF-8 must fail: `decode` would alter it, and it may be about to be saved.
  if (isCall(isCall(last, "collect") ? earlier : last, "open") || last?.kind === "member") return;
  if (isCall(last, "bytes at") && earlier && isPlain(earlier)) stages.pop();
  else if (!isCall(last, "bytes at") && !programOf(last)) stages.push(call("into binary"));
  stages.push(DECODE);
}

function withoutDecoders(node: NodeOf<"pipeline">, definitions: ReadonlyMap<string, Block>): Expr {
  const given = node.stages.flatMap(stagesOf);
  if (!given.some((stage) => isCall(stage, "chomp") || isCall(stage, "as-text"))) return node;
  const stages: Expr[] = [];
  for (const [index, stage] of given.entries()) {
    if (isCall(stage, "chomp")) chomp(stages, given[index + 1], definitions);
    else if (isCall(stage, "as-text")) decode(stages);
    else stages.push(stage);
  }
  const [first = node, ...rest] = stages;
  return pipe(first, ...rest);
}

/** Whether the statement would take what flows into its block. `definitions` are the script's own commands. */
function takesInput(
  node: Statement | undefined,
  definitions: ReadonlyMap<string, Block>,
  depth = 0,
): boolean {
  const inBlock = (block: Block = []): boolean =>
    depth > 8 || takesInput(block.find(isCode), definitions, depth + 1);
  switch (node?.kind) {
    case "external":
    case "redirected":
      return true;
    case "pipeline":
      return inBlock(node.stages);
    case "declare":
      return inBlock([node.value]);
    case "try":
    case "subexpression":
      return inBlock(node.body);
    case "if":
      return inBlock(node.then) || inBlock(node.otherwise);
    case "match":
      return node.arms.some((arm) => inBlock(arm.body));
    case "call":
      if (definitions.has(node.name)) return inBlock(definitions.get(node.name));
      return !/^(print|exit|error make|cd|mkdir|rm|cp|mv|open|sleep|which|say|leave)$/.test(node.name);
    default:
      return false;
  }
}

/** The error is the input of a `catch`, and a program must not read it. */
function withPlainCatch(node: NodeOf<"try">, definitions: ReadonlyMap<string, Block>): Expr {
  const handler = node.catch;
  const [only, ...others] = node.body;
  if (!handler && only?.kind === "subexpression" && others.length === 0) return { ...node, body: only.body };
  if (handler?.kind !== "closure" || mentions(handler.body, "in")) return node;
  const body = handler.body.filter((each) => !isCall(each, "report-error"));
  if (!isPlain(node) && body.length === handler.body.length) return node;
  const shielded = takesInput(body.find(isCode), definitions) ? [call("ignore"), ...body] : body;
  return { ...node, catch: body.some(isCode) ? { ...handler, body: shielded } : undefined };
}

/** A `try` that ends a block needs a `null` after it, to keep it from holding its program's output back. */
function withoutFinalTry(block: Block): Block {
  const [before, last] = block.slice(-2);
  if (last?.kind !== "null" || !before) return block;
  const readsMutable = (code: Block): boolean =>
    contains(block, (node) => node.kind === "declare" && node.keyword === "mut" && mentions(code, node.name));
  const ignoring = (node: Statement): Statement | undefined => {
    if (node.kind === "try") {
      const isOne = isPlain(node) && !node.catch && node.body.length === 1 && !readsMutable(node.body);
      return isOne
        ? {
            ...call("do", bare("--ignore-errors"), closure([], node.body)),
            origin: node.origin,
            trailingComment: node.trailingComment,
          }
        : undefined;
    }
    if (node.kind !== "if" && node.kind !== "match") return sealed([node]).length > 1 ? undefined : node;
    let isPossible = true as boolean;
    const mapped = mapChildren(node, {
      expr: (child) => child,
      block: (branch) =>
        branch.map((each) => {
          const changed = each === branch.findLast(isCode) ? ignoring(each) : each;
          isPossible &&= changed !== undefined;
          return changed ?? each;
        }),
    });
    return isPossible ? mapped : undefined;
  };
  const changed = sealed([before]).length > 1 ? ignoring(before) : undefined;
  return changed ? [...block.slice(0, -2), changed] : block;
}

/** At the end of a script, `command; exit $?` says only what would happen anyway. */
function withoutFinalExit(block: Block): Block {
  const last = block.findLast((node) => isCode(node) && node.kind !== "def");
  const [status] = isCall(last, "exit") ? last.args : [];
  const result = status?.kind === "try" && isPlain(status) ? status.body.at(-1) : undefined;
  if (status?.kind !== "try" || result?.kind !== "int" || result.value !== 0n) return block;
  return sealed(block.flatMap((node) => (node === last ? status.body.slice(0, -1) : [node])));
}

function withPlainEndings(body: Block): Block {
  const inDefinition = (node: Statement): Statement => {
    if (node.kind !== "def") return node;
    return { ...node, body: withoutFinalTry(node.name === "main" ? withoutFinalExit(node.body) : node.body) };
  };
  return withoutFinalTry(withoutFinalExit(body)).map(inDefinition);
}

export function withPlainForms(given: Block, style: Style, findings: Finding[]): Block {
  const body = withPlainEndings(given);
  const definitions = definitionsIn(body);
  return inIdiomaticCode(body, style, (node, range) => {
    if (node.kind === "try") return withPlainCatch(node, definitions);
    const unguarded = node.kind === "call" ? withoutGuard(node) : node;
    const decoded = unguarded.kind === "pipeline" ? withoutDecoders(unguarded, definitions) : unguarded;
    const plain = decoded.kind === "pipeline" ? withCapturesCollected(decoded, definitions) : decoded;
    if (plain !== unguarded && range) findings.push(assumedAt("well-formed-data", range));
    return unguarded === node ? plain : (withPlainForms([plain], () => true, findings)[0] as Expr);
  });
}

function needsCaret({ command, via }: NodeOf<"external">, defined: ReadonlySet<string>): boolean {
  if (command.kind !== "string" || via !== undefined) return true;
  const name = command.value;
  if (/^\.?(\/[\w-][\w.-]*)+$/.test(name)) return false;
  return !isPlainCommandName(name) || isBuiltinCommand(name) || isKeyword(name) || defined.has(name);
}

/** `NAME=value program`, where Nushell reads each value as one word. */
function withShortEnvironment(node: Expr): Expr {
  const [settings, block] = isCall(node, "with-env") ? node.args : [];
  const [program, ...others] = block?.kind === "closure" ? block.body : [];
  if (settings?.kind !== "record" || program?.kind !== "external" || others.length > 0) return node;
  const environment = settings.entries.flatMap(({ key, value }) => {
    const isWord =
      value.kind === "string"
        ? /^[\w ./:,+=@%-]*$/.test(value.value)
        : /^(variable|member)$/.test(value.kind) && printInline(value).startsWith("$");
    return key?.kind === "string" && isWord ? [{ name: key.value, value }] : [];
  });
  // The arguments would see the new values.
  const isPlainCall =
    program.via === undefined &&
    !mentions(program, "env") &&
    !mentions(program, "in") &&
    !contains(program.args, ({ kind }) => kind === "external");
  return isPlainCall && environment.length === settings.entries.length ? { ...program, environment } : node;
}

/** Drops the `^` of a program whose name means nothing else. `defined` are the names of the file's own commands. */
export function withBarePrograms(body: Block, style: Style, defined: ReadonlySet<string>): Block {
  const bareIn = inIdiomaticCode(body, style, (node) =>
    node.kind === "external" && !needsCaret(node, defined)
      ? { ...node, isBare: true }
      : withShortEnvironment(node),
  );
  return withCaretsInAssignments(bareIn);
}

/** Nushell wants the `^` at the start of an assignment's value. */
function withCaretsInAssignments(body: Block): Block {
  const explicit = (node: Expr): Expr => {
    if (node.kind === "external")
      return node.environment ? { kind: "subexpression", body: [node] } : { ...node, isBare: false };
    if (node.kind === "redirected") return { ...node, command: explicit(node.command) };
    if (node.kind !== "pipeline") return node;
    return { ...node, stages: node.stages.map((stage, index) => (index === 0 ? explicit(stage) : stage)) };
  };
  return transform(body, {
    block: (block) =>
      block.map((node) => (node.kind === "assign" ? { ...node, value: explicit(node.value) } : node)),
  });
}
