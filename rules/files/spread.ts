/** Running a command on a list, as `xargs` and `find -exec` do, in the idiomatic style. */
import { Declined } from "../../src/declined.js";
import { type Argument, asField, knownText } from "../../src/engine/argument.js";
import { expressionOf, type Flow, linesFlow, mapFlow, singleLine, toLines } from "../../src/engine/flow.js";
import { KEEP_PROGRAM } from "../../src/engine/paths.js";
import type { InnerInput, ToolCall, ToolResult } from "../../src/engine/tool.js";
import { asText } from "../../src/engine/value.js";
import { inputUseOf } from "../../src/model/programs.js";
import { ANY_LINE, May } from "../../src/model/traits.js";
import type { Block, Expr, NodeOf } from "../../src/nu/ast.js";
import { pipe, stagesOf, variable } from "../../src/nu/build.js";
import { nu, nuBlock } from "../../src/nu/template.js";
import { contains, substitute, visit } from "../../src/nu/walk.js";
import { several } from "./inner.js";

export const WORD_TRAITS = ANY_LINE & ~May.beEmpty;

/** A failure of these is an answer, and no reason to stop. */
const ANSWERS = /^([efz]?grep|rg|test|\[|cmp|diff|rmdir)$/;

/** These neither print nor store the paths that they get, so an absolute one serves as well. */
export function ignoresSpelling(command: readonly Argument[]): boolean {
  const isVerbose = command.some((word) => /^(-\w*[vc]\w*|--verbose|--changes)$/.test(knownText(word) ?? ""));
  return (
    !isVerbose &&
    /^(rm|rmdir|chmod|chown|chgrp|touch|cat|g?unzip|gzip|n?vim?|nano|code)$/.test(knownText(command[0]) ?? "")
  );
}

/** Given nothing to work on, these complain, and do not turn to their input. */
const TAKES_ONLY_ARGUMENTS =
  /^(git|n?vim?|nano|emacs|code|docker|podman|kubectl|npm|yarn|pip3?|gem|cargo|go|brew|apt|apt-get|dnf|systemctl|open|xdg-open|shellcheck|eslint|prettier|clang-format|du|stat|file|tar|zip)$/;

function readsInput([name, ...args]: readonly Argument[]): boolean {
  const program = knownText(name);
  return !TAKES_ONLY_ARGUMENTS.test(program ?? "") && inputUseOf(program, args.map(asField)) !== "none";
}

function inputFor(command: readonly Argument[], input: InnerInput | undefined): InnerInput | undefined {
  return readsInput(command) ? input : undefined;
}

export function runOne(call: ToolCall, command: readonly Argument[], given?: InnerInput): Block {
  const input = inputFor(command, given);
  const goesOn = call.quiet || ANSWERS.test(knownText(command[0]) ?? "") || !call.assume("stop-on-failure");
  return goesOn ? call.attempt(command, input) : call.run(command, input);
}

function isCollected({ destination }: ToolCall): boolean {
  return destination === "pipe" || destination === "capture";
}

/** Runs `command`, which reads `item`, for each of the items. */
export function runOnEach(
  call: ToolCall,
  items: Expr,
  item: Expr,
  command: readonly Argument[],
  input?: InnerInput,
): ToolResult | Declined {
  if (!isCollected(call))
    return { before: nuBlock`for ${item} in ${items} { ${runOne(call, command, input)} }`, raises: true };
  const flow = call.outputOf(command, inputFor(command, input));
  if (!flow || (flow.kind === "bytes" && call.storesOutput)) return KEEP_PROGRAM;
  if (flow.kind === "bytes" && flow.expr.kind !== "call" && !flow.external) return KEEP_PROGRAM;
  if (flow.kind === "bytes") call.assume("well-formed-data");
  const line = singleLine(flow);
  const lines = line
    ? nu`${items} | each {|${item}| ${asText(line)} }`
    : nu`${items} | each {|${item}| ${toLines(flow)} } | flatten`;
  return { output: linesFlow(lines), raises: true };
}

/** Runs the command once, with all the items after its own words. */
export function runOnAll(
  call: ToolCall,
  items: Expr,
  command: readonly Argument[],
  skipsEmpty: boolean,
  input?: InnerInput,
): ToolResult | Declined {
  const words = variable(call.freshName("items"));
  const full = [...command, several(words, WORD_TRAITS, false)];
  const naming = nuBlock`let ${words} = ${items}`;
  const flow = skipsEmpty && !isCollected(call) ? undefined : call.outputOf(full, inputFor(full, input));
  if (!flow) {
    if (isCollected(call)) return KEEP_PROGRAM;
    const run = runOne(call, full, input);
    return {
      before: [...naming, ...(skipsEmpty ? [nu`if (${words} | is-not-empty) { ${run} }`] : run)],
      raises: true,
    };
  }
  if (skipsEmpty && flow.kind === "bytes" && flow.external) return KEEP_PROGRAM;
  if (!isReadOnce(flow, words)) return { before: naming, output: flow, raises: true };

  const [first, ...rest] = stagesOf(expressionOf(flow));
  // With `$in`, the list is also the program's input, drawn as a table.
  const takesPipe = first?.kind === "external" && rest.length === 0 && !readsInput(full);
  const withValue = (expr: Expr, value: Expr): Expr => substitute([expr], words.name, value)[0] as Expr;
  const output = mapFlow(flow, (expr) =>
    takesPipe ? pipe(items, withValue(expr, variable("in"))) : withValue(expr, items),
  );
  return { output, raises: true };
}

function isReadOnce(flow: Flow, { name }: NodeOf<"variable">): boolean {
  const expr = expressionOf(flow);
  let uses = 0;
  visit(expr, (node) => void (uses += Number(node.kind === "variable" && node.name === name)));
  return uses === 1 && contains(expr, (node) => node.kind === "variable" && node.name === name, true);
}
