/** What sed writes besides its lines: texts, other files, and the input's name. */
import { type Argument, isSingle } from "../../src/engine/argument.js";
import { toLines } from "../../src/engine/flow.js";
import { decline } from "../../src/engine/rule.js";
import type { ToolCall } from "../../src/engine/tool.js";
import { asText, joinValues, literal, May, may, type Value } from "../../src/engine/value.js";
import type { Expr } from "../../src/nu/ast.js";
import { list, str } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import type { Command, Spliced } from "../../src/sed/ast.js";
import { isStandardInput } from "../text/inputs.js";
import type { Reached } from "./addresses.js";
import { lossByLines } from "./source.js";
import type { Output, Step } from "./steps.js";

export interface Surroundings {
  readonly call: ToolCall;
  readonly files: readonly Argument[];
}

function joined(pieces: Spliced<Value>): Expr {
  return asText(joinValues(pieces.map((piece) => (typeof piece === "string" ? literal(piece) : piece))));
}

/** The text of `a`, `i` or `c`. */
export function textOutput(text: Spliced<Value> | undefined): Output {
  if (!text) return { kind: "list", lines: list([]) };
  const unsafe = May.holdBackslash | May.holdNewline;
  const isUnsafe = (piece: string | Value, at: number): boolean =>
    typeof piece !== "string" &&
    piece.known === undefined &&
    may(piece, at === 0 ? unsafe | May.holdBlank | May.beEmpty : unsafe);
  if (text.some(isUnsafe))
    decline("sed would read backslashes, blanks and newlines in a variable of its text as syntax");
  return { kind: "text", text: joined(text) };
}

export function fileName({ files }: Surroundings): Output {
  const [file, other] = files;
  if (!file) return { kind: "text", text: str("-") };
  return isSingle(file) && !other
    ? { kind: "text", text: asText(file) }
    : decline("F with several files is not translated");
}

/** What `r` and `R` read. A file that is missing counts as empty. */
export function fileOutput(
  command: Command<Value> & { readonly file: Spliced<Value> },
  { call, files }: Surroundings,
  reached: Reached,
): Output {
  const path = joined(command.file);
  const kind = command.name === "R" ? "nextOf" : "list";
  if (path.kind !== "string" || path.value !== "/dev/stdin")
    return { kind, lines: nu`try { open --raw ${path} | lines } catch { [] }` };
  const { from, to, negated } = command.selector;
  const runsOnce = kind === "nextOf" || (from?.kind === "line" && !to && !negated && !reached.repeats);
  if (!runsOnce || files.length === 0 || files.some(isStandardInput))
    decline("it reads standard input twice");
  const input = call.input();
  if (lossByLines(input, "file") !== "no") decline("the bytes that r copies would not be exact");
  return { kind, lines: toLines(input) };
}

export function saveStep(name: Spliced<Value>, kind: "line" | "firstLine"): Step {
  const file = joined(name);
  if (file.kind === "string" && file.value === "/dev/stdout") return { kind: "print", output: { kind } };
  if (file.kind === "string" && file.value.startsWith("/dev/"))
    decline(`writing to ${file.value} is not translated`);
  return { kind: "save", output: { kind }, file };
}
