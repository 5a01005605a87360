/** One cycle of a script, as statements. A label becomes a `loop` around the rest of the cycle. */
import type { Declined } from "../../src/declined.js";
import { lineFlow, linesFlow } from "../../src/engine/flow.js";
import { Refusals } from "../../src/engine/refusals.js";
import type { ToolCall } from "../../src/engine/tool.js";
import { textValue } from "../../src/engine/value.js";
import type { Block, Expr, NodeOf, Statement } from "../../src/nu/ast.js";
import { assign, bool, concat, ifElse, variable } from "../../src/nu/build.js";
import { nu, nuBlock } from "../../src/nu/template.js";
import { ownName } from "../grep/names.js";
import { canAnswer, conditionOf, type Place, type RangeState, UNANSWERED } from "./conditions.js";
import { rangeCode } from "./loop-ranges.js";
import { outputOf } from "./outcomes.js";
import {
  allSteps,
  type Appended,
  type Edit,
  END,
  hasStep,
  isEdit,
  positive,
  type Range,
  type Step,
} from "./steps.js";

/** The loop that the cycle runs in. */
export interface Shell {
  readonly place: Place;
  /** Statements that leave the next line in `place.line`, alone or after it. */
  readonly read: (joins: boolean) => Block;
  /** Statements after which the loop takes no more lines, where a plain `break` cannot reach it. */
  readonly stop: Block;
}

type Variable = NodeOf<"variable">;

/** Branches are followed by copying what comes after them, which must not run away. */
const MAX_STEPS = 60;
/** A label for a script that starts with none. No script can spell it. */
const TOP = " top";

function leaves(block: Block): boolean {
  return /^(break|continue)$/.test(block.at(-1)?.kind ?? "");
}

/** For each label, the steps from it to the end of the cycle. */
function continuations(steps: readonly Step[], rest: readonly Step[]): [string, Step[]][] {
  return steps.flatMap((step, at): [string, Step[]][] => {
    if (step.kind === "label") return [[step.label, [...steps.slice(at), ...rest]]];
    return step.kind === "if" ? continuations(step.body, [...steps.slice(at + 1), ...rest]) : [];
  });
}

export class Cycle {
  /** Variables that last from one cycle to the next. */
  readonly declarations: Statement[] = [];
  status: Variable | undefined;
  private readonly steps: readonly Step[];
  /** The label that `D` goes back to. */
  private readonly top: string;
  private readonly targets: ReadonlyMap<string, readonly Step[]>;
  private readonly variables = new Map<unknown, Variable>();
  private readonly ranges = new Map<Range, RangeState>();
  private readonly updates = new Map<Range, Block>();
  private readonly place: Place;
  private readonly appended: Variable | undefined;
  /** The labels whose loops enclose the code being built, outermost first. */
  private readonly loops: string[] = [];
  private readonly refusals = new Refusals();
  private budget: number;

  constructor(
    steps: readonly Step[],
    private readonly shell: Shell,
    private readonly call: ToolCall,
  ) {
    const [first] = steps;
    this.top = first?.kind === "label" ? first.label : TOP;
    this.steps = [
      ...(first?.kind === "label" ? [] : [{ kind: "label", label: TOP } as const]),
      ...steps,
      END,
    ];
    this.targets = new Map(continuations(this.steps, []));
    this.budget = allSteps(steps).length + MAX_STEPS;
    this.appended = hasStep(steps, "append") ? variable(call.freshName("appended")) : undefined;
    const replaced = hasStep(steps, "setReplaced") ? variable(call.freshName("replaced")) : undefined;
    this.place = { ...shell.place, replaced, ranges: this.ranges };
  }

  body(): Block | Declined {
    const { appended, place } = this;
    const code = this.block(this.steps, []);
    return (
      this.refusals.first ?? [
        ...(appended ? nuBlock`mut ${appended} = []` : []),
        ...(place.replaced ? nuBlock`mut ${place.replaced} = false` : []),
        ...(code.at(-1)?.kind === "continue" ? code.slice(0, -1) : code),
      ]
    );
  }

  /** A variable that is declared before the loop on first use. */
  private lasting(key: unknown, hint: string, declaration: (name: Variable) => Block): Variable {
    const known = this.variables.get(key);
    if (known) return known;
    const name = variable(ownName(this.call, hint));
    this.variables.set(key, name);
    this.declarations.push(...declaration(name));
    return name;
  }

  /** `rest` is what follows these steps in the cycle. */
  private block(steps: readonly Step[], rest: readonly Step[]): Block {
    const code: Statement[] = [];
    for (let at = 0, step = steps[0]; step && !leaves(code); step = steps[++at]) {
      if (--this.budget < 0) return this.refusals.refuse("its branches would not read well as a loop", []);
      const after = [...steps.slice(at + 1), ...rest];
      if (step.kind === "label" && this.isJumpedTo(step.label, after))
        code.push(...this.loop(step.label, after));
      else if (isEdit(step)) {
        const run = steps.slice(at, at + [...steps.slice(at), END].findIndex((later) => !isEdit(later)));
        code.push(this.edit(run.filter(isEdit)));
        at += run.length - 1;
      } else code.push(...this.statements(step, after));
    }
    return code;
  }

