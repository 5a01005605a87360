/** The arguments of a program, as the rules that replace it get them. */
import { type Argument, isSingle, single } from "../../src/engine/argument.js";
import { type Context } from "../../src/engine/context.js";
import { isIdiomatic } from "../../src/engine/style.js";
import { hoist, isCheap } from "../../src/engine/temporaries.js";
import { joinValues, literal } from "../../src/engine/value.js";
import { may, May } from "../../src/model/traits.js";
import type { Expr } from "../../src/nu/ast.js";
import { contains } from "../../src/nu/walk.js";

/** The paths of a glob, with no program run to make it. */
function isListing(expr: Expr): boolean {
  return (
    contains(expr, (node) => node.kind === "call" && node.name === "ls") &&
    !contains(expr, ({ kind }) => kind === "external")
  );
}

/** Makes each argument safe to repeat, and spells out the words of an unquoted value where they are known. */
export function prepared(args: readonly Argument[], outer: Context): Argument[] {
  // Where one word assigns, as `$((i++))` does, the others must be read in their order too.
  const hoistsAll = args.some(({ expr }) => contains(expr, ({ kind }) => kind === "assign", true));
  const context = hoistsAll ? { ...outer, hoistsAll } : outer;
  return args.flatMap((argument): Argument[] => {
    if (!isSingle(argument)) {
      if (argument.known && may(argument, May.beOption))
        return argument.known.map((text) => single(literal(text)));
      // A rule may use the pattern alone, and listing its paths would then fail for nothing.
      if (!hoistsAll && isIdiomatic(context) && isListing(argument.expr)) return [argument];
      const { unsplit } = argument;
      if (unsplit && (hoistsAll || !isCheap(unsplit.expr))) {
        if (argument.resplit)
          return argument.resplit({
            ...unsplit,
            expr: hoist(context, unsplit.expr, "value"),
            integer: undefined,
          });
        return [{ ...argument, expr: hoist(context, argument.expr, "words"), unsplit: undefined }];
      }
      return [unsplit ? argument : { ...argument, expr: hoist(context, argument.expr, "words") }];
    }
    if (argument.pieces.length === 1) {
      const expr = hoist(context, argument.expr, "value");
      return [
        expr === argument.expr
          ? argument
          : { ...argument, expr, integer: undefined, pieces: [{ ...argument, expr, integer: undefined }] },
      ];
    }
    const pieces = argument.pieces.map((piece) => ({ ...piece, expr: hoist(context, piece.expr, "value") }));
    return [{ ...argument, expr: joinValues(pieces).expr, pieces }];
  });
}

export { warnOfOptions } from "./tool-options.js";
