/** Where the data of a Nushell program comes from and goes to, without regard to the order of its statements. */
import { BYTE_READERS } from "../../model/stored.js";
import type { Block, Expr, NodeOf, Statement } from "../../nu/ast.js";
import { isCode, isExpr } from "../../nu/build.js";
import { isFrame, mapChildren } from "../../nu/walk.js";
import { opensTerminal } from "../terminal.js";
import {
  COLLECTORS,
  CONTENT_PRINTERS,
  dropsContent,
  PASSING_INPUT,
  printsBinary,
  READERS,
  readsBytes,
  RELAYS,
  wordsOf,
} from "./commands.js";

/** A value, a variable or a stream. */
export interface Data {
  readonly from: Data[];
  /** It is one of `from`, unchanged, and is not computed from them. */
  readonly isCopy?: boolean;
  /** It is no stream any more. */
  readonly isCollected?: boolean;
  /** It is bytes that nothing has decoded. */
  readonly isRaw?: boolean;
  /** It brings in bytes that are not UTF-8: as any file may, or as the script itself shows. */
  readonly foreign?: "possibly" | "certainly" | undefined;
}

/** One use of a command. */
export interface Step {
  readonly command: Expr;
  /** That of the command, or `^` for a program. */
  readonly name: string;
  readonly input: Data;
  readonly args: readonly Data[];
  readonly result: Data;
  /** The program stores its input or looks at its bytes, or the command does. */
  readonly keepsBytes: boolean;
  /** The program's input is handed to it by `feed` or by its `def`, and may be none. */
  readonly inherits?: boolean;
  /** Where the input of `open-input` or of a `def` arrives. */
  readonly handsTo?: Data | undefined;
}

interface Frame {
  /** The `def` that this is in. */
  readonly scope: string;
  /** `$in`. */
  readonly input: Data;
  /** What `say` and `emit` write to. */
  readonly output: Data;
  readonly inLoop: boolean;
}

const NOTHING: Data = { from: [] };
const FILE: Data = { from: [], isRaw: true, foreign: "possibly" };
const COMPARISON = /^([=!<>]=?|[=!]~|and|x?or|(not-)?(in|has|starts-with|ends-with))$/;

function copyOf(from: Data[], isCollected = false): Data {
  return { from, isCopy: true, isCollected };
}

function withInput({ scope, output, inLoop }: Frame, input: Data): Frame {
  return { scope, input: copyOf([input], true), output, inLoop };
}

function hasFlag({ args }: NodeOf<"call">, ...flags: readonly string[]): boolean {
  return args.some((argument) => argument.kind === "bare" && flags.includes(argument.text));
}

function textOf(node: Expr | undefined): string {
  return node?.kind === "string" ? node.value : "";
}

function isFile(path: Expr | undefined): boolean {
  return path !== undefined && path.kind !== "int" && !textOf(path).startsWith("/dev/");
}

export class DataGraph {
  readonly steps: Step[] = [];
  /** The outputs of `say` and `emit` that `redirect` sends to a file. */
  readonly storedOutputs: Data[] = [];
  /** Each is made from the texts that one test compares. */
  readonly comparisons: Data[] = [];
  private readonly slots = new Map<string, Data>();
  private readonly hidden: [string, Data | undefined][] = [];
  private readonly definitions = new Map<string, NodeOf<"def">>();
  private readonly queue = this.slot("$env", "streams");

  constructor(body: Block) {
    for (const node of body) if (node.kind === "def") this.definitions.set(node.name, node);
    this.block(body, { scope: "", input: NOTHING, output: copyOf([]), inLoop: false }, NOTHING);
  }

  private slot(scope: string, name: string, isCollected = true): Data {
    const key = `${scope} ${name}`;
    const known = this.slots.get(key);
    if (known) return known;
    const slot = copyOf([], isCollected);
    this.slots.set(key, slot);
    return slot;
  }

  /** The variable that a place belongs to. A `def` also sees those of the top level. */
  private variableOf(place: Expr, { scope }: Frame): Data | undefined {
    const root = place.kind === "member" ? place.target : place;
    if (root.kind !== "variable" || root.name === "in") return undefined;
    if (root.name === "env" && place.kind === "member") {
      const keys = place.path.map(({ key }) => key);
      return this.slot("$env", keys.slice(0, keys[0] === "vars" ? 2 : 1).join("."));
    }
    const isOuter = !this.slots.has(`${scope} ${root.name}`) && this.slots.has(` ${root.name}`);
    return this.slot(isOuter ? "" : scope, root.name);
  }

  /** Makes a new variable, which hides an earlier one of its name until its block ends. */
  private bind({ scope }: Frame, name: string, value: Data): void {
    const key = `${scope} ${name}`;
    this.hidden.push([key, this.slots.get(key)]);
    this.slots.set(key, copyOf([value], true));
  }

