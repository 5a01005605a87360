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
import {
  bare,
  BLANK,
  call,
  closure,
  declare,
  isCode,
  isExpr,
  pipe,
  stagesOf,
  variable,
} from "../../src/nu/build.js";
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
  const [last, ...others] = def.body.filter((node) => isCode(node) && node.kind !== "null").reverse();
  if (!last || (!form && !writesOutput)) return def;
  if (!form) {
    const [emit, started, ...before] = isExpr(last) && others.length === 0 ? stagesOf(last).toReversed() : [];
    const isProgram =
      emit?.kind === "call" && emit.name === "emit" && started?.kind === "external" && before.length === 0;

    const live = program.plan.analysis.exports?.live.has(made) ? [bare("--live")] : [];
    return { ...def, body: [isProgram ? started : call("as-output", ...live, closure([], def.body))] };
  }
  const shown = (value: Expr): Expr => nu`${toText(flowOf(value, form))} | ^cat`;
  const returns = contains(def.body, ({ kind }) => kind === "return");
  const body =
    isExpr(last) && !returns && !["if", "match", "try"].includes(last.kind)
      ? def.body.map((node) => (node === last ? shown(last) : node))
      : [shown(nu`do ${def.env === true && bare("--env")} ${closure([], def.body)}`)];
  return { ...def, body, signature: undefined };
}

/** Only the first statement of a `def` gets its input, so one that may need it has the conversions in place. */
function withConversions(body: Block, conversions: ReadonlyMap<string, Expr>, readsInput: boolean): Block {
  const declarations = (block: Block): Block =>
    [...conversions].flatMap(([name, value]) => (mentions(block, name) ? [declare("let", name, value)] : []));
  const start = body.findIndex(isCode) + 1;
  const [first, rest] = [body.slice(0, start), body.slice(start)];
  if (!readsInput || (mentions(first, "in") && declarations(first).length > 0))
    return [...declarations(body), ...body];
  const converted = transform(first, {
    expr: (node) => (node.kind === "variable" && conversions.get(node.name)) || node,
  });
  return [...converted, ...declarations(rest), ...rest];
}

/** At the prompt there may be no input at all. */
function withOptionalInput(body: Block): Block {
  return transform(body, {
    expr(node) {
      const [first, second, ...others] = stagesOf(node);
      const opens =
        first?.kind === "variable" &&
        first.name === "in" &&
        second?.kind === "call" &&
        second.name === "open-input";
      return opens ? pipe(first, nu`default ""`, second, ...others) : node;
    },
  });
}

/** `--wrapped` lets flags through as text, and needs a rest parameter. */
function takingAnything(def: Def, { callee }: Call, { options, plan }: Program): Def {
  const rest = def.parameters.find(({ form }) => form === "rest");
  const named = def.parameters.filter((parameter) => parameter !== rest);
  const name = rest?.name ?? "_";
  const texts = options.idiomatic
    ? []
    : named.filter(({ type }) => type === "string").map((each) => variable(each.name));
  const conversions = new Map(texts.map((each) => [each.name, nu`as-typed ${each} (metadata ${each})`]));
  if (rest && isInspected(def.body, name)) conversions.set(name, nu`${variable(name)} | as-words`);
  const { certain, possible } = plan.inputs.readersOf(callee.run?.input);
  const parameters = named.map((each) =>
    options.idiomatic && isPath(each) ? { ...each, type: "path" } : each,
  );
  return {
    ...def,
    exported: true,
    wrapped: def.parameters.length > 0,
    parameters: def.parameters.length > 0 ? [...parameters, { name, form: "rest" }] : [],
    body: withConversions(withOptionalInput(def.body), conversions, certain + possible > 0),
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
    const renamed = { ...node, name: node.name.replace(wanted, () => exportedName(wanted)) };
    const def = givingOutput(takingAnything(renamed, made, program), made, program);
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
