/** `[ ... ]` and `test`, whose meaning depends on how many arguments they get. */
import { Declined } from "../../src/declined.js";
import { type Argument, isSingle } from "../../src/engine/argument.js";
import { type Context, refuse, report } from "../../src/engine/context.js";
import { drafted } from "../../src/engine/dispatch.js";
import type { BuiltinRule } from "../../src/engine/program.js";
import { asTest, codeStatus, type Status, testStatus } from "../../src/engine/result.js";
import { isIdiomatic } from "../../src/engine/style.js";
import { hoist } from "../../src/engine/temporaries.js";
import { asCertainInt, asText, literal, type Value } from "../../src/engine/value.js";
import { expandWords } from "../../src/engine/words/expand.js";
import { may, May } from "../../src/model/traits.js";
import type { Expr } from "../../src/nu/ast.js";
import { and, binary, bool, not, or, str } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { runExternal } from "../commands/external.js";
import { compareFiles } from "./files.js";
import { BINARY, compareIntegers, COMPARISONS, isEqual, isNotEmpty, UNARY, unaryTest } from "./primaries.js";

/** An operand. `loose` is an unquoted expansion, which vanishes if it is empty. */
type Operand = Value & { readonly loose?: boolean };

function operandsOf(argument: Argument, context: Context): Operand[] {
  if (isSingle(argument)) return [argument];
  if (argument.known) return argument.known.map(literal);
  const value = argument.unsplit;
  if (!value) return refuse(context, "its arguments are known only at run time", []);
  return [{ ...value, expr: hoist(context, value.expr, "value"), loose: true }];
}

class Reader {
  /** The operands that must be integers, and may not be. */
  readonly doubtful: Value[] = [];
  private position = 0;

  constructor(
    private readonly operands: readonly Operand[],
    private readonly context: Context,
  ) {}

  private text(offset = 0): string | undefined {
    return this.operands[this.position + offset]?.known;
  }

  private next(): Operand {
    return this.operands[this.position++] ?? refuse(this.context, "the test is incomplete", literal(""));
  }

  private left(): number {
    return this.operands.length - this.position;
  }

  whole(): Expr {
    const test = this.counted(this.left());
    return this.left() === 0 ? test : refuse(this.context, "the test has too many arguments", test);
  }

  /** Up to four arguments are read by their number, as POSIX lays down. */
  private counted(count: number): Expr {
    if (count === 0) return bool(false);
    if (count === 1) return isNotEmpty(this.next());
    if (count === 3 && BINARY.test(this.text(1) ?? "")) return this.binary();
    if (count === 3 && /^-[ao]$/.test(this.text(1) ?? "")) {
      const [first, joint, second] = [this.next(), this.next(), this.next()];
      return (joint.known === "-a" ? and : or)(isNotEmpty(first), isNotEmpty(second));
    }
    if (count <= 4 && this.text() === "!") return (this.position++, not(this.counted(count - 1)));
    if (count === 2) return this.unary();
    if (count > 4 || this.text() !== "(" || this.text(count - 1) !== ")") return this.alternatives();
    this.position++;
    const inner = this.counted(count - 2);
    this.position++;
    return inner;
  }

  private alternatives(): Expr {
    const test = this.conjunction();
    return this.text() === "-o" ? (this.position++, or(test, this.alternatives())) : test;
  }

  private conjunction(): Expr {
    const test = this.primary();
    return this.text() === "-a" ? (this.position++, and(test, this.conjunction())) : test;
  }

  private primary(): Expr {
    if (this.text() === "!") return (this.position++, not(this.primary()));
    if (this.text() === "(") {
      this.position++;
      const inner = this.alternatives();
      return this.next().known === ")"
        ? inner
        : refuse(this.context, "a parenthesis of the test is not closed", inner);
    }
    if (this.left() >= 3 && BINARY.test(this.text(1) ?? "")) return this.binary();
    return this.left() >= 2 && UNARY.test(this.text() ?? "") ? this.unary() : isNotEmpty(this.next());
  }

  private unary(): Expr {
    const operator = this.next().known ?? "";
    const operand = this.next();
    if (!UNARY.test(operator)) return refuse(this.context, "its operator is not known", bool(false));
    const test = unaryTest(operator, operand, this.context);
    if (!operand.loose || operator === "-z") return test;
    // With the operand gone, the operator is a word by itself, which is true.
    if (operator === "-n")
      return may(operand, May.holdBlank) ? nu`${asText(operand)} !~ '[^ \t\n][ \t\n]+[^ \t\n]'` : bool(true);
    return may(operand, May.beEmpty) ? or(binary(asText(operand), "==", str("")), test) : test;
  }

  private binary(): Expr {
    const [left, { known: operator = "" }, right] = [this.next(), this.next(), this.next()];
    const comparison = COMPARISONS[operator];
    if (comparison) {
      if ([left, right].some(({ known }) => known !== undefined && !/^\s*[-+]?\d{1,18}\s*$/.test(known)))
        return refuse(this.context, "an operand is not an integer", bool(false));
      this.doubtful.push(...[left, right].filter((operand) => !asCertainInt(operand)));
      return compareIntegers(left, comparison, right, this.context);
    }
    if (operator.startsWith("-")) return compareFiles(left, operator, right, this.context);
    if (operator === "<" || operator === ">") return binary(asText(left), operator, asText(right));
    if (operator !== "!=") return isEqual(left, right);
    const present = [left, right]
      .filter((operand) => operand.loose && may(operand, May.beEmpty))
      .map(isNotEmpty);
    return and(...(present.length === 1 ? present : []), not(isEqual(left, right)));
  }
}

function statusOf(args: readonly Argument[], context: Context): Status {
  const reader = new Reader(
    args.flatMap((argument) => operandsOf(argument, context)),
    context,
  );
  const status = testStatus(reader.whole());
  if (context.want !== "code" || isIdiomatic(context) || reader.doubtful.length === 0) return status;
  const areIntegers = and(...reader.doubtful.map((operand) => nu`${asText(operand)} =~ '^\s*[-+]?\d+\s*$'`));
  return codeStatus(nu`if ${asTest(status)} { 0 } else if ${areIntegers} { 1 } else { 2 }`);
}

export const bracketRule: BuiltinRule = {
  id: "test/bracket",
  summary: "`[ ... ]` becomes a bool expression",
  explanation:
    "A test is no command in Nushell: `==`, `<` and `>` compare values, `and`, `or` and `not` combine them, and files are asked about with `path exists` and the like. Numbers and strings are different types, so text is converted before it is compared as a number.",
  commands: ["[", "test"],
  translate({ name, words }, context) {
    const all = expandWords(words, context);
    if (name === "[" && all.at(-1)?.known !== "]") return new Declined("the closing ] is missing");
    const args = name === "[" ? all.slice(0, -1) : all;
    const status = drafted(context, (draft) => statusOf(args, draft));
    if (!(status instanceof Declined)) return { body: [], status };
    if (args.some(({ known }) => known === "-v" || known === "-o" || known === "-R")) return status;
    report(context, "note", `test stays external: ${status.message}`);
    return runExternal(str("test"), args, new Map(), context);
  },
};
