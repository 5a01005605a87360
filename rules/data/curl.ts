import { Declined, mapOrDecline } from "../../src/declined.js";
import { type Argument, isSingle, type Single } from "../../src/engine/argument.js";
import { bytesFlow } from "../../src/engine/flow.js";
import { Options, parseOptions } from "../../src/engine/options.js";
import { KEEP_PROGRAM } from "../../src/engine/paths.js";
import type { ToolCall, ToolResult, ToolRule } from "../../src/engine/tool.js";
import { asText, knownPrefix, type Value, withoutConversion } from "../../src/engine/value.js";
import type { Expr } from "../../src/nu/ast.js";
import { bare, call as command, concat, partsOf, record, str } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";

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
  agent: "-A --user-agent=",
};
type CurlOptions = Options<keyof typeof OPTIONS>;

/** By the names of curl's options that mean the same. */
const WGET_OPTIONS = {
  silent: "-q --quiet",
  insecure: "--no-check-certificate",
  output: "-O --output-document=",
  header: "--header=",
  agent: "-U --user-agent=",
};

const METHODS_WITH_BODY = ["POST", "PUT", "PATCH"];

function headerOf(word: Single): [string, Expr] | Declined {
  const [start = "", name] = /^([\w-]+): *(?=\S|$)/.exec(knownPrefix(word)) ?? [];
  if (name === undefined || word.known === start)
    return new Declined("a header has no plain name, or no value");
  const [first, ...rest] = partsOf(withoutConversion(asText(word)));
  const isWritten = typeof first === "string" && first.startsWith(start);
  return [
    name,
    isWritten ? concat([first.slice(start.length), ...rest]) : str(knownPrefix(word).slice(start.length)),
  ];
}

function bodyOf(options: CurlOptions): Expr | undefined | Declined {
  const [data, more] = options.values("data");
  if (more) return new Declined("it is given data more than once");
  if (data && /^(@|$)/.test(knownPrefix(data))) return new Declined("its data could name a file");
  return data && asText(data);
}

function headerFlags(options: CurlOptions): Expr[] | Declined {
  const headers = mapOrDecline(options.values("header"), headerOf);
  if (headers instanceof Declined) return headers;
  const agent = options.value("agent");
  if (agent) headers.push(["User-Agent", asText(agent)]);
  const names = new Set(headers.map(([name]) => name.toLowerCase()));
  if (names.size < headers.length) return new Declined("it is given a header twice");
  if (options.has("data") && !names.has("content-type"))
    headers.push(["Content-Type", str("application/x-www-form-urlencoded")]);
  return headers.length > 0 ? [bare("--headers"), record(headers)] : [];
}

function timeoutFlags(options: CurlOptions): Expr[] | Declined {
  const seconds = options.text("timeout");
  if (seconds instanceof Declined) return seconds;
  if (seconds === undefined) return [];
  return /^[1-9]\d{0,6}$/.test(seconds)
    ? [bare("--max-time"), bare(`${seconds}sec`)]
    : new Declined("its time limit is not in whole seconds");
}

