/** Lowers sed's commands to steps. */
import { Declined } from "../../src/declined.js";
import { assumedPlain, readReplacement, type Replacement } from "../../src/engine/patterns/replace.js";
import type { Value } from "../../src/engine/value.js";
import { concat, int, str } from "../../src/nu/build.js";
import { allCommands, type Command, type Substitution } from "../../src/syntax/sed/ast.js";
import { addressTest, onlyRegex, type Reached, regexesOf, resolved } from "./addresses.js";
import { withoutNext } from "./next-line.js";
import { fileLines, fileName, saveStep, type Surroundings, textOutput } from "./outputs.js";
import { addsNewline, type Dialect, matchTest, substitution, transliteration } from "./patterns.js";
import {
  type Edit,
  END,
  hasStep,
  isEdit,
  joinsLines,
  negated,
  type Output,
  PRINT_LINE,
  type Step,
  type Test,
} from "./steps.js";

export interface Settings extends Surroundings, Omit<Dialect, "newlines"> {
  readonly quiet: boolean;
}

type Commands = readonly Command<Value>[];

/** A longer script is a table of replacements, which reads best as it is. */
const MAX_COMMANDS = 100;

function when(test: Test, body: readonly Step[]): Step {
  return { kind: "if", test, body };
}

function isBare({ selector }: Command<Value>): boolean {
  return !selector.from && !selector.negated;
}

/** The `t` or `T` that reads only the outcome of this `s`. */
function pairedBranch(command: Command<Value>, next: Command<Value> | undefined): Command<Value> | undefined {
  if (command.name !== "s" || !next || !isBare(next)) return undefined;
  return next.name === "t" || (next.name === "T" && isBare(command)) ? next : undefined;
}

function pairedCommands(commands: Commands): Command<Value>[] {
  return commands.flatMap((command, at) => {
    const branch = pairedBranch(command, commands[at + 1]);
    if (branch) return [command, branch];
    return command.name === "{" ? pairedCommands(command.body) : [];
  });
}

/** The stretch of the script that a backward branch or `D` can run again. */
function repeatedCommands(all: Commands): Commands {
  if (all.some(({ name }) => name === "D")) return all;
  return all.flatMap((command, at) => {
    if (command.name === ":" || !("label" in command)) return [];
    const start = all.findIndex((other) => other.name === ":" && other.label === command.label);
    return start < 0 ? [] : all.slice(start, at + 1);
  });
}

/** `:a; /x/{s/x/y/; ba}` is a `while`. */
function withWhiles(steps: readonly Step[], jumpCount: (label: string) => number): Step[] {
  const result: Step[] = [];
  for (const step of steps) {
    const label = result.at(-1);
    const [jump, edits] = step.kind === "if" ? [step.body.at(-1), step.body.slice(0, -1)] : [undefined, []];
    const isLoop = label?.kind === "label" && jump?.kind === "jump" && jump.label === label.label;
    if (
      isLoop &&
      step.kind === "if" &&
      step.test.kind === "match" &&
      edits.every(isEdit) &&
      jumpCount(jump.label) === 1
    )
      result[result.length - 1] = { kind: "while", test: step.test, body: edits };
    else result.push(step);
  }
  return result;
}

class Lowering {
  private readonly all: Commands;
  private readonly repeated: ReadonlySet<Command<Value>>;
  private readonly autoprint: readonly Step[];
  /** False where each `t` merely asks whether the `s` before it matched. */
  private readonly usesFlag: boolean;
  private readonly reusesRegex: boolean;
  private reached: Reached;

  constructor(
    private readonly commands: Commands,
    private readonly settings: Settings,
  ) {
    this.all = allCommands(commands);
    this.repeated = new Set(repeatedCommands(this.all));
    this.reusesRegex = this.all.flatMap(regexesOf).some(({ source }) => source.length === 0);
    this.autoprint = settings.quiet ? [] : [PRINT_LINE];
    const paired = new Set(pairedCommands(commands));
    const lastReader = this.all.findLastIndex(
      (command) => /[tT]/.test(command.name) || this.repeated.has(command),
    );
    this.usesFlag =
      this.has(/[tT]/) &&
      this.all.slice(0, lastReader + 1).some((command) => /[stT]/.test(command.name) && !paired.has(command));
    this.reached = {
      ...settings,
      newlines: settings.nullData || ((this.repeated.size > 0 || this.has(/[gx]/)) && this.mayJoin()),
      lastRegex: undefined,
      everyLine: !this.has(/[nND]/),
      repeats: false,
      notLast: false,
    };
  }

