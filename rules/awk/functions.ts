/** The program's own functions, as Nushell commands. */
import type { Definition } from "../../src/syntax/awk/ast.js";
import { readsIn, type Steps } from "../../src/syntax/awk/steps.js";
import type { Block } from "../../src/nu/ast.js";
import { ifElse } from "../../src/nu/build.js";
import { transform } from "../../src/nu/walk.js";
import { functionMark } from "./compile/calls.js";
import type { Context } from "./compile/context.js";
import { compileSteps } from "./compile/statements.js";
import { tidy } from "./tidy/tidy.js";

export interface Command {
  readonly name: string;
  readonly parameters: readonly string[];
  readonly body: Block;
}

/** A command gives the value of its last statement. */
function withoutFinalReturn(body: Block): Block {
  const last = body.at(-1);
  if (last?.kind === "return") return [...body.slice(0, -1), ...(last.value ? [last.value] : [])];
  if (last?.kind !== "if") return body;
  return body.with(
    -1,
    ifElse(last.condition, withoutFinalReturn(last.then), withoutFinalReturn(last.otherwise ?? [])),
  );
}

export function compileFunction(context: Context, definition: Definition<Steps>): Command {
  const { name, body } = definition;
  if (readsIn(body).some((node) => node.kind === "call" && node.name === name))
    context.warnings.add(`the awk function ${name} calls itself, and Nushell stops at 50 nested calls`);
  const parameters = definition.parameters.map((parameter) => context.variable(parameter).name);
  const compiled = compileSteps(context, body, definition);
  return { name, parameters, body: withoutFinalReturn(tidy(context, compiled, { bound: parameters })) };
}

/** Defines the commands that a block calls, and gives the block with their names. `complete` finishes their bodies. */
export function defineCommands(
  context: Context,
  commands: readonly Command[],
  block: Block,
  complete: (body: Block) => Block,
): Block {
  const names = new Map<Command, string>();
  const define = (command: Command): string =>
    context.call.define(command.name, (name) => {
      names.set(command, name);
      const parameters = command.parameters.map(
        (parameter) => ({ name: parameter, form: "required" }) as const,
      );
      return [{ kind: "def", name, parameters, body: complete(link(command.body)) }];
    });
  const link = (body: Block): Block =>
    transform(body, {
      expr(node) {
        const command = commands.find(({ name }) => node.kind === "call" && node.name === functionMark(name));
        return command && node.kind === "call"
          ? { ...node, name: names.get(command) ?? define(command) }
          : node;
      },
    });
  return link(block);
}
