import { type Argument, knownText } from "../../../src/engine/argument.js";
import { bytesFlow, type Flow, lineFlow, linesFlow } from "../../../src/engine/flow.js";
import type { ToolCall, ToolResult, ToolRule } from "../../../src/engine/tool.js";
import { textValue } from "../../../src/engine/value.js";
import { decline } from "../../../src/declined.js";
import { ANY_LINE, May } from "../../../src/model/traits.js";
import type { Block, Expr } from "../../../src/nu/ast.js";
import { and, bool, member, variable } from "../../../src/nu/build.js";
import { nu, nuBlock } from "../../../src/nu/template.js";
import { IT } from "../../../src/engine/patterns/where.js";
import { fillIn, runForEach, several } from "../inner.js";
import { allExist, isEnvironment, listingAfterRedirection } from "../../../src/engine/paths.js";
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
  translate: (call) =>
    listingAfterRedirection(call, new Translation(call, withDefaultAction(parseSearch(call.args))).result()),
};

function withDefaultAction(search: Search): Search {
  if (leavesOf(search.expression).some(isAction)) return search;
  return { ...search, expression: { kind: "and", left: search.expression, right: PRINT } };
}

function isAlwaysThere(root: Argument): boolean {
  return /^(\.{0,2}\/|\.\.?)$/.test(knownText(root) ?? "") || isEnvironment(root.expr, "PWD");
}

function commandFor({ words }: Exec, path: Expr): Argument[] {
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

  result(): ToolResult {
    const { call, search } = this;
    const actions = leavesOf(search.expression).filter(isAction);
    const [only] = actions;
    const {
      before = [],
      output,
      worked,
    } = only && actions.length === 1 ? this.oneAction(only) : this.severalActions(actions);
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

  private reaching(isWanted: (leaf: Node) => boolean): Expr {
    return reaches(this.search.expression, isWanted, (test) => this.tests.condition(test, IT));
  }

  private oneAction(action: Action): Effects {
    const matching = walkRows(this.call, this.search, this.tests, this.reaching(isAction));
    const rows = this.quits(action) ? nu`${matching} | take 1` : matching;
    if (action.kind === "print") return { output: this.printed(rows, action.format) };
    const paths = nu`${rows} | get path`;
    if (action.batch) return this.batched(paths, action);
    const path = variable(this.call.freshName("path"));
    return {
      before: nuBlock`for ${path} in ${paths} { ${this.call.attempt(commandFor(action, path))} }`,
    };
  }

  /** Whether `-quit` comes right after the action, which is the only place where it is translated. */
  private quits(action: Action | undefined): boolean {
    if (!leavesOf(this.search.expression).some(({ kind }) => kind === "quit")) return false;
    const follows = (node: Node): boolean =>
      "left" in node &&
      ((node.kind === "and" && node.left === action && node.right.kind === "quit") ||
        follows(node.left) ||
        follows(node.right));
    return (
      (action?.kind === "print" && follows(this.search.expression)) ||
      decline("its -quit does not follow its only -print")
    );
  }

  private printed(rows: Expr, format: string): Flow {
    if (format === PRINT.format) return linesFlow(nu`${rows} | get path`);
    const entry = variable(this.call.freshName("entry"));
    const [, line] = /^((?:[^\\\n]|\\t)*)\\n$/.exec(format) ?? [];
    const texts = nu`${rows} | each {|${entry}| ${formatRow(line ?? format, entry, onlyRoot(this.search))} }`;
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

  private severalActions(actions: readonly Action[]): Effects {
    const { call, search } = this;
    this.quits(undefined);
    if (actions.some((action) => action.kind === "exec" && action.batch))
      decline("it mixes -exec + with other actions");
    const entry = variable(call.freshName("entry"));
    const path = member(entry, "path");
    const body = effectsOf(search.expression, {
      test: (test) => this.tests.condition(test, entry),
      run: (action) =>
        action.kind === "print"
          ? call.write(this.printedRow(entry, action.format))
          : call.attempt(commandFor(action, path)),
      succeeds: (action) => call.succeeds(commandFor(action, path)),
    });
    return { before: nuBlock`for ${entry} in ${walkRows(call, search, this.tests, bool(true))} { ${body} }` };
  }

  private printedRow(entry: Expr, format: string): Flow {
    return format === PRINT.format
      ? lineFlow(textValue(member(entry, "path"), PATH_TRAITS))
      : bytesFlow(formatRow(format, entry, onlyRoot(this.search)));
  }
}