  /** `itemNames` are the variables of a loop or closure. */
  private block(
    body: Block,
    frame: Frame,
    piped: Data,
    itemNames: readonly string[] = [],
    items = piped,
  ): Data {
    const outer = this.hidden.length;
    for (const name of itemNames) this.bind(frame, name, { from: [items] });
    const results = body
      .filter(isCode)
      .map((node, index) => this.statement(node, frame, index === 0 ? piped : NOTHING));
    for (const [key, slot] of this.hidden.splice(outer).reverse()) {
      if (slot) this.slots.set(key, slot);
      else this.slots.delete(key);
    }
    return results.at(-1) ?? NOTHING;
  }

  private statement(node: Statement, frame: Frame, piped: Data): Data {
    if (isExpr(node)) return this.expression(node, frame, piped);
    const value = (expr: Expr): Data => this.expression(expr, frame, piped);
    if (node.kind === "declare") this.bind(frame, node.name, value(node.value));
    if (node.kind === "assign") this.variableOf(node.target, frame)?.from.push(value(node.value));
    if (node.kind === "return" && node.value)
      this.slot(frame.scope, "->", false).from.push(value(node.value));
    if (node.kind === "while") value(node.condition);
    const looping = { ...frame, inLoop: true };
    if (node.kind === "for") this.block(node.body, looping, NOTHING, [node.name], value(node.items));
    if (node.kind === "while" || node.kind === "loop") this.block(node.body, looping, NOTHING);
    if (node.kind === "def") this.definition(node);
    return NOTHING;
  }

  private definition({ name: scope, parameters, body }: NodeOf<"def">): void {
    for (const { name } of parameters) this.slot(scope, name);
    const frame = { scope, input: this.slot(scope, "$in"), output: this.slot(scope, "|"), inLoop: false };
    this.slot(scope, "->", false).from.push(this.block(body, frame, this.slot(scope, "piped", false)));
  }

  private expression(node: Expr, frame: Frame, piped: Data): Data {
    if (node.kind === "string" || node.kind === "bare" || node.kind === "int") return NOTHING;
    const value = (expr: Expr): Data => this.expression(expr, frame, NOTHING);
    const branch = (body: Block): Data => this.block(body, frame, piped);
    switch (node.kind) {
      case "variable":
        return this.variableOf(node, frame) ?? frame.input;
      case "member":
        if (node.path.at(-1)?.key === "exit_code") return NOTHING;
        return this.variableOf(node, frame) ?? value(node.target);
      case "pipeline":
        return node.stages.reduce((data, stage, index) => {
          const inner = index === 0 ? frame : withInput(frame, data);
          return this.expression(stage, inner, data);
        }, piped);
      case "closure": {
        const names = node.parameters.map(({ name }) => name);
        return this.block(node.body, withInput(frame, piped), piped, names);
      }
      case "rowCondition":
        this.slots.set(`${frame.scope} it`, piped);
        value(node.condition);
        return NOTHING;
      case "subexpression":
        return branch(node.body);
      case "if":
        value(node.condition);
        return copyOf([branch(node.then), branch(node.otherwise ?? [])]);
      case "match":
        value(node.subject);
        return copyOf(node.arms.map(({ body }) => branch(body)));
      case "try":
        if (node.finally) value(node.finally);
        return copyOf([branch(node.body), node.catch ? value(node.catch) : NOTHING], true);
      case "call":
        return this.call(node, frame, piped);
      case "external":
        return this.program(node, node, frame, piped);
      case "redirected":
        for (const { target } of node.redirections) value(target);
        return node.command.kind === "external"
          ? this.program(node.command, node, frame, piped)
          : this.expression(node.command, frame, piped);
      default: {
        const from: Data[] = [];
        mapChildren(node, { expr: (child) => (from.push(value(child)), child), block: (body) => body });
        const isTest = node.kind === "binary" && COMPARISON.test(node.operator);
        if (isTest) this.comparisons.push({ from });
        return isTest || from.length === 0 ? NOTHING : { from };
      }
    }
  }

  private program(node: NodeOf<"external">, command: Expr, frame: Frame, input: Data): Data {
    const args = [node.command, ...node.args].map((word) => this.expression(word, frame, NOTHING));
    const words = wordsOf(node);
    const [program = ""] = words;
    const isSaved =
      command.kind === "redirected" &&
      command.redirections.some(({ operator, target }) => operator.startsWith("o") && isFile(target));
    const keepsBytes = isSaved || BYTE_READERS.has(program);
    const prints = CONTENT_PRINTERS.has(program);
    const usual = prints ? "possibly" : undefined;
    const result: Data = {
      from: prints && !keepsBytes ? [input] : [],
      isRaw: true,
      foreign: printsBinary(words) ? "certainly" : usual,
    };
    this.steps.push({
      command,
      name: "^",
      input,
      args,
      result,
      keepsBytes,
      inherits: this.isInherited(input, frame),
    });
    return result;
  }

