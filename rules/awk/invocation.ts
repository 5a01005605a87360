/** Reads awk's command line: the program, with the shell's values as holes, its variables and its files. */
import { Declined } from "../../src/declined.js";
import { type Argument, isSingle, type Single, single } from "../../src/engine/argument.js";
import { type Options, parseOptions } from "../../src/engine/options.js";
import { isWrittenOut } from "../../src/engine/patterns/holes.js";
import { Recent } from "../../src/engine/recent.js";
import type { ToolCall } from "../../src/engine/tool.js";
import {
  asCertainInt,
  asText,
  intValue,
  joinValues,
  knownPrefix,
  literal,
  textValue,
  type Value,
} from "../../src/engine/value.js";
import { isNumeral, may, May } from "../../src/model/traits.js";
import type { Statement as NuStatement } from "../../src/nu/ast.js";
import { concat, declare, partsOf, variable } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import {
  type Block as AwkBlock,
  type Expr as AwkExpr,
  type Program,
  type Statement,
  Unsupported,
} from "../../src/syntax/awk/ast.js";
import { variable as awkVariable, compare, number, string } from "../../src/syntax/awk/build.js";
import { expandEscapes } from "../../src/syntax/awk/escapes.js";
import { looksNumeric } from "../../src/syntax/awk/kinds.js";
import { parseAwk } from "../../src/syntax/awk/parse.js";
import { HOLE_MARK, holeMark } from "../../src/syntax/awk/tokens.js";
import { expressionsIn, wholeProgram } from "../../src/syntax/awk/walk.js";
import { ownName } from "../grep/names.js";

const OPTIONS = {
  separator: "-F --field-separator=",
  assign: "-v --assign=",
  file: "-f --file=",
  source: "-e --source=",
  include: "-i --include=",
  intervals: "--re-interval",
} as const;

type AwkOptions = Options<keyof typeof OPTIONS>;

const ASSIGNMENT = /^([A-Za-z_]\w*|inplace::suffix)=/;

export interface Invocation {
  readonly program: Program;
  readonly holes: readonly Value[];
  /** Statements that compute holes. */
  readonly prologue: readonly NuStatement[];
  /** The variables that the command line sets. */
  readonly given: readonly string[];
  readonly files: readonly Argument[];
  /** Set under `-i inplace`. */
  readonly inPlace: { readonly backup?: Value } | undefined;
}

const parsed = new Recent<ReturnType<typeof parseAwk> | Declined>();

/** The error of awk's syntax as a refusal. */
export function unlessUnsupported<Result>(compute: () => Result): Result | Declined {
  try {
    return compute();
  } catch (error) {
    if (error instanceof Unsupported) return new Declined(error.message);
    throw error;
  }
}

export function readInvocation(call: ToolCall): Invocation | Declined {
  return unlessUnsupported(() => new Reader(call).read());
}

class Reader {
  private readonly holes: Value[] = [];
  private readonly prologue: NuStatement[] = [];
  private readonly given: string[] = [];
  private readonly files: Argument[] = [];
  private inPlace: Invocation["inPlace"];

  constructor(private readonly call: ToolCall) {}

  read(): Invocation | Declined {
    const options = parseOptions(this.call.args, OPTIONS, { stopAtOperand: true });
    if (options instanceof Declined) return options;
    if (options.values("include").some(({ known }) => known !== "inplace"))
      return new Declined("it includes a library");
    if (options.has("include")) this.inPlace = {};
    const sources = this.sources(options);
    if (sources instanceof Declined) return sources;
    const written = this.parse(sources);
    if (written instanceof Declined) return written;
    const assignments = this.assignments(options);
    if (assignments instanceof Declined) return assignments;
    const operands = options.operands.slice(options.has("file", "source") ? 0 : 1);
    const program = this.withOperands({ ...written, begin: [...assignments, ...written.begin] }, operands);
    if (program instanceof Declined) return program;
    const { holes, prologue, given, files, inPlace } = this;
    return { program, holes, prologue, given, files, inPlace };
  }

  private sources({ given, operands: [first] }: AwkOptions): Single[] | Declined {
    const sources: Single[] = [];
    for (const { name, value } of given) {
      if (!value || (name !== "file" && name !== "source")) continue;
      const source = name === "file" ? this.readProgram(value) : value;
      if (source instanceof Declined) return source;
      sources.push(source);
    }
    if (sources.length > 0) return sources;
    return first && isSingle(first) ? [first] : new Declined("its program is known only at run time");
  }

  private assignments({ given }: AwkOptions): AwkBlock | Declined {
    const assignments: Statement[] = [];
    for (const { name, value } of given) {
      if (!value || (name !== "separator" && name !== "assign")) continue;
      const assignment = name === "separator" ? this.assignment("FS", value) : this.assignmentIn(value);
      if (!assignment) return new Declined("its -v option names no variable");
      assignments.push(...assignment);
    }
    return assignments;
  }

  private readProgram({ known }: Single): Single | Declined {
    const text = known === undefined ? undefined : this.call.readFile(known);
    if (text === undefined) return new Declined("the file that holds its program cannot be read here");
    this.call.note(`awk's program was taken from ${known} as it is now`);
    return single(literal(text));
  }

