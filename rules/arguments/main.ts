/** The idiomatic style's `main`, whose signature names and types the script's arguments. */
import { renameInBlock } from "../../src/engine/polish/snapshots.js";
import { usageOf } from "../../src/engine/polish/usage.js";
import type { Program } from "../../src/engine/program.js";
import { strictScripts } from "../../src/engine/variables/expected.js";
import { expectationsOf } from "../../src/model/expectations.js";
import { isOptionLoop } from "../../src/model/flags/loop.js";
import { readsArguments } from "../../src/model/flags/names.js";
import type { Block, NodeOf, Parameter, Statement } from "../../src/nu/ast.js";
import { declare, isCode, stagesOf, variable } from "../../src/nu/build.js";
import { printInline } from "../../src/nu/print.js";
import { nu } from "../../src/nu/template.js";
import { contains, mentions, visit } from "../../src/nu/walk.js";
import type { Range } from "../../src/range.js";
import { withDefaults, withEmptyDefaults } from "../functions/defaults.js";
import { namesUsedIn, positionOf, suggestions, withSuggestedNames } from "../functions/names.js";
import type { Callable } from "../functions/shifted.js";
import { withCopiedNames } from "../functions/signature.js";
import { withoutFlagCopies } from "./flags.js";
import { withPositionals } from "./positionals.js";
import { needsExactArguments } from "./spelling.js";

/** Whether `main` may leave its arguments to Nushell's parser. */
export function hasTypedMain(program: Program): boolean {
  const { sources, plan } = program;
  return (
    plan.analysis.top.usesArguments &&
    !sources.options.module &&
    sources.options.withheld !== "assume/nushell-interface" &&
    sources.mayBeIdiomatic &&
    sources.isIdiomatic(firstUseOfArguments(program)) &&
    !expectationsOf(sources).takesTruth
  );
}

function isVariable(node: Statement | undefined, name: string): boolean {
  return node?.kind === "variable" && node.name === name;
}

/** The list reaches a command, which may take options of its own. */
function isPassedOn(body: Block, list: string): boolean {
  let isFound = false;
  visit(body, (node) => {
    const isOwnUse =
      (node.kind === "for" && isVariable(node.items, list) && !mentions(node.body, list)) ||
      (node.kind === "pipeline" &&
        isVariable(node.stages[0], list) &&
        /\| (length|is-(not-)?empty)$/.test(printInline(node))) ||
      (node.kind === "member" && isVariable(node.target, list));
    isFound ||= isVariable(node, list);
    return !isFound && !isOwnUse;
  });
  return isFound;
}

/** `for file in "$@"` makes them `files`. What nothing reads is accepted and ignored, as in bash. */
function withRestNamed({ parameters, body }: Callable): Callable {
  const rest = parameters.find(({ form }) => form === "rest");
  if (!rest) return { parameters, body };
  const renamed = (to: Parameter): Callable => ({
    parameters: parameters.map((each) => (each === rest ? to : each)),
    body: renameInBlock(body, rest.name, variable(to.name)),
  });
  if (!usageOf(body).needs.has(rest.name)) return renamed({ name: "_", form: "rest" });
  const loop = body.find(
    (node): node is NodeOf<"for"> => node.kind === "for" && isVariable(node.items, rest.name),
  );
  const item = loop?.name.toLowerCase() ?? "";
  const name = /(s|x|ch|sh)$/.test(item) ? `${item}es` : `${item.replace(/(?<=[^aeiou])y$/, "ie")}s`;
  const isRebound = contains(body, (node) => node.kind === "declare" && node.name === rest.name);
  return item.length > 2 && item !== "optarg" && !isRebound && !namesUsedIn({ parameters, body }).has(name)
    ? renamed({ ...rest, name })
    : { parameters, body };
}

/** The remark beside `source=$1` describes the parameter. */
function withRemarks({ parameters, body }: Callable): Callable {
  const remarks = new Map<string, string>();
  const plain = body.map((node) => {
    const source = node.kind === "declare" ? stagesOf(node.value)[0] : undefined;
    const parameter = parameters.find((each) => positionOf(each) && isVariable(source, each.name));
    if (!parameter || node.trailingComment === undefined || remarks.has(parameter.name)) return node;
    remarks.set(parameter.name, node.trailingComment);
    return { ...node, trailingComment: undefined };
  });
  return {
    parameters: parameters.map((each) => ({ ...each, comment: remarks.get(each.name) ?? each.comment })),
    body: plain,
  };
}

/** Under `--wrapped`, Nushell adds quotes to `--name=two words` in a typed list, and makes globs in an untyped one. */
function withPlainRest({ parameters, body }: Callable): Callable {
  const rest = parameters.find(({ form }) => form === "rest");
  if (!rest) return { parameters, body };
  const asText = nu`${variable(rest.name)} | into string`;
  const copy = body.find(isCode);
  const isCopied = copy?.kind === "declare" && copy.name === rest.name && isVariable(copy.value, rest.name);
  const converted = isCopied
    ? body.map((node) => (node === copy ? { ...copy, value: asText } : node))
    : [declare("let", rest.name, asText), ...body];
  return {
    parameters: parameters.map((each) => (each === rest ? { name: rest.name, form: "rest" } : each)),
    body: needsExactArguments(body, rest.name) ? converted : body,
  };
}

function typed(main: NodeOf<"def">, program: Program): Statement {
  const { plan, sources } = program;
  const rest = main.parameters.find(({ form }) => form === "rest");
  const parameters = main.parameters.map((each) => (each === rest ? { ...each, type: "string" } : each));
  const body = withoutFlagCopies(main.body, sources.flags.plan?.flags ?? []);
  const positional = withPositionals({ parameters, body }, strictScripts.has(program));
  const wrapped =
    !sources.flags.plan &&
    (expectationsOf(sources).hasOptions || isPassedOn(positional.body, rest?.name ?? ""));
  const copied = withCopiedNames(
    withRemarks(withEmptyDefaults(withDefaults(positional, () => expectationsOf(sources).destroys))),
  );
  const top = plan.functionOf(plan.analysis.top.unit);
  const named = withRestNamed(withSuggestedNames(copied, () => suggestions(top, program)));
  return { ...main, ...(wrapped ? withPlainRest(named) : named), wrapped };
}

export function withTypedMain(block: Block, program: Program): Block {
  return block.map((node) => (node.kind === "def" && node.name === "main" ? typed(node, program) : node));
}

/** Where the note about the interface points. */
export function firstUseOfArguments({ sources: { script, flags } }: Program): Range {
  const command =
    flags.plan?.loop ??
    script.body.items.find(
      (item) => readsArguments([item.command]) || isOptionLoop(item.command, script.text),
    )?.command;
  return (command ?? script.body).range;
}