  private isInherited(input: Data, { scope }: Frame): boolean {
    return input === this.queue || input === this.slot(scope, "piped", false);
  }

  private ownCommand(
    command: Expr,
    { name, parameters }: NodeOf<"def">,
    args: Data[],
    frame: Frame,
    input: Data,
  ): Data {
    args.forEach((argument, index) => {
      const parameter = parameters[Math.min(index, parameters.length - 1)];
      if (parameter) this.slot(name, parameter.name).from.push(argument);
    });
    this.slot(name, "$in").from.push(input);
    const [handsTo, result] = [this.slot(name, "piped", false), this.slot(name, "->", false)];
    handsTo.from.push(input);
    frame.output.from.push(this.slot(name, "|"));
    const inherits = this.isInherited(input, frame);
    this.steps.push({ command, name, input, args, result, keepsBytes: false, inherits, handsTo });
    return result;
  }

  /** What a command gives to its closure: most give it the items of their input. */
  private closureInput(name: string, input: Data): Data {
    if (name === "feed") return this.queue;
    if (name === "file-by-file") return FILE;
    return RELAYS.has(name) || PASSING_INPUT.has(name) ? input : { from: [input] };
  }

  private call(node: NodeOf<"call">, outer: Frame, input: Data): Data {
    const { name } = node;
    const [first] = node.args;
    const streams = name === "redirect" && first?.kind === "record" ? first.entries : [];
    const isStored =
      name === "start-stage" || streams.some(({ key, value }) => textOf(key) === "stdout" && isFile(value));
    const frame = isStored || name === "capture" ? { ...outer, output: copyOf([]) } : outer;
    if (isStored) this.storedOutputs.push(frame.output);
    const given = this.closureInput(name, input);
    const args = node.args.map((argument) =>
      this.expression(argument, frame, isFrame(argument) ? given : NOTHING),
    );
    if (name === "redirect" && args[0]) this.queue.from.push(args[0]);
    const definition = this.definitions.get(name);
    if (definition) return this.ownCommand(node, definition, args, frame, input);
    const result = resultOf(node, input, args, frame);
    if (/^(say|emit|emit-program)$/.test(name)) frame.output.from.push(result);
    const keepsBytes = readsBytes(name) && (name !== "save" || isFile(node.args.at(-1)));
    const handsTo = name === "open-input" ? result : undefined;
    this.steps.push({ command: node, name, input, args, result, keepsBytes, handsTo });
    return result;
  }
}

function resultOf(node: NodeOf<"call">, input: Data, args: readonly Data[], frame: Frame): Data {
  const { name } = node;
  const from = [input, ...args];
  const isClosureRun = node.args.some(({ kind }) => kind === "closure") && name !== "default";
  // It gives bytes even where its closure gives text.
  if (name === "text-of") return { ...copyOf(args.slice(-1), true), isRaw: true };
  if (RELAYS.has(name) || COLLECTORS.has(name))
    return copyOf(isClosureRun ? args.slice(-1) : from, COLLECTORS.has(name));
  if (READERS.has(name) && name.startsWith("read-")) {
    // A single `read` of the script's own input is the answer to a question.
    const isQuestion = !frame.inLoop || hasFlag(node, "--prompt", "--silent", "--count");
    const isForeign = name === "read-lines" || (!hasFlag(node, "--from") && !isQuestion);
    return { from: name === "read-lines" ? [] : from, foreign: isForeign ? "possibly" : undefined };
  }
  switch (name) {
    case "open":
      return opensTerminal(node) ? { from: [], isRaw: true } : FILE;
    case "read-files":
    case "standard-input":
      return FILE;
    case "read-rest":
      return { ...FILE, from };
    case "decode base64":
      return { from: [], isRaw: true, isCollected: true, foreign: "possibly" };
    case "file-by-file":
    case "join-data":
    case "drop-unterminated":
    case "bytes at":
      return { from, isRaw: true };
    case "into binary":
      return { from, isRaw: true, isCollected: true };
    case "first":
    case "last":
    case "skip":
    case "drop":
      return copyOf([input], true);
    case "tee":
    case "emit":
      return copyOf([input]);
    case "redirect":
      return copyOf(args.slice(1), true);
    case "capture":
      return copyOf([frame.output], true);
    default:
      return dropsContent(name) || readsBytes(name) ? NOTHING : { from };
  }
}