  private edit(edits: readonly Edit[]): Statement {
    const { line } = this.place;
    return assign(
      line,
      edits.reduce((edited, edit) => edit.apply(edited), line),
    );
  }

  private isJumpedTo(label: string, steps: readonly Step[]): boolean {
    const restarts = label === this.top && hasStep(steps, "restart");
    return restarts || allSteps(steps).some((step) => step.kind === "jump" && step.label === label);
  }

  private leave(): Statement {
    return { kind: this.loops.length > 0 ? "break" : "continue" };
  }

  private loop(label: string, steps: readonly Step[]): Block {
    if (this.loops.includes(label)) return this.refusals.refuse("its branches cross each other", []);
    this.loops.push(label);
    const body = this.block(steps, []);
    this.loops.pop();
    return [
      { kind: "loop", body: body.at(-1)?.kind === "continue" ? body.slice(0, -1) : body },
      this.leave(),
    ];
  }

  private jump(label: string): Block {
    if (this.loops.at(-1) === label) return [{ kind: "continue" }];
    if (this.loops.includes(label)) return this.refusals.refuse("its branches cross each other", []);
    return this.block(this.targets.get(label) ?? [END], []);
  }

  private write(text: Expr): Block {
    return this.call.write(lineFlow(textValue(text)));
  }

  private flush(): Block {
    return this.appended ? this.call.write(linesFlow(this.appended)) : [];
  }

  private append(output: Appended): Block {
    if (output.kind !== "nextOf") return nuBlock`${this.appended} ++= [${outputOf(output, this.place)}]`;
    const key = JSON.stringify(output.lines, (_, value: unknown) =>
      typeof value === "bigint" ? String(value) : value,
    );
    const unread = this.lasting(key, "unread", (name) => nuBlock`mut ${name} = ${output.lines}`);
    return nuBlock`${this.appended} ++= ${unread} | first 1; ${unread} = ${unread} | skip 1`;
  }

  private hold(command: string): Block {
    const { line } = this.place;
    const hold = this.lasting("hold", "hold", (name) => nuBlock`mut ${name} = ""`);
    if (command === "x") {
      const held = variable(ownName(this.call, "held"));
      return nuBlock`let ${held} = ${hold}; ${hold} = ${line}; ${line} = ${held}`;
    }
    const [target, source] = /g/i.test(command) ? [line, hold] : [hold, line];
    return [/[gh]/.test(command) ? assign(target, source) : assign(target, concat(["\n", source]), "+=")];
  }

  private rangeUpdate(range: Range): Block {
    const known = this.updates.get(range);
    if (known) return known;
    const { declarations, update, state } = rangeCode(range, this.place, (hint) => ownName(this.call, hint));
    this.declarations.push(...declarations);
    this.ranges.set(range, state);
    this.updates.set(range, update);
    return update;
  }

  private quit({ status, dropsAppended }: Extract<Step, { kind: "quit" }>): Block {
    const keepsStatus = status !== 0 && this.call.statusObserved;
    if (keepsStatus) this.status = this.lasting("status", "status", (name) => nuBlock`mut ${name} = 0`);
    return [
      ...(dropsAppended ? [] : this.flush()),
      ...(keepsStatus ? nuBlock`${this.status} = ${status}` : []),
      ...(this.loops.length > 0 ? this.shell.stop : []),
      { kind: "break" },
    ];
  }

  private read({ joins, atEnd }: Extract<Step, { kind: "read" }>): Block {
    const guard =
      atEnd.length > 0 ? this.statements({ kind: "if", test: { kind: "last" }, body: atEnd }, []) : [];
    const emptied = this.appended ? nuBlock`${this.appended} = []` : [];
    return [...guard, ...this.flush(), ...emptied, ...this.shell.read(joins)];
  }

  private restart(): Block {
    const { line } = this.place;
    return nuBlock`
      if "\n" not-in ${line} { ${this.leave()} }
      ${line} = ${line} | split row --number 2 "\n" | last
      ${this.jump(this.top)}`;
  }

  private statements(step: Exclude<Step, Edit>, rest: readonly Step[]): Block {
    const { place } = this;
    switch (step.kind) {
      case "if": {
        const test = positive(step.test);
        const update = test.kind === "range" ? this.rangeUpdate(test) : [];
        if (!canAnswer(test, place)) return this.refusals.refuse(UNANSWERED, []);
        return [...update, ifElse(conditionOf(step.test, place), this.block(step.body, rest))];
      }
      case "while":
        return nuBlock`while ${conditionOf(step.test, place)} { ${this.edit(step.body)} }`;
      case "print":
        if (step.output.kind === "list") return this.call.write(linesFlow(step.output.lines));
        return this.write(outputOf(step.output, place));
      case "append":
        return this.append(step.output);
      case "save":
        return [nu`${concat([outputOf(step.output, place), "\n"])} | save --raw --append ${step.file}`];
      case "label":
        return [];
      case "jump":
        return this.jump(step.label);
      case "setReplaced":
        return nuBlock`${place.replaced} = ${bool(step.value)}`;
      case "hold":
        return this.hold(step.command);
      case "read":
        return this.read(step);
      case "restart":
        return this.restart();
      case "end":
        return [...this.flush(), this.leave()];
      case "quit":
        return this.quit(step);
    }
  }
}
