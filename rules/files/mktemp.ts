import { Declined } from "../../src/declined.js";
import { isSingle, type Single } from "../../src/engine/argument.js";
import { lineFlow } from "../../src/engine/flow.js";
import { type Options, parseOptions } from "../../src/engine/options.js";
import { flags, KEEP_PROGRAM, onlyOperand, outline, plainPaths } from "../../src/engine/paths.js";
import type { ToolCall, ToolRule } from "../../src/engine/tool.js";
import { asText, textValue } from "../../src/engine/value.js";
import { ANY_TEXT, May } from "../../src/model/traits.js";
import type { Expr } from "../../src/nu/ast.js";
import { bare, concat, partsOf } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";

const OPTIONS = {
  directory: "-d --directory",
  dry: "-u --dry-run",
  temporary: "-t",
  folder: "-p=",
  optionalFolder: "--tmpdir=?",
  suffix: "--suffix=",
};

export const mktemp: ToolRule = {
  id: "files/mktemp",
  summary: "`mktemp` becomes Nushell's `mktemp`, which returns the path.",
  explanation:
    "The path is the command's value, so nothing needs capturing. A template cannot hold a folder in Nushell: " +
    "the folder goes to `--tmpdir-path`. The program stays for a folder that is relative, or could be anything.",
  commands: ["mktemp"],
  translate(call) {
    const options = parseOptions(call.args, OPTIONS);
    if (options instanceof Declined) return KEEP_PROGRAM;
    const paths = [...options.operands, ...options.values("folder"), ...options.values("optionalFolder")];
    const template = onlyOperand(options.operands);
    if (options.operands.length > 1 || !options.operands.every(isSingle)) return KEEP_PROGRAM;
    if (paths.length > 0 && plainPaths(call, paths) instanceof Declined) return KEEP_PROGRAM;
    if (template && !/XXX[^X/\0]*$/.test(outline(template))) return KEEP_PROGRAM;
    const suffix = options.value("suffix");
    const switches = [
      ...flags({ directory: options.has("directory"), dry: options.has("dry") }),
      ...(suffix ? [bare("--suffix"), asText(suffix)] : []),
    ];
    const words = [template, suffix, options.value("folder"), options.value("optionalFolder")];
    const inherited = words.reduce((traits, word) => traits | (word?.traits ?? 0), 0) & ANY_TEXT;
    const traits = (inherited | May.holdNonDigit) & ~May.beEmpty;
    // Without a temporary folder, stopping is better than going on with an empty path.
    const raises = call.statusObserved || template !== undefined || options.has("folder", "optionalFolder");
    const path = creation(call, options, switches, template);
    return path instanceof Declined ? path : { output: lineFlow(textValue(path, traits)), raises };
  },
};

function creation(
  call: ToolCall,
  options: Options<keyof typeof OPTIONS>,
  switches: readonly Expr[],
  template: Single | undefined,
): Expr | Declined {
  const name = template && asText(template);
  const folder = options.value("folder") ?? options.value("optionalFolder");
  if (template && !folder && !options.has("temporary", "optionalFolder"))
    return atTemplate(switches, template);
  if (template && outline(template).includes("/")) return KEEP_PROGRAM;
  if (folder && (options.has("temporary") || !isAbsolute(folder))) return KEEP_PROGRAM;
  if (folder) return nu`mktemp ${switches} --tmpdir-path ${asText(folder)} ${name}`;
  if (!call.scriptSets("TMPDIR")) return nu`mktemp ${switches} ${flags({ tmpdir: !!name })} ${name}`;
  // Nushell's mktemp sees only the TMPDIR that Nushell was started with.
  const place = nu`${call.environment("TMPDIR") ?? nu`$env.TMPDIR?`} | default --empty "/tmp"`;
  return nu`mktemp ${switches} --tmpdir-path ${place} ${name}`;
}

/** Nushell's mktemp reads a relative path from the folder in which Nushell started, whatever `cd` has done. */
function isAbsolute(path: Single): boolean {
  return /^[/\0]/.test(outline(path));
}

function atTemplate(switches: readonly Expr[], template: Single): Expr | Declined {
  const parts = partsOf(asText(template));
  const last = parts.at(-1);
  if (!isAbsolute(template) || typeof last !== "string" || !last.includes("/")) return KEEP_PROGRAM;
  const cut = last.lastIndexOf("/") + 1;
  return nu`mktemp ${switches} --tmpdir-path ${concat([...parts.slice(0, -1), last.slice(0, cut)])} ${last.slice(cut)}`;
}
