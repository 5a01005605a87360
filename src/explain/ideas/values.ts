/** Ideas about values: comparing them, printing them and returning them. */
import { isCall } from "../../engine/calls.js";
import type { Block, Statement } from "../../nu/ast.js";
import { isCode, stagesOf } from "../../nu/build.js";
import { literalText } from "../../syntax/bash/words.js";
import { type Evidence, within } from "../evidence.js";
import { grouped } from "../grouped.js";
import { codeOf, type Idea, type Sighting, sightingAt, simpleCommands } from "./lesson.js";

/** Each redirection to a file, with the `save` or `o>` that stands for it. */
function fileRedirects({ bash, nushell, statements }: Evidence): Sighting[] {
  const writers = grouped(
    nushell.filter(
      ({ node }) => isCall(node, "save") || (node.kind === "redirected" && node.redirections.length > 0),
    ),
    ({ origin }) => statements.behind(origin),
  );
  return bash.redirect
    .filter(
      ({ operator, target }) => /^&?>[>|]?$/.test(operator) && !literalText(target)?.startsWith("/dev/"),
    )
    .flatMap((redirect) => {
      const near = writers.get(statements.at(redirect.range)) ?? [];
      const writer = near.findLast(({ origin }) => within(redirect.range, origin.range))?.node;
      if (writer?.kind !== "redirected")
        return { ...sightingAt(redirect), nushell: writer && codeOf(writer) };
      const written = writer.redirections.map(({ operator, target }) => `${operator} ${codeOf(target)}`);
      return { ...sightingAt(redirect), nushell: written.join(" ") };
    });
}

export const comparison: Idea = {
  id: "idea/greater-than",
  lessons: [
    {
      title: "`>` does not redirect",
      rule: "stream/redirect",
      brief: () =>
        "`>` only compares in Nushell: a value goes to a file with `save`, and a program's output with `o>`.",
      find: fileRedirects,
      teach: ({ bash, nushell }) =>
        `Copied as it is, ${bash} would write no file: in Nushell \`>\` compares two values, and after a command it is only one more argument. ${nushell ? `That is why it is ${nushell} here.` : "Files are written with `save` or `o>`."}`,
    },
    {
      title: "`>` and `<` compare",
      brief: () => "`>` and `<` compare in Nushell, so a test is an ordinary expression.",
      find: ({ nushell }) =>
        nushell
          .filter(
            ({ node, origin }) =>
              node.kind === "binary" && /^[<>]/.test(node.operator) && origin.rule.startsWith("test/"),
          )
          .map(({ node, origin }) => ({ origin, nushell: codeOf(node) })),
      teach: ({ bash, nushell }) =>
        `${bash} needs no brackets in Nushell, where these signs never open a file: ${nushell} is an ordinary expression, whose value is \`true\` or \`false\`.`,
    },
  ],
};

function printedEchoes(evidence: Evidence): Sighting[] {
  const echoes = simpleCommands(evidence).filter(({ name }) => name === "echo");
  const starts = new Set(echoes.map(({ node }) => node.range.start));
  return evidence.nushell
    .filter(({ node, origin }) => isCall(node, "print") && starts.has(origin.range.start))
    .map(({ node, origin }) => ({ origin, nushell: codeOf(node) }));
}

export const echoReturns: Idea = {
  id: "idea/echo-returns",
  lessons: [
    {
      title: "`echo` returns, and `print` prints",
      rule: "printf/echo",
      brief: () => "Nushell's `echo` only returns a value, so text for the terminal goes through `print`.",
      find: printedEchoes,
      teach: ({ bash, nushell }) =>
        `Nushell has an \`echo\` too, but it only gives its arguments back as a value. Left as it is, ${bash} would vanish anywhere but at the end of a block, so it is ${nushell}.`,
    },
  ],
};

const PLAIN_VALUES = new Set([
  "string",
  "interpolation",
  "int",
  "bool",
  "variable",
  "member",
  "binary",
  "not",
]);

/** The expression whose value a block has, following the last branch where there are several. */
function resultOf(body: Block | undefined): Statement | undefined {
  const last = body?.findLast(isCode);
  if (last?.kind === "if") return resultOf(last.otherwise);
  if (last?.kind === "match") return resultOf(last.arms.at(-1)?.body);
  const isValue =
    last && (PLAIN_VALUES.has(last.kind) || ["call", "pipeline", "external"].includes(last.kind));
  const end = last?.kind === "pipeline" ? stagesOf(last).at(-1) : last;
  return isValue && !isCall(end, "print", "say", "emit", "save", "exit", "ignore") ? last : undefined;
}

function returningFunctions({ nushell }: Evidence): Sighting[] {
  const usedAsValue = new Set(
    nushell.flatMap(({ node, isOperand }) => (node.kind === "call" && isOperand ? node.name : [])),
  );
  return nushell.flatMap(({ node, origin }) => {
    if (node.kind !== "def" || origin.rule !== "function/define") return [];
    const result = resultOf(node.body);
    if (!result || !(usedAsValue.has(node.name) || PLAIN_VALUES.has(result.kind))) return [];
    return { origin, name: node.name, nushell: codeOf(result) };
  });
}

export const implicitReturn: Idea = {
  id: "idea/implicit-return",
  lessons: [
    {
      title: "The last expression is the result",
      rule: "function/define",
      brief: () => "The last expression of a `def` is its result, with no need for `echo` or `return`.",
      find: returningFunctions,
      teach: ({ name, nushell }) =>
        `${name} ends with ${nushell}, and that value is what its caller gets: it needs neither \`echo\` nor \`return\`. A line that is added after it takes its place as the result.`,
    },
  ],
};
