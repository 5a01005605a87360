/** `rm`, `cp` and `mv` as Nushell's own commands, in the idiomatic style. */
import { Declined } from "../../src/declined.js";
import { type Argument, isSingle, single } from "../../src/engine/argument.js";
import { parseOptions } from "../../src/engine/options.js";
import { flags, globOf, KEEP_PROGRAM, mayBeNone, outline, plainPaths } from "../../src/engine/paths.js";
import type { ToolCall, ToolRule } from "../../src/engine/tool.js";
import { literal } from "../../src/engine/value.js";
import { may, May } from "../../src/model/traits.js";
import { variable } from "../../src/nu/build.js";
import { nu, nuBlock } from "../../src/nu/template.js";

const GOES_ON = new Declined("the script depends on its status, and Nushell's only prints some failures");

export const remove: ToolRule = {
  id: "files/remove",
  summary: "In the idiomatic style, `rm` becomes Nushell's `rm`.",
  explanation:
    "Nushell's `rm` takes the same globs, and `--recursive` and `--force` mean the same. It stops at the first " +
    "failure. It needs at least one path, so a list that may be empty is removed in a loop.",
  commands: ["rm"],
  isIdiomatic: true,
  translate(call) {
    const options = parseOptions(call.args, { recursive: "-r -R --recursive", force: "-f --force" });
    if (options instanceof Declined) return KEEP_PROGRAM;
    const { operands } = options;
    const paths = plainPaths(call, operands);
    if (paths instanceof Declined || operands.some(({ known }) => known === ".")) return KEEP_PROGRAM;
    // The script expects failures, and the program goes on to the other paths after one.
    if (call.quiet && options.has("recursive")) return KEEP_PROGRAM;
    if (call.toleratesFailure && !options.has("force") && operands.length > 1) return KEEP_PROGRAM;
    if (options.has("recursive") && operands.some(mayEndInReturn)) return KEEP_PROGRAM;
    const switches = flags({ recursive: options.has("recursive"), force: options.has("force") });
    if (!options.has("force") || !mayBeNone(operands) || operands.some(globOf))
      return { before: [nu`rm ${switches} ${paths}`], raises: true };
    const path = variable(call.freshName("path"));
    return { before: nuBlock`for ${path} in [${paths}] { rm ${switches} ${path} }`, raises: true };
  },
};

export const copy: ToolRule = {
  id: "files/copy",
  summary: "In the idiomatic style, `cp` becomes Nushell's `cp`, unless the script depends on its status.",
  explanation:
    "Nushell's `cp` prints most failures and carries on. After `cp a b && rm a` that would lose the file, so the " +
    "program stays before `&&`, in a condition and under `set -e`.",
  commands: ["cp"],
  isIdiomatic: true,
  translate(call) {
    const options = parseOptions(call.args, {
      recursive: "-r -R --recursive",
      force: "-f --force",
      "no-clobber": "-n --no-clobber",
      update: "-u --update",
    });
    if (options instanceof Declined) return KEEP_PROGRAM;
    const { operands } = options;
    // A final slash makes the program follow a link, and lets it create the target.
    if (operands.slice(0, -1).some(endsInSlash) || operands.some(isDevice)) return KEEP_PROGRAM;
    const isOneTree = options.has("recursive") && operands.length === 2 && operands.every(isSingle);
    const paths = plainPaths(call, isOneTree ? operands.map(withoutFinalSlash) : operands);
    if (paths instanceof Declined || !isTransfer(operands) || leavesSourcesOut(call, operands))
      return KEEP_PROGRAM;
    if (call.failureMatters) return GOES_ON;
    const switches = flags(Object.fromEntries(options.given.map(({ name }) => [name, true])));
    return { before: [nu`cp ${switches} ${paths}`], raises: true };
  },
};

export const move: ToolRule = {
  id: "files/move",
  summary: "In the idiomatic style, `mv` becomes Nushell's `mv`, unless the script depends on its status.",
  explanation:
    "When it moves into a folder, Nushell's `mv` prints a failure and carries on. So the program stays before " +
    "`&&`, in a condition and under `set -e`, unless the target is plainly a file's name.",
  commands: ["mv"],
  isIdiomatic: true,
  translate(call) {
    const options = parseOptions(call.args, { force: "-f --force", "no-clobber": "-n --no-clobber" });
    if (options instanceof Declined || options.given.length > 1) return KEEP_PROGRAM;
    const { operands } = options;
    const paths = plainPaths(call, operands);
    if (paths instanceof Declined || !isTransfer(operands) || leavesSourcesOut(call, operands))
      return KEEP_PROGRAM;
    const target = operands.at(-1);
    const renames = target && isSingle(target) && /[^/.]\.(?!d$)[a-z]\w{0,4}$/i.test(outline(target));
    if (call.failureMatters && !renames) return GOES_ON;
    const switches = flags(Object.fromEntries(options.given.map(({ name }) => [name, true])));
    return { before: [nu`mv ${switches} ${paths}`], raises: true };
  },
};

/** Sources, none of which is the current folder, and then one target. */
function isTransfer(operands: readonly Argument[]): boolean {
  const sources = operands.slice(0, -1);
  const namesHere = sources.some(({ known }) => known === "." || known === "./");
  return sources.length > 0 && !namesHere && operands.at(-1)?.kind === "single";
}

/** Nushell prints a failure that the script would silence, and does nothing at all if one source is missing. */
function leavesSourcesOut(call: ToolCall, operands: readonly Argument[]): boolean {
  const isSeveral = operands.length > 2 || operands.some((operand) => !isSingle(operand) && !globOf(operand));
  return call.quiet || (call.toleratesFailure && isSeveral);
}

/** Captured text can keep the CR of a Windows line. Nushell's `rm` drops it, and would take `build/CR` for `build`. */
function mayEndInReturn(path: Argument): boolean {
  const last = isSingle(path) ? path.pieces.at(-1) : undefined;
  return last !== undefined && may(last, May.holdNewline) && !may(last, May.comeFromCaller);
}

function endsInSlash(path: Argument): boolean {
  return isSingle(path) && outline(path).endsWith("/");
}

function isDevice(path: Argument, index: number): boolean {
  return isSingle(path) && outline(path).startsWith("/dev/") && (index > 0 || path.known !== "/dev/null");
}

function withoutFinalSlash(path: Argument): Argument {
  const text = path.expr.kind === "string" ? path.expr.value : "";
  return /[^/.]\/$/.test(text) ? single(literal(text.slice(0, -1))) : path;
}
