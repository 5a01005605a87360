/** `local`, `declare`, `typeset`, `export` and `readonly` */
import { holding } from "../../src/analysis/knowledge.js";
import type { Assignment, Word } from "../../src/bash/ast.js";
import { walk } from "../../src/bash/walk.js";
import { bind, temporary } from "../../src/engine/temporaries.js";
import { literalText } from "../../src/bash/words.js";
import { type Argument, isSingle, single } from "../../src/engine/argument.js";
import { type Context, warn } from "../../src/engine/context.js";
import type { BuiltinRule } from "../../src/engine/program.js";
import { type Result, succeeds } from "../../src/engine/result.js";
import { decline } from "../../src/engine/rule.js";
import { joinValues, literal } from "../../src/engine/value.js";
import type { Block } from "../../src/nu/ast.js";
import { assign } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { needFixedArguments } from "../functions/variants.js";
import { asArray, assignList, assignMap } from "../variables/arrays.js";
import { prepareAssignment } from "../variables/assignment.js";
import { knowledgeOf, setSetting } from "../variables/knowledge.js";
import { emptyOf, lookUp, noteEnvironmentChange, USUALLY_EXPORTED } from "../variables/storage.js";
import { noteAssignment } from "../variables/write.js";
import { expandText, expandWord, wordOf } from "../words/expand.js";
import { describeFunctions } from "./lookup.js";

interface Declaration {
  readonly name: string;
  readonly assignment?: Assignment | undefined;
}

/** Reads `"$name=value"`, whose name is known although it is not written out. */
function declarationIn(argument: Argument, word: Word, context: Context): Declaration[] {
  const parts = isSingle(argument) ? [argument.pieces] : argument.known?.map((text) => [literal(text)]);
  return (parts ?? decline("the name of a variable is known only at run time")).map((pieces) => {
    const end = pieces.findIndex((piece) => piece.known === undefined || piece.known.includes("="));
    const head = pieces
      .slice(0, end < 0 ? undefined : end + 1)
      .map((piece) => piece.known ?? "\0")
      .join("");
    const [, name, plus, rest] =
      /^([A-Za-z_]\w*)(?:(\+?)=(.*))?$/s.exec(head) ??
      decline("the name of a variable is known only at run time");
    if (rest === undefined) return { name: name ?? "" };
    const value = wordOf(single(joinValues([literal(rest), ...pieces.slice(end + 1)])), context);
    return {
      name: name ?? "",
      assignment: { name: name ?? "", index: undefined, append: plus === "+", value, range: word.range },
    };
  });
}

