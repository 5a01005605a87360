import { Declined } from "../../../src/declined.js";
import { type Argument, knownText } from "../../../src/engine/argument.js";
import { bytesFlow, type Flow, lineFlow, linesFlow } from "../../../src/engine/flow.js";
import { allExist, isEnvironment, KEEP_PROGRAM, listingAfterRedirection } from "../../../src/engine/paths.js";
import { IT } from "../../../src/engine/patterns/where.js";
import type { ToolCall, ToolResult, ToolRule } from "../../../src/engine/tool.js";
import { textValue } from "../../../src/engine/value.js";
import { ANY_LINE, May } from "../../../src/model/traits.js";
import type { Block, Expr } from "../../../src/nu/ast.js";
import { and, bool, member, variable } from "../../../src/nu/build.js";
import { nu, nuBlock } from "../../../src/nu/template.js";
import { fillIn, runForEach, several } from "../inner.js";
import { effectsOf, isAction, reaches } from "./expression.js";
import { formatRow } from "./format.js";
import { type Action, type Exec, leavesOf, type Node, parseSearch, PRINT, type Search } from "./parse.js";
import { Tests } from "./tests.js";
import { onlyRoot, walkRows } from "./walk.js";

const PATH_TRAITS = ANY_LINE & ~May.beEmpty;

export const find: ToolRule = {
  id: "files/find",
  summary: "`find` becomes the `walk` helper and a `where` on its rows.",
  explanation:
    "`walk` gives a row for each path, with its `name` and `type`, and `with-details` adds `size` and `modified`. So " +
    "find's tests are an ordinary `where`, and `-exec` is a loop around the translated command. Nushell's own " +
    "`find` searches text, and `ls **/*` follows links and drops the leading `./`. The program stays where it " +
    "deletes, or hands names to anything but a text tool, since Nushell cannot hold every name.",
  commands: ["find"],
  translate(call) {
    const search = call.idiomatic ? KEEP_PROGRAM : parseSearch(call.args);
    if (search instanceof Declined) return search;
    const result = new Translation(call, withDefaultAction(search)).result();
    return result instanceof Declined ? result : listingAfterRedirection(call, result);
  },
};

function withDefaultAction(search: Search): Search {
  if (leavesOf(search.expression).some(isAction)) return search;
  return { ...search, expression: { kind: "and", left: search.expression, right: PRINT } };
}

function isAlwaysThere(root: Argument): boolean {
  return /^(\.{0,2}\/|\.\.?)$/.test(knownText(root) ?? "") || isEnvironment(root.expr, "PWD");
}

function commandFor({ words }: Exec, path: Expr): Argument[] | Declined {
  return fillIn(words, "{}", textValue(path, PATH_TRAITS));
}

/** What the actions become, and whether they all worked where that decides find's status. */
interface Effects {
  readonly before?: Block;
  readonly output?: Flow;
  readonly worked?: Expr;
}

class Translation {
  private readonly tests: Tests;

  constructor(
    private readonly call: ToolCall,
    private readonly search: Search,
  ) {
    this.tests = new Tests(call);
  }

  result(): ToolResult | Declined {
    const { call, search } = this;
    const actions = leavesOf(search.expression).filter(isAction);
    const [only] = actions;
    const effects = only && actions.length === 1 ? this.oneAction(only) : this.severalActions(actions);
    if (effects instanceof Declined) return effects;
    const { before = [], output, worked } = effects;
    const checks = worked ? [worked] : [];
    const raises = this.tests.setup.length > 0;
    if (call.statusObserved && !search.roots.every(isAlwaysThere)) {
      checks.unshift(allExist(search.roots));
    }
    return {
      before: [...this.tests.setup, ...before],
      ...(output && { output }),
      raises,
      ...(checks.length > 0 && { status: { test: and(...checks) } }),
    };
  }