  script(): Step[] | Declined {
    const { refusals } = this.settings;
    if (refusals.first) return refusals.first;
    const labels = this.all.flatMap((command) => (command.name === ":" ? [command.label] : []));
    if (new Set(labels).size < labels.length) return new Declined("it has a label twice");
    if (this.has(/D/) && (this.usesFlag || this.has(/[arR]/)))
      return new Declined("D together with t, a or r is not translated");
    if (this.settings.nullData && this.has(/[aicrRwWFDGHNP=]/))
      return new Declined("-z with this script is not translated");
    const steps = this.block(this.commands);
    return refusals.first ?? [...withoutNext(steps, this.autoprint), ...this.autoprint];
  }

  private has(names: RegExp): boolean {
    return this.all.some(({ name }) => names.test(name));
  }

  private mayJoin(): boolean {
    return this.all.some((command) => {
      if (command.name === "y") return this.unwrap(transliteration(command.pairs)).addsNewline;
      if (command.name !== "s") return /[GHN]/.test(command.name);
      const replacement = this.settings.refusals.unwrap<Replacement | undefined>(
        readReplacement(assumedPlain(this.settings.call, command.replacement), "sed"),
        undefined,
      );
      return replacement !== undefined && addsNewline(replacement);
    });
  }

  private refuse(reason: string): Step[] {
    return this.settings.refusals.refuse(reason, []);
  }

  private unwrap(edit: Edit | Declined): Edit {
    return this.settings.refusals.unwrap(edit, { kind: "edit", apply: (line) => line, addsNewline: false });
  }

  private update(change: Partial<Reached>): void {
    this.reached = { ...this.reached, ...change };
  }

  private jumpCount(label: string): number {
    return this.all.filter((command) => command.name !== ":" && "label" in command && command.label === label)
      .length;
  }

  private block(commands: Commands): Step[] {
    const steps: Step[] = [];
    for (const [at, command] of commands.entries()) {
      if (!this.usesFlag && /[tT]/.test(command.name)) continue;
      const lowered = this.command(
        command,
        this.usesFlag ? undefined : pairedBranch(command, commands[at + 1]),
      );
      if (hasStep(lowered, "end", "jump")) this.update({ everyLine: false });
      if (joinsLines(lowered)) this.update({ newlines: true });
      steps.push(...lowered);
    }
    return withWhiles(steps, (label) => this.jumpCount(label));
  }

  private command(command: Command<Value>, branch: Command<Value> | undefined): Step[] {
    const { from, to, negated: isNegated } = command.selector;
    const repeats = this.repeated.has(command);
    const lastRegex =
      this.reached.lastRegex ??
      (this.reusesRegex ? onlyRegex(this.all, this.all.indexOf(command)) : undefined);
    this.update({ repeats, lastRegex, everyLine: this.reached.everyLine && !repeats });
    if (!from) return isNegated ? [] : this.action(command, undefined, branch);

    if (command.name === "r" && from.kind === "line" && from.line === 0 && !to) {
      const first = int(1);
      const output: Output = { kind: "list", lines: fileLines(command, this.settings, this.reached) };
      return [when({ kind: "lines", from: first, to: first }, [{ kind: "print", output }])];
    }

    const address = addressTest(from, to, this.reached);
    const outside = this.reached;
    const isRange = address.test.kind === "range";
    const notLast = outside.notLast || (isNegated && address.test.kind === "last");
    this.update({
      lastRegex: isRange && isNegated ? undefined : address.lastRegex,
      everyLine: false,
      notLast,
    });
    const body = this.action(command, to && !isNegated ? address.test : undefined, branch);
    const afterTest = isRange && address.lastRegex !== outside.lastRegex ? undefined : address.lastRegex;
    const leaves = /end|quit|jump/.test(body.at(-1)?.kind ?? "");
    this.update({
      lastRegex: leaves || this.reached.lastRegex === afterTest ? afterTest : undefined,
      everyLine: outside.everyLine,
      notLast: outside.notLast && this.reached.notLast,
    });
    return [when(isNegated ? negated(address.test) : address.test, body)];
  }

  private jump(label: string): Step[] {
    return label === "" ? [...this.autoprint, END] : [{ kind: "jump", label }];
  }