function declarationsOf(word: Word, context: Context): Declaration[] {
  if (word.assignment) return [{ name: word.assignment.name, assignment: word.assignment }];
  if (literalText(word) === undefined) needFixedArguments(context);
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

function makeLocal(context: Context, name: string): void {
  const { state, facts, id } = context.unit;
  // A local is exported if the variable that it hides is.
  if (USUALLY_EXPORTED.test(name)) facts.add(`exported:${name}`);
  const { local, assigned, foreign } = state.get(name);
  if (facts.count(`exits:${id}`) > 0) facts.add(`local-at-exit:${name}`);
  if (!local && assigned !== "no" && !foreign)
    warn(context, `what this function gave ${name} before it became local does not reach the caller`);
  if (!local) state.set(name, { ...holding([]), unset: true, local: true });
  if (lookUp(context, name).key !== name) return;
  facts.add(`dynamic-locals:${id}`, name);
  facts.add(`dynamic-local:${name}`);
}

function makeReference({ name, assignment }: Declaration, isLocal: boolean, context: Context): void {
  needFixedArguments(context);
  const target = assignment?.value.kind === "word" ? expandText(assignment.value, context).known : undefined;
  if (target === undefined || !/^[A-Za-z_]\w*$/.test(target) || target === name)
    decline(`the variable that ${name} refers to is known only at run time`);
  context.unit.facts.add(`reference:${name}`);
  setSetting(context, `reference:${name}`, target, isLocal);
}

function declareOne(declaration: Declaration, flags: string, isLocal: boolean, context: Context): Block {
  const { name, assignment } = declaration;
  const { facts, state } = context.unit;
  if (flags.includes("n")) return (makeReference(declaration, isLocal, context), []);
  const isNew = isLocal && !state.get(name).local;
  const shape = flags.includes("A") ? "map" : flags.includes("a") || isNew ? "list" : undefined;
  const store = assignment && prepareAssignment(assignment, context, shape);
  if (flags.includes("x")) facts.add(`exported:${name}`);
  if (isLocal) makeLocal(context, name);
  if (/[aA]/.test(flags)) asArray(context, name, shape);
  const found = lookUp(context, name);
  for (const flag of flags.match(/[ilu]/g) ?? []) facts.add(`attribute:${found.key}`, flag);
  if (flags.includes("x") && found.shape !== "scalar")
    warn(context, `${name} is an array, which bash does not pass to programs`);
  const body = store ? store() : withoutValue(context, name, isNew);
  if (flags.includes("r")) {
    facts.add(`readonly:${found.key}`);
    setSetting(context, `readonly:${found.key}`, "on", isLocal);
  }
  return body;
}

function withoutValue(context: Context, name: string, isNew: boolean): Block {
  const found = lookUp(context, name);
  if (found.shape !== "scalar") {
    if (!isNew && knowledgeOf(context, name, "peek").assigned !== "no") return [];
    const emptied = found.shape === "map" ? assignMap(context, name, []) : assignList(context, name, []);
    return emptied.map((node) =>
      node.kind === "assign" && found.storage === "own" ? { ...node, placeholder: true } : node,
    );
  }
  if (!isNew || name === "IFS") return [];
  noteAssignment(context, found, { ...holding([]), unset: true });
  if (found.storage === "env")
    return (noteEnvironmentChange(context, name), [nu`hide-env --ignore-errors ${name}`]);
  return [{ ...assign(found.target, emptyOf(found)), placeholder: true }];
}

const IMPLIED: Readonly<Record<string, string>> = { export: "x", readonly: "r" };

export const declareRule: BuiltinRule = {
  id: "builtin/declare",
  summary: "`local` becomes `let` or `mut`, and `export` assigns to `$env`",
  explanation:
    "Every variable of a `def` is local, and `let` is read-only, so `local` and `readonly` need no words of their own. An exported variable is a field of `$env`, which is scoped too: a change ends with the closure or `def` that made it, unless that is `def --env`.",
  commands: ["local", "declare", "typeset", "export", "readonly"],
  translate({ name, words }, context): Result {
    const options = words
      .slice(0, words.findIndex((word) => !/^[-+]./.test(literalText(word) ?? "")) >>> 0)
      .map((word) => literalText(word) ?? "");
    const operands = words.slice(options.length);
    const flags = (IMPLIED[name] ?? "") + options.join("").replaceAll("-", "");
    if (/[fF]/.test(flags)) return describeFunctions(name, flags, operands, context);
    const unknown = /[^aAgilrux]/.exec(name === "export" ? flags : flags.replace("n", ""));
    if (unknown || operands.length === 0)
      decline(unknown ? `the option ${unknown[0]} of ${name} is not translated` : `${name} lists variables`);
    if (name === "local" && !context.unit.variant) decline("`local` is outside a function");
    const isLocal = context.unit.variant !== undefined && !(name in IMPLIED) && !flags.includes("g");
    const declarations = operands.flatMap((word) => declarationsOf(word, context));
    const inOrder = declarations.map((declaration, index) =>
      withEarlierValues(declaration, declarations.slice(0, index), context),
    );
    return succeeds(
      inOrder.flatMap((declaration, index) =>
        declareOne(declaration, flags, isLocal, { ...context, site: `${context.site}.${index}` }),
      ),
    );
  },
};
