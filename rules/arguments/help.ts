/** The last touches to a `main` with typed flags. */
import type { Block, NodeOf, Statement } from "../../src/nu/ast.js";
import { BLANK } from "../../src/nu/build.js";

/** A variable with the name of its flag needs no `let` of its own. */
function withoutCopies(main: NodeOf<"def">): Statement {
  const copies = main.parameters.map(({ name }) => {
    const first = main.body.find(
      (node): node is NodeOf<"declare"> => node.kind === "declare" && node.name === name,
    );
    return first?.keyword === "let" && first.value.kind === "variable" && first.value.name === name
      ? first
      : undefined;
  });
  return { ...main, body: main.body.filter((node) => !copies.some((copy) => copy === node)) };
}

/** Nushell shows the comment above `main` as its help, so the script's first paragraph moves there. */
export function withHelp(header: Block, body: Block): Block {
  const isProse = (node: Statement): boolean =>
    node.kind === "comment" &&
    /\w/.test(node.text) &&
    !/^\s*(usage|copyright|spdx|licen[cs]e|shellcheck|-)/i.test(node.text);
  const first = header.findIndex((node) => node.kind === "comment" && /\w/.test(node.text));
  const end = header.findIndex((node, index) => index >= first && !isProse(node));
  const summary = first < 0 ? [] : header.slice(first, end < 0 ? undefined : end);
  const rest = header.filter((node) => !summary.includes(node));
  return [
    ...(rest.some((node) => node.kind === "comment" && /\w/.test(node.text)) ? rest : [BLANK]),
    ...body.flatMap((node): Block =>
      node.kind === "def" && node.name === "main" ? [...summary, withoutCopies(node)] : [node],
    ),
  ];
}
