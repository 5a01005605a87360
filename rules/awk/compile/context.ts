/** What is known while one awk program is being turned into Nushell. */
import type { Declined } from "../../../src/declined.js";
import { Refusals } from "../../../src/engine/refusals.js";
import type { ToolCall } from "../../../src/engine/tool.js";
import { may, May } from "../../../src/model/traits.js";
import type { Expr, NodeOf, Statement } from "../../../src/nu/ast.js";
import { bool, int, list, NULL, record, str, variable } from "../../../src/nu/build.js";
import { isReservedVariable } from "../../../src/nu/names.js";
import type { Expr as AwkExpr } from "../../../src/syntax/awk/ast.js";
import { concat, isNumber, partsOf } from "../../../src/syntax/awk/build.js";
import { ARRAY, Kind, type Kinds, NUMERIC, only, STRING } from "../../../src/syntax/awk/kinds.js";
import { isConstant, type Settings } from "../../../src/syntax/awk/simplify/constants.js";
import type { Simplified } from "../../../src/syntax/awk/simplify/script.js";
import {
  assignedVariable,
  namesRead,
  namesWritten,
  readsIn,
  replaceSteps,
  type Script,
  stepsIn,
  wholeScript,
} from "../../../src/syntax/awk/steps.js";
import { rewrite } from "../../../src/syntax/awk/walk.js";
import { localName, ownName } from "../../grep/names.js";
import { isEndless } from "../../text/flows.js";
import type { Invocation } from "../invocation.js";
import { forcesNumbers } from "./numbers.js";

export const LINE = "#line";
export const FIELDS = "#fields";
export const ROW = "#row";
/** The fields as a row of a table. */
export const COLUMNS = "#row:columns";
export const CARRIAGE_RETURN = /\r|\\(r|0?15|x0[dD])/;
/** The files that `>` has emptied and that are not yet closed. */
export const OPEN_FILES = "#open_files";

/**
 * How a variable is kept. Until it is assigned, a `bool`, `number` or `string` holds false, 0 or "". Where the
 * program could tell that from awk's unset value, it is `any` and holds null.
 */
export type Storage = "bool" | "number" | "string" | "any" | "list" | "record";

const HINTS: ReadonlyMap<string, string> = new Map([
  ["NR", "line_number"],
  ["FNR", "file_line"],
  ["FILENAME", "file"],
  ["ARGIND", "file_number"],
]);

/** What outlasts an attempt. A program is compiled again whenever `needs` has grown. */
export class Memory {
  /** `null:NAME` and `number:NAME`: a variable needs to be kept that way. `shown:NAME`: it may be printed unset. */
  readonly needs = new Set<string>();
  readonly names = new Map<string, string>();
}

export class Context {
  readonly script: Script;
  readonly settings: Settings;
  readonly kinds: Kinds;
  /** The awk name of each Nushell variable in use. */
  readonly variables = new Map<string, string>();
  /** Loop counters that are at least 1. */
  readonly positive = new Set<string>();
  /** The variables that need not keep their names, where they are read only once. */
  readonly passing = ["NR", "FILENAME", "ARGIND", "RSTART", "RLENGTH"];
  readonly prologue: Statement[] = [];
  /** Once it has one, the code is of no use. */
  readonly refusals = new Refusals();
  readonly notes = new Set<string>();
  readonly warnings = new Set<string>();
  /** What each placeholder for input stands for. */
  readonly inputs = new Map<string, Expr>();
  /** Whether any value can hold a newline. */
  readonly holdsNewlines: boolean;
  readonly ignoresCase: boolean;
  /** The array that `look-up` has joined to the rows, so that a row holds its own entry. */
  joined: string | undefined;
  /** Opening the input can fail. */
  raises = false;
  /** Something can fail after the first record, as a division or a later file can. */
  failsMidway = false;
  /** The totals that raise an error where there is nothing to add up. */
  readonly filled = new Set<string>();
  /** The record's variables live only in closures, so they need not differ from the script's. */
  isStreaming = false;
  /** The rows are lists of fields, which no longer have their line. */
  dropsLines = false;
  private readonly trustsNumbers: boolean;
  private readonly constants = new Map<string, AwkExpr>();
  private readonly ownNames: ReadonlySet<string>;

  constructor(
    readonly call: ToolCall,
    readonly invocation: Invocation,
    simplified: Simplified,
    private readonly memory: Memory,
  ) {
    ({ script: this.script, settings: this.settings } = simplified);
    this.kinds = simplified.kinds.copy();
    const all = wholeScript(this.script);
    const assigned = stepsIn(all).map(assignedVariable);
    for (const step of this.script.begin) {
      const name = assignedVariable(step);
      const isOnce =
        name !== undefined && assigned.indexOf(name) === assigned.lastIndexOf(name) && !name.startsWith("#");
      if (isOnce && step.kind === "assign" && isConstant(step.value)) this.constants.set(name, step.value);
    }
    this.ownNames = new Set(
      [...namesRead(all), ...namesWritten(all)].map((name) => name.replace(/.*\./, "")),
    );
    const caseSetting = this.settings.valueOf("IGNORECASE");
    this.ignoresCase = !isNumber(caseSetting, 0);
    if (this.ignoresCase && this.knownText(caseSetting) !== "1")
      this.refuse("IGNORECASE is not plainly 0 or 1");
    // A failed conversion is raised only at the end of the input.
    const hasNoEnd = (): boolean =>
      invocation.program.readsInput && invocation.files.length === 0 && isEndless(call.input());
    this.trustsNumbers = call.idiomatic && !forcesNumbers(all, this.kinds) && !hasNoEnd();
    const unprinted = readsIn(replaceSteps(all, (step) => (step.kind === "output" ? [] : step)));
    this.holdsNewlines =
      this.knownText(this.settings.valueOf("RS")) !== "\n" ||
      [...unprinted, this.settings.valueOf("OFS")].some((node) => this.bringsNewline(node));
  }

