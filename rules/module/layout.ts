/** Lays out a module: `export-env` for its commands, and `export` on what the prompt may call. */
import type { Call } from "../../src/analysis/site.js";
import { toText } from "../../src/engine/flow.js";
import { flowOf } from "../../src/engine/returned.js";
import { wantedName } from "../../src/engine/link.js";
import { OWN_COMMAND } from "../../src/engine/polish/usage.js";
import type { Program } from "../../src/engine/program.js";
import { SHARED } from "../../src/engine/variables/storage.js";
import { ALIAS_SUFFIX, exportedName } from "../../src/model/aliases.js";
import type { Block, Expr, NodeOf, Parameter, Statement } from "../../src/nu/ast.js";
import { bare, BLANK, call, closure, declare, isCode, isExpr, variable } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { contains, mentions, transform } from "../../src/nu/walk.js";
import { moduleRule } from "./module.js";

type Def = NodeOf<"def">;

/** `commands` run when the module is loaded. Other modules may have globals too, so those are kept. */
export function inExportEnv(constants: Block, commands: Block, program: Program): Block {
  const body = commands.map((node) =>
    node.kind === "assign" && node.target === SHARED
      ? { ...node, value: nu`$env.vars? | default {} | merge ${node.value}` }
      : node,
  );
  const origin = { rule: moduleRule.id, range: program.sources.script.body.range };
  const loading = body.some(isCode) ? [{ ...call("export-env", closure([], body)), origin }] : body;
  const exported = constants.map((node) =>
    node.kind === "declare" && !node.name.endsWith("__file") ? { ...node, exported: true } : node,
  );
  return [...exported, BLANK, ...loading];
}

/** Whether the list is used for anything but passing it on to programs, which take any value. */
function isInspected(body: Block, name: string): boolean {
  const passedOn = transform(body, {
    expr: (node) =>
      node.kind === "external"
        ? {
            ...node,
            args: node.args.filter((each) => each.kind !== "spread" || each.value.kind !== "variable"),
          }
        : node,
  });
  return mentions(passedOn, name);
}

/** Nushell expands the `~` of a `path`, and completes it. A parameter is named after the use that is made of it. */
function isPath({ name, type }: Parameter): boolean {
  return type === "string" && /(^|_)(dir|directory|folder|file|path)$/.test(name);
}

/** Nushell drops the value of a command that is not the last, but shows a program's output wherever it stands. */
function givingOutput(def: Def, made: Call, program: Program): Def {
  const signature = program.signatures.get(program.plan.functionOf(made.callee));
  if (made.descriptors.outputs.get(1)?.kind !== "pipe" || !signature) return def;
  const { form, writesOutput } = signature;
  if (form && program.options.idiomatic) return def;
  const [last, ...others] = def.body.filter(isCode).reverse();
  const receives = others.filter((node) => node.kind === "declare" && mentions(node, "in"));
  const inner = def.body.filter((node) => !receives.includes(node));
  if (!last || (!form && !writesOutput)) return def;
  if (!form) return { ...def, body: [...receives, call("as-output", closure([], inner))] };
  const shown = (value: Expr): Expr => nu`${toText(flowOf(value, form))} | ^cat`;
  const returns = contains(def.body, ({ kind }) => kind === "return");
  const body =
    isExpr(last) && !returns && !["if", "match", "try"].includes(last.kind)
      ? def.body.map((node) => (node === last ? shown(last) : node))
      : [...receives, shown(nu`do ${def.env === true && bare("--env")} ${closure([], inner)}`)];
  return { ...def, body, signature: undefined };
}

