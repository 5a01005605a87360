/** Reads awk's command line: the program, with the shell's values as holes, its variables and its files. */
import {
  type Block as AwkBlock,
  type Expr as AwkExpr,
  type Program,
  type Statement,
  Unsupported,
} from "../../src/syntax/awk/ast.js";
import { variable as awkVariable, compare, number, string } from "../../src/syntax/awk/build.js";
import { expandEscapes } from "../../src/syntax/awk/escapes.js";
import { Kind, looksNumeric } from "../../src/syntax/awk/kinds.js";
import { parseAwk } from "../../src/syntax/awk/parse.js";
import { HOLE_MARK, holeMark } from "../../src/syntax/awk/tokens.js";
import { expressionsIn, wholeProgram } from "../../src/syntax/awk/walk.js";
import { type Argument, isSingle, type Single, single } from "../../src/engine/argument.js";
import { parseOptions } from "../../src/engine/options.js";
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
import { accepted, decline } from "../../src/declined.js";
import { isNumeral, may, May } from "../../src/model/traits.js";
import type { Statement as NuStatement } from "../../src/nu/ast.js";
import { concat, declare, partsOf, variable } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { isWrittenOut } from "../../src/engine/patterns/holes.js";

const OPTIONS = {
  separator: "-F --field-separator=",
  assign: "-v --assign=",
  file: "-f --file=",
  source: "-e --source=",
  include: "-i --include=",
  intervals: "--re-interval",
} as const;

const ASSIGNMENT = /^([A-Za-z_]\w*|inplace::suffix)=/;

export class Invocation {
  readonly holes: Value[] = [];
  /** Statements that compute holes. */
  readonly prologue: NuStatement[] = [];
  /** The variables that the command line sets. */
  readonly given: string[] = [];
  readonly files: Argument[] = [];
  readonly program: Program;
  /** Set under `-i inplace`. */
  inPlace: { backup?: Value } | undefined;

  constructor(private readonly call: ToolCall) {
    const options = accepted(parseOptions(call.args, OPTIONS, { stopAtOperand: true }));
    const operands = [...options.operands];
    if (options.values("include").some(({ known }) => known !== "inplace")) decline("it includes a library");
    if (options.has("include")) this.inPlace = {};
    const sources = options.given.flatMap(({ name, value }) =>
      value && name === "file" ? [this.readProgram(value)] : value && name === "source" ? [value] : [],
    );
    const written = this.parse(sources.length > 0 ? sources : [programWord(operands.shift())]);
    const assignments = options.given.flatMap(({ name, value }) => {
      if (value && name === "separator") return this.assignment("FS", value);
      return value && name === "assign"
        ? (this.assignmentIn(value) ?? decline("its -v option names no variable"))
        : [];
    });
    this.program = this.withOperands({ ...written, begin: [...assignments, ...written.begin] }, operands);
  }

  get holeKinds(): number[] {
    return this.holes.map(({ type, known }) => {
      if (type === "int") return Kind.whole;
      return known === undefined || looksNumeric(known) ? Kind.input : Kind.word;
    });
  }

  private readProgram({ known }: Single): Single {
    const text = known === undefined ? undefined : this.call.readFile(known);
    if (text === undefined) decline("the file that holds its program cannot be read here");
    this.call.note(`awk's program was taken from ${known} as it is now`);
    return single(literal(text));
  }

  /** A shell variable stays a hole where it can. Failing that, its known text is put in its place. */
  private parse(words: readonly Single[]): Program {
    const pieces = words.flatMap((word, at) => (at > 0 ? [literal("\n"), ...word.pieces] : word.pieces));
    if (pieces.length > 200 || pieces.some(({ known }) => HOLE_MARK.test(known ?? "")))
      decline("its program is too irregular to read");
    try {
      return this.parsePieces(pieces, (piece) => !isWrittenOut(piece) && /^[\w.-]*$/.test(piece.known ?? ""));
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      return this.parsePieces(pieces, ({ known }) => known === undefined);
    }
  }

  private parsePieces(pieces: readonly Value[], isHole: (piece: Value) => boolean): Program {
    const values = pieces.filter(isHole);
    let count = 0;
    const { program, codeHoles } = parseAwk(
      pieces.map((piece) => (isHole(piece) ? holeMark(count++) : piece.known)).join(""),
    );
    const nodes = expressionsIn(wholeProgram(program)).filter((node) => node.kind === "hole");
    const numbers = new Map(
      [...codeHoles].map((index) => [index, values[index] && asCertainInt(values[index])]),
    );
    if ([...numbers.values()].includes(undefined))
      throw new Unsupported("a shell value is spliced into its code");
    values.forEach((value, index) => {
      const asNumber = numbers.get(index);
      const hasEscapes = nodes.some((node) => node.index === index && node.escapes);
      this.holes.push(
        asNumber
          ? { ...intValue(asNumber), known: value.known }
          : hasEscapes
            ? this.unescaped(value, "text")
            : value,
      );
    });
    return program;
  }

  private unescaped(value: Value, hint: string): Value {
    if (value.known !== undefined || !may(value, May.holdBackslash)) return value;
    const name = this.call.freshName(hint.toLowerCase());
    this.prologue.push(declare("let", name, nu`${asText(value)} | expand-escapes`));
    return textValue(variable(name));
  }

  /** The program's stand-in for a value of the shell's. */
  hole(value: Value): AwkExpr {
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
  private withOperands(program: Program, operands: readonly Argument[]): Program {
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
        decline("it assigns a variable after a list of files");
      this.files.push(operand);
      pending = [];
    }
    const end =
      this.files.length === 0 ? (begin.push(...pending), program.end) : [...pending, ...program.end];
    return { ...program, begin, beginFile: [...beginFile, ...program.beginFile], end };
  }
}

function programWord(word: Argument | undefined): Single {
  return word && isSingle(word) ? word : decline("its program is known only at run time");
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
