/** One HTTP request, as Nushell's `http` commands make it. */
import { type Argument, isSingle } from "../../src/engine/argument.js";
import { bytesFlow } from "../../src/engine/flow.js";
import { decline } from "../../src/engine/rule.js";
import type { ToolResult } from "../../src/engine/tool.js";
import { asText, knownPrefix, type Value } from "../../src/engine/value.js";
import type { Expr } from "../../src/nu/ast.js";
import { bare, call } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";

export interface Request {
  readonly method: string;
  readonly flags: readonly Expr[];
  readonly url: Value;
  readonly body?: Expr | undefined;
  /** Where the response goes, if not to standard output. */
  readonly file: Value | undefined;
  /** The program's status for a response that reports an error. */
  readonly errorStatus: number;
  /** It was told to show no error message. */
  readonly quiet: boolean;
}

export function onlyUrl([url, other]: readonly Argument[]): Value {
  if (!url || other || !isSingle(url)) return decline("it is not given exactly one URL");
  const scheme = /^([a-z][a-z\d+.-]*):\/\//i.exec(knownPrefix(url))?.[1] ?? "http";
  return /^https?$/i.test(scheme) ? url : decline(`${scheme} is not HTTP`);
}

export function requestResult({ method, flags, url, body, file, ...failure }: Request): ToolResult {
  const response = call(`http ${method}`, bare("--raw"), ...flags, asText(url), ...(body ? [body] : []));
  if (!file || file.known === "-") return { output: bytesFlow(response), raises: true, ...failure };
  return { before: [nu`${response} | save --raw --force ${asText(file)}`], raises: true, ...failure };
}
