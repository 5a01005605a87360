import { Declined, mapOrDecline } from "../../src/declined.js";
import { type Argument, asList } from "../../src/engine/argument.js";
import {
  bytesFlow,
  type Flow,
  linesFlow,
  singleLine,
  toLines,
  toText,
  viewOf,
} from "../../src/engine/flow.js";
import { isOrdinary } from "../../src/engine/paths.js";
import { type Inputs, isStandardInput, readLines } from "../../src/engine/operands.js";
import { type Options, parseOptions } from "../../src/engine/options.js";
import type { ToolCall, ToolResult, ToolRule } from "../../src/engine/tool.js";
import { asPath, asText } from "../../src/engine/value.js";
import type { Expr } from "../../src/nu/ast.js";
import { bare, closure, pipe, stagesOf } from "../../src/nu/build.js";
import { nu, nuBlock } from "../../src/nu/template.js";
import { checkLocale } from "./arguments.js";
import { linesOf, wholeText } from "./flows.js";
import { checkKey, type Key, keyStages, readKey } from "./sort-keys.js";
import { plainSortStages } from "./sort-plain.js";
import { countedRows } from "./views.js";

/** The ordering options are named by the letters that keys use for them. */
const OPTIONS = {
  b: "-b --ignore-leading-blanks",
  d: "-d --dictionary-order",
  f: "-f --ignore-case",
  g: "-g --general-numeric-sort",
  h: "-h --human-numeric-sort",
  i: "-i --ignore-nonprinting",
  M: "-M --month-sort",
  n: "-n --numeric-sort",
  r: "-r --reverse",
  V: "-V --version-sort",
  key: "-k --key=",
  separator: "-t --field-separator=",
  unique: "-u --unique",
  stable: "-s --stable",
  output: "-o --output=",
  zero: "-z --zero-terminated",
  tuning: "-S -T --buffer-size --temporary-directory --parallel=",
};
type SortOptions = Options<keyof typeof OPTIONS>;

/** Keys in a row that run in the same direction, each as the stages that compute it. */
interface Pass {
  readonly keys: Expr[][];
  readonly isReversed: boolean;
}

export const sort: ToolRule = {
  id: "text/sort",
  summary: "`sort` becomes `sort`, with `sort-on` for keys and `sort-by` for counts.",
  explanation:
    "GNU sort breaks ties by the whole line, so a plain `sort` comes first and the stable sort by key after it. " +
    "After `uniq -c` the data is a table, and its `count` column is sorted directly.",
  commands: ["sort"],
  translate(call) {
    const options = checkLocale(call) ?? parseOptions(call.args, OPTIONS);
    if (options instanceof Declined) return options;
    const keys = readKeys(options);
    if (keys instanceof Declined) return keys;
    const { flow, raises, allRead } =
      allOrNothing(call, options.operands) ?? readLines(call, options.operands);
    const result = sorted(call, flow, keys, options);
    if (result instanceof Declined) return result;
    const { before = [], output } = result;
    // Unlike the other tools, sort writes nothing if one of several files is missing.
    const check =
      allRead && nu`if not ${allRead} { error make --unspanned {msg: "sort: cannot read a file"} }`;
    return {
      before: [...(check ? [check] : []), ...before],
      ...(output && { output }),
      raises: raises || check !== undefined || options.has("output"),
      errorStatus: 2,
    };
  },
};

/** Several plain files. One that is missing is an error for the whole, just as it is for the program. */
function allOrNothing(call: ToolCall, operands: readonly Argument[]): Inputs | undefined {
  const arePlain = operands.every(
    (file) => isOrdinary(file) && !file.temporaryFile && !isStandardInput(file),
  );
  if (operands.length < 2 || !arePlain || call.idiomatic || call.quiet) return undefined;
  return {
    flow: linesFlow(nu`${asList(operands)} | each --flatten {|file| open --raw $file | lines }`),
    raises: true,
  };
}

function readKeys(options: SortOptions): Key[] | Declined {
  const letters = options.given.map(({ name }) => (name.length === 1 ? name : "")).join("");
  const written = options.values("key").map(({ known }) => known);
  if (!written.every((text) => text !== undefined)) return new Declined("a key is known only at run time");
  return mapOrDecline(written.length > 0 ? written : ["1"], (text) => readKey(text, letters));
}

