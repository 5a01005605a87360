/** Programs that report a fact about the machine or the environment. */
import { Declined } from "../../src/declined.js";
import { asList, knownText } from "../../src/engine/argument.js";
import { lineFlow, linesFlow } from "../../src/engine/flow.js";
import { parseOptions } from "../../src/engine/options.js";
import { onlyOperand } from "../../src/engine/paths.js";
import type { ToolRule } from "../../src/engine/tool.js";
import { asText, intValue, joinValues, literal, textValue } from "../../src/engine/value.js";
import { GIVEN_PATH, May } from "../../src/model/traits.js";
import { concat, member } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";

/** By the names of Nushell's columns, in the order that uname prints them. */
const FACTS = {
  "kernel-name": "-s --kernel-name",
  nodename: "-n --nodename",
  "kernel-release": "-r --kernel-release",
  "kernel-version": "-v --kernel-version",
  machine: "-m --machine",
};

export const uname: ToolRule = {
  id: "files/uname",
  summary: "`uname` becomes a field of the record that Nushell's `uname` returns.",
  explanation:
    "Nushell's `uname` has no options. It returns every fact in one record, and `(uname).machine` picks one.",
  commands: ["uname"],
  translate(call) {
    if (call.structured && call.destination === "terminal" && call.args.map(knownText).join() === "-a")
      return { output: { kind: "table", expr: nu`uname` }, raises: false };
    const options = parseOptions(call.args, FACTS);
    if (options instanceof Declined) return options;
    if (options.operands.length > 0) return new Declined("it has an operand");
    const wanted = Object.keys(FACTS).filter((fact) => options.given.some(({ name }) => name === fact));
    const values = (wanted.length > 0 ? wanted : ["kernel-name"]).flatMap((fact) => [
      literal(" "),
      textValue(member(nu`uname`, fact), May.holdNonDigit | (fact === "kernel-version" ? May.holdBlank : 0)),
    ]);
    return { output: lineFlow(joinValues(values.slice(1))), raises: false };
  },
};

export const whoami: ToolRule = {
  id: "files/whoami",
  summary: "`whoami` becomes Nushell's `whoami`.",
  explanation: "The built-in returns the user's name as a string, so nothing needs capturing or trimming.",
  commands: ["whoami"],
  translate(call) {
    if (call.args.length > 0) return new Declined("it has arguments");
    return { output: lineFlow(textValue(nu`whoami`, May.holdNonDigit)), raises: false };
  },
};

export const nproc: ToolRule = {
  id: "files/nproc",
  summary: "With `--idiomatic --structured`, `nproc` becomes `sys cpu | length`.",
  explanation:
    "`sys cpu` has a row for each processor of the machine. `nproc` counts only those that the script may use, " +
    "which can be fewer in a container.",
  commands: ["nproc"],
  isIdiomatic: true,
  isStructured: true,
  translate(call) {
    if (call.args.some(({ known }) => known !== "--all")) return new Declined("it has arguments");
    return { output: lineFlow(intValue(nu`sys cpu | length`)), raises: false };
  },
};

export const which: ToolRule = {
  id: "files/which",
  summary: "`which NAME` becomes the `path` column of Nushell's `which`.",
  explanation:
    "Nushell's `which` returns a table, which is empty if nothing is found. It also finds built-ins and " +
    "definitions, so the name gets a `^`, which asks for programs only.",
  commands: ["which"],
  translate(call) {
    const options = parseOptions(call.args, {});
    if (options instanceof Declined) return options;
    const { operands } = options;
    const name = onlyOperand(operands);
    if (name) {
      const paths = nu`which ${concat(["^", asText(name)])} | get path`;
      if (call.idiomatic && call.destination === "capture" && !call.failureMatters)
        return {
          output: lineFlow(textValue(nu`${paths} | str join`, GIVEN_PATH | May.beEmpty)),
          raises: false,
        };
      return { output: linesFlow(paths), raises: false, status: "found" };
    }
    const names = asList(operands);
    const exist = nu`(${names} | is-not-empty) and (${names} | all {|name| which $"^($name)" | is-not-empty })`;
    if (call.destination === "nowhere") return { raises: false, status: { test: exist } };
    const paths = nu`${names} | each --flatten {|name| which $"^($name)" | get path }`;
    return { output: linesFlow(paths), raises: false, status: { test: exist } };
  },
};

export const printenv: ToolRule = {
  id: "files/printenv",
  summary: "`printenv NAME` becomes `$env.NAME?`.",
  explanation:
    "The environment is the record `$env`. With `?`, a missing name gives `null`, which `compact` drops.",
  commands: ["printenv"],
  translate(call) {
    const name = onlyOperand(call.args)?.known;
    if (name === undefined) return new Declined("it does not name exactly one variable");
    if (!/^[A-Z_][A-Z\d_]*$/.test(name))
      return new Declined("Nushell's environment ignores the case of names");
    const value =
      call.environment(name) ??
      (name === "PATH" ? nu`$env.PATH | str join (char esep)` : member(nu`$env`, name, true));
    const lines = nu`[${value}] | compact | into string | split row "\n"`;
    return { output: linesFlow(lines), raises: false, status: "found" };
  },
};
