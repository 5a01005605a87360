/** A default that every use of a parameter gives it moves into the signature. */
import type { Block, Expr, Parameter, Statement } from "../../src/nu/ast.js";
import { pipe, stagesOf, str, variable } from "../../src/nu/build.js";
import { printInline } from "../../src/nu/print.js";
import { contains, transform, visit } from "../../src/nu/walk.js";
import type { Callable } from "./shifted.js";

interface Fallback {
  readonly value: Expr;
  /** It also stands in for an empty text. */
  readonly ifEmpty: boolean;
}

/** The literal that `$name | default LITERAL | ...` starts by giving. */
function fallbackIn(node: Statement, name: string): Fallback | undefined {
  const [source, step] = node.kind === "pipeline" ? node.stages : [];
  if (source?.kind !== "variable" || source.name !== name || step?.kind !== "call" || step.name !== "default")
    return undefined;
  const value = step.args.at(-1);
  return value?.kind === "string" || value?.kind === "int"
    ? { value, ifEmpty: step.args.length > 1 }
    : undefined;
}

function commonFallback(body: Block, name: string): Fallback | undefined {
  const fallbacks: Fallback[] = [];
  let uses = 0;
  visit(body, (node) => {
    const fallback = fallbackIn(node, name);
    if (fallback) fallbacks.push(fallback);
    if (node.kind === "variable" || node.kind === "declare") uses += Number(node.name === name);
    return true;
  });
  const isCommon =
    fallbacks.length === uses && new Set(fallbacks.map(({ value }) => printInline(value))).size === 1;
  return isCommon ? (fallbacks.find(({ ifEmpty }) => ifEmpty) ?? fallbacks[0]) : undefined;
}

/** `mayBeEmpty` tells whether a caller may give the parameter an empty text. */
export function withDefaults(signature: Callable, mayBeEmpty: (parameter: Parameter) => boolean): Callable {
  let { body } = signature;
  const parameters = signature.parameters.map((parameter) => {
    const { name, form, type } = parameter;
    const fallback = form === "optional" && commonFallback(body, name);
    if (!fallback || fallback.value.kind !== type || (parameter.default && !fallback.ifEmpty))
      return parameter;
    if (fallback.ifEmpty && mayBeEmpty(parameter)) return parameter;
    body = transform(body, {
      expr: (node) => (fallbackIn(node, name) ? pipe(variable(name), ...stagesOf(node).slice(2)) : node),
    });
    return { ...parameter, default: fallback.value };
  });
  return { parameters, body };
}

/** The children for which null and an empty text are the same to the node. */
export function readLeniently(node: Statement): readonly Statement[] {
  if (node.kind === "interpolation") return node.parts.filter((part) => typeof part !== "string");
  if (node.kind === "external" || node.kind === "call") return node.args;
  if (node.kind === "declare" || node.kind === "assign") return [node.value];
  if (node.kind === "binary") return contains(node.right, isBlank) ? [] : [node.left];
  if (node.kind === "match")
    return node.arms.some(({ patterns }) => contains(patterns, isBlank)) ? [] : [node.subject];
  const [source, step] = node.kind === "pipeline" ? node.stages : [];
  const isStrict =
    step?.kind === "call" &&
    step.name === "default" &&
    step.args.length === 1 &&
    !contains(step.args, isBlank);
  return source && !isStrict ? [source] : [];
}

function isBlank(node: Statement): boolean {
  return node.kind === "null" || (node.kind === "string" && node.value === "");
}

/** A parameter that counts as empty wherever it is missing has that as its default. */
export function withEmptyDefaults(signature: Callable): Callable {
  let { body } = signature;
  const parameters = signature.parameters.map((parameter) => {
    const { name, form } = parameter;
    if (form !== "optional" || parameter.default) return parameter;
    const isOwn = (node: Statement): boolean => node.kind === "variable" && node.name === name;
    const isEmptied = (node: Statement): boolean => {
      const fallback = fallbackIn(node, name);
      return fallback !== undefined && isBlank(fallback.value);
    };
    let strictUses = 0;
    visit(
      body,
      (node) => void (strictUses += Number(isOwn(node)) - readLeniently(node).filter(isOwn).length),
    );
    if (strictUses > 0 || !contains(body, isEmptied)) return parameter;
    body = transform(body, {
      expr: (node) => (isEmptied(node) ? pipe(variable(name), ...stagesOf(node).slice(2)) : node),
    });
    return { ...parameter, default: str("") };
  });
  return { parameters, body };
}
