import { memoize } from "../memoize.js";
import type { Range } from "../range.js";
import type { Command, List, Redirect } from "../syntax/bash/ast.js";
import { walk } from "../syntax/bash/walk.js";
import { commandName, literalText } from "../syntax/bash/words.js";
import type { Fragment } from "./outline.js";

/** The descriptor that a path such as `/dev/stderr` or `/dev/fd/3` stands for. */
export function descriptorOf(path: string | undefined): number | undefined {
  const index = ["/dev/stdin", "/dev/stdout", "/dev/stderr"].indexOf(path ?? "");
  if (index >= 0) return index;
  return /^\/dev\/fd\/\d+$/.test(path ?? "") ? Number(path?.slice(8)) : undefined;
}

function opensOutput({ operator, target }: Redirect): boolean {
  return operator === "<&" ? /^[12]$/.test(literalText(target) ?? "") : operator.includes(">");
}

/** The descriptors above 2 that a bare `exec` opens or closes for output. */
export function outputsSetBy(node: Command): number[] {
  if (node.kind !== "simple" || node.words.length !== 1 || commandName(node) !== "exec") return [];
  return node.redirects.flatMap((redirect) =>
    typeof redirect.descriptor === "number" && redirect.descriptor > 2 && opensOutput(redirect)
      ? [redirect.descriptor]
      : [],
  );
}

/** Whether the script takes input from a descriptor anywhere. */
export function isReadFrom(descriptor: number, { text }: Fragment): boolean {
  return new RegExp(`(<&|-\\w*u) ?${descriptor}\\b`).test(text);
}

/**
 * The outputs that `exec` opens inside a branch or a function, and that are written to outside it. Where they lead
 * is known only at run time.
 */
export const lateDescriptors = memoize((fragment: Fragment): ReadonlySet<number> => {
  if (!/\bexec +\d/.test(fragment.text)) return new Set();
  const blocks: { descriptor: number; range: Range }[] = [];
  const uses: { descriptor: number; range: Range }[] = [];
  const subshells = new Set<List>();
  const noteOpenings = (node: Command, range: Range | undefined): void => {
    if (node.kind === "andOr") for (const side of [node.left, node.right]) noteOpenings(side, side.range);
    for (const descriptor of outputsSetBy(node))
      if (range && node.kind === "simple" && node.redirects.some(({ target }) => literalText(target) !== "-"))
        blocks.push({ descriptor, range });
  };
  walk(fragment.body, {
    list(list) {
      const isOutermost = list === fragment.body || subshells.has(list);
      for (const { command } of list.items) noteOpenings(command, isOutermost ? undefined : list.range);
    },
    command(node) {
      if (node.kind === "subshell") subshells.add(node.body);
      for (const { operator, target, range } of "redirects" in node ? node.redirects : [])
        if (operator === ">&") uses.push({ descriptor: Number(literalText(target)), range });
    },
  });
  const escapes = ({ descriptor, range }: (typeof uses)[number]): boolean => {
    const own = blocks.filter((block) => block.descriptor === descriptor);
    return (
      own.length > 0 && !own.some((block) => block.range.start <= range.start && range.end <= block.range.end)
    );
  };
  return new Set(
    uses
      .filter((use) => escapes(use) && !isReadFrom(use.descriptor, fragment))
      .map(({ descriptor }) => descriptor),
  );
});