function sorted(
  call: ToolCall,
  flow: Flow,
  keys: readonly Key[],
  options: SortOptions,
): Omit<ToolResult, "raises"> | Declined {
  const integers = viewOf(flow, "integers");
  const [only, other] = keys;
  if (
    integers &&
    only &&
    !other &&
    /^r?[ng]r?$/.test(only.letters) &&
    only.start.field === 1 &&
    !only.start.character &&
    !only.end &&
    !options.has("unique", "output", "zero")
  ) {
    const numbers = nu`${integers.kind === "range" ? nu`seq ${integers.from} ${integers.to}` : integers} | sort ${reverseFlag(only.letters.includes("r"))}`;
    return { output: linesFlow(nu`${numbers} | into string`, { shape: "integers", expr: numbers }) };
  }
  const counts = options.has("output", "zero") ? undefined : viewOf(flow, "counts");
  const byCount = counts && sortCounts(counts, keys, options);
  if (byCount) return { output: countedRows(call, byCount) };
  const stages = sortStages(call, keys, options);
  if (stages instanceof Declined) return stages;
  const output = options.value("output");
  if (options.has("zero")) {
    if (output || options.operands.length > 1 || !keys.every(isWholeLine))
      return new Declined("-z is translated only for a plain sort");
    const text = wholeText(flow);
    if (text instanceof Declined) return text;
    const records = nu`${text} | split-terminated "\0"`;
    return { output: bytesFlow(nu`${records} | ${stages} | each { $in + (char nul) } | str join`) };
  }
  if (output) {
    const lines =
      flow.kind === "bytes" && !call.assume("well-formed-data")
        ? nu`${toText(flow)} | raw-lines | str trim --right --char "\n"`
        : toLines(flow);
    return { before: nuBlock`${lines} | ${stages} | to text | save --force ${asPath(output)}` };
  }
  if (singleLine(flow)) return { output: flow };
  const lines = pipe(linesOf(flow), ...stages);
  return { output: linesFlow(lines, options.has("stable") ? undefined : { shape: "sorted", expr: lines }) };
}

function isWholeLine(key: Key): boolean {
  return keyStages(key, undefined).length === 0 && !key.end;
}

function separatorOf(options: SortOptions): Expr | undefined | Declined {
  const separator = options.value("separator");
  if (separator?.known !== undefined && !/^[^\x80-\uffff]$/.test(separator.known))
    return new Declined("its separator is not one byte");
  return separator && asText(separator);
}

function reverseFlag(isReversed: boolean): Expr | undefined {
  return isReversed ? bare("--reverse") : undefined;
}

/** Stable sorts, from the least significant key to the most. */
function sortStages(call: ToolCall, keys: readonly Key[], options: SortOptions): Expr[] | Declined {
  const isUnique = options.has("unique");
  const [first] = keys;
  if (first && isWholeLine(first))
    return [nu`sort ${reverseFlag(first.letters.includes("r"))}`, ...(isUnique ? [nu`uniq`] : [])];
  // A key that is the whole line leaves no ties, so it takes the place of the last resort.
  const whole = isUnique ? -1 : keys.findIndex(isWholeLine);
  const lastResort =
    keys[whole]?.letters.includes("r") ?? (options.has("unique", "stable") ? undefined : options.has("r"));
  const significant = whole < 0 ? keys : keys.slice(0, whole);
  const separator = significant.map(checkKey).find(Boolean) ?? separatorOf(options);
  if (separator instanceof Declined) return separator;
  const plain = call.idiomatic && plainSortStages(call, significant, { separator, lastResort, isUnique });
  if (plain) return plain;
  const passes: Pass[] = [];
  for (const key of significant) {
    const isReversed = key.letters.includes("r");
    if (passes[0]?.isReversed !== isReversed) passes.unshift({ keys: [], isReversed });
    passes[0]?.keys.push(keyStages(key, separator));
  }
  if (isUnique && passes.length > 1) return new Declined("-u with keys in both directions is not translated");
  const byKeys = passes.map((pass) => {
    const closures = pass.keys.map(([head, ...rest]) =>
      closure([], [head ? nu`each ${closure([], [pipe(head, ...rest)])}` : nu`$in`]),
    );
    return nu`sort-on ${reverseFlag(pass.isReversed)} ${isUnique && bare("--unique")} ${closures}`;
  });
  return lastResort === undefined ? byKeys : [nu`sort ${reverseFlag(lastResort)}`, ...byKeys];
}

/** Sorts the rows of `uniq -c` by count, and by text within a count. */
function sortCounts(rows: Expr, keys: readonly Key[], options: SortOptions): Expr | undefined {
  const [count, text, extra] = keys;
  if (!count || extra || options.has("unique", "stable", "separator")) return undefined;
  const isPlain = ({ start, end }: Key): boolean => !start.character && !end?.character;
  const isNumeric =
    /^[br]*[ngh][bngrh]*$/.test(count.letters) && new Set(count.letters.match(/[ngh]/g)).size === 1;
  if (count.start.field !== 1 || !isPlain(count) || !(isNumeric || isWholeLine(count))) return undefined;
  if (
    text &&
    (!isNumeric || text.start.field !== 2 || text.end || !isPlain(text) || /[^r]/.test(text.letters))
  )
    return undefined;
  const isDescending = count.letters.includes("r");
  const areTiesDescending = isNumeric ? options.has("r") : isDescending;
  const isTextDescending = text?.letters.includes("r") ?? areTiesDescending;
  const unsorted = withoutFirstSort(rows);
  if (isDescending === isTextDescending)
    return nu`${unsorted} | sort-by count value ${reverseFlag(isDescending)}`;
  return nu`${unsorted} | sort-by value --reverse | sort-by count ${reverseFlag(isDescending)}`;
}

/** `uniq --count` needs no sorted input, and the order that it gave is about to be replaced. */
function withoutFirstSort(rows: Expr): Expr {
  const stages = stagesOf(rows);
  const [sorting, counting] = stages.slice(-2);
  const [first, ...rest] = stages.slice(0, -2);
  const isCall = (stage: Expr | undefined, name: string): boolean =>
    stage?.kind === "call" && stage.name === name;
  return first && counting && isCall(sorting, "sort") && isCall(counting, "uniq")
    ? pipe(first, ...rest, counting)
    : rows;
}
