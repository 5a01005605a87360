/** Prints statements, blocks and definitions. */
import type { Block, NodeOf, Parameter, Statement } from "../ast.js";
import { isCode } from "../build.js";
import { isPlainCommandName } from "../names.js";
import { printArgument } from "./commands.js";
import { printComment, printCommentsAbove, printLineEnd, printTrailingComment } from "./comments.js";
import { type Place, printCondition, printExpression } from "./expressions.js";
import {
  type Context,
  type Doc,
  bracketed,
  breakParent,
  group,
  hardline,
  ifBreak,
  indent,
  join,
  line,
  renderLine,
  willBreak,
} from "./layout.js";
import { quote } from "./quote.js";
import { printValue } from "./values.js";

/** Drops the blank lines at the edges and after another one, and the comments that have no line. */
function printable(body: Block, context: Context): Block {
  if (context.oneLine) {
    printCommentsAbove(
      body.flatMap((node) => (node.kind === "comment" ? [node.text] : [])),
      context,
    );
    return body.filter(isCode);
  }
  const end = body.findLastIndex(({ kind }) => kind !== "blank") + 1;
  return body
    .slice(0, end)
    .filter(({ kind }, index) => kind !== "blank" || (body[index - 1]?.kind ?? "blank") !== "blank");
}

/** In parentheses a line break is only a space, so there `;` ends a statement. */
export function printStatements(body: Block, context: Context, place: Place = "statement"): Doc[] {
  const statements = printable(body, context);
  const needsSemicolons = context.oneLine || place === "parentheses";
  const lastCode = statements.findLastIndex(isCode);
  const printed = statements.map((node, index) => {
    if (node.kind === "blank") return breakParent;
    const inner = context.oneLine
      ? context
      : { oneLine: false, quotes: context.quotes, displacedComments: [], tracer: context.tracer };
    const code = printStatement(node, inner);
    const semicolon = needsSemicolons && index < lastCode && isCode(node) ? ";" : "";
    const above = context.oneLine ? [] : inner.displacedComments;
    if (above.length === 0 && !semicolon && node.trailingComment === undefined) return code;
    return [printCommentsAbove(above, context), code, semicolon, printTrailingComment(node, context)];
  });
  return join(needsSemicolons ? line : hardline, printed);
}

function printStatement(node: Exclude<Statement, { kind: "blank" }>, context: Context): Doc {
  const mark = (...parts: Doc[]): Doc => context.tracer.mark(node, parts);
  const loopBody = (body: Block): Doc => group(printBlock(body, context, true));
  switch (node.kind) {
    case "declare": {
      const type = node.type ? `: ${node.type}` : "";
      return mark(
        exportPrefix(node),
        `${node.keyword} ${node.name}${type} = `,
        printExpression(node.value, context, "inline"),
      );
    }
    case "assign":
      return mark(
        printValue(node.target, context),
        ` ${node.operator} `,
        printExpression(node.value, context, "inline"),
      );
    case "for":
      return mark(`for ${node.name} in `, printValue(node.items, context), " ", loopBody(node.body));
    case "while":
      return mark("while ", printCondition(node.condition, context), " ", loopBody(node.body));
    case "loop":
      return mark("loop ", loopBody(node.body));
    case "break":
    case "continue":
      return mark(node.kind);
    case "return":
      return mark("return", node.value ? [" ", printArgument(node.value, context)] : "");
    case "def":
      return mark(printDefinitionHead(node, context), " ", loopBody(node.body));
    case "alias": {
      const value = renderLine(printExpression(node.value, { ...context, oneLine: true }, "inline"));
      return mark(exportPrefix(node), `alias ${printName(node.name)} = `, value);
    }
    case "comment":
      return mark(printComment(node.text));
    default:
      return printExpression(node, context, "statement");
  }
}

function exportPrefix({ exported }: { readonly exported?: boolean }): string {
  return exported ? "export " : "";
}

function printName(name: string): string {
  return isPlainCommandName(name) ? name : quote(name);
}

/** The enclosing group decides whether a block of one short statement stays on its line. */
export function printBlock(body: Block, context: Context, alwaysBreaks = false): Doc {
  const nestsControl = body.some(({ kind }) => kind === "if" || kind === "try");
  return printBraces("{", body, context, alwaysBreaks || nestsControl);
}

function printBraces(opening: Doc, body: Block, context: Context, breaks: boolean): Doc {
  const statements = printStatements(body, context);
  if (statements.length === 0) return [opening, " }"];
  const isLong = !context.oneLine && (breaks || statements.length > 1 || willBreak(statements));
  return [opening, indent([line, statements]), line, "}", isLong ? breakParent : ""];
}

/** `opening` is for a closure without parameters: where one is expected, it needs no bars. */
export function printClosure(
  { parameters, body }: NodeOf<"closure">,
  context: Context,
  opening: "{" | "{||",
): Doc {
  const names = parameters.map((parameter) => printParameter(parameter, context));
  const plainHead = body.some(isCode) ? opening : "{||";
  const head = names.length > 0 ? ["{|", join(", ", names), "|"] : plainHead;
  return group(printBraces(head, body, context, false));
}

function printDefinitionHead(node: NodeOf<"def">, context: Context): Doc {
  const parameters = node.parameters.map((parameter) => [
    printParameter(parameter, context),
    printLineEnd(parameter.comment, context),
  ]);
  return [
    exportPrefix(node),
    `def ${node.env ? "--env " : ""}${node.wrapped ? "--wrapped " : ""}${printName(node.name)} `,
    parameters.length === 0 ? "[]" : bracketed("[", join([ifBreak("", ","), line], parameters), "]"),
    node.signature ? `: ${node.signature}` : "",
  ];
}

function printParameter(parameter: Parameter, context: Context): Doc {
  const { name, long = name, form, short, type } = parameter;
  const spellings = {
    required: name,
    optional: parameter.default ? name : `${name}?`,
    rest: `...${name}`,
    flag: long === short ? `-${short}` : `--${long}${short ? ` (-${short})` : ""}`,
  };
  return [
    spellings[form],
    type ? `: ${type}` : "",
    parameter.default ? [" = ", printValue(parameter.default, context)] : "",
  ];
}
