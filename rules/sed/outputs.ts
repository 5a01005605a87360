/** What sed writes besides its lines: texts, other files, and the input's name. */
import { type Argument, isSingle } from "../../src/engine/argument.js";
import { toLines } from "../../src/engine/flow.js";
import { isStandardInput } from "../../src/engine/operands.js";
import { isPlainText } from "../../src/engine/patterns/replace.js";
import type { Refusals } from "../../src/engine/refusals.js";
import type { ToolCall } from "../../src/engine/tool.js";
import {
  asInputPath,
  asPath,
  asText,
  joinValues,
  literal,
  textValue,
  type Value,
} from "../../src/engine/value.js";
import { may, May } from "../../src/model/traits.js";
import type { Expr, Statement } from "../../src/nu/ast.js";
import { bare, declare, list, NULL, str, variable } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import type { Command, Spliced, Text } from "../../src/syntax/sed/ast.js";
import { ownName } from "../grep/names.js";
import type { Reached } from "./addresses.js";
import { lossByLines } from "./source.js";
import type { Output, Step } from "./steps.js";

export interface Surroundings {
  readonly call: ToolCall;
  readonly files: readonly Argument[];
  /** Collects the statements that prepare a value once, ahead of the lines. */
  readonly before: Statement[];
  readonly refusals: Refusals;
}

function joined(pieces: Spliced<Value>): Value {
  return joinValues(pieces.map((piece) => (typeof piece === "string" ? literal(piece) : piece)));
}

/** sed reads the backslashes in a variable too. */
function asSedText(value: Value, isFirst: boolean, { call, before }: Surroundings): Value {
  if (value.known !== undefined || !may(value, May.holdBackslash | (isFirst ? May.holdBlank : 0)))
    return value;
  if (isPlainText(call)) return value;
  const name = ownName(call, "text");
  before.push(declare("let", name, nu`${asText(value)} | sed-text ${isFirst && bare("--first")}`));
  return textValue(variable(name));
}

/** The text of `a`, `i` or `c`. */
export function textOutput({ text, skipsBlanks }: Text<Value>, surroundings: Surroundings): Output {
  if (!text) return { kind: "list", lines: list([]) };
  const [first, second] = text;
  const mayVanish = typeof first === "object" && may(first, May.beEmpty | May.holdBlank);
  if (skipsBlanks && mayVanish && second && (typeof second === "object" || /^\s/.test(second)))
    surroundings.refusals.add("where its text starts depends on a variable");
  const pieces = text.map((piece, at) =>
    typeof piece === "string" ? piece : asSedText(piece, at === 0 && skipsBlanks, surroundings),
  );
  return { kind: "text", text: asText(joined(pieces)) };
}

export function fileName({ files, refusals }: Surroundings): Output {
  const [file, other] = files;
  if (!file) return { kind: "text", text: str("-") };
  const isOne = isSingle(file) && !other;
  return {
    kind: "text",
    text: isOne ? asText(file) : refusals.refuse("F with several files is not translated", NULL),
  };
}

/** What `r` and `R` read. A file that is missing counts as empty. */
export function fileLines(
  command: Command<Value> & { readonly file: Spliced<Value> },
  { call, files, refusals }: Surroundings,
  reached: Reached,
): Expr {
  const path = asInputPath(joined(command.file));

  if (path.kind !== "string" || path.value !== "/dev/stdin")
    return nu`try { open --raw ${path} | lines } catch { [] }`;
  const { from, to, negated } = command.selector;
  const runsOnce = command.name === "R" || (from?.kind === "line" && !to && !negated && !reached.repeats);
  if (!runsOnce || files.length === 0 || files.some(isStandardInput))
    return refusals.refuse("it reads standard input twice", NULL);
  const input = call.input();
  if (lossByLines(input, "file") !== "no") refusals.add("the bytes that r copies would not be exact");
  return toLines(input);
}

export function saveStep(name: Spliced<Value>, kind: "line" | "firstLine", { refusals }: Surroundings): Step {
  const file = asPath(joined(name));
  if (file.kind === "string" && file.value === "/dev/stdout") return { kind: "print", output: { kind } };
  if (file.kind === "string" && file.value.startsWith("/dev/"))
    refusals.add(`writing to ${file.value} is not translated`);
  return { kind: "save", output: { kind }, file };
}
