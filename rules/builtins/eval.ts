/** `eval`. Nushell parses a whole script before it runs, so the code must be known ahead. */
import type { Evaluation } from "../../src/analysis/site.js";
import { Declined } from "../../src/declined.js";
import { type Argument, isSingle } from "../../src/engine/argument.js";
import { chooseAmong } from "../../src/engine/commands/branches.js";
import { runInclusion } from "../../src/engine/commands/list.js";
import { type Context, refuse, report, warn } from "../../src/engine/context.js";
import type { BuiltinRule } from "../../src/engine/program.js";
import { type Outcome, succeeds } from "../../src/engine/result.js";
import { asText, joinValues, literal, textValue, type Value } from "../../src/engine/value.js";
import { assignText } from "../../src/engine/variables/write.js";
import { expandWords } from "../../src/engine/words/expand.js";
import { joinWords } from "../../src/engine/words/segments.js";
import { withoutSeparator } from "../../src/model/builtins/jumps.js";
import { may, May } from "../../src/model/traits.js";
import type { Block } from "../../src/nu/ast.js";
import { str } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import type { Severity } from "../../src/types.js";
import { reportImport, runLoaded } from "../commands/loaded-code.js";

const UNKNOWN_CODE = "its code is known only at run time";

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

/** The pieces that are known only at run time, which the analysis has counted too. */
export function holesOf(args: readonly Argument[], count: number | undefined, context: Context): Value[] {
  const holes = piecesOf(args).filter(({ known }) => known === undefined);
  return count === undefined || holes.length === count ? holes : refuse(context, UNKNOWN_CODE, []);
}

/** Puts each value in the variable that the code reads in its place. */
export function assignSplices(
  splices: readonly { hole: number; name: string }[],
  holes: readonly Value[],
  context: Context,
): Block {
  return splices.flatMap(({ hole, name }) => {
    const value = holes[hole];
    return value ? assignText(context, name, value) : refuse(context, UNKNOWN_CODE, []);
  });
}

export function reportSplices(severity: Severity, context: Context): void {
  report(
    context,
    severity,
    "a value that is spliced into this code is taken as data, where bash would run any syntax in it",
  );
}

function evaluate(evaluation: Evaluation, holes: readonly Value[], context: Context): Outcome {
  if (evaluation.kind === "choice") {
    const arms = evaluation.arms.map(({ text, evaluation: chosen }) => ({
      pattern: str(text),
      translate: (inner: Context) => evaluate(chosen, holes, inner),
    }));
    return chooseAmong(asText(holes[evaluation.hole] ?? literal("")), arms, context);
  }
  const { splices, isDoubtful, inclusion } = evaluation;
  if (isDoubtful) reportSplices("warning", context);
  const before = assignSplices(splices, holes, context);
  const outcome = inclusion ? runInclusion(inclusion, context) : succeeds();
  return { ...outcome, body: [...before, ...outcome.body] };
}

export const evalRule: BuiltinRule = {
  id: "builtin/eval",
  summary: "`eval` of code that is known ahead becomes that code",
  explanation:
    "Nushell parses and checks a whole script before it runs any of it, so there is no `eval`. Where the text can be worked out while translating, it is translated in place. In new code, use a closure for code and a record for variables that are chosen by name.",
  commands: ["eval"],
  accepts: ({ code }) => code !== undefined,
  translate({ words }, context) {
    const { code } = context.site;
    if (!code) return succeeds();
    const holes = holesOf(withoutSeparator(expandWords(words, context)), code.holes, context);
    return evaluate(code.evaluation, holes, context);
  },
};

/** The bash that runs the code knows the script only as `$0`. */
function withOwnPath(piece: Value): Value {
  const text = piece.known?.replace(/\$\{BASH_SOURCE(\[0\])?\}|\$BASH_SOURCE\b/g, () => "${0}");
  return text === undefined || text === piece.known ? piece : literal(text);
}

/** Splitting an unquoted value joins its lines, so they are one command. */
function onOneLine(argument: Argument): Argument {
  if (isSingle(argument) || !argument.unsplit || !may(argument.unsplit, May.holdNewline)) return argument;
  return { ...argument, unsplit: textValue(nu`${asText(argument.unsplit)} | str replace --all "\n" " "`) };
}

export const evalOutputRule: BuiltinRule = {
  id: "builtin/eval-import",
  summary: "`eval` of text that is known only at run time runs in bash, and its variables are imported",
  explanation:
    'This is the `eval "$(tool init)"` idiom. Bash runs the text, and the variables that it sets are loaded into `$env.vars`, or `$env` if they are exported. Functions and aliases cannot come back. Many tools can print their settings as JSON, which `from json | load-env` takes directly.',
  commands: ["eval"],
  translate({ words }, context) {
    const { loading } = context.site;
    if (!loading) return new Declined(UNKNOWN_CODE);
    const code = joinValues(
      piecesOf(withoutSeparator(expandWords(words, context)).map(onOneLine)).map(withOwnPath),
    );
    if (loading.kind === "isolated") {
      warn(
        context,
        "this code is known only at run time, so it runs in bash; keep commands in an array to remove the need",
      );
      return runLoaded([asText(code)], [], loading, context);
    }
    const isOutput =
      words.length === 1 && words[0]?.parts.some((part) => part.kind === "commandSubstitution");
    (isOutput ? reportImport : warn)(
      context,
      "this code is known only at run time, so it runs in bash and only the variables that it sets come back; keep commands in an array, or values in an associative array, to remove the need",
    );
    return runLoaded([asText(code)], [], loading, context);
  },
};
