/** Gives programs, through `env`, the variables whose names `$env` cannot keep apart. */
import { isCall } from "../../src/engine/calls.js";
import type { Program } from "../../src/engine/program.js";
import { ENV, EXPORTS } from "../../src/engine/variables/storage.js";
import { isAmbiguous } from "../../src/model/environment.js";
import { PRESETS } from "../../src/model/variables.js";
import type { Block, Expr, NodeOf, Statement } from "../../src/nu/ast.js";
import { assign, call, concat, isExpr, member, record, spread, str } from "../../src/nu/build.js";
import { printInline } from "../../src/nu/print.js";
import { nu } from "../../src/nu/template.js";
import { contains, mapChildren } from "../../src/nu/walk.js";

/** What must exist before the first command: the values that the script inherits. */
export function startExports({ plan }: Program): Block {
  const entries = [...plan.variables.apart].map((name) => [name, nu`env-exact ${name}`] as const);
  // Bash does not export what it presets, so one that a call exports, as in `IFS=, f`, is not there yet.
  const presets = [...PRESETS].filter(([name]) => plan.variables.global(name).storage === "env");
  return [
    ...(entries.length > 0 ? [assign(EXPORTS, record(entries))] : []),
    ...presets.map(([name, value]) => assign(member(ENV, name), str(value))),
  ];
}

function keyOf({ key }: NodeOf<"record">["entries"][number]): string {
  if (key?.kind === "bare") return key.text;
  return key?.kind === "string" ? key.value : "";
}

/** `with-env {...} { ^program }`, if its names clash. */
function clashingSettings(
  node: Statement,
  apart: ReadonlySet<string>,
): { settings: Expr[]; body: Expr } | undefined {
  const [given, block] = node.kind === "call" && node.name === "with-env" ? node.args : [];
  const [body, ...others] = block?.kind === "closure" ? block.body : [];
  if (given?.kind !== "record" || !body || !isExpr(body) || others.length > 0) return undefined;
  const names = given.entries.map(keyOf);
  const clashes = (name: string): boolean =>
    apart.has(name) || apart.has(name.toLowerCase()) || isAmbiguous(name, (twin) => names.includes(twin));
  if (
    !names.some(clashes) ||
    given.entries.some(({ value }) => value.kind === "list" || printInline(value).includes("$env.PATH"))
  )
    return undefined;
  return { settings: given.entries.map((entry) => concat([`${keyOf(entry)}=`, entry.value])), body };
}

/** Nushell's own `http` reads its proxy from `$env`. */
function proxyCopy(node: Statement): Block {
  const name = node.kind === "assign" && /^\$env\.exports\.(\w+_proxy)$/i.exec(printInline(node.target))?.[1];
  return name ? [assign(member(ENV, name), node.target)] : [];
}

export function withExactExports(block: Block, { plan, sources }: Program): Block {
  const { apart } = plan.variables;
  if (apart.size === 0 && !/\b([a-z_]+|CONFIG)=\S* /.test(sources.script.text)) return block;
  const usesHttp =
    apart.size > 0 && contains(block, (node) => node.kind === "call" && node.name.startsWith("http "));
  const forHttp = (node: Statement): Block => (usesHttp ? proxyCopy(node) : []);
  const rewrite = <Node extends Statement>(outer: Node, settings: readonly Expr[]): Node => {
    const clashing = clashingSettings(outer, apart);
    if (clashing)
      return {
        ...rewrite(clashing.body, [...settings, ...clashing.settings]),
        origin: outer.origin,
        trailingComment: outer.trailingComment,
      } as Node;
    const node = mapChildren(outer, {
      expr: (child) => rewrite(child, outer.kind === "external" ? [] : settings),
      block: (body) => body.flatMap((each) => [rewrite(each, settings), ...forHttp(each)]),
    });
    if (node.kind === "call" && node.name === "exec" && settings.length + apart.size > 0)
      return { ...node, args: [str("env"), ...exported, ...settings, ...node.args] };
    if (node.kind !== "external" || settings.length + apart.size === 0) return node;
    const { command, args } = node;
    const words = command.kind === "string" ? command : spread(nu`[${command}] | flatten`);
    return { ...node, command: str("env"), args: [...exported, ...settings, words, ...args] };
  };
  const exported = apart.size > 0 ? [spread(call("exported"))] : [];
  const mayChange = (node: Statement): boolean =>
    apart.size > 0 || contains(node, (each) => isCall(each, "with-env"));
  return block.flatMap((node) => (!mayChange(node) ? [node] : [rewrite(node, []), ...forHttp(node)]));
}
