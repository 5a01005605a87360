/** Takes out of a helper what it does for cases that a script cannot meet. */
import { isCall } from "./calls.js";
import { calledIn, hasCommand, indexOf } from "./command-index.js";
import type { Block, NodeOf, Statement } from "../nu/ast.js";
import { printInline } from "../nu/print.js";
import { contains } from "../nu/walk.js";
import { withCases, withoutCase } from "./helper-flags.js";
import { type Fitter, helpersIn, trapsInterrupt } from "./helpers.js";
import { catchesOwnError, interruptCases } from "./interrupts/cases.js";
import { isInstalled } from "./interrupts/programs.js";
import { CATCHING, helperWaits } from "./interrupts/waiting.js";
import { OWN_COMMAND, rootName } from "./polish/usage.js";
import { printsRepeatedly, usesQueues } from "./stream-forms.js";

export interface Circumstances {
  readonly isModule: boolean;
  /** Other commands of its folder may run it many times over. */
  readonly isCommand: boolean;
  /** Nothing else gives the status 127 for a program that is not installed. */
  readonly mayLackProgram: boolean;
  /** `chomp` is given programs whose failure must not count. */
  readonly chompsFailures: boolean;
}

/** They are `--env` only for the sake of their block. */
const ENV_KEEPERS = new Set(["attempt", "succeeds", "status-of", "interruptible"]);

