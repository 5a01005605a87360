/** find's tests, as conditions on the rows that the `walk` helper gives. */
import { Declined } from "../../../src/declined.js";
import type { Single } from "../../../src/engine/argument.js";
import { readRegex, type RegexOptions, regexTest } from "../../../src/engine/patterns/regex.js";
import { shellTest } from "../../../src/engine/patterns/shell.js";
import type { ToolCall } from "../../../src/engine/tool.js";
import { asCertainInt, asText, textValue } from "../../../src/engine/value.js";
import { ANY_LINE } from "../../../src/model/traits.js";
import type { Expr, Statement } from "../../../src/nu/ast.js";
import {
  and,
  bare,
  binary,
  concat,
  declare,
  int,
  list,
  member,
  str,
  variable,
} from "../../../src/nu/build.js";
import { nu } from "../../../src/nu/template.js";
import { assertion, sequence } from "../../../src/syntax/regex/ast.js";
import { momentFor } from "../moments.js";
import type { Test } from "./parse.js";
import { permissionTest } from "./permissions.js";

const TYPES: ReadonlyMap<string, string> = new Map([
  ["f", "file"],
  ["d", "dir"],
  ["l", "symlink"],
  ["p", "pipe"],
  ["s", "socket"],
  ["b", "block device"],
  ["c", "char device"],
]);
const DIALECTS: ReadonlyMap<string, RegexOptions["dialect"]> = new Map([
  ["emacs", "emacs"],
  ["findutils-default", "emacs"],
  ["posix-basic", "basic"],
  ["grep", "basic"],
  ["sed", "basic"],
  ["posix-extended", "extended"],
  ["posix-egrep", "extended"],
  ["egrep", "extended"],
]);
const SIZE_UNITS: Readonly<Record<string, string>> = { c: "b", k: "KiB", M: "MiB", G: "GiB" };

/** find's `+N`, `-N` or `N`, with the letter after it. */
interface Amount {
  readonly sign: string;
  readonly count: Expr;
  readonly unit: string;
}

export class Tests {
  /** What must be computed once, before the search: an error inside it would go unseen. */
  readonly setup: Statement[] = [];
  private readonly computed = new Map<Single, Expr>();

  constructor(
    private readonly call: ToolCall,
    private readonly columnOf: (row: Expr, key: string) => Expr = member,
  ) {}

  condition({ name, operand, regexType }: Test, row: Expr): Expr | Declined {
    const column = (key: string): Expr => this.columnOf(row, key);
    if (!operand) return nu`${row} | is-empty-entry`;
    const ignoreCase = name.startsWith("-i") && name !== "-inum";
    switch (name.slice(ignoreCase ? 2 : 1)) {
      case "name":
        return matches(column("name"), operand, ignoreCase);
      case "path":
      case "wholename":
        return matches(column("path"), operand, ignoreCase);
      case "lname": {
        const test = matches(column("target"), operand, ignoreCase);
        return test instanceof Declined ? test : and(nu`${column("type")} == "symlink"`, test);
      }
      case "regex":
        return matchesRegex(column("path"), operand, regexType, ignoreCase);
      case "type":
        return hasType(column("type"), operand);
      case "perm":
        if (operand.known === undefined) return new Declined("its mode is known only at run time");
        return permissionTest(column("mode"), operand.known);
      case "user":
      case "group":
        if (/^\d+$/.test(operand.known ?? "")) return new Declined(`${name} is given a number`);
        return binary(column(name.slice(1)), "==", asText(operand));
      default:
        return this.comparison(name, operand, column);
    }
  }

  depth(word: Single): Expr | Declined {
    if (/\D/.test(word.known ?? "")) return new Declined("a depth is not a number");
    return asCertainInt(word) ?? this.once(word, "depth", nu`${asText(word)} | into int`);
  }

  private comparison(name: string, operand: Single, column: (key: string) => Expr): Expr | Declined {
    if (name.startsWith("-newer")) {
      const time =
        name === "-newer"
          ? nu`ls --directory (exact-path ${asText(operand)}) | get 0.modified`
          : momentFor(this.call, operand);
      if (time instanceof Declined) return time;
      return binary(column("modified"), ">", this.once(operand, "cutoff", time));
    }
    const amount = this.amount(operand, name === "-size" ? "ckMGb" : "");
    if (amount instanceof Declined) return amount;
    if (name === "-size") return hasSize(column("size"), amount);
    if (name === "-links" || name === "-inum") {
      const operator = { "+": ">" as const, "-": "<" as const }[amount.sign] ?? "==";
      return binary(column(name === "-inum" ? "inode" : "num_links"), operator, amount.count);
    }
    const time = column(name.startsWith("-a") ? "accessed" : "modified");
    return hasAge(time, amount, name.endsWith("min") ? "min" : "day");
  }

