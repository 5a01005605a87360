/** The pieces of a word between expansion and splitting. */
import { traitsOfJoined } from "../../model/traits.js";
import { DEFAULT_IFS } from "../../model/variables.js";
import type { Expr } from "../../nu/ast.js";
import { pipe, stagesOf } from "../../nu/build.js";
import { printInline } from "../../nu/print.js";
import { nu } from "../../nu/template.js";
import type { Several } from "../argument.js";
import type { Context } from "../context.js";
import { asText, joinValues, literal, textValue, type Value } from "../value.js";
import { readOptional } from "../variables/read.js";

export interface TextSegment {
  readonly kind: "text";
  readonly value: Value;
  readonly quoted: boolean;
  /** It stands in the script as it is, so it is never split. */
  readonly written?: boolean;
  /** The script shows that it can be a folder such as `.` or `name/`. */
  readonly isDotted?: boolean;
  /** Its only blanks are taken to be spaces. */
  readonly isSpaced?: boolean;
}

/** `$@` or an array. `star` is for `$*`, which joins its words where they are not split. */
export interface WordsSegment {
  readonly kind: "words";
  readonly words: Several;
  readonly quoted: boolean;
  readonly star?: boolean;
}

export type Segment = TextSegment | WordsSegment;

/** IFS, as a literal wherever it is known. */
export function separators(context: Context): Value {
  const known = context.point.separators();
  if (known !== undefined) return literal(known);
  const { value, unset: missing } = readOptional(context, "IFS", "presence");
  return missing === "no" ? value : textValue(nu`${value.expr} | default ${DEFAULT_IFS}`);
}

export function joinWords(words: Several, separator: Value): Value {
  const [only, more] = words.expr.kind === "list" ? words.expr.items : [];
  if (only && !more && only.kind === "variable" && !words.integers) return textValue(only, words.traits);
  const expr =
    separator.known === ""
      ? nu`${words.integers ?? words.expr} | str join`
      : nu`${words.integers ?? words.expr} | str join ${asText(separator)}`;
  return textValue(expr, traitsOfJoined({ traits: words.traits }, separator));
}

export function segmentValue(segment: Segment, context: Context): Value {
  if (segment.kind === "text") return segment.value;
  if (!segment.star) return joinWords(segment.words, literal(" "));
  const ifs = separators(context);
  return joinWords(
    segment.words,
    ifs.known === undefined ? textValue(nu`${ifs.expr} | substring 0 1`) : literal([...ifs.known][0] ?? ""),
  );
}

export function segmentsValue(segments: readonly Segment[], context: Context): Value {
  return joinValues(segments.map((segment) => segmentValue(segment, context)));
}

function endsIn(text: Expr, ...written: readonly string[]): boolean {
  return text.kind === "pipeline" && written.includes(printInline(text.stages.at(-1) as Expr));
}

function withoutLastStage(text: Expr): Expr {
  const [first = text, ...rest] = stagesOf(text);
  return pipe(first, ...rest.slice(0, -1));
}

/** Text that is about to be split need not lose its final newlines first. */
export function untrimmed(text: Expr): Expr {
  return endsIn(text, "chomp") ? withoutLastStage(text) : text;
}

/** Takes back the steps that made one text of a list or a stream, where it is about to be cut into lines. */
export function asLines(text: Expr): Expr {
  const whole = untrimmed(text);
  return endsIn(whole, "to text", 'str join "\\n"') ? withoutLastStage(whole) : nu`${whole} | lines`;
}
