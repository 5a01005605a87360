/** The last touches to a `main` with typed flags. */
import { assignedName, rootName } from "../../src/engine/polish/usage.js";
import type { Block, NodeOf, Statement } from "../../src/nu/ast.js";
import { BLANK } from "../../src/nu/build.js";
import { transform, visit } from "../../src/nu/walk.js";

function isCopyOf(node: Statement, name: string): boolean {
  const isOwn = node.kind === "declare" ? node.name === name : assignedName(node) === name;
  return (
    isOwn &&
    "value" in node &&
    typeof node.value === "object" &&
    node.value?.kind === "variable" &&
    node.value.name === name
  );
}

/** A variable with the name of its flag needs no declaration of its own, unless it changes. */
function withoutCopies(main: NodeOf<"def">): Statement {
  const body = main.parameters.reduce((code, { name }) => {
    let others = 0;
    visit(code, (node) => {
      const gives =
        node.kind === "declare"
          ? node.name === name
          : node.kind === "assign" && rootName(node.target) === name;
      others += Number(gives && !isCopyOf(node, name));
      return true;
    });
    const first = code.find((node) => node.kind === "declare" && node.name === name);
    const isIdle = (node: Statement): boolean =>
      isCopyOf(node, name) &&
      (others === 0 || (node === first && node.kind === "declare" && node.keyword === "let"));
    return transform(code, { block: (block) => block.filter((node) => !isIdle(node)) });
  }, main.body);
  return { ...main, body };
}

/** Nushell shows the comment above `main` as its help, so the script's first paragraph moves there. */
export function withHelp(header: Block, body: Block): Block {
  const isProse = (node: Statement): boolean =>
    node.kind === "comment" &&
    /\w/.test(node.text) &&
    !/^\s*(usage|copyright|spdx|licen[cs]e|shellcheck|-)/i.test(node.text);
  const hasWords = (node: Statement): boolean => node.kind === "comment" && /\w/.test(node.text);
  const first = header.findIndex(hasWords);
  const end = header.findIndex((node, index) => index >= first && !isProse(node));
  const summary = first < 0 ? [] : header.slice(first, end < 0 ? undefined : end);
  const rest = header.filter((node) => !summary.includes(node));
  const start = rest.findIndex(hasWords);
  return [
    ...(start < 0 ? [] : rest.slice(start, rest.findLastIndex(hasWords) + 1)),
    BLANK,
    ...body.flatMap((node): Block =>
      node.kind === "def" && node.name === "main" ? [...summary, withoutCopies(node)] : [node],
    ),
  ];
}
