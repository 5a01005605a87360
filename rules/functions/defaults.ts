/** A default that every use of a parameter gives it moves into the signature. */
import type { Block, Expr, Parameter, Statement } from "../../src/nu/ast.js";
import { pipe, stagesOf, variable } from "../../src/nu/build.js";
import { printInline } from "../../src/nu/print.js";
import { transform, visit } from "../../src/nu/walk.js";
import type { Signature } from "./shifted.js";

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
export function withDefaults(signature: Signature, mayBeEmpty: (parameter: Parameter) => boolean): Signature {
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