function onlyUrl([url, other]: readonly Argument[]): Value | Declined {
  if (!url || other || !isSingle(url)) return new Declined("it is not given exactly one URL");
  const start = url.known ?? knownPrefix(url);
  const scheme = /^([a-z][a-z\d+.-]*):\/\//i.exec(start)?.[1] ?? "http";
  if (!/^https?$/i.test(scheme)) return new Declined(`${scheme} is not HTTP`);
  return /[{}]|\[(?!:)/.test(start) ? new Declined("its URL is a pattern for several") : url;
}

function discardsResponse(call: ToolCall, options: CurlOptions): boolean {
  const [file, other] = options.values("output");
  return file ? !other && file.known === "/dev/null" : call.destination === "nowhere";
}

function requestOf(options: CurlOptions, switches: readonly string[]): Expr | Declined {
  const url = onlyUrl(options.operands);
  if (url instanceof Declined) return url;
  const body = bodyOf(options);
  if (body instanceof Declined) return body;
  const method = options.text("method") ?? (body ? "POST" : "GET");
  if (method instanceof Declined) return method;
  const takesBody = METHODS_WITH_BODY.includes(method);
  if (!takesBody && (body || !["GET", "DELETE"].includes(method)))
    return new Declined(`${method} is not translated in this form`);
  const timeout = timeoutFlags(options);
  if (timeout instanceof Declined) return timeout;
  const headers = headerFlags(options);
  if (headers instanceof Declined) return headers;
  return command(
    `http ${method.toLowerCase()}`,
    ...switches.map((word) => bare(word)),
    ...(options.has("insecure") ? [bare("--insecure")] : []),
    ...timeout,
    ...headers,
    asText(url),
    ...(takesBody ? [body ?? str("")] : []),
  );
}

const STORED = new Declined("its response is stored, and `http` would unzip it and change its encoding");

/** The response of a request, as the program would print it. */
function response(call: ToolCall, request: Expr | Declined, isDiscarded: boolean): ToolResult | Declined {
  if (request instanceof Declined) return request;
  if (call.statusTested || call.quiet) return new Declined("the script expects it to fail at times");
  if (call.storesOutput && !isDiscarded) return STORED;
  call.assume("stop-on-failure");
  if (isDiscarded) return { before: [nu`${request} | ignore`], raises: true };
  call.assume("well-formed-data");
  return { output: bytesFlow(request), raises: true };
}

export const http: ToolRule = {
  id: "data/http",
  summary: "In the idiomatic style, `curl` and `wget -O-` become `http get` or a relative.",
  explanation:
    "`http get` follows redirects and fails on an error status, like `curl -fL`. `--raw` gives the text, where " +
    "it would otherwise be parsed by its content type. A download stays with the program, because `http` " +
    "unzips a response and changes its encoding.",
  commands: ["curl", "wget"],
  isIdiomatic: true,
  translate(call) {
    if (call.name === "wget") return fetched(call);
    const options = parseOptions(call.args, OPTIONS);
    if (options instanceof Declined) return options;
    const isDiscarded = discardsResponse(call, options);
    if (options.has("output") && !isDiscarded) return STORED;
    // A header may be a secret, which must not go on to a server that the script never chose.
    const stays =
      options.has("header", "data") && !options.has("location") ? ["--redirect-mode", "manual"] : [];
    return response(call, requestOf(options, [...(isDiscarded ? [] : ["--raw"]), ...stays]), isDiscarded);
  },
};

function fetched(call: ToolCall): ToolResult | Declined {
  const options = parseOptions(call.args, WGET_OPTIONS);
  if (options instanceof Declined) return KEEP_PROGRAM;
  const target = options.value("output")?.known;
  if (target !== "-" && target !== "/dev/null") return STORED;
  const isDiscarded = target !== "-" || call.destination === "nowhere";
  const asCurl: CurlOptions = new Options<keyof typeof OPTIONS>(options.given, options.operands);
  return response(call, requestOf(asCurl, isDiscarded ? [] : ["--raw"]), isDiscarded);
}

export const curl: ToolRule = {
  id: "data/curl",
  summary: "With `--structured`, a `curl` that only sends a request becomes `http post` or a relative.",
  explanation:
    "`http get` and its relatives unzip a response and change its encoding, even with `--raw`. They follow " +
    "ten redirects at most, without credentials, and their errors have no status. So `^curl` stays wherever " +
    "the response, a redirect or the status matters.",
  commands: ["curl"],
  isStructured: true,
  translate(call) {
    const options = parseOptions(call.args, OPTIONS);
    if (options instanceof Declined) return options;
    if (!discardsResponse(call, options))
      return new Declined("`http` would unzip the response and change its encoding");
    if (options.has("location"))
      return new Declined("`http` follows fewer redirects, and drops credentials on the way");
    if (call.statusObserved) return new Declined("its status tells one failure from another");
    const request = requestOf(options, [
      "--raw",
      "--redirect-mode",
      "manual",
      ...(options.has("fail") ? [] : ["--allow-errors"]),
    ]);
    if (request instanceof Declined) return request;
    return {
      before: [nu`${request} | ignore`],
      raises: true,
      quiet: options.has("silent") && !options.has("showError"),
    };
  },
};
