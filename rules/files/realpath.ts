/** realpath, readlink and pwd, which ask the file system where a path leads. */
import { Declined } from "../../src/declined.js";
import { type Argument, asList } from "../../src/engine/argument.js";
import { lineFlow, linesFlow } from "../../src/engine/flow.js";
import { parseOptions } from "../../src/engine/options.js";
import {
  flags,
  isEnvironment,
  mayBeNone,
  NO_OPERAND,
  onlyOperand,
  requiredList,
} from "../../src/engine/paths.js";
import type { ToolCall, ToolResult, ToolRule } from "../../src/engine/tool.js";
import { asText, textValue } from "../../src/engine/value.js";
import { ANY_LINE, GIVEN_PATH, May } from "../../src/model/traits.js";
import type { Expr } from "../../src/nu/ast.js";
import { variable } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";

const PATH_TRAITS = ANY_LINE & ~May.beEmpty & ~May.startWithTilde;
const MODES = { existing: "-e --canonicalize-existing", missing: "-m --canonicalize-missing" };

type Mode = "existing" | "missing" | "parent";

export const realpath: ToolRule = {
  id: "files/realpath",
  summary: "`realpath` and `readlink -f` become `path expand`, or the `realpath` helper.",
  explanation:
    "`path expand` resolves links only in a path that exists, and never fails. `realpath` also resolves the " +
    "folder of a missing file and fails if that folder is missing, which the helper adds. " +
    "A plain `readlink` reads the `target` column of `ls --long`.",
  commands: ["realpath", "readlink"],
  translate(call) {
    const isReadlink = call.name === "readlink";
    const options = parseOptions(call.args, {
      ...MODES,
      parent: isReadlink ? "-f --canonicalize" : "-P --physical",
    });
    if (options instanceof Declined) return options;
    if (options.operands.length === 0) return NO_OPERAND;
    const mode = isReadlink
      ? options.last("existing", "missing", "parent")
      : options.last("existing", "missing");
    if (call.idiomatic && (mode || !isReadlink) && (mode === "existing" || !call.statusTested))
      return expanded(call, options.operands, mode === "existing");
    if (mode || !isReadlink) return { ...resolved(options.operands, mode ?? "parent"), quiet: isReadlink };
    const link = onlyOperand(options.operands);
    if (!link) return new Declined("it could read several links or none");
    if (!call.failureMatters && !call.quiet && call.assume("ordinary-names")) {
      const target = nu`(ls --long --directory ${asText(link)}).0.target | default ""`;
      if (call.destination === "capture")
        return { output: lineFlow(textValue(target, ANY_LINE)), raises: true };
    }
    return { output: linesFlow(nu`link-target ${asText(link)}`), raises: false, status: "found" };
  },
};

export const pwd: ToolRule = {
  id: "files/pwd",
  summary: "`pwd` becomes `$env.PWD`.",
  explanation:
    "`$env.PWD` is the current folder as it was reached, links included. `path expand` resolves them, as " +
    "`pwd -P` does.",
  commands: ["pwd"],
  translate(call) {
    const options = parseOptions(call.args, { logical: "-L", physical: "-P" });
    if (options instanceof Declined) return options;
    const isPhysical = options.last("logical", "physical") === "physical";
    const folder = isPhysical ? nu`$env.PWD | path expand` : nu`$env.PWD`;
    return { output: lineFlow(textValue(folder, GIVEN_PATH)), raises: false };
  },
};

function expanded(call: ToolCall, operands: readonly Argument[], strict: boolean): ToolResult {
  const path = onlyOperand(operands);
  if (!path || !isEnvironment(path.expr, "PWD", "CURRENT_FILE", "FILE_PWD")) call.assume("ordinary-names");
  const full = nu`${path ? asText(path) : asList(operands)} | path expand ${flags({ strict })}`;
  return { output: path ? lineFlow(textValue(full, PATH_TRAITS)) : linesFlow(full), raises: strict };
}

function resolved(operands: readonly Argument[], mode: Mode): ToolResult {
  const path = onlyOperand(operands);
  if (!path) {
    // One failure must not cost the other paths.
    const each = resolve(variable("path"), mode);
    const found = nu`${requiredList(operands)} | each {|${"path"}| try { ${each} } }`;
    const test = nu`(${found} | length) == (${asList(operands)} | length)`;
    return { output: linesFlow(found), raises: mayBeNone(operands), status: { test } };
  }
  const exists = isEnvironment(path.expr, "PWD", "CURRENT_FILE", "FILE_PWD") || path.known === ".";
  const full = exists ? nu`${asText(path)} | path expand` : resolve(asText(path), mode);
  return { output: lineFlow(textValue(full, PATH_TRAITS)), raises: !exists };
}

function resolve(path: Expr, mode: Mode): Expr {
  const full = nu`realpath ${flags({ missing: mode === "missing" })} ${path}`;
  return mode === "existing" ? nu`${full} | path expand --strict` : full;
}
