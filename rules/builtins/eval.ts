/** `eval`. Nushell parses a whole script before it runs, so the code must be known ahead. */
import type { Fragment } from "../../src/analysis/outline.js";
import { walk } from "../../src/bash/walk.js";
import { type Argument, isSingle } from "../../src/engine/argument.js";
import { type Context, report, warn } from "../../src/engine/context.js";
import type { BuiltinRule } from "../../src/engine/program.js";
import type { Outcome } from "../../src/engine/result.js";
import { decline } from "../../src/engine/rule.js";
import { stdoutOf } from "../../src/engine/streams.js";
import { asText, choicesOf, joinValues, literal, May, may, type Value } from "../../src/engine/value.js";
import type { Block } from "../../src/nu/ast.js";
import { str } from "../../src/nu/build.js";
import { runList } from "../commands/list.js";
import { chooseAmong } from "../control/branches.js";
import { needFixedArguments } from "../functions/variants.js";
import { assignText } from "../variables/write.js";
import { expandWords } from "../words/expand.js";
import { joinWords } from "../words/segments.js";
import { importVariables, reportImport } from "./source.js";

const DEEPEST = 12;

/** The pieces of the code, with a space between arguments. */
export function piecesOf(args: readonly Argument[]): Value[] {
  return args.flatMap((argument, index) => {
    const own = isSingle(argument)
      ? argument.pieces
      : [
          argument.known
            ? literal(argument.known.join(" "))
            : (argument.unsplit ?? joinWords(argument, literal(" "))),
        ];
    return index === 0 ? own : [literal(" "), ...own];
  });
}

export function runFragment(fragment: Fragment, context: Context): Outcome {
  if (context.depth >= DEEPEST) decline("code runs itself again");
  return runList(fragment.body, { ...context, fragment, depth: context.depth + 1 });
}

/**
 * Code with values spliced into it. Each value that is known only at run time is put in a variable, and the code
 * reads that variable, which is the same unless the value holds syntax.
 */
export function codeIn(args: readonly Argument[], context: Context): { fragment: Fragment; before: Block } {
  const pieces = piecesOf(args);
  const before: Block[number][] = [];
  const names = new Set<string>();
  let text = "";
  for (const piece of pieces) {
    if (piece.known !== undefined) {
      text += piece.known;
      continue;
    }
    const hint = piece.expr.kind === "variable" ? piece.expr.name : "value";
    const name = `spliced_${hint}${names.has(`spliced_${hint}`) ? names.size + 1 : ""}`;
    const isInSingleQuotes = text
      .replace(/\\.|"(?:\\.|[^"\\])*"|'[^']*'/gs, "")
      .replace(/".*/s, "")
      .includes("'");
    text += isInSingleQuotes ? `'"\${${name}}"'` : `\${${name}}`;
    names.add(name);
    before.push(...assignText(context, name, piece));
  }
  const fragment = context.program.fragmentOf(text, context.range);
  if (names.size > 0) checkSplices(fragment, names);
  if (pieces.some((piece) => piece.known === undefined && may(piece, May.holdBlank))) {
    report(
      context,
      context.rule === evalRule.id ? "warning" : "note",
      "a value that is spliced into this code is taken as data, where bash would run any syntax in it",
    );
  }
  return { fragment, before };
}

/** A spliced value may be an argument or the value of an assignment, but no command or variable name. */
function checkSplices(fragment: Fragment, names: ReadonlySet<string>): void {
  if (/\$\{?[#!]?\w*\$\{spliced_/.test(fragment.text))
    decline("the name of a variable is known only at run time");
  walk(fragment.body, {
    command(node) {
      const isSpliced =
        node.kind === "simple" &&
        node.words[0]?.parts.some((part) => part.kind === "parameter" && names.has(part.name));
      if (isSpliced) decline("its code is known only at run time");
    },
  });
}

/** One branch for each text that a value can have. */
function forEachChoice(
  pieces: readonly Value[],
  open: Value,
  choices: readonly string[],
  context: Context,
): Outcome {
  const same = (piece: Value): boolean =>
    piece === open || (piece.source !== undefined && piece.source === open.source);
  const arms = choices.map((choice) => ({
    pattern: str(choice),
    translate: (inner: Context) =>
      evaluate(
        pieces.map((piece) => (same(piece) ? literal(choice) : piece)),
        inner,
      ),
  }));
  return chooseAmong(asText(open), arms, context);
}

function evaluate(pieces: readonly Value[], context: Context): Outcome {
  const open = pieces.find((piece) => piece.known === undefined && choicesOf(piece)?.length);
  const choices = open && choicesOf(open);
  if (open && choices && choices.length <= 12) return forEachChoice(pieces, open, choices, context);
  const { fragment, before } = codeIn([{ ...joinValues(pieces), kind: "single", pieces }], context);
  const outcome = runFragment(fragment, context);
  return { ...outcome, body: [...before, ...outcome.body] };
}

export const evalRule: BuiltinRule = {
  id: "builtin/eval",
  summary: "`eval` of code that is known ahead becomes that code",
  explanation:
    "Nushell parses and checks a whole script before it runs any of it, so there is no `eval`. Where the text can be worked out while translating, it is translated in place. In new code, use a closure for code and a record for variables that are chosen by name.",
  commands: ["eval"],
  translate({ words }, context) {
    const pieces = piecesOf(
      expandWords(words, context).filter((argument, index) => index > 0 || argument.known !== "--"),
    );
    if (pieces.some((piece) => piece.known === undefined) || context.unit.variant?.fixed.length)
      needFixedArguments(context, pieces.length === 1 ? "code" : "name");
    return evaluate(pieces, context);
  },
};

export const evalOutputRule: BuiltinRule = {
  id: "builtin/eval-import",
  summary: "`eval` of text that is known only at run time runs in bash, and its variables are imported",
  explanation:
    'This is the `eval "$(tool init)"` idiom. Bash runs the text, and the variables that it sets are loaded into `$env`. Functions and aliases cannot come back. Many tools can print their settings as JSON, which `from json | load-env` takes directly.',
  commands: ["eval"],
  translate({ words }, context) {
    const sink = stdoutOf(context);
    if (sink.kind === "routed" && sink.into) decline("its code is known only at run time");
    const code = joinValues(piecesOf(expandWords(words, context)));
    const isOutput =
      words.length === 1 && words[0]?.parts.some((part) => part.kind === "commandSubstitution");
    (isOutput ? reportImport : warn)(
      context,
      "this code is known only at run time, so it runs in bash and only the variables that it sets come back; keep commands in an array, or values in an associative array, to remove the need",
    );
    return importVariables([asText(code)], context);
  },
};
