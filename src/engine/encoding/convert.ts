/**
 * Rules hand bytes on as they are. This pass decodes them where a command needs text, and makes that
 * reversible where the text goes on to be stored. A script that stores nothing it has read pays nothing for it.
 */
import { hasCommand } from "../command-index.js";
import { assumedAt } from "../../model/assumptions.js";
import type { Block, Expr, Statement } from "../../nu/ast.js";
import { bare, call, concat, isExpr, pipe, stagesOf } from "../../nu/build.js";
import { mapChildren, type Mapper, visit } from "../../nu/walk.js";
import type { Finding } from "../context.js";
import { relayed } from "../flow.js";
import type { Style } from "../plain/walk.js";
import { opensStream } from "../terminal.js";
import { DECODERS, needsText, printsBinary, READERS, wordsOf } from "./commands.js";
import { type Data, DataGraph, type Step } from "./graph.js";

function reached(starts: Iterable<Data>, next: (data: Data) => readonly Data[]): Set<Data> {
  const found = new Set(starts);
  for (const data of found) for (const each of next(data)) found.add(each);
  return found;
}

function upstreamOf(starts: Iterable<Data>): Set<Data> {
  return reached(starts, ({ from }) => from);
}

/** Finds all that is made from some data, among what the steps use. */
function downstreamFinder({
  steps,
  comparisons,
}: DataGraph): (isStart: (data: Data) => boolean) => Set<Data> {
  const users = new Map<Data, Data[]>();
  const all: Data[] = [];
  const usersOf = (data: Data): Data[] => {
    const known = users.get(data);
    if (known) return known;
    const none: Data[] = [];
    users.set(data, none);
    all.push(data);
    return none;
  };
  comparisons.forEach(usersOf);
  for (const { input, result, args } of steps) [input, result, ...args].forEach(usersOf);
  for (const data of all) for (const source of data.from) usersOf(source).push(data);
  return (isStart) => reached(all.filter(isStart), (data) => users.get(data) ?? []);
}

function copiesOf(starts: Iterable<Data>): Data[] {
  return [...reached(starts, ({ isCopy, from }) => (isCopy ? from : []))];
}

function mayBeRaw(data: readonly Data[]): boolean {
  return copiesOf(data).some(({ isRaw }) => isRaw);
}

function mayBeBinaryValue(data: Data): boolean {
  return mayBeRaw(copiesOf([data]).filter(({ isCollected }) => isCollected));
}

/** `lines` reads a stream of any bytes, but no binary value. */
function failsOnInput({ name, input }: Step): boolean {
  if (name === "lines" || name === "count-words") return mayBeBinaryValue(input);
  return needsText(name) && mayBeRaw([input]);
}

/** `save` would turn a binary value into JSON, or into whatever the file's extension names. */
function savingRaw(command: Expr): Expr {
  if (command.kind !== "call" || command.name !== "save") return command;
  return { ...command, args: [bare("--raw"), ...command.args] };
}

function decodes({ name, input, args }: Step): boolean {
  if (READERS.has(name)) return name.startsWith("read-") || mayBeRaw(args);
  return (DECODERS.has(name) || needsText(name)) && mayBeRaw([input]);
}

function writtenBy({ name, input, args }: Step): readonly Data[] {
  return /^(say|print|edit-in-place)$/.test(name) ? [input, ...args] : [input];
}

/** The steps that must decode reversibly, and those that must undo it. */
function losslessPaths(
  graph: DataGraph,
  isText: (step: Step) => boolean,
): Record<"escapes" | "restores" | "trusted", Set<Step>> {
  const { steps, storedOutputs, comparisons } = graph;
  const downstreamOf = downstreamFinder(graph);
  const foreign = downstreamOf((data) => data.foreign !== undefined);
  const binary = downstreamOf((data) => data.foreign === "certainly");
  const stored = new Set(copiesOf(storedOutputs));
  const ends = steps.filter((step) => {
    // What a stored text is copied from is not written yet, and may be a list or a condition.
    if (step.keepsBytes || (stored.has(step.result) && /^(\^|say|emit|emit-program)$/.test(step.name)))
      return true;
    return /^(\^|print|say|emit)$/.test(step.name) && writtenBy(step).some((data) => binary.has(data));
  });
  const decodersFor = (wanted: readonly Data[]): Step[] => {
    const kept = upstreamOf(wanted);
    return steps.filter((step) => kept.has(step.result) && foreign.has(step.result) && decodes(step));
  };
  const madeBy = (decoders: readonly Step[]): Set<Data> => {
    const decoded = new Set(decoders.map(({ result }) => result));
    return downstreamOf((data) => decoded.has(data));
  };
  const written = ends.flatMap(writtenBy);
  // Texts that are compared must spell a byte in the same way.
  const onTheirWay = madeBy(decodersFor(written));
  const decoders = decodersFor([...written, ...comparisons.filter((test) => onTheirWay.has(test))]);
  const trusted = new Set(decoders.filter((step) => !binary.has(step.result) && isText(step)));
  const escapes = decoders.filter((step) => !trusted.has(step));
  const escaped = madeBy(escapes);
  // A program that may be given no input has its bytes restored by whoever does give some.
  const inherited = upstreamOf(ends.filter(({ inherits }) => inherits).map(({ input }) => input));
  const givers = steps.filter(({ handsTo }) => handsTo && inherited.has(handsTo));
  const restores = [...ends, ...givers, ...steps.filter(({ name }) => name === "^")].filter(
    (step) =>
      !step.inherits && step.name !== "edit-in-place" && writtenBy(step).some((data) => escaped.has(data)),
  );
  return { escapes: new Set(escapes), restores: new Set(restores), trusted };
}

