import { Declined } from "../../src/declined.js";
import { type Argument, asList, isSingle } from "../../src/engine/argument.js";
import { type Flow, linesFlow } from "../../src/engine/flow.js";
import { type Options, parseOptions } from "../../src/engine/options.js";
import {
  allExist,
  flags,
  KEEP_PROGRAM,
  listingAfterRedirection,
  listOrHere,
  onlyOperand,
  outline,
  plainPaths,
  quietFlag,
  UNKNOWN,
} from "../../src/engine/paths.js";
import type { ToolCall, ToolResult, ToolRule } from "../../src/engine/tool.js";
import { asText } from "../../src/engine/value.js";
import type { Expr } from "../../src/nu/ast.js";
import { bare, partsOf, variable } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";

/** The options that choose the entries and their order. */
export const LISTING_OPTIONS = {
  onePerLine: "-1",
  all: "-a --all",
  almostAll: "-A --almost-all",
  directory: "-d --directory",
  modified: "-t",
  size: "-S",
  reverse: "-r --reverse",
};
type ListingOptions = Options<keyof typeof LISTING_OPTIONS>;

const TROUBLE = 2;

export const ls: ToolRule = {
  id: "files/ls",
  summary: "`ls` as a source of names becomes the `name` column of Nushell's `ls`.",
  explanation:
    "Nushell's `ls` returns a table, so the order comes from `sort-by` and the names from `get name`. " +
    "An `ls` that prints for a person to read stays external, unless `--structured` asks for the table.",
  commands: ["ls"],
  translate(call) {
    const result = listing(call);
    return result instanceof Declined ? result : listingAfterRedirection(call, result);
  },
};

function listing(call: ToolCall): ToolResult | Declined {
  const options = parseOptions(call.args, LISTING_OPTIONS);
  if (options instanceof Declined) return options;
  const { operands } = options;
  const only = onlyOperand(operands);
  const showsOneName = options.has("directory") && only !== undefined;
  // On a terminal ls lays the names out in columns.
  const isLaidOut = call.destination === "terminal" && !options.has("onePerLine") && !showsOneName;
  if (isLaidOut && !call.idiomatic) return KEEP_PROGRAM;
  const all = flags({ all: options.has("all", "almostAll") });
  if (operands.length === 0 && options.has("directory")) return new Declined("it lists nothing but `.`");
  const listsDots = options.last("all", "almostAll") === "all" && !options.has("directory");
  if (listsDots && options.has("modified", "size"))
    return new Declined("it sorts `.` and `..`, which Nushell does not list");
  if (operands.length === 0) return { output: namesFlow(namesOf(nu`ls ${all}`, options)), raises: false };
  const plain = call.idiomatic && !call.quiet && !call.statusTested && plainNames(call, options, all);
  if (plain) return { output: namesFlow(plain), raises: true };
  if (!only || options.has("directory") || options.has("all")) return listSeveral(call, options, all);
  const names = namesOf(nu`folder-entries ${all} ${quietFlag(call)} ${asText(only)}`, options);
  return { output: linesFlow(names), raises: false, status: statusFor(operands) };
}

/** Stages that order items which are sorted by name. Ties stay in that order, unless it is reversed. */
export function ordering<Other extends string>(
  options: Options<keyof typeof LISTING_OPTIONS | Other>,
  key: (column: string) => Expr = bare,
): Expr[] {
  const column = options.last("modified", "size");
  if (!column) return options.has("reverse") ? [nu`reverse`] : [];
  return [nu`reverse`, nu`sort-by ${key(column)} ${flags({ reverse: !options.has("reverse") })}`];
}

function namesOf(entries: Expr, options: ListingOptions): Expr {
  if (options.last("all", "almostAll") !== "all") return nu`${entries} | ${ordering(options)} | get name`;

  return nu`${entries} | get name | append ["." ".."] | sort ${flags({ reverse: options.has("reverse") })}`;
}

function namesFlow(names: Expr): Flow {
  return linesFlow(names, { shape: "names", expr: names });
}

/** For the names in one folder, or the paths that one glob matches. */
function plainNames(call: ToolCall, options: ListingOptions, all: readonly Expr[]): Expr | undefined {
  const [operand, other] = options.operands;
  if (!operand || other) return undefined;
  if (isSingle(operand)) {
    const text = outline(operand);
    if (operand.known === undefined && call.destination === "terminal") return undefined;
    // The program prints the whole path of a file, and only the names in a folder.
    const isFile = options.has("directory") || /[^/.]\.(?!d$)[a-z]\w{0,3}$/i.test(text);
    if (isFile && /(^|\/)\.|\/$/.test(text)) return undefined;
    const path = text === "." ? [] : plainPaths(call, [operand]);
    if (path instanceof Declined) return undefined;
    if (isFile) return nu`ls --directory ${path} | get name`;
    const names = namesOf(nu`ls --short-names ${all} ${path}`, options);
    const isFolder =
      !text.endsWith(UNKNOWN) || /dir|folder|root|home|pwd/i.test(operand.pieces.at(-1)?.source?.name ?? "");
    return isFolder
      ? names
      : nu`if (${path} | path expand | path type) == file { [${path}] } else { ${names} }`;
  }
  // A folder among the matches would be listed under a heading, and a pattern with an extension is taken to match none.
  const pattern = operand.pattern && partsOf(operand.pattern).at(-1);
  if (!options.has("directory") && !(typeof pattern === "string" && /\.[\w*]+$/.test(pattern)))
    return undefined;
  if (!call.assume("ordinary-names")) return undefined;
  if (!options.has("modified", "size")) return nu`${operand.expr} | ${ordering(options)}`;
  const { expr } = operand;
  const isColumn = expr.kind === "member" && expr.path.length === 1 && expr.path[0]?.key === "name";
  return isColumn ? nu`${expr.target} | ${ordering(options)} | get name` : undefined;
}

function statusFor(operands: readonly Argument[]): { code: Expr } {
  return { code: nu`if ${allExist(operands)} { 0 } else { ${TROUBLE} }` };
}

function listSeveral(call: ToolCall, options: ListingOptions, all: readonly Expr[]): ToolResult {
  const { operands } = options;
  const byColumn = (column: string): Expr => nu`{|path| (ls --directory $path).0.${column} }`;
  const order = onlyOperand(operands) ? [] : [nu`sort`, ...ordering(options, byColumn)];
  const paths = nu`${listOrHere(operands)} | present-paths ${quietFlag(call)} | ${order}`;
  const status = statusFor(operands);
  if (options.has("directory")) return { output: linesFlow(paths), raises: false, status };
  const names = namesOf(nu`ls --short-names ${all} ${variable("folder")}`, options);
  const lines = nu`${paths} | list-names (${asList(operands)} | length) {|${"folder"}| ${names} }`;
  return { output: linesFlow(lines), raises: true, errorStatus: TROUBLE, status };
}
