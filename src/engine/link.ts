/** Gives the script's own commands their final names, and finds the helpers that the code calls. */
import type { Sources } from "../model/sources.js";
import type { Block, Expr, NodeOf, Origin, Statement } from "../nu/ast.js";
import { partsOf } from "../nu/build.js";
import { isBuiltinCommand, isPlainCommandName } from "../nu/names.js";
import { printInline } from "../nu/print.js";
import { transform, visit } from "../nu/walk.js";
import { calledIn, indexOf } from "./command-index.js";
import type { Finding } from "./context.js";
import { withConversions } from "./encoding/convert.js";
import { withoutUnreadTraps } from "./error-traps.js";
import { withoutPassedStatus } from "./final-status.js";
import { withPlainFolders } from "./folder-forms.js";
import { fitterFor } from "./helper-cases.js";
import { withoutSmallHelpers } from "./helper-merging.js";
import { calledByHelpers, commandWords, helpersFor, helpersIn, trapsInterrupt } from "./helpers.js";
import { type InterruptOptions, obeyingInterrupts } from "./interrupts/interrupts.js";
import { exitingAfterJobs } from "./job-exits.js";
import { isMissingProgramMark } from "./missing-programs.js";
import { withPlainValues } from "./plain-values.js";
import { withPlainForms } from "./plain/forms.js";
import { withBarePrograms } from "./plain/programs.js";
import type { Style } from "./plain/walk.js";
import { OWN_COMMAND } from "./polish/usage.js";
import { withRawPrints } from "./raw-prints.js";
import { withStreamForms } from "./stream-forms.js";
import { passOnTryValues } from "./try-values.js";

export interface Linked {
  readonly body: Block;
  /** The source of each helper, by name. */
  readonly helpers: ReadonlyMap<string, string>;
  /** What the idiomatic style has assumed here. */
  readonly findings: readonly Finding[];
  /** The exports of a module that could not keep their names. */
  readonly renamed: readonly { readonly from: string; readonly to: string; readonly origin: Origin }[];
}

/** Nushell itself calls these. */
const ALWAYS_TAKEN = ["main", "table", "print", "help", "run-external"];

export interface LinkOptions extends InterruptOptions {
  /** Names that a sourced file's commands must avoid too, because other scripts that load it use them. */
  readonly reserved?: ReadonlySet<string>;
  readonly idiomatic?: boolean | undefined;
  readonly isCommand?: boolean;
  /** Tells the style at each place, where that is not the same throughout. */
  readonly sources?: Pick<Sources, "isIdiomatic" | "mayBeIdiomatic">;
  /** A module's command of the same name has to be called `main`. */
  readonly moduleName?: string | undefined;
}

type Definition = NodeOf<"def" | "alias">;

function isDefinition(node: Statement): node is Definition {
  return node.kind === "def" || node.kind === "alias";
}

/** The names that the script's own commands cannot have. */
export function takenNames(body: Block): Set<string> {
  const called = [...calledIn(body)].filter((name) => !name.startsWith(OWN_COMMAND));
  const helpers = helpersFor(called);
  return new Set([
    ...ALWAYS_TAKEN,
    // Under `redirect` the helpers print their messages with these.
    ...(called.includes("redirect") ? ["say", "emit"] : []),
    ...called,
    ...helpers.keys(),
    ...[...helpers.values()].flatMap(commandWords),
  ]);
}

export function wantedName(own: string): string {
  return own.split(OWN_COMMAND)[1] ?? "";
}

/** Commands that are seen from outside choose first: a module's exports, then those of sourced files. */
function chooseNames(body: Block, { reserved, sharesHelpers, moduleName }: LinkOptions): Map<string, string> {
  const own = new Map<string, Definition>();
  for (const node of indexOf(body).commands)
    if (isDefinition(node) && node.name.startsWith(OWN_COMMAND)) own.set(node.name, node);
  const rank = ({ exported, origin }: Definition): number => {
    if (exported) return 0;
    return origin?.range.within ? 1 : 2;
  };
  const [taken, called] = [takenNames(body), calledIn(body)];
  for (const name of sharesHelpers ? calledByHelpers() : []) if (isBuiltinCommand(name)) taken.add(name);
  const names = new Map<string, string>();
  /** A function may have several definitions, which are numbered after the first. */
  const firstNames = new Map<string, string>();
  for (const node of [...own.values()].sort((one, other) => rank(one) - rank(other))) {
    const wanted = wantedName(node.name);
    const isFree = (name: string): boolean =>
      !taken.has(name) &&
      !(node.exported && isBuiltinCommand(name)) &&
      !(rank(node) === 1 && reserved?.has(name));
    const canBeQuoted =
      node.exported && !called.has(node.name) && /^(?![-+]?\.?\d)[\w.:+,@/-]+$/.test(wanted);
    const twin = firstNames.get(wanted);
    const closest = canBeQuoted && isFree(wanted) ? wanted : nearestName(wanted, isFree);
    const name = twin && isPlainCommandName(twin) ? numbered(twin, isFree) : closest;
    firstNames.set(wanted, twin ?? name);
    taken.add(name);
    names.set(node.name, node.exported && name === moduleName ? "main" : name);
  }
  return names;
}