function isOpening(stage: Expr): boolean {
  return stage.kind === "call" && stage.name === "open";
}

function endingInEscape(argument: Expr): Expr {
  const last = argument.kind === "closure" ? argument.body.at(-1) : undefined;
  if (argument.kind !== "closure" || !last || !isExpr(last)) return argument;
  // Collecting a program's own stream would raise its failure, and lose what it printed.
  const output = stagesOf(last).every(isOpening) ? last : relayed(last);
  return { ...argument, body: [...argument.body.slice(0, -1), pipe(output, call("escape-bytes"))] };
}

function escaping(command: Expr): Expr {
  if (command.kind !== "call") return command;
  if (command.name === "as-text") return call("escape-bytes");
  if (command.name === "output-of") return { ...command, args: command.args.map(endingInEscape) };
  if (READERS.has(command.name)) return { ...command, args: [bare("--exact"), ...command.args] };
  return command.name === "lines" ? call("escaped-lines") : pipe(call("escape-bytes"), command);
}

function restoring(command: Expr): Expr {
  const restore = call("restore-bytes");
  if (command.kind !== "call") return pipe(restore, command);
  if (command.name === "into binary") return restore;
  // These take a list, which has bytes only once it is joined.
  if (command.name === "to text" || command.name === "str join") return pipe(command, restore);
  if (command.name !== "say" && command.name !== "print") return pipe(restore, savingRaw(command));
  const flags = command.args.flatMap((argument) => (argument.kind === "bare" ? [argument.text] : []));
  const text = command.args.find(({ kind }) => kind !== "bare");
  const stream = flags.filter((flag) => flag === "--stderr").map(bare);
  const write =
    command.name === "say"
      ? call("emit", ...stream)
      : call("print", ...stream, bare("--raw"), bare("--no-newline"));
  if (!text) return pipe(restore, write);
  return pipe(flags.includes("--no-newline") ? text : concat([text, "\n"]), restore, write);
}

function inPlaceOf({ origin, trailingComment }: Expr, node: Expr): Expr {
  return { ...node, ...(origin && { origin }), ...(trailingComment !== undefined && { trailingComment }) };
}

/** Changes commands by their identity, which a bottom-up `transform` would lose. */
function withChanges(body: Block, changes: ReadonlyMap<Expr, (command: Expr) => Expr>): Block {
  const mapper: Mapper = {
    expr(node) {
      const inner = mapChildren(node, mapper);
      if (inner.kind === "pipeline" && inner !== node)
        return { ...inner, stages: inner.stages.flatMap(stagesOf) };
      const changed = changes.get(node)?.(inner);
      return changed ? inPlaceOf(node, changed) : inner;
    },
    block: (block) =>
      block.map((node): Statement => (isExpr(node) ? mapper.expr(node) : mapChildren(node, mapper))),
  };
  return mapper.block(body);
}

/** `lines` would replace what is not UTF-8. It fails on a file that was collected and turned out binary. */
function checkingFile(body: Block, trusted: ReadonlySet<Step>): Set<Expr> {
  const readers = new Set([...trusted].flatMap(({ name, command }) => (name === "lines" ? [command] : [])));
  const found = new Set<Expr>();
  if (readers.size > 0)
    visit(body, (node) => {
      const [first, second] = node.kind === "pipeline" ? node.stages : [];
      if (first && second && isOpening(first) && !opensStream(first) && readers.has(second))
        found.add(second);
      return true;
    });
  return found;
}

export function withConversions(body: Block, style: Style, findings: Finding[]): Block {
  const graph = new DataGraph(body);
  const { escapes, restores, trusted } = losslessPaths(graph, ({ command }) => style(command.origin?.range));
  const changes = new Map<Expr, (command: Expr) => Expr>();
  for (const { command } of trusted)
    if (command.origin) findings.push(assumedAt("well-formed-data", command.origin.range));
  for (const reader of checkingFile(body, trusted))
    changes.set(reader, (command) => pipe(call("collect"), command));
  for (const step of graph.steps) {
    if (escapes.has(step)) changes.set(step.command, escaping);
    else if (restores.has(step)) changes.set(step.command, restoring);
    else if (failsOnInput(step)) changes.set(step.command, (command) => pipe(call("as-text"), command));
    else if (step.name === "save" && mayBeBinaryValue(step.input)) changes.set(step.command, savingRaw);
  }
  return changes.size === 0 ? body : withChanges(body, changes);
}

/** The programs that the script can be seen to give an argument that is not UTF-8. */
export function programsGivenBytes(body: Block): Expr[] {
  if (!hasCommand(body, (node) => node.kind === "external" && printsBinary(wordsOf(node)))) return [];
  const graph = new DataGraph(body);
  const binary = downstreamFinder(graph)((data) => data.foreign === "certainly");
  return graph.steps
    .filter(({ name, args }) => name === "^" && args.some((argument) => binary.has(argument)))
    .map(({ command }) => command);
}