/** `--wrapped` lets flags through as text, and needs a rest parameter. */
function takingAnything(def: Def, program: Program): Def {
  const rest = def.parameters.find(({ form }) => form === "rest");
  const named = def.parameters.filter((parameter) => parameter !== rest);
  const name = rest?.name ?? "_";
  const converts = rest && isInspected(def.body, name);
  const receives = def.body[0]?.kind === "declare" && mentions(def.body[0], "in") ? 1 : 0;
  const tildes = program.options.idiomatic
    ? []
    : named.filter((each) => each.type === "string" && mentions(def.body, each.name));
  const conversion = [
    ...tildes.map((each) =>
      declare("let", each.name, nu`metadata ${variable(each.name)} | as-typed ${variable(each.name)}`),
    ),
    ...(converts ? [declare("let", name, nu`${variable(name)} | as-words`)] : []),
  ];
  return {
    ...def,
    exported: true,
    wrapped: def.parameters.length > 0,
    parameters:
      def.parameters.length > 0
        ? [
            ...named.map((each) =>
              program.options.idiomatic && isPath(each) ? { ...each, type: "path" } : each,
            ),
            { name, form: "rest" },
          ]
        : [],
    body: [...def.body.slice(0, receives), ...conversion, ...def.body.slice(receives)],
  };
}

function idOf({ name }: Def): string {
  return name.split(OWN_COMMAND)[2] ?? "";
}

function inPlaceOf({ trailingComment }: Statement, moved: Statement): Block {
  return moved.kind === "def" ? [BLANK, moved, BLANK] : [{ ...moved, trailingComment }];
}

/** Moves what was made up for an alias to the alias's last place, and a wrapper to below the function that it calls. */
function inPlaces(body: Block, madeUp: ReadonlyMap<Statement, string>): Block {
  const rest = body.filter((node) => !madeUp.has(node));
  const places = new Map<Statement | undefined, Statement>();
  for (const [node, functionName] of madeUp) {
    const kind = node.kind === "alias" || functionName.endsWith(ALIAS_SUFFIX) ? "alias" : "def";
    places.set(
      rest.findLast((each) => each.kind === kind && wantedName(each.name) === exportedName(functionName)),
      node,
    );
  }
  return rest.flatMap((node): Block => {
    const found = places.get(node);
    const moved = found ? inPlaceOf(node, found) : [];
    if (node.kind !== "alias") return [node, ...moved];
    return rest[rest.indexOf(node) - 1]?.kind === "comment" && found?.kind === "def" ? moved.slice(1) : moved;
  });
}

export function withExports(body: Block, program: Program): Block {
  const { functions: called = [], aliases = [] } = program.plan.analysis.exports ?? {};
  const calls = new Map(
    [...called, ...aliases.flatMap(({ form }) => (form && "callee" in form ? [form] : []))].map((made) => [
      made.callee.id,
      made,
    ]),
  );
  const madeUp = new Map<Statement, string>();
  const functions = new Map<string, string>();
  const exported = body.map((node) => {
    if (node.kind === "alias" && node.value.kind !== "null") madeUp.set(node, wantedName(node.name));
    const made = node.kind === "def" ? calls.get(idOf(node)) : undefined;
    if (node.kind !== "def" || !made) return node;
    const wanted = wantedName(node.name);
    const def = takingAnything(
      { ...givingOutput(node, made, program), name: node.name.replace(wanted, () => exportedName(wanted)) },
      program,
    );
    if (wanted !== exportedName(wanted)) madeUp.set(def, wanted);
    if (!wanted.endsWith(ALIAS_SUFFIX)) functions.set(`${OWN_COMMAND}${exportedName(wanted)}`, def.name);
    return def;
  });
  return inPlaces(exported, madeUp).flatMap((node, _, placed): Block => {
    const isForFunction = (each: Statement): each is NodeOf<"alias"> & { value: NodeOf<"call"> } =>
      each.kind === "alias" && each.value.kind === "call" && functions.has(each.value.name);
    if (node.kind !== "def") return isForFunction(node) ? [] : [node];
    // An alias sees only the commands above it.
    const aliases = placed
      .filter(isForFunction)
      .filter(({ value }) => functions.get(value.name) === node.name);
    return [node, ...aliases.map((alias) => ({ ...alias, value: { ...alias.value, name: node.name } }))];
  });
}
