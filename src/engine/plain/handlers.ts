/** The `catch` of an idiomatic `try`, in the shortest form that is safe. */
import { gitWords } from "../../model/answers.js";
import { inputUseOf, names } from "../../model/programs.js";
import { literalOf, one } from "../../model/text.js";
import type { Block, Expr, NodeOf, Statement } from "../../nu/ast.js";
import { call, closure, isCode, isExpr } from "../../nu/build.js";
import { printInline } from "../../nu/print.js";
import { nu } from "../../nu/template.js";
import { contains, mentions } from "../../nu/walk.js";
import { isCall } from "../calls.js";
import { wordsOf } from "../encoding/commands.js";
import { hasProgram, isPlain, programOf } from "../failure-policy.js";
import { OWN_COMMAND } from "../polish/usage.js";
import { withUnsetAllowed } from "./unset.js";

export type Definitions = ReadonlyMap<string, Block>;

const GIT_WITHOUT_INPUT = names(`
  add branch checkout clone config describe fetch init log ls-files merge-base remote reset rev-parse show-ref status
  switch symbolic-ref
`);

function readsInput(program: NodeOf<"external">): boolean {
  const [name = "", ...args] = wordsOf(program);
  const fields = args.map((word) => one(literalOf(word)));
  if (name !== "git") return inputUseOf(name, fields) !== "none";
  const isAsked = args.some((word) => /^(-[pie]?|--(stdin|patch|interactive|edit.*))$/.test(word));
  return isAsked || !GIT_WITHOUT_INPUT.has(gitWords(args)[0] ?? "");
}

/** Whether the statement would take what flows into its block. */
function takesInput(node: Statement | undefined, definitions: Definitions, depth = 0): boolean {
  const inBlock = (block: Block = []): boolean =>
    depth > 8 || takesInput(block.find(isCode), definitions, depth + 1);
  switch (node?.kind) {
    case "external":
      return readsInput(node);
    case "redirected":
      return inBlock([node.command]);
    case "pipeline":
      return inBlock(node.stages);
    case "declare":
      return inBlock([node.value]);
    case "try":
    case "subexpression":
      return inBlock(node.body);
    case "if":
      return inBlock(node.then) || inBlock(node.otherwise);
    case "match":
      return node.arms.some((arm) => inBlock(arm.body));
    case "call": {
      const [block] = node.name === "do" ? node.args : [];
      if (block?.kind === "closure") return inBlock(block.body);
      if (definitions.has(node.name)) return inBlock(definitions.get(node.name));
      return !/^(print|exit|error make|cd|mkdir|rm|cp|mv|touch|open|sleep|which|say|leave)$/.test(node.name);
    }
    default:
      return false;
  }
}

export function startsProgram(node: Statement): boolean {
  return node.kind === "external" || (node.kind === "call" && node.name.startsWith(OWN_COMMAND));
}

/** A value that costs nothing to make before it is known to be needed. */
function isReadyValue(node: Statement | undefined): node is Expr {
  if (node?.kind === "interpolation")
    return node.parts.every((part) => typeof part === "string" || part.kind === "variable");
  if (node?.kind === "list") return node.items.length === 0;
  return node?.kind === "bool" || node?.kind === "string";
}

/** A `try` with no `catch` gives null when it fails. Passing through `default` also spares it `into bool`. */
function withDefault(node: NodeOf<"try">, handler: Block): Expr | undefined {
  const [only, ...others] = handler;
  if (!only || !isExpr(only) || others.length > 0 || node.finally) return undefined;
  if (printInline(only) === "$in.exit_code? | default 1")
    return nu`${{ ...node, catch: closure([], [nu`$in.exit_code?`]) }} | default 1`;
  return isReadyValue(only) ? nu`${{ ...node, catch: undefined }} | default ${only}` : undefined;
}

/** The `null` keeps a final `try` from holding its program's output back, and this one has none to hold. */
function withoutNull(node: NodeOf<"try">): NodeOf<"try"> {
  const [before, last] = node.body.slice(-2);
  const isSentAway =
    before?.kind === "redirected" && before.redirections.some(({ operator }) => operator.startsWith("o"));
  const isCertain = isSentAway && (programOf(before) !== undefined || hasProgram(node.body) === false);
  return last?.kind === "null" && isCertain ? { ...node, body: node.body.slice(0, -1) } : node;
}

/** The error is the input of a `catch`, and a program must not read it. */
export function withPlainCatch(given: NodeOf<"try">, definitions: Definitions): Expr {
  const node = isPlain(given) ? withUnsetAllowed(withoutNull(given)) : given;
  const handler = node.catch;
  const [only, ...others] = node.body;
  if (!handler && only?.kind === "subexpression" && others.length === 0) return { ...node, body: only.body };
  if (handler?.kind !== "closure") return node;
  const body = handler.body.filter((each) => !isCall(each, "report-error"));
  const isList = body[0]?.kind === "list";
  if (!isPlain(node) && !isList && body.length === handler.body.length) return node;
  const isValue =
    (isPlain(node) || isList) && (contains(node.body, startsProgram) || body[0]?.kind !== "bool");
  const defaulted = isValue ? withDefault(node, body) : undefined;
  if (defaulted || mentions(body, "in")) return defaulted ?? node;
  const shielded = takesInput(body.find(isCode), definitions) ? [call("ignore"), ...body] : body;
  return { ...node, catch: body.some(isCode) ? { ...handler, body: shielded } : undefined };
}