  private amount(word: Single, units: string): Amount | Declined {
    const unknown = word.pieces.filter(
      (piece) => piece.expr.kind !== "string" && !/\D/.test(piece.known ?? ""),
    );
    const text = word.pieces.map((piece) => (unknown.includes(piece) ? "\0" : piece.known)).join("");
    const [, sign = "", digits = "", unit = ""] =
      new RegExp(`^([-+]?)(\\d{1,9}|\0)([${units}]?)$`).exec(text) ?? [];
    if (!digits) return new Declined("a number in its expression is not a whole one");
    const [piece] = unknown;
    if (!piece) return { sign, count: int(Number(digits)), unit };
    const certain = asCertainInt(piece);
    if (!certain && (!sign || (units && !unit)))
      return new Declined("a number in its expression could hold a sign or a unit");
    return { sign, count: certain ?? this.once(word, "limit", nu`${asText(piece)} | into int`), unit };
  }

  private once(word: Single, hint: string, value: Expr): Expr {
    const known = this.computed.get(word);
    if (known) return known;
    const name = this.call.freshName(hint);
    this.setup.push(declare("let", name, value));
    this.computed.set(word, variable(name));
    return variable(name);
  }
}

function matches(text: Expr, pattern: Single, ignoreCase: boolean): Expr | Declined {
  const pieces = pattern.pieces.map((value) => ({ value, quoted: false }));
  return shellTest(textValue(text, ANY_LINE), pieces, { ignoreCase, extglob: false });
}

function matchesRegex(path: Expr, pattern: Single, regexType: string, ignoreCase: boolean): Expr | Declined {
  const dialect = DIALECTS.get(regexType);
  if (!dialect) return new Declined(`the regex type ${regexType} is not translated`);
  const regex = readRegex(pattern.pieces, { dialect, ignoreCase });
  if (regex instanceof Declined) return regex;
  if (regex.runTime) return binary(path, "=~", concat(["^(?:", regex.runTime, ")$"]));
  return regexTest(path, {
    ...regex,
    original: undefined,
    tree: sequence([assertion("start"), regex.tree, assertion("end")]),
  });
}

function hasType(type: Expr, letters: Single): Expr | Declined {
  const names = (letters.known ?? "").split(",").map((letter) => TYPES.get(letter));
  if (!names.every((name) => name !== undefined)) return new Declined("its -type is not a known letter");
  return names.length === 1 ? nu`${type} == ${names}` : binary(type, "in", list(names.map(str)));
}

/** `count + offset` units, as one literal where the count is one. */
function times(count: Expr, offset: number, unit: string, factor = 1): Expr {
  if (count.kind === "int") return bare(`${(Number(count.value) + offset) * factor}${unit}`);
  const total = offset === 0 ? count : binary(count, offset > 0 ? "+" : "-", int(Math.abs(offset)));
  return binary(total, "*", bare(`${factor}${unit}`));
}

/** find rounds a size up to whole units. */
function hasSize(size: Expr, { sign, count, unit }: Amount): Expr {
  const limit = (offset: number): Expr =>
    times(count, offset, SIZE_UNITS[unit] ?? "b", unit in SIZE_UNITS ? 1 : 512);
  if (sign === "+") return binary(size, ">", limit(0));
  if (sign === "-") return unit === "c" ? binary(size, "<", limit(0)) : binary(size, "<=", limit(-1));
  if (unit === "c" || (count.kind === "int" && count.value === 0n)) return binary(size, "==", limit(0));
  return and(binary(size, ">", limit(-1)), binary(size, "<=", limit(0)));
}

/** find rounds an age down to whole days, but up to whole minutes. */
function hasAge(time: Expr, { sign, count }: Amount, unit: "min" | "day"): Expr {
  const ago = (offset: number): Expr => nu`(date now) - ${times(count, offset, unit)}`;
  const [oldest, newest] = unit === "day" ? [1, 0] : [0, -1];
  if (sign === "+") return binary(time, "<", ago(oldest));
  if (sign === "-") return binary(time, ">", ago(0));
  return and(binary(time, ">", ago(oldest)), binary(time, "<=", ago(newest)));
}
