/** Under `--structured`, programs that print a table for a person give Nushell's own table. */
import { Declined } from "../../src/declined.js";
import { type Argument, asItems, asList, isSingle, knownText } from "../../src/engine/argument.js";
import type { Column, Rows } from "../../src/engine/flow.js";
import { parseOptions } from "../../src/engine/options.js";
import { flags, globOf, KEEP_PROGRAM, onlyOperand } from "../../src/engine/paths.js";
import { passesRows, rowsOutput } from "../../src/engine/rows.js";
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
      // A later stage may pick the name, which the program gives without the folder.
      "short-names":
        call.destination !== "terminal" &&
        !options.has("directory") &&
        onlyOperand(options.operands) !== undefined,
    });
    const order = ordering(options);
    const { operands } = options;
    const isLong = options.has("long");
    // Names alone are a list already, which the next stage can use as it is.
    if (!isLong && call.destination !== "terminal") return KEEP_PROGRAM;
    const onlyFolders =
      call.idiomatic &&
      options.has("directory") &&
      operands.length === 1 &&
      /\s(\.\/)?\*\/\s*$/.test(call.source);
    const entries = onlyFolders
      ? nu`ls ${flags({ long: isLong })} | where type == dir`
      : nu`ls ${switches} ${pathsOf(call, operands)}`;
    return {
      expr: nu`${entries} | ${order.length > 1 ? order.slice(1) : order}`,
      fields: fieldsOf(
        isLong ? "mode num_links:int user group size:filesize modified:datetime - - name" : "name",
      ),
      subject: "name",
      hasHeader: isLong && !options.has("directory") && operands.every(isSingle),
    };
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
    const layout = { fields: fieldsOf("physical:filesize path"), subject: "path" };
    if (options.has("summary"))
      return { expr: operands.length > 0 ? nu`du ${pathsOf(call, operands)}` : nu`du "."`, ...layout };
    const isHere = operands.every((operand) => knownText(operand) === ".");
    const depth = options.text("depth");
    if (depth instanceof Declined) return depth;
    if (depth !== "1" || !isHere) return new Declined("Nushell's du has no row for each folder below");
    return { expr: nu`du ...(ls --all | where type == "dir" | get name) "."`, ...layout };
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
      appearance: "-h -H -k -m -P --human-readable",
      withType: "-T",
      type: "-t --type=",
    });
    if (options instanceof Declined) return options;
    if (options.operands.length > 0) return new Declined("it asks for the disk of a path");
    const types = options.values("type");
    const expr = types.length > 0 ? nu`sys disks | where $it.type in ${asList(types)}` : nu`sys disks`;
    const fields = fieldsOf(
      `device ${options.has("withType") ? "type " : ""}total:filesize - free:filesize - mount`,
    );
    return { expr, fields, hasHeader: true };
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
    if (/^(-[eA]|-?ax)$/.test(letters) || (letters === "" && call.idiomatic)) {
      const isFull = letters.endsWith("ax") && call.destination !== "terminal";
      return isFull ? processes(true, "pid:int - - - command") : processes(false, "pid:int - - name");
    }
    if (/^(-ef|-fe|-e -f|-Af)$/.test(letters)) return processes(true, "- pid:int ppid:int - - - - command");
    if (/^-?(aux|axu)w*$/.test(letters))
      return processes(
        true,
        "- pid:int cpu:float mem:filesize virtual:filesize mem:filesize - - - - command",
      );
    const options = parseOptions(call.args, { long: "-f", name: "-C=" });
    if (options instanceof Declined) return options;
    const [name, other] = options.values("name");
    if (!name || other || options.operands.length > 0 || !/^[^, ]+$/.test(name.known ?? ""))
      return new Declined("it picks processes in a way that is not translated");
    return {
      expr: nu`ps ${flags({ long: options.has("long") })} | where $it.name == ${asText(name)}`,
      fields: [],
      hasHeader: true,
    };
  }),
};

function processes(long: boolean, layout: string): Listing {
  return {
    expr: nu`ps ${flags({ long })}`,
    fields: fieldsOf(layout),
    subject: long ? "command" : "name",
    hasHeader: true,
  };
}

export const free: ToolRule = {
  id: "files/free-table",
  summary: "Under `--structured`, `free` becomes `sys mem`.",
  explanation: "`sys mem` is one record, with `total`, `used` and `available` as file sizes.",
  commands: ["free"],
  isStructured: true,
  translate(call) {
    const isPlain = call.args.every((word) => /^-[hkmg]$/.test(knownText(word) ?? ""));
    return isPlain && call.destination === "terminal"
      ? { output: { kind: "table", expr: nu`sys mem` }, raises: false }
      : KEEP_PROGRAM;
  },
};

export const env: ToolRule = {
  id: "files/env-table",
  summary: "Under `--structured`, `env` alone becomes `$env`.",
  explanation: "The environment is the record `$env`. It also holds Nushell's own settings.",
  commands: ["env", "printenv"],
  isStructured: true,
  translate(call) {
    const isShown = call.args.length === 0 && call.destination === "terminal";
    return isShown ? { output: { kind: "table", expr: nu`$env` }, raises: false } : KEEP_PROGRAM;
  },
};

/** What a program's table is, and how its columns line up with the fields of the program's text. */
type Listing = Omit<Rows, "hasHeader"> & { readonly hasHeader?: boolean };

/** Columns by position, as `name:type`, with `-` for a field that has none. */
function fieldsOf(layout: string): (Column | undefined)[] {
  return layout.split(" ").map((field) => {
    const [name = "", type = "string"] = field.split(":");
    return name === "-" ? undefined : { name, type: type as Column["type"] };
  });
}

function whenStructured(table: (call: ToolCall) => Listing | Declined): ToolRule["translate"] {
  return (call) => {
    if (call.destination !== "terminal" && (!passesRows(call) || call.quiet)) return KEEP_PROGRAM;
    const listing = table(call);
    if (listing instanceof Declined) return listing;
    const { expr, hasHeader = false } = listing;
    const picksRows =
      call.name !== "ls" && stagesOf(expr).some((stage) => stage.kind === "call" && stage.name === "where");
    return {
      output: rowsOutput(call, { ...listing, hasHeader }),
      raises: call.name === "ls" || call.name === "du",
      ...(picksRows &&
        call.destination === "terminal" &&
        (!call.idiomatic || call.statusTested) && { status: { test: nu`${expr} | is-not-empty` } }),
    };
  };
}

function pathsOf(call: ToolCall, operands: readonly Argument[]): Expr[] {
  return operands.flatMap((operand) => (call.idiomatic && globOf(operand)) || asItems([operand]));
}