  /** Whether the records may be taken to be plain lines that have their fields. */
  assumesRows(): boolean {
    return (
      this.call.idiomatic && !this.call.scriptHolds(CARRIAGE_RETURN) && this.call.assume("well-formed-data")
    );
  }

  /** Whether a text that is used as a number may be taken to be one. */
  assumesNumbers(): boolean {
    return this.trustsNumbers && this.call.assume("well-formed-data");
  }

  /** Refuses the program. Gives a stand-in for the code that cannot be written. */
  refuse(reason: string): Expr {
    return this.refusals.refuse(reason, NULL);
  }

  unwrap(expr: Expr | Declined): Expr {
    return this.refusals.unwrap(expr, NULL);
  }

  /** Whether this node itself can put a newline into a text. */
  bringsNewline(node: AwkExpr): boolean {
    if (node.kind === "string") return /\n|%[-\d]*c/.test(node.value);
    const value = node.kind === "hole" ? this.invocation.holes[node.index] : undefined;
    return value ? may(value, May.holdNewline) : node.kind === "call" && node.name === "environment-value";
  }

  /** The expression with the variables that BEGIN sets for good replaced by their values. */
  resolved(expr: AwkExpr): AwkExpr {
    return rewrite(expr, (node) => {
      if (node.kind === "concat") return concat(node.parts);
      return (node.kind === "variable" && node.isSet && this.constants.get(node.name)) || node;
    });
  }

  knownText(expr: AwkExpr): string | undefined {
    const texts = partsOf(this.resolved(expr)).map((part) => {
      if (part.kind === "string" || (part.kind === "number" && Number.isSafeInteger(part.value)))
        return String(part.value);
      return part.kind === "hole" ? this.invocation.holes[part.index]?.known : undefined;
    });
    return texts.includes(undefined) ? undefined : texts.join("");
  }

  variable(name: string): NodeOf<"variable"> {
    // Parameters and loop variables that are spelled alike never meet, so they can share a name.
    const key = name.replace(/^[^#]*\./, ".");
    const chosen = this.memory.names.get(key) ?? this.newName(name);
    this.memory.names.set(key, chosen);
    this.variables.set(chosen, name);
    return variable(chosen);
  }

  private newName(name: string): string {
    const word = HINTS.get(name) ?? name.replace(/^.*[#.]|:.*|\(\)$/g, "");
    const hint = isReservedVariable(word) || word === "it" || /^_+$/.test(word) ? `${word}_value` : word;
    const isAdded = name.startsWith("#") || HINTS.has(name);
    const chosen = new Set(this.memory.names.values());
    const isTaken = (each: string): boolean => chosen.has(each) || (isAdded && this.ownNames.has(each));
    if (!this.isStreaming || ![LINE, FIELDS, ROW, COLUMNS].includes(name))
      return ownName(this.call, hint, isTaken);
    return localName(
      hint,
      this.invocation.holes.map(({ expr }) => expr),
      isTaken,
    );
  }

  need(storage: "null" | "number" | "shown", name: string): void {
    this.memory.needs.add(`${storage}:${name}`);
  }

  isShownUnset(name: string): boolean {
    return this.memory.needs.has(`shown:${name}`);
  }

  storage(name: string): Storage {
    const kinds = this.kinds.named(name) & ~Kind.unset;
    if (kinds & ARRAY) return kinds & Kind.map ? "record" : "list";
    const isMixed = (kinds & NUMERIC) !== 0 && (kinds & STRING) !== 0;
    if (kinds === 0 || isMixed || this.memory.needs.has(`null:${name}`)) return "any";
    if (kinds & STRING) return "string";
    return only(kinds, Kind.bit) && !this.memory.needs.has(`number:${name}`) ? "bool" : "number";
  }

  initial(name: string): Expr {
    if ([LINE, FIELDS, OPEN_FILES].includes(name)) return name === LINE ? str("") : list([]);
    const zero: Expr = this.kinds.named(name) & Kind.real ? { kind: "float", value: 0 } : int(0);
    return {
      bool: bool(false),
      number: zero,
      string: str(""),
      any: NULL,
      list: list([]),
      record: record([]),
    }[this.storage(name)];
  }

  /** A placeholder, which keeps the tidying passes away from code that is not theirs. */
  input(expr: Expr): Expr {
    const name = `#input${this.inputs.size}`;
    this.inputs.set(name, expr);
    return variable(name);
  }
}