  private oneAction(action: Action): Effects | Declined {
    if (action.kind === "delete") return KEEP_PROGRAM;
    const condition = reaches(this.search.expression, isAction, (test) => this.tests.condition(test, IT));
    if (condition instanceof Declined) return condition;
    const matching = walkRows(this.call, this.search, this.tests, condition);
    if (matching instanceof Declined) return matching;
    const quits = this.quits(action);
    if (quits instanceof Declined) return quits;
    const rows = quits ? nu`${matching} | take 1` : matching;
    if (action.kind === "print") {
      const output = this.printed(rows, action.format);
      return output instanceof Declined ? output : { output };
    }
    const paths = nu`${rows} | get path`;
    if (action.batch) return this.batched(paths, action);
    const path = variable(this.call.freshName("path"));
    const command = commandFor(action, path);
    if (command instanceof Declined) return command;
    return { before: nuBlock`for ${path} in ${paths} { ${this.call.attempt(command)} }` };
  }

  /** Whether `-quit` comes right after the action, which is the only place where it is translated. */
  private quits(action: Action | undefined): boolean | Declined {
    if (!leavesOf(this.search.expression).some(({ kind }) => kind === "quit")) return false;
    const follows = (node: Node): boolean =>
      "left" in node &&
      ((node.kind === "and" && node.left === action && node.right.kind === "quit") ||
        follows(node.left) ||
        follows(node.right));
    return (
      (action?.kind === "print" && follows(this.search.expression)) ||
      new Declined("its -quit does not follow its only -print")
    );
  }

  private printed(rows: Expr, format: string): Flow | Declined {
    if (format === PRINT.format) return linesFlow(nu`${rows} | get path`);
    const entry = variable(this.call.freshName("entry"));
    const [, line] = /^((?:[^\\\n]|\\t)*)\\n$/.exec(format) ?? [];
    const text = formatRow(line ?? format, (key) => member(entry, key), onlyRoot(this.search));
    if (text instanceof Declined) return text;
    const texts = nu`${rows} | each {|${entry}| ${text} }`;
    return line === undefined ? bytesFlow(nu`${texts} | str join`) : linesFlow(texts);
  }

  private batched(paths: Expr, action: Exec): Effects {
    const { call } = this;
    const batch = variable(call.freshName("paths"));
    return runForEach(call, nu`${paths} | batches`, batch, [
      ...action.words,
      several(batch, PATH_TRAITS, true),
    ]);
  }

  private severalActions(actions: readonly Action[]): Effects | Declined {
    const { call, search } = this;
    const quits = this.quits(undefined);
    if (quits instanceof Declined) return quits;
    if (actions.some((action) => action.kind === "exec" && action.batch))
      return new Declined("it mixes -exec + with other actions");
    const entry = variable(call.freshName("entry"));
    const body = effectsOf(search.expression, {
      test: (test) => this.tests.condition(test, entry),
      run: (action) => this.runOn(entry, action),
      succeeds(action) {
        const command = commandFor(action, member(entry, "path"));
        return command instanceof Declined ? command : call.succeeds(command);
      },
    });
    if (body instanceof Declined) return body;
    const rows = walkRows(call, search, this.tests, bool(true));
    return rows instanceof Declined ? rows : { before: nuBlock`for ${entry} in ${rows} { ${body} }` };
  }

  private runOn(entry: Expr, action: Action): Block | Declined {
    if (action.kind === "delete") return KEEP_PROGRAM;
    const { call } = this;
    const path = member(entry, "path");
    if (action.kind === "exec") {
      const command = commandFor(action, path);
      return command instanceof Declined ? command : call.attempt(command);
    }
    if (action.format === PRINT.format) return call.write(lineFlow(textValue(path, PATH_TRAITS)));
    const text = formatRow(action.format, (key) => member(entry, key), onlyRoot(this.search));
    return text instanceof Declined ? text : call.write(bytesFlow(text));
  }
}
