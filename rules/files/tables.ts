/** Under `--structured`, programs that print a table for a person give Nushell's own table. */
import { Declined } from "../../src/declined.js";
import { asItems, asList, knownText } from "../../src/engine/argument.js";
import { parseOptions } from "../../src/engine/options.js";
import { flags, KEEP_PROGRAM } from "../../src/engine/paths.js";
import type { ToolCall, ToolRule } from "../../src/engine/tool.js";
import { asText } from "../../src/engine/value.js";
import type { Expr } from "../../src/nu/ast.js";
import { stagesOf } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { LISTING_OPTIONS, ordering } from "./ls.js";

export const lsTable: ToolRule = {
  id: "files/ls-table",
  summary: "Under `--structured`, `ls` becomes Nushell's `ls`, which returns a table.",
  explanation:
    "The table has typed columns such as `size` and `modified`, so `sort-by` and `where` take the place of " +
    "options. Sizes and times are always shown in a readable form.",
  commands: ["ls"],
  isStructured: true,
  translate: whenStructured((call) => {
    const options = parseOptions(call.args, {
      ...LISTING_OPTIONS,
      long: "-l",
      appearance: "-h -F -p --human-readable --classify",
      colour: "--color=?",
    });
    if (options instanceof Declined) return options;
    const switches = flags({
      all: options.has("all", "almostAll"),
      long: options.has("long"),
      directory: options.has("directory"),
    });
    const order = ordering(options);
    return nu`ls ${switches} ${asItems(options.operands)} | ${order.length > 1 ? order.slice(1) : order}`;
  }),
};

export const du: ToolRule = {
  id: "files/du-table",
  summary: "Under `--structured`, `du -s` becomes Nushell's `du`.",
  explanation:
    "Nushell's `du` gives one row for each path, as `du -s` does. The `physical` column is the space on " +
    "disk, and `apparent` the sum of the lengths.",
  commands: ["du"],
  isStructured: true,
  translate: whenStructured((call) => {
    const options = parseOptions(call.args, {
      summary: "-s --summarize",
      unit: "-h -k -m --human-readable",
      depth: "-d --max-depth=",
    });
    if (options instanceof Declined) return options;
    const { operands } = options;
    if (options.has("summary")) return operands.length > 0 ? nu`du ${asItems(operands)}` : nu`du "."`;
    const isHere = operands.every((operand) => knownText(operand) === ".");
    const depth = options.text("depth");
    if (depth instanceof Declined) return depth;
    if (depth !== "1" || !isHere) return new Declined("Nushell's du has no row for each folder below");
    return nu`du ...(ls --all | where type == "dir" | get name) "."`;
  }),
};

export const df: ToolRule = {
  id: "files/df-table",
  summary: "Under `--structured`, `df` becomes `sys disks`.",
  explanation: "`sys disks` has a row for each mounted disk, with `total` and `free` as file sizes.",
  commands: ["df"],
  isStructured: true,
  translate: whenStructured((call) => {
    const options = parseOptions(call.args, {
      appearance: "-h -H -k -m -P -T --human-readable",
      type: "-t --type=",
    });
    if (options instanceof Declined) return options;
    if (options.operands.length > 0) return new Declined("it asks for the disk of a path");
    const types = options.values("type");
    return types.length > 0 ? nu`sys disks | where $it.type in ${asList(types)}` : nu`sys disks`;
  }),
};

export const ps: ToolRule = {
  id: "files/ps-table",
  summary: "Under `--structured`, `ps aux` and `ps -ef` become Nushell's `ps`.",
  explanation:
    "Nushell's `ps` lists every process as a table. `--long` adds the command line, the user and the start time.",
  commands: ["ps"],
  isStructured: true,
  translate: whenStructured((call) => {
    const letters = call.args.map((word) => knownText(word) ?? "?").join(" ");
    if (/^(-[eA]|-?ax)$/.test(letters)) return nu`ps`;
    if (/^(-ef|-fe|-e -f|-Af|-?(aux|axu)w*)$/.test(letters)) return nu`ps --long`;
    const options = parseOptions(call.args, { long: "-f", name: "-C=" });
    if (options instanceof Declined) return options;
    const [name, other] = options.values("name");
    if (!name || other || options.operands.length > 0 || !/^[^, ]+$/.test(name.known ?? ""))
      return new Declined("it picks processes in a way that is not translated");
    return nu`ps ${flags({ long: options.has("long") })} | where $it.name == ${asText(name)}`;
  }),
};

function whenStructured(table: (call: ToolCall) => Expr | Declined): ToolRule["translate"] {
  return (call) => {
    if (call.destination !== "terminal") return KEEP_PROGRAM;
    const expr = table(call);
    if (expr instanceof Declined) return expr;
    const picksRows = stagesOf(expr).some((stage) => stage.kind === "call" && stage.name === "where");
    return {
      output: { kind: "table", expr },
      raises: call.name === "ls" || call.name === "du",
      ...(picksRows && { status: { test: nu`${expr} | is-not-empty` } }),
    };
  };
}
