import type { Block } from "../../src/nu/ast.js";
import { isCode, pipe } from "../../src/nu/build.js";
import { print, type Printed, printInline } from "../../src/nu/print.js";

/** The last pipeline's list or table is the script's value, which Nushell shows. */
export function returningTable(body: Block): Block {
  const last = body.findLast(isCode);
  const [first, ...others] = last?.kind === "pipeline" ? last.stages : [];
  const printing = others.at(-1);
  const [source] = others.length === 1 && first?.kind === "call" ? [first.name] : [];
  // The content of a file is shown as it is, too.
  if (
    !first ||
    printing?.kind !== "call" ||
    printing.name !== "print" ||
    (printing.args.length > 0 && (source !== "open" || printInline(printing) !== "print --raw --no-newline"))
  )
    return body;
  return body.map((node) =>
    node === last ? { ...pipe(first, ...others.slice(0, -1)), trailingComment: node.trailingComment } : node,
  );
}

/** A definition after the last pipeline would hide its value, so the helpers go just before it. */
export function printBeforeValue(body: Block, helpers: readonly string[]): Printed {
  const printed = print(body);
  const end = body.findLastIndex(isCode);
  const start = body.findLastIndex((node, index) => index < end && node.kind !== "comment") + 1;
  const before = print(body.slice(0, start)).code;
  const at = before.length;
  const inserted = `${at > 0 ? "\n" : ""}${helpers.join("\n")}${printed.code[at] === "\n" ? "" : "\n"}`;
  const moved = (offset: number): number => (offset < at ? offset : offset + inserted.length);
  return {
    code: before + inserted + printed.code.slice(at),
    get trace() {
      return printed.trace.map(({ origin, output }) => ({
        origin,
        output: { start: moved(output.start), end: moved(output.end) },
      }));
    },
  };
}
