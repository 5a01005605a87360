/** `$_` becomes a variable that only the commands just before a read of it assign. */
import type { Range } from "../range.js";
import type { Command, List, SimpleCommand, Word } from "../syntax/bash/ast.js";
import { forEachCommand, walk } from "../syntax/bash/walk.js";
import { commandName, literalText } from "../syntax/bash/words.js";
import type { Fragment } from "./outline.js";

/** The last words of the commands that can have run last. Undefined if one of them has none that can be kept. */
type Before = readonly Word[] | undefined;

/** These do not expand their words as a program's are. */
const OWN_WORDS =
  /^(\[|let|eval|source|\.|exec|unset|alias|unalias|declare|typeset|local|export|readonly|trap)$/;

function either(paths: readonly Before[]): Before {
  return paths.includes(undefined) ? undefined : [...new Set(paths.flatMap((path) => path ?? []))];
}

function lastWord(node: SimpleCommand): Before {
  const name = commandName(node);
  return node.words.length > 1 && !OWN_WORDS.test(name ?? "") ? node.words.slice(-1) : undefined;
}

class LastArguments {
  /** The variable for each read of `$_`, and for each word that is kept in one. */
  readonly variables = new Map<Word | Range, string>();
  private variable = ":last_argument";

  constructor(body: List) {
    this.afterList(body, undefined);
    forEachCommand(body, (node) => {
      if (node.kind !== "function") return;
      // Bash sets `$_` after a call, so a function must not share its caller's variable.
      this.variable = `:last_argument${this.variables.size > 0 ? `_${node.name}` : ""}`;
      this.after(node.body, undefined);
    });
  }

  private afterList({ items }: List, before: Before): Before {
    return items.reduce(
      (last, { command, background }) =>
        background ? void this.after(command, last) : this.after(command, last),
      before,
    );
  }

  private noteReads(root: Parameters<typeof walk>[0], before: Before): void {
    walk(root, {
      list: (list) => (this.afterList(list, before), false),
      part: (part) => {
        if (!before || part.kind !== "parameter" || part.name !== "_") return;
        for (const key of [part.range, ...before]) this.variables.set(key, this.variable);
      },
    });
  }

  private after(node: Command, before: Before): Before {
    switch (node.kind) {
      case "simple":
        this.noteReads(node, before);
        return lastWord(node);
      case "test":
      case "arithmetic":
        this.noteReads(node, before);
        return before;
      case "andOr": {
        const left = this.after(node.left, before);
        return either([left, this.after(node.right, left)]);
      }
      case "group":
        return this.afterList(node.body, before);
      case "subshell":
        this.afterList(node.body, before);
        return before;
      case "pipeline":
        for (const stage of node.stages) this.after(stage, before);
        return node.stages.length === 1 ? undefined : before;
      case "if": {
        let tested = before;
        const ends = node.branches.map(({ condition, body }) =>
          this.afterList(body, (tested = this.afterList(condition, tested))),
        );
        return either([...ends, node.otherwise ? this.afterList(node.otherwise, tested) : tested]);
      }
      case "case": {
        this.noteReads(node.subject, before);
        const isComplete = node.clauses.some(({ patterns }) =>
          patterns.some((word) => literalText(word) === "*"),
        );
        const fallsThrough = node.clauses.some(({ terminator }) => terminator !== ";;");
        const ends = node.clauses.map(({ body }) => this.afterList(body, fallsThrough ? undefined : before));
        return either(isComplete ? ends : [...ends, before]);
      }
      case "function":
        return before;
      default:
        this.noteReads(node, undefined);
        return undefined;
    }
  }
}

const found = new WeakMap<List, ReadonlyMap<Word | Range, string>>();
const NONE: ReadonlyMap<Word | Range, string> = new Map();

/** The variable that stands for a read of `$_`, or that must keep a word for such a read. */
export function lastArgumentVariable({ body, text }: Fragment, key: Word | Range): string | undefined {
  let variables = found.get(body);
  if (!variables)
    found.set(body, (variables = /\$\{?#?_\b/.test(text) ? new LastArguments(body).variables : NONE));
  return variables.get(key);
}