  private substitute(command: Substitution<Value>, branch: Command<Value> | undefined): Step[] {
    if (command.execute) return this.refuse("its script runs shell commands");
    const regex = resolved(command.regex, this.reached);
    const edit = this.unwrap(substitution({ ...command, regex }, this.reached));
    const { reached } = this;
    this.update({ lastRegex: regex });
    const effects: Step[] = [
      ...(command.print ? [PRINT_LINE] : []),
      ...(command.file ? [saveStep(command.file, "line", this.settings)] : []),
      ...(this.usesFlag ? [{ kind: "setReplaced", value: true } as const] : []),
      ...(branch?.name === "t" ? this.jump(branch.label) : []),
    ];
    if (effects.length === 0 && !branch) return [edit];
    if (command.occurrence > 1) return this.refuse("it asks whether a numbered match was replaced");
    const test = matchTest(regex, reached);
    if (branch?.name === "T") return [when(negated(test), this.jump(branch.label)), edit, ...effects];
    return [when(test, [edit, ...effects])];
  }

  /** On a range, `c` deletes every line and prints its text at the last. */
  private change(printed: Step[], range: Test | undefined): Step[] {
    if (!range) return [...printed, END];
    if (range.kind === "range")
      return [when(range.to ? { kind: "closes", range } : { kind: "last" }, printed), END];
    const last = range.kind === "lines" ? range.to : undefined;
    return [when(last ? { kind: "lines", from: last, to: last } : { kind: "last" }, printed), END];
  }

  private read(joins: boolean): Step[] {
    const atEnd = this.reached.notLast ? [] : [...this.autoprint, END];
    this.update({ notLast: false });
    const read: Step = { kind: "read", joins, atEnd: joins ? atEnd : [] };
    const reset: Step[] = this.usesFlag ? [{ kind: "setReplaced", value: false }] : [];
    if (joins) return [read, ...reset];
    return [...this.autoprint, ...(atEnd.length > 0 ? [when({ kind: "last" }, [END])] : []), read, ...reset];
  }

  private action(
    command: Command<Value>,
    range: Test | undefined,
    branch: Command<Value> | undefined,
  ): Step[] {
    const { lastRegex } = this.reached;
    // An edge of a range is told from the line that the range saw.
    if (lastRegex && "kind" in lastRegex && /[yzgGxnN]/.test(command.name))
      this.update({ lastRegex: undefined });
    const clear: Step = { kind: "setReplaced", value: false };
    switch (command.name) {
      case "{":
        return this.block(command.body);
      case "s":
        return this.substitute(command, branch);
      case "y":
        return [this.unwrap(transliteration(command.pairs))];
      case "z":
        return [{ kind: "edit", apply: () => str(""), addsNewline: false }];
      case "p":
        return [PRINT_LINE];
      case "P":
        return [{ kind: "print", output: { kind: "firstLine" } }];
      case "=":
        return [{ kind: "print", output: { kind: "number" } }];
      case "F":
        return [{ kind: "print", output: fileName(this.settings) }];
      case "a":
        return [{ kind: "append", output: textOutput(command, this.settings) }];
      case "i":
        return [{ kind: "print", output: textOutput(command, this.settings) }];
      case "c":
        return this.change([{ kind: "print", output: textOutput(command, this.settings) }], range);
      case "r":
      case "R": {
        const lines = fileLines(command, this.settings, this.reached);
        return [{ kind: "append", output: { kind: command.name === "R" ? "nextOf" : "list", lines } }];
      }
      case "w":
      case "W":
        return [saveStep(command.file, command.name === "w" ? "line" : "firstLine", this.settings)];
      case "d":
        return [END];
      case "D":
        return [{ kind: "restart" }];
      case "q":
      case "Q": {
        const dropsAppended = command.name === "Q";
        return [
          ...(dropsAppended ? [] : this.autoprint),
          { kind: "quit", status: command.status, dropsAppended },
        ];
      }
      case "n":
      case "N":
        return this.read(command.name === "N");
      case ":":
        if (this.jumpCount(command.label) === 0) return [];
        this.update({ lastRegex: undefined, notLast: false });
        return [{ kind: "label", label: command.label }];
      case "b":
        return this.jump(command.label);
      case "t":
        return [when({ kind: "replaced" }, [clear, ...this.jump(command.label)])];
      case "T":
        return [when(negated({ kind: "replaced" }), this.jump(command.label)), clear];
      case "e":
        return this.refuse("its script runs shell commands");
      case "l":
        return this.refuse("the command l is not translated");
      default:
        if (command.name === "G" && !this.has(/[hHx]/))
          return [{ kind: "edit", apply: (line) => concat([line, "\n"]), addsNewline: true, endsLine: true }];
        return [{ kind: "hold", command: command.name }];
    }
  }
}

export function lower(commands: Commands, settings: Settings): Step[] | Declined {
  if (allCommands(commands).length > MAX_COMMANDS)
    return new Declined(`its script has more than ${MAX_COMMANDS} commands`);
  return new Lowering(commands, settings).script();
}