/** A word where a command stands, in the body of a helper. */
const COMMAND = /(?<=[{;|] |^ +)[a-z][\w-]*(?=[\s;])/gm;

/** What a stand-in can leave of a choice. */
const SAME_BRANCHES = /if \$quiet \{ ([^{}]*) \} else \{ \1 \}/g;

/** Only a terminal can send Ctrl-C. */
const AT_TERMINAL = "if (is-terminal --stdin) or (is-terminal --stderr) { sleep 10ms }";

const REPORTS = /\b(report-error|failure-status)\b/;

const CHANGING_ENV = /^(cd|hide-env|load-env|export-env|source|source-env|use|overlay \w+)$/;

/** The helpers whose block changes the environment or the folder somewhere. */
function keepingEnvironment(body: Block, helpers: ReadonlyMap<string, string>): Set<string> {
  const definitions = new Map<string, NodeOf<"def">>();
  const { commands } = indexOf(body);
  for (const node of commands) if (node.kind === "def") definitions.set(node.name, node);
  const changes = (node: Statement): boolean => {
    if (node.kind === "assign") return rootName(node.target) === "env";
    if (node.kind !== "call" || ENV_KEEPERS.has(node.name)) return false;
    const own = definitions.get(node.name);
    if (own) return own.env === true;
    const isUnknown = node.name.startsWith(OWN_COMMAND);
    return isUnknown || CHANGING_ENV.test(node.name) || /^def --env/m.test(helpers.get(node.name) ?? "");
  };
  const keeping = new Set<string>();
  for (const node of commands) {
    if (node.kind !== "call" || !ENV_KEEPERS.has(node.name) || keeping.has(node.name)) continue;
    if (!node.args.some(({ kind }) => kind === "closure") || contains(node, changes)) keeping.add(node.name);
  }
  return keeping;
}

function globsInFolder(node: Statement): boolean {
  const pattern = node.kind === "call" && node.name === "glob-names" ? node.args.at(-1) : undefined;
  return pattern !== undefined && (pattern.kind !== "string" || pattern.value.includes("/"));
}

/** The messages of helpers must then follow, as those of the programs that they stand for would. */
function redirectsErrors(node: Statement): boolean {
  const [streams] = node.kind === "call" && node.name === "redirect" ? node.args : [];
  return (
    streams?.kind === "record" &&
    streams.entries.some(({ key }) => key && printInline(key).includes("stderr"))
  );
}

function mayBeMissing(node: Statement): boolean {
  return node.kind === "external" && !isInstalled(node);
}

/** Only a path can name a file that is there and cannot be run. */
function isRunByPath(node: Statement): boolean {
  if (node.kind !== "external") return node.kind === "call" && node.name === "run-external";
  return node.command.kind !== "string" || node.command.value.includes("/");
}

/** Where its wait is not worth avoiding, `uninterrupted` is shorter written out. */
function withoutUninterrupted(source: string, waits: boolean): string {
  return source.replace(
    /^( +)uninterrupted (?:\{ (.*) \}|(\$\w+))$/m,
    (_, indent: string, code?: string, block?: string) => {
      const value = code ?? `do ${block}`;
      return (
        waits
          ? [`let value = ${value}`, "# Nushell learns of Ctrl-C a moment late.", "sleep 10ms", "$value"]
          : [value]
      )
        .map((line) => indent + line)
        .join("\n");
    },
  );
}

/** Whether some record's status is used for more than to compare it with 0. */
function readsStatusNumber(body: Block): boolean {
  const isStatus = (node: Statement): boolean =>
    node.kind === "member" && node.path.at(-1)?.key === "exit_code";
  const tested = new Set<Statement>();
  return contains(body, (node) => {
    if (
      node.kind === "binary" &&
      /^[=!]=$/.test(node.operator) &&
      node.right.kind === "int" &&
      node.right.value === 0n
    )
      tested.add(node.left);
    return isStatus(node) && !tested.has(node);
  });
}

export function fitterFor(
  body: Block,
  { isModule, isCommand, mayLackProgram, chompsFailures }: Circumstances,
): Fitter {
  const called = calledIn(body);
  const impossible = [
    ...(isModule ? [] : ["$nu.is-interactive"]),
    ...(called.has("start-stage") || called.has("start-reader") ? [] : ["$env.stage?"]),
    ...(called.has("env-exact") ? [] : ["$env.exports?"]),
    ...(trapsInterrupt(body) ? [] : ["$env.on_interrupt?"]),
    ...(called.has("open-terminal") ? [] : ["$from == -1", "$in == -1"]),
  ];
  const movesErrors = called.has("redirect") && hasCommand(body, redirectsErrors);
  const possible: Fitter = (_, source) =>
    impossible.reduce(
      withoutCase,
      movesErrors ? source.replace(/\bprint(?= --stderr [$"(])/g, "say") : source,
    );
  const helpers = helpersIn(body, (name, source) =>
    possible(
      name,
      withCases(source, () => true),
    ),
  );
  const reporters = [...helpers].filter(([name, source]) => !CATCHING.has(name) && REPORTS.test(source));
  const ownError =
    called.has("report-error") ||
    called.has("failure-status") ||
    reporters.some(([name]) => !REPORTS.test(name)) ||
    catchesOwnError(body);
  const cases: Record<string, boolean> = {
    ...interruptCases(body, helpers, isModule),
    missing_program: mayLackProgram,

    unknown_program:
      [...helpers.keys()].some((name) => !CATCHING.has(name) && helperWaits(name)) ||
      hasCommand(body, mayBeMissing),
    program_path:
      [...helpers.values()].some((source) => /\^\$|run-external/.test(source)) ||
      hasCommand(body, isRunByPath),
    many_checks:
      isModule ||
      isCommand ||
      indexOf(body).commands.filter((node) => isCall(node, "check-interrupt")).length > 5,
    status_number: called.has("result-of") && readsStatusNumber(body),
    checked_capture: !chompsFailures,
    queue: isModule || usesQueues(body, called),
    rest_of_line: called.has("read-char"),
    closed_output: !isModule && printsRepeatedly(body),
    // Only the branches of a def's first statement get its input.
    stage_and_trap: !impossible.includes("$env.stage?") && !impossible.includes("$env.on_interrupt?"),
    glob_in_folder: called.has("glob-names") && hasCommand(body, globsInFolder),
  };
  const standIns = new Map<string, string>();
  if (!ownError) standIns.set("report-error", "pass-interrupt");
  if (!called.has("exit-status")) standIns.set("exit-with", "exit");
  const keeping = keepingEnvironment(body, helpers);
  return (name, whole) => {
    const fitted = possible(
      name,
      withCases(whole, (each) => cases[each] !== false),
    );
    const source = (cases.many_captures ? fitted : withoutUninterrupted(fitted, cases.slow_capture === true))
      .replace(COMMAND, (command) => standIns.get(command) ?? command)
      .replace(SAME_BRANCHES, "$1")
      .replace(/(?<=^ +|> 30ms \{ )sleep 10ms/m, cases.many_checks ? AT_TERMINAL : "$&");
    return ENV_KEEPERS.has(name) && !keeping.has(name) ? source.replaceAll(" --env", "") : source;
  };
}
