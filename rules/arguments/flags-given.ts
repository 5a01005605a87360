/** The options that `main` was given, for a script that counts them among its arguments. */
import { isCall } from "../../src/engine/calls.js";
import type { Flag, FlagPlan } from "../../src/model/flags/plan.js";
import type { Block, Expr, Statement } from "../../src/nu/ast.js";
import { and, ifElse, list, not, or, spread, str, variable } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";
import { mapChildren } from "../../src/nu/walk.js";

export function isGiven({ option, name, sets }: Flag): Expr {
  if (!option.takesValue) return variable(name);
  return sets ? nu`${variable(name)} != ""` : nu`${variable(name)} != null`;
}

/** An option that ends the script is never counted. */
function lasting({ flags }: FlagPlan): Flag[] {
  return flags.filter(({ option }) => !option.exits || option.seesArguments);
}

/** The options, in the order of the signature, and then the operands. Undefined if there are none to add. */
export function withOptionsInFront(
  plan: FlagPlan,
  operands: Expr,
  flags: readonly Flag[] = lasting(plan),
): Expr | undefined {
  const options = flags.map((flag) => {
    const words = [
      str(flag.option.spellings[0] ?? ""),
      ...(flag.option.takesValue ? [variable(flag.name)] : []),
    ];
    return spread(ifElse(isGiven(flag), [list(words)]));
  });
  return options.length > 0 ? list([...options, spread(operands)]) : undefined;
}

/** Before the loop, `$#` counts the options too. */
export function withOptionsCounted(body: Block, plan: FlagPlan | undefined, rest: string): Block {
  if (!plan?.counting.length) return body;
  const { counting } = plan;
  const restored = (operands: Expr): Expr => withOptionsInFront(plan, operands, plan.flags) ?? operands;
  const isList = (node: Statement | undefined): boolean => node?.kind === "variable" && node.name === rest;
  const given = plan.flags.map(isGiven);
  function inNode<Node extends Statement>(node: Node, outer: boolean): Node | Expr {
    const range = node.origin?.range;
    const counts = range
      ? counting.some(({ start, end }) => start <= range.start && range.end <= end)
      : outer;
    const [source, test, ...others] = node.kind === "pipeline" ? node.stages : [];
    if (counts && isList(source) && others.length === 0) {
      if (isCall(test, "is-empty")) return and(...given.map(not), node as Expr);
      if (isCall(test, "is-not-empty")) return or(...given, node as Expr);
    }
    if (counts && isList(node)) return restored(node as Expr);
    return mapChildren(node, {
      expr: (child) => inNode(child, counts),
      block: (block) => block.map((each) => inNode(each, counts)),
    });
  }
  return body.map((node) => inNode(node, false));
}
