/** `local level=$1; shift` at the start of a function that takes a list: the first items become named parameters. */
import type { Block, Parameter, Statement } from "../../src/nu/ast.js";
import { isCode, stagesOf } from "../../src/nu/build.js";
import { printInline } from "../../src/nu/print.js";

/** The parts of a `def` that change together when a parameter does. */
export interface Callable {
  readonly parameters: readonly Parameter[];
  readonly body: Block;
}

/** How many items the statement drops from the list, if that is all it does. */
function droppedBy(node: Statement | undefined, list: string): number | undefined {
  const isOwn = node?.kind === "declare" && node.name === list && node.trailingComment === undefined;
  const stages = isOwn
    ? stagesOf(node.value)
        .map((stage) => printInline(stage))
        .join(" | ")
    : "";
  const found = new RegExp(`^\\$${list} \\| skip(?: (\\d+))?$`).exec(stages);
  return found ? Number(found[1] ?? 1) : undefined;
}

/** `available` is how many arguments every caller writes out before it spreads a list. */
export function withShiftedNames({ parameters, body }: Callable, available: number): Callable {
  const rest = parameters.at(-1);
  const code = body.filter(isCode);
  const count = code.findIndex(
    (node, index) =>
      node.kind !== "declare" ||
      node.keyword !== "let" ||
      node.trailingComment !== undefined ||
      printInline(node.value) !== `$${rest?.name}.${index}`,
  );
  const shift = code[count];
  if (rest?.form !== "rest" || count < 1 || count > available || shift?.kind !== "declare")
    return { parameters, body };
  const names = code.slice(0, count).flatMap((node) => (node.kind === "declare" ? [node.name] : []));
  const all = [...parameters.map(({ name }) => name), ...names];
  if (droppedBy(shift, rest.name) !== count || new Set(all).size < all.length) return { parameters, body };
  const list = { kind: "variable", name: rest.name } as const;
  const remaining = body.flatMap((node): Block => {
    if (node === shift) return shift.keyword === "mut" ? [{ ...shift, value: list }] : [];
    return code.slice(0, count).includes(node) ? [] : [node];
  });
  const named = names.map((name): Parameter => ({ name, form: "required", type: "string" }));
  return withShiftedNames(
    { parameters: [...parameters.slice(0, -1), ...named, rest], body: remaining },
    available - count,
  );
}
