/** Built-in functions that change their arguments become assignments of pure results. */
import { type Expr, type ExprOf, unsupported } from "../ast.js";
import { call, isRecord, isVariable, number, RECORD, variable } from "../build.js";
import { assign, when } from "../steps.js";
import { namesIn } from "../walk.js";
import type { Effects, Use } from "./effects.js";
import { closeSource } from "./getline.js";

type Simplifier = (effects: Effects, args: readonly Expr[], use: Use) => Expr;

const NOTHING = number(0);

function required(argument: Expr | undefined): Expr {
  return argument ?? unsupported("a built-in function lacks an argument");
}

function arrayName(effects: Effects, argument: Expr | undefined): ExprOf<"variable"> {
  return argument?.kind === "variable"
    ? variable(effects.rename(argument.name))
    : unsupported("a built-in function is not given the array that it needs");
}

function substitution(operation: string): Simplifier {
  return (effects, [written, given, subject = RECORD], use) => {
    const pattern = effects.pattern(required(written));
    const replacement = effects.pure(required(given));
    const target = effects.place(subject);
    const matches: Expr = { kind: "matches", subject: target, pattern };
    const isCounted = use === "value" && operation === "replace-all";
    const count = isCounted ? call("count-matches", target, pattern) : matches;
    const result = use === "nothing" ? NOTHING : effects.temporary("replaced", count);
    const change = assign(target, call(operation, target, pattern, replacement));
    // Assigning to a field rebuilds the record, and assigning to the record splits it again.
    const showsChange = target.kind === "field" && (!isRecord(target) || changedFields(effects) > 0);
    // Even without a match, gawk adds a missing field, though it leaves the record's text alone.
    const isFixed = target.kind === "field" && target.index.kind === "number" && !isRecord(target);
    const showsExtension = isFixed && (effects.setting.mentions("NF") || changedFields(effects) > 1);
    const otherwise = showsExtension ? [assign(target, call("same-field"))] : [];
    effects.emit(showsChange ? when(use === "nothing" ? matches : result, [change], otherwise) : change);
    return result;
  };
}

function changedFields({ setting }: Effects): number {
  const targets = [
    ...setting.expressions.flatMap((node) => ("target" in node && node.target ? [node.target] : [])),
    ...setting.callsTo("sub", "gsub").flatMap(({ args }) => args.slice(2)),
  ];
  return targets.filter(
    (target) => (target.kind === "field" && !isRecord(target)) || isVariable(target, "NF"),
  ).length;
}

const match: Simplifier = (effects, [text, written, groups], use) => {
  const subject = effects.pure(required(text));
  const pattern = effects.pattern(required(written));
  const results = [
    ["RSTART", "match-start"],
    ["RLENGTH", "match-length"],
  ] as const;
  const changed = ["RSTART", "RLENGTH", groups && arrayName(effects, groups).name];
  const kept = namesIn(subject).some((name) => changed.includes(name))
    ? effects.temporary("text", subject)
    : subject;
  for (const [name, operation] of results)
    if (effects.setting.mentions(name)) effects.emit(assign(name, call(operation, kept, pattern)));
  if (groups) effects.emit(assign(arrayName(effects, groups), call("match-groups", kept, pattern)));
  return use === "test" ? { kind: "matches", subject: kept, pattern } : call("match-start", kept, pattern);
};

function splitting(operation: string, fallback: string): Simplifier {
  return (effects, [text, array, written = variable(fallback), separators]) => {
    const subject = effects.pure(required(text));
    if (subject.kind === "string" && subject.value === "" && !separators) {
      effects.emit({ kind: "delete", array: arrayName(effects, array).name });
      return NOTHING;
    }
    const pattern = effects.pattern(written);
    if (separators && (operation !== "split-text" || pattern.kind !== "regex"))
      unsupported("it collects the separators of a split");
    if (separators)
      effects.emit(assign(arrayName(effects, separators), call("split-matches", subject, pattern)));
    effects.emit(assign(arrayName(effects, array), call(operation, subject, pattern)));
    return call("length", arrayName(effects, array));
  };
}

function sorting(operation: string): Simplifier {
  return (effects, [source, target = source, order]) => {
    if (order) unsupported("it sorts an array in an order of its own");
    effects.emit(assign(arrayName(effects, target), call(operation, arrayName(effects, source))));
    return call("length", arrayName(effects, target));
  };
}

const system: Simplifier = (effects, [command], use) => {
  if (use !== "nothing") unsupported("it uses the status of a shell command");
  effects.emit({ kind: "perform", call: call("run-command", effects.pure(required(command))) });
  return NOTHING;
};

const SIMPLIFIERS: ReadonlyMap<string, Simplifier> = new Map<string, Simplifier>([
  ["sub", substitution("replace-first")],
  ["gsub", substitution("replace-all")],
  ["match", match],
  ["split", splitting("split-text", "FS")],
  ["patsplit", splitting("split-matches", "FPAT")],
  ["asort", sorting("sorted-values")],
  ["asorti", sorting("sorted-keys")],
  ["length", (effects, [subject = RECORD]) => call("length", effects.pure(subject))],
  ["close", (effects, [name], use) => closeSource(effects, required(name), use)],
  ["fflush", () => NOTHING],
  ["system", system],
  [
    "gensub",
    (effects, [pattern, replacement, how, subject = RECORD]) => {
      const rest = effects.operands([required(replacement), required(how), subject]);
      return call("gensub", effects.pattern(required(pattern)), ...rest);
    },
  ],
  [
    "srand",
    (_, args, use) =>
      args.length > 0 || use !== "nothing" ? unsupported("it seeds awk's random numbers") : NOTHING,
  ],
  [
    "rand",
    (effects) =>
      effects.setting.callsTo("srand").length > 0
        ? effects.temporary("random", call("rand"))
        : unsupported("without srand() it depends on awk's own sequence of random numbers"),
  ],
]);

export function simplifyCall(effects: Effects, { name, args }: ExprOf<"call">, use: Use): Expr {
  const simplify = SIMPLIFIERS.get(name);
  if (simplify) return simplify(effects, args, use);
  const simplified = call(name, ...effects.operands(args));
  if (!effects.setting.prints(name)) return simplified;
  if (use !== "nothing") unsupported(`the function ${name} both prints and gives a value`);
  effects.emit({ kind: "perform", call: simplified });
  return NOTHING;
}
