/** cp and mv, which share their operands: sources and then a target. */
import { type Argument, asItems, asList, isSingle, type Single, single } from "../../src/engine/argument.js";
import { type Options, parseOptions } from "../../src/engine/options.js";
import { decline } from "../../src/engine/rule.js";
import type { ToolResult, ToolRule } from "../../src/engine/tool.js";
import { asText, May, may, textValue } from "../../src/engine/value.js";
import type { Expr } from "../../src/nu/ast.js";
import { bare, variable } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { flags, isOrdinary, needsOperands, outline } from "./paths.js";

const SHARED = {
  force: "-f --force",
  keep: "-n --no-clobber",
  update: "-u --update",
  folder: "-t --target-directory=",
};
const COPY_OPTIONS = { ...SHARED, recursive: "-r -R --recursive", preserve: "-p", archive: "-a --archive" };

export const mv: ToolRule = {
  id: "files/mv",
  summary: "`mv` becomes Nushell's `mv`, or the `move-to` helper where a failure could go unnoticed.",
  explanation:
    "Nushell's `mv` takes an empty name for the current folder, moves nothing if one source is missing, and " +
    "only prints some failures. `move-to` turns those into errors, and `each-source` goes on after one.",
  commands: ["mv"],
  translate(call) {
    const options = parseOptions(call.args, SHARED);
    const operands = operandsOf(options);
    const pair = ordinaryPair(operands);
    const switches = conditions(options);
    // Only a move into a folder hides its failure.
    if (pair && (!call.statusObserved || /[^/.]\.[a-z]{2,4}$/.test(outline(pair[1]))))
      return effect(nu`mv ${switches} ${asItems(pair)}`);
    if (switches.length > 0) decline("Nushell's mv does not tell a skipped file from a failure");
    return effect(forEachSource(operands, (source, target) => nu`move-to ${source} ${target}`));
  },
};

export const cp: ToolRule = {
  id: "files/cp",
  summary: "`cp` becomes Nushell's `cp`, or the `copy` helper where a failure could go unnoticed.",
  explanation:
    "Nushell's `cp` prints most failures and then carries on as if it had worked. Where the script looks at " +
    "the status, or a path could be anything, `copy` compares the copy with its source and raises an error.",
  commands: ["cp"],
  translate(call) {
    const options = parseOptions(call.args, COPY_OPTIONS);
    const operands = operandsOf(options);
    if (operands.some(isDevice)) decline("it copies to or from a device");
    const recursive = options.has("recursive", "archive");
    const switches = [
      ...flags({ recursive, force: options.has("force") }),
      ...(options.has("preserve", "archive") ? [bare("--preserve"), nu`[mode ownership timestamps]`] : []),
    ];
    const pair = ordinaryPair(operands);
    if (pair && !call.statusObserved && !options.has("archive"))
      return effect(nu`cp ${switches} ${conditions(options)} ${asItems(pair)}`);
    if (recursive || options.has("keep", "update"))
      decline("Nushell's cp hides failures and misreads some paths, and this copy cannot be checked");
    return effect(forEachSource(operands, (source, target) => nu`copy ${switches} ${source} ${target}`));
  },
};

type SharedOptions = Pick<Options<keyof typeof SHARED>, "has" | "value" | "operands">;

function effect(command: Expr): ToolResult {
  return { before: [command], raises: true };
}

function conditions(options: SharedOptions): Expr[] {
  return flags({ "no-clobber": options.has("keep"), update: options.has("update") });
}

function isDevice(operand: Argument): boolean {
  return isSingle(operand) && /^\/(dev|proc)\/(?!shm)/.test(outline(operand));
}

/** The sources and the target, which `-t` names apart. */
function operandsOf(options: SharedOptions): readonly Argument[] {
  needsOperands(options.operands);
  const folder = options.value("folder");
  if (!folder) return options.operands;
  // `path expand --strict` fails unless the folder exists, and the slash rules out a file.
  if (may(folder, May.beEmpty)) decline("its target folder could be empty");
  const existing = nu`$env.PWD | path join $"(${asText(folder)})/" | path expand --strict`;
  return [...options.operands, single(textValue(existing))];
}

function ordinaryPair([source, target, extra]: readonly Argument[]): [Single, Single] | undefined {
  return source && target && !extra && isOrdinary(source) && isOrdinary(target)
    ? [source, target]
    : undefined;
}

function forEachSource(operands: readonly Argument[], action: (source: Expr, target: Expr) => Expr): Expr {
  const [source, target] = operands;
  if (operands.length === 2 && source && target && isSingle(source) && isSingle(target))
    return action(asText(source), asText(target));
  const body = action(variable("source"), variable("target"));
  return nu`${asList(operands)} | each-source {|${"source"}, ${"target"}| ${body} }`;
}