/** The forms that need the whole of what runs to be in sight, as it is not in a module or beside an INT trap. */
function withScriptForms(body: Block, { module, shebang, sharesHelpers }: LinkOptions): Block {
  if (module || trapsInterrupt(body)) return body;
  return withPlainFolders(shebang === undefined || sharesHelpers ? body : withoutPassedStatus(body));
}

export function link(laidOut: Block, options: LinkOptions = {}): Linked {
  const { idiomatic = false, sources } = options;
  const style: Style = (range) => (range && sources ? sources.isIdiomatic(range) : idiomatic);
  const mayBeIdiomatic = sources?.mayBeIdiomatic ?? idiomatic;
  const findings: Finding[] = [];
  const converted = withConversions(withoutUnreadTraps(laidOut), style, findings);
  const plain = mayBeIdiomatic ? withPlainForms(converted, style, findings) : converted;
  const values = withPlainValues(withScriptForms(plain, options), !options.sharesHelpers);
  const marked = obeyingInterrupts(withStreamForms(values.body), options, style);
  const unmarked = marked.filter((node) => !isMissingProgramMark(node));
  const body = options.module ? unmarked : exitingAfterJobs(unmarked);
  const fitted = fitterFor(body, {
    isModule: options.module === true,
    isCommand: options.isCommand === true,
    mayLackProgram: unmarked.length < marked.length,
    chompsFailures: values.chompsFailures,
  });
  const names = chooseNames(body, options);
  const rename = <Node extends Statement>(node: Node): Node =>
    (node.kind === "call" || isDefinition(node)) && names.has(node.name)
      ? { ...node, name: names.get(node.name) }
      : node;
  const renamed = body.filter(isDefinition).flatMap(({ name, exported, origin }) => {
    const [from, to = from] = [wantedName(name), names.get(name)];
    return exported && origin && to !== from && to !== "main" ? [{ from, to, origin }] : [];
  });
  const helpers = withoutSmallHelpers(helpersIn(body, fitted), calledIn(body));
  const named = withRawPrints(
    transform(passOnTryValues(body), {
      expr: (node) => withLiteralPaths(rename(node)),
      block: (block) => block.map(rename),
    }),
  );
  if (!mayBeIdiomatic) return { renamed, helpers, findings, body: named };
  const defined = new Set(["main", ...names.values(), ...helpers.keys(), ...(options.reserved ?? [])]);
  visit(named, (node) => void (isDefinition(node) && defined.add(node.name)));
  return { renamed, helpers, findings, body: withBarePrograms(named, style, defined) };
}

/** The author's name, or the nearest one that is free. */
function nearestName(wanted: string, isFree: (name: string) => boolean): string {
  const plain = wanted.replace(/[^\w-]+/g, "-").replace(/^(?![A-Za-z_])/, "_");
  return numbered(isPlainCommandName(plain) && isFree(plain) ? plain : `my-${plain}`, isFree);
}

function numbered(base: string, isFree: (name: string) => boolean): string {
  let name = base;
  for (let count = 2; !isFree(name); count++) name = `${base}-${count}`;
  return name;
}

const TAKES_GLOBS = new Set(["open", "save", "cd", "rm", "cp", "mv", "touch", "mkdir", "ls", "du"]);

/** Nushell takes a leading `~` for the home folder, even in quotes. */
function spelledOut(node: Expr): Expr {
  return node.kind === "string" && node.value.startsWith("~") ? { ...node, value: `./${node.value}` } : node;
}

/** These commands expand `*` and `~` in an interpolated argument, unless it stands in parentheses. */
function withLiteralPaths(node: Expr): Expr {
  if (node.kind === "call" && node.name === "save-error") return { ...node, args: node.args.map(spelledOut) };
  const protect = (argument: Expr): Expr => {
    if (argument.kind === "interpolation") return { kind: "subexpression", body: [argument] };
    return argument.kind === "spread" && argument.value.kind === "list"
      ? { ...argument, value: { ...argument.value, items: argument.value.items.map(protect) } }
      : argument;
  };
  const expands = (argument: Expr): boolean => {
    if (node.kind !== "call" || !["save", "cd", "mkdir"].includes(node.name)) return true;
    const [start] = partsOf(argument);
    if (typeof start === "string") return start.startsWith("~");
    return node.name === "mkdir" && !/^\$env\.(HOME|PWD)$/.test(printInline(start ?? argument));
  };
  return node.kind === "call" && TAKES_GLOBS.has(node.name)
    ? {
        ...node,
        args: node.args.map((argument) => (expands(argument) ? protect(argument) : argument)).map(spelledOut),
      }
    : node;
}