  /** A shell variable stays a hole where it can. Failing that, its known text is put in its place. */
  private parse(words: readonly Single[]): Program | Declined {
    const pieces = words.flatMap((word, at) => (at > 0 ? [literal("\n"), ...word.pieces] : word.pieces));
    if (pieces.length > 200 || pieces.some(({ known }) => HOLE_MARK.test(known ?? "")))
      return new Declined("its program is too irregular to read");
    const program = this.parsePieces(
      pieces,
      (piece) => !isWrittenOut(piece) && /^[\w.-]*$/.test(piece.known ?? ""),
    );
    return program instanceof Declined
      ? this.parsePieces(pieces, ({ known }) => known === undefined)
      : program;
  }

  private parsePieces(pieces: readonly Value[], isHole: (piece: Value) => boolean): Program | Declined {
    const values = pieces.filter(isHole);
    let count = 0;
    const text = pieces.map((piece) => (isHole(piece) ? holeMark(count++) : piece.known)).join("");
    const read = parsed.recall([text], () => unlessUnsupported(() => parseAwk(text)));
    if (read instanceof Declined) return read;
    const { program, codeHoles } = read;
    const nodes = expressionsIn(wholeProgram(program)).filter((node) => node.kind === "hole");
    const numbers = new Map(
      [...codeHoles].map((index) => [index, values[index] && asCertainInt(values[index])]),
    );
    if ([...numbers.values()].includes(undefined))
      return new Declined("a shell value is spliced into its code");
    values.forEach((value, index) => {
      const asNumber = numbers.get(index);
      const hasEscapes = nodes.some((node) => node.index === index && node.escapes);
      if (asNumber) this.holes.push({ ...intValue(asNumber), known: value.known });
      else this.holes.push(hasEscapes ? this.unescaped(value, "text") : value);
    });
    return program;
  }

  private unescaped(value: Value, hint: string): Value {
    if (value.known !== undefined || !may(value, May.holdBackslash)) return value;
    if (this.call.idiomatic && !this.call.scriptHolds(/\\[t\\]/) && this.call.assume("well-formed-data"))
      return value;
    const name = ownName(this.call, hint.toLowerCase());
    this.prologue.push(declare("let", name, nu`${asText(value)} | expand-escapes`));
    return textValue(variable(name));
  }

  /** The program's stand-in for a value of the shell's. */
  private hole(value: Value): AwkExpr {
    return { kind: "hole", index: this.holes.push(value) - 1, escapes: false };
  }

  private valueOf(name: string, value: Value): AwkExpr {
    const { known } = value;
    if (known === undefined || !(isWrittenOut(value) || known.includes("\\")))
      return this.hole(this.unescaped(value, name));
    const text = expandEscapes(known);
    if (isNumeral(text) && Number.isSafeInteger(Number(text))) return number(Number(text));
    return looksNumeric(text) ? this.hole(literal(text)) : string(text);
  }

  private assignment(name: string, value: Value): AwkBlock {
    if (name === "inplace::suffix") {
      this.inPlace &&= { backup: value };
      return [];
    }
    this.given.push(name);
    return [
      {
        kind: "expression",
        expr: { kind: "assign", target: awkVariable(name), value: this.valueOf(name, value) },
      },
    ];
  }

  private assignmentIn(word: Argument): AwkBlock | undefined {
    if (!isSingle(word)) return undefined;
    const [prefix, name] = ASSIGNMENT.exec(knownPrefix(word)) ?? [];
    return prefix && name ? this.assignment(name, valueAfter(word, prefix)) : undefined;
  }

  /** An assignment among the operands takes effect when awk gets to it. */
  private withOperands(program: Program, operands: readonly Argument[]): Program | Declined {
    const [begin, beginFile]: [Statement[], Statement[]] = [[...program.begin], []];
    let pending: AwkBlock = [];
    for (const operand of operands.filter(({ known }) => known !== "")) {
      const assignment = this.assignmentIn(operand);
      pending = [...pending, ...(assignment ?? [])];
      if (assignment) continue;
      const test = compare(awkVariable("ARGIND"), "==", number(this.files.length + 1));
      if (this.files.length === 0) begin.push(...pending);
      else if (pending.length > 0) beginFile.push({ kind: "if", test, then: pending, otherwise: [] });
      if (pending.length > 0 && !this.files.every(isSingle))
        return new Declined("it assigns a variable after a list of files");
      this.files.push(operand);
      pending = [];
    }
    const end =
      this.files.length === 0 ? (begin.push(...pending), program.end) : [...pending, ...program.end];
    return { ...program, begin, beginFile: [...beginFile, ...program.beginFile], end };
  }
}

function valueAfter(word: Single, prefix: string): Value {
  const [head, ...tail] = word.pieces;
  if (head?.known?.startsWith(prefix)) return joinValues([literal(head.known.slice(prefix.length)), ...tail]);
  if (word.known !== undefined) return literal(word.known.slice(prefix.length));
  return textValue(
    concat([knownPrefix(word).slice(prefix.length), ...partsOf(word.expr).slice(1)]),
    word.traits | May.beEmpty,
  );
}
