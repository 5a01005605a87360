import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { Declined } from "../../src/declined.js";
import { literal, textValue } from "../../src/engine/value.js";
import { withCases } from "../../src/engine/helper-flags.js";
import { str } from "../../src/nu/build.js";
import { printInline } from "../../src/nu/print.js";
import { nu } from "../../src/nu/template.js";
import { nuOutput } from "../support/nu.js";

const FOLDER = new URL("../../rules/helpers/patterns/", import.meta.url);
const HELPERS = readdirSync(FOLDER).map((name) =>
  withCases(readFileSync(new URL(name, FOLDER), "utf8"), () => true),
);
const BATCH = 50;
const FAILED = "\x02";

export function shellQuote(text) {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/** The text as a value of which nothing is known until it runs. */
export function unknown(text) {
  return textValue(nu`echo ${text}`);
}

export function piece(text, { quoted = false, atRunTime = false } = {}) {
  return { value: atRunTime ? unknown(text) : literal(text), quoted };
}

/** What `build` makes of the parts, or else the first of them that is a refusal. */
export function using(parts, build) {
  return parts.find((part) => part instanceof Declined) ?? build(...parts);
}

function evaluate(cases, folder) {
  const prints = cases.map(({ code }) => `print --raw -n (try { ${code} } catch { "error" }) "\\u{1}"`);
  return nuOutput([`cd ${printInline(str(folder))}`, ...prints, ...HELPERS].join("\n"))
    .split("\x01")
    .slice(0, -1);
}

function firstDifference({ bash, code, wanted, got }) {
  const [wantedLines, gotLines] = [wanted.split("\n"), got.split("\n")];
  const line = wantedLines.findIndex((text, at) => text !== gotLines[at]);
  return { bash: JSON.stringify(bash), code, line, wanted: wantedLines[line], got: gotLines[line] };
}

/**
 * Runs each case's `bash` and the Nushell string that its `build` gives, many to a process. A case counts
 * unless it declines or bash's side ends with a status above 1.
 */
export function compare(cases, { setup = "", folder = "." } = {}) {
  const built = cases.flatMap(({ bash, build }) => {
    const expr = build();
    return expr instanceof Declined ? [] : [{ bash, code: printInline(expr) }];
  });
  const script = built.map(({ bash }) => `${bash}\n(($? > 1)) && printf '${FAILED}'; printf '\\1'`);
  const options = { cwd: folder, env: { PATH: process.env.PATH, LC_ALL: "C.UTF-8" }, maxBuffer: 2 ** 28 };
  const wanted = spawnSync("bash", { ...options, input: [setup, ...script].join("\n") })
    .stdout.toString()
    .split("\x01");
  const batches = Array.from({ length: Math.ceil(built.length / BATCH) }, (_, at) =>
    built.slice(at * BATCH, (at + 1) * BATCH),
  );
  const got = batches.flatMap((batch) => evaluate(batch, folder));
  const results = built.map((item, at) => ({ ...item, wanted: wanted[at], got: got[at] }));
  const counted = results.filter((result) => !result.wanted.includes(FAILED));
  return {
    share: counted.length / cases.length,
    differences: counted.filter((result) => result.wanted !== result.got).map(firstDifference),
  };
}
