import { type Argument, asItems, type Single } from "../../src/engine/argument.js";
import { parseOptions } from "../../src/engine/options.js";
import { decline } from "../../src/engine/rule.js";
import type { ToolCall, ToolRule } from "../../src/engine/tool.js";
import { asText } from "../../src/engine/value.js";
import type { Expr } from "../../src/nu/ast.js";
import { nu } from "../../src/nu/template.js";
import { flags, isOrdinary, needsOperands, onlyOperand, outline } from "./paths.js";

const OPTIONS = { recursive: "-r -R --recursive", force: "-f --force", emptyFolders: "-d --dir" };

export const rm: ToolRule = {
  id: "files/rm",
  summary: "`rm` becomes Nushell's `rm`, or the `remove` helper where a path could be anything.",
  explanation:
    "Nushell's `rm` removes an empty folder without `--recursive`, reads `..` without following links, and " +
    "fails on an empty name and on the current folder. Where the path rules those out, `rm` is used as it is. " +
    "Otherwise `file-only` or `remove` makes sure that it removes exactly what the original did.",
  commands: ["rm"],
  translate(call) {
    const options = parseOptions(call.args, OPTIONS);
    needsOperands(options.operands);
    const recursive = options.has("recursive");
    if (options.has("emptyFolders") && !recursive) decline("the option -d is not translated");
    return { before: [removal(call, options.operands, recursive, options.has("force"))], raises: true };
  },
};

function removal(
  { changesFolder }: ToolCall,
  operands: readonly Argument[],
  recursive: boolean,
  force: boolean,
): Expr {
  const switches = flags({ recursive, force });
  const only = onlyOperand(operands);
  if (!recursive && only && isOrdinary(only)) return nu`rm ${switches} (file-only ${asText(only)})`;
  const mayHoldHere = (operand: Single): boolean => changesFolder && /^[/\0]/.test(outline(operand));
  if (recursive && operands.every((operand) => isOrdinary(operand) && !mayHoldHere(operand)))
    return nu`rm ${switches} ${asItems(operands)}`;
  return nu`remove ${switches} ${asItems(operands)}`;
}
