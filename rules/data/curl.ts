import type { Single } from "../../src/engine/argument.js";
import { type Options, parseOptions } from "../../src/engine/options.js";
import { decline } from "../../src/engine/rule.js";
import type { ToolRule } from "../../src/engine/tool.js";
import { asText, knownPrefix, withoutConversion } from "../../src/engine/value.js";
import type { Expr } from "../../src/nu/ast.js";
import { bare, concat, partsOf, record, str } from "../../src/nu/build.js";
import { onlyUrl, requestResult } from "./request.js";

const OPTIONS = {
  fail: "-f --fail",
  silent: "-s --silent",
  showError: "-S --show-error",
  unneeded: "--no-progress-meter --compressed",
  location: "-L --location",
  insecure: "-k --insecure",
  output: "-o --output=",
  header: "-H --header=",
  method: "-X --request=",
  data: "-d --data --data-binary=",
  timeout: "-m --max-time=",
};
type CurlOptions = Options<keyof typeof OPTIONS>;

const METHODS_WITH_BODY = ["POST", "PUT", "PATCH"];

function headerOf(word: Single): [string, Expr] {
  const [start = "", name] = /^([\w-]+): *(?=\S|$)/.exec(knownPrefix(word)) ?? [];
  if (name === undefined || word.known === start) decline("a header has no plain name, or no value");
  const [first, ...rest] = partsOf(withoutConversion(asText(word)));
  const isWritten = typeof first === "string" && first.startsWith(start);
  return [
    name,
    isWritten ? concat([first.slice(start.length), ...rest]) : str(knownPrefix(word).slice(start.length)),
  ];
}

function bodyOf(options: CurlOptions): Expr | undefined {
  const [data, more] = options.values("data");
  if (more) decline("it is given data more than once");
  if (data && /^(@|$)/.test(knownPrefix(data))) decline("its data could name a file");
  return data && asText(data);
}

function headerFlags(options: CurlOptions): Expr[] {
  const headers = options.values("header").map(headerOf);
  const names = new Set(headers.map(([name]) => name.toLowerCase()));
  if (names.size < headers.length) decline("it is given a header twice");
  if (options.has("data") && !names.has("content-type"))
    headers.push(["Content-Type", str("application/x-www-form-urlencoded")]);
  return headers.length > 0 ? [bare("--headers"), record(headers)] : [];
}

function timeoutFlags(seconds: string | undefined): Expr[] {
  if (seconds === undefined) return [];
  return /^[1-9]\d{0,6}$/.test(seconds)
    ? [bare("--max-time"), bare(`${seconds}sec`)]
    : decline("its time limit is not in whole seconds");
}

export const curl: ToolRule = {
  id: "data/curl",
  summary: "With `--structured`, `curl` becomes `http get` and its relatives.",
  explanation:
    "`http get` follows redirects and raises an error for a status of 400 or more, as `curl -fL` does. " +
    "`--raw` gives the body as it came; leave it out, and Nushell parses JSON into records by itself. " +
    "Proxies, certificates and exit statuses are not curl's, so a script keeps `^curl` by default.",
  commands: ["curl"],
  translate(call) {
    if (!call.structured) decline("");
    const options = parseOptions(call.args, OPTIONS);
    const url = onlyUrl(options.operands);
    if (/[{}]|\[(?!:)/.test(url.known ?? knownPrefix(url))) decline("its URL is a pattern for several");
    if (options.values("output").length > 1) decline("it is given several output files");
    const body = bodyOf(options);
    const method = options.text("method") ?? (body ? "POST" : "GET");
    const takesBody = METHODS_WITH_BODY.includes(method);
    if (!takesBody && (body || !["GET", "DELETE"].includes(method)))
      decline(`${method} is not translated in this form`);
    if (method !== "GET" && options.has("location"))
      decline(`redirects of a ${method} would be followed differently`);
    const flags = [
      ...(options.has("fail") ? [] : [bare("--allow-errors")]),
      ...(options.has("location") ? [] : [bare("--redirect-mode"), bare("manual")]),
      ...(options.has("insecure") ? [bare("--insecure")] : []),
      ...timeoutFlags(options.text("timeout")),
      ...headerFlags(options),
    ];
    const sent = takesBody ? (body ?? str("")) : undefined;
    return requestResult({
      method: method.toLowerCase(),
      flags,
      url,
      body: sent,
      file: options.value("output"),
      errorStatus: 22,
      quiet: options.has("silent") && !options.has("showError"),
    });
  },
};
