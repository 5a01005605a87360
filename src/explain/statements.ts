/** Divides a script's lines among its statements. Commands that start on one line count as one statement. */
import { moduleRule } from "../../rules/module/module.js";
import { scriptRule } from "../../rules/script/top-level.js";
import type { Script } from "../syntax/bash/ast.js";
import { walk } from "../syntax/bash/walk.js";
import { spanFinder } from "../library/spans.js";
import type { Origin } from "../nu/ast.js";
import type { Range } from "../range.js";

/** Stands for the statement of code that belongs to no single one, such as `def main`. */
export const WHOLE_SCRIPT = 0;

/** These rules apply to a script as a whole. */
const LAYOUT_RULES = [scriptRule.id, moduleRule.id];

export const NO_STATEMENT: Origin = { rule: "", range: { start: 0, end: 0 } };

/** A statement is known by the number of its first line. */
export class Statements {
  private readonly owners = new Map<number, number>();
  private readonly enclosing = new Set([WHOLE_SCRIPT]);
  private readonly whole: Range;
  private readonly spanOf: ReturnType<typeof spanFinder>;

  constructor(source: string, script: Script) {
    this.spanOf = spanFinder(source);
    this.whole = script.body.range;
    walk(script, {
      list: ({ items }) => items.forEach(({ command }) => this.add(command.range)),
      command: (command) => void ("body" in command && this.add(command.range)),
      redirect: ({ operator, range, target }) => {
        if (operator === "<<") this.assign(target.range, this.at(range));
      },
      part: () => false,
    });
  }

  lineAt({ start }: Range): number {
    return this.spanOf({ start, end: start }).start.line;
  }

  at(range: Range): number {
    return this.ofLine(this.lineAt(range)) ?? WHOLE_SCRIPT;
  }

  /** The statement that a rule's code stands for. */
  behind(origin: Origin): number {
    const { rule, range } = origin;
    const isLayout =
      LAYOUT_RULES.includes(rule) && range.start === this.whole.start && range.end === this.whole.end;
    return isLayout || origin === NO_STATEMENT ? WHOLE_SCRIPT : this.at(range);
  }

  ofLine(line: number): number | undefined {
    return this.owners.get(line);
  }

  /** Whether other statements stand between its lines. */
  encloses(statement: number): boolean {
    return this.enclosing.has(statement);
  }

  private add(range: Range): void {
    const line = this.lineAt(range);
    const owner = this.owners.get(line);
    if (owner !== undefined && owner !== line) this.enclosing.add(owner);
    this.assign(range, line);
  }

  private assign(range: Range, statement: number): void {
    const { start, end } = this.spanOf(range);
    for (let line = start.line; line <= end.line; line++) this.owners.set(line, statement);
  }
}
