/** `local`, `declare`, `typeset`, `export` and `readonly` */
import { lateExportAt } from "../../src/analysis/exports.js";
import { Declined } from "../../src/declined.js";
import { type Argument, isSingle, single } from "../../src/engine/argument.js";
import { atPoint, type Context, during, refuse, warn } from "../../src/engine/context.js";
import type { BuiltinRule } from "../../src/engine/program.js";
import { succeeds } from "../../src/engine/result.js";
import { bind, temporary } from "../../src/engine/temporaries.js";
import { asText, joinValues, literal } from "../../src/engine/value.js";
import { prepareAssignment } from "../../src/engine/variables/assignment.js";
import { readOptional } from "../../src/engine/variables/read.js";
import { emptyOf, exportedAs, lookUp, type Variable } from "../../src/engine/variables/storage.js";
import { removeFromEnvironment, store } from "../../src/engine/variables/write.js";
import { expandText, expandWord, wordOf } from "../../src/engine/words/expand.js";
import { declaredBy, type Declaring, parseDeclaring } from "../../src/model/builtins/declare.js";
import { UNKNOWN_NAME } from "../../src/model/effects.js";
import type { Block } from "../../src/nu/ast.js";
import { assign } from "../../src/nu/build.js";
import type { Assignment, Word } from "../../src/syntax/bash/ast.js";
import { walk } from "../../src/syntax/bash/walk.js";
import { describeFunctions } from "./lookup.js";
import { environmentTable, showsTables } from "./tables.js";

interface Declaration {
  readonly name: string;
  readonly assignment?: Assignment | undefined;
  /** Its name comes from an expansion, which may have given others too. */
  readonly isComputed?: boolean;
}

function declarationIn(argument: Argument, { range }: Word, context: Context): Declaration[] {
  const parts = isSingle(argument) ? [argument.pieces] : argument.known?.map((text) => [literal(text)]);
  if (!parts) return refuse(context, UNKNOWN_NAME, []);
  return parts.flatMap((pieces) => {
    const declared = declaredBy(pieces);
    if (!declared) return refuse(context, UNKNOWN_NAME, []);
    const { name, append, rest, later } = declared;
    if (rest === undefined) return { name };
    const value = wordOf(single(joinValues([literal(rest), ...later])), context);
    return {
      name,
      assignment: { name, index: undefined, append, value, range },
      isComputed: !isSingle(argument),
    };
  });
}

function declarationsOf(word: Word, context: Context): Declaration[] {
  if (word.assignment) return [{ name: word.assignment.name, assignment: word.assignment }];

  return expandWord(word, context).flatMap((argument) => declarationIn(argument, word, context));
}

/** Bash expands all the words first, so in `local a=1 b=$a` the second value is the old `a`. */
function withEarlierValues(
  declaration: Declaration,
  earlier: readonly Declaration[],
  context: Context,
): Declaration {
  const { assignment } = declaration;
  if (assignment?.value.kind !== "word" || earlier.length === 0) return declaration;
  const names = new Set<string>();
  walk(assignment.value, {
    part: (part) => void (part.kind === "parameter" && names.add(part.name)),
    arithmetic: (node) => void (node.kind === "variable" && names.add(node.name)),
  });
  if (!earlier.some(({ name }) => names.has(name))) return declaration;
  const value = expandText(assignment.value, context);
  const kept = temporary(context, "value");
  context.setup.push(bind(kept, value.expr));
  return {
    ...declaration,
    assignment: {
      ...assignment,
      value: wordOf(single({ ...value, expr: kept, integer: undefined }), context),
    },
  };
}

function declareOne(
  { name, assignment, isComputed }: Declaration,
  { flags, isLocal }: Declaring,
  context: Context,
): Block {
  const { local, assigned, foreign } = context.point.own(name);
  const isNew = isLocal && !local;
  if (isNew && assigned !== "no" && !foreign)
    warn(
      context,
      `what this function gave ${name} before it became local does not reach the caller; use another name for the local`,
    );
  const declared = atPoint(context, context.site.after);
  if (flags.includes("x") && lookUp(declared, name).shape !== "scalar")
    warn(context, `${name} is an array, which bash does not pass to programs; join it into a string first`);
  if (!assignment && flags.includes("x") && lateExportAt(declared.point, name) !== "no")
    return exportNow(context, name);
  if (!assignment) return withoutValue(context, lookUp(declared, name), isNew);
  const storeAt = prepareAssignment(assignment, context, lookUp(declared, name).shape);
  return storeAt(isComputed ? declared : during(context, assignment));
}

function exportNow(context: Context, name: string): Block {
  const { value, unset } = readOptional(context, name, "presence");
  if (lookUp(context, name).storage === "env" || unset === "yes") return [];
  return [assign(exportedAs(context, name), unset === "no" ? asText(value) : value.expr)];
}

function withoutValue(context: Context, found: Variable, isNew: boolean): Block {
  const { name, shape, storage, target } = found;
  if (shape !== "scalar") {
    if (!context.site.assigned?.some((use) => use.name === name)) return [];
    const emptied = store(context, found, emptyOf(found));
    return [emptied.kind === "assign" && storage === "own" ? { ...emptied, placeholder: true } : emptied];
  }
  if (!isNew || name === "IFS") return [];
  return [
    storage === "env"
      ? removeFromEnvironment(context, name)
      : { ...assign(target, emptyOf(found)), placeholder: true },
  ];
}

export const declareRule: BuiltinRule = {
  id: "builtin/declare",
  summary: "`local` becomes `let` or `mut`, and `export` assigns to `$env`",
  explanation:
    "Every variable of a `def` is local, and `let` is read-only, so `local` and `readonly` need no words of their own. An exported variable is a field of `$env`, which is scoped too: a change ends with the closure or `def` that made it, unless that is `def --env`.",
  commands: ["local", "declare", "typeset", "export", "readonly"],
  accepts: ({ form }) => form !== "exportWords",
  translate({ name, words }, context) {
    if (name === "export" && words.length === 0 && showsTables(context)) return environmentTable();
    const declaring = parseDeclaring(name, words, context.unit.plan.variant !== undefined);
    if (declaring instanceof Declined) return declaring;
    const { flags, operands, ofFunctions } = declaring;
    if (ofFunctions) return describeFunctions(name, flags, operands, context);
    if (flags.includes("n")) return succeeds();
    const declarations = operands.flatMap((word) => declarationsOf(word, context));
    const inOrder = declarations.map((declaration, index) =>
      withEarlierValues(declaration, declarations.slice(0, index), context),
    );
    return succeeds(inOrder.flatMap((declaration) => declareOne(declaration, declaring, context)));
  },
};
