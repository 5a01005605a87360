/** The globals that a function only reads become parameters of its `def`, and arguments at each call. */
import type { Context } from "../../src/engine/context.js";
import { rootName, usageOf } from "../../src/engine/polish/usage.js";
import type { Program } from "../../src/engine/program.js";
import { definitionName } from "../../src/engine/signatures.js";
import { variableFor } from "../../src/engine/variables/storage.js";
import { Use } from "../../src/model/variables.js";
import type { Block, Parameter } from "../../src/nu/ast.js";
import { transform } from "../../src/nu/walk.js";
import type { FunctionPlan } from "../../src/plan/plan.js";
import type { VariablePlan } from "../../src/plan/variables.js";

interface Passing {
  readonly variables: readonly VariablePlan[];
  /** How many of the function's own parameters come first. */
  readonly position: number;
}

/** By the names of the `def`s. */
const passings = new WeakMap<Program, Map<string, Passing>>();

function passedTo({ run }: FunctionPlan, { plan }: Program): VariablePlan[] {
  return [...run.reads].map((name) => plan.variables.global(name)).filter(({ isPassed }) => isPassed);
}

/** A recursive function is called before its `def` is made, so it takes all that it might read. */
function passingsOf(program: Program): Map<string, Passing> {
  const known = passings.get(program);
  if (known) return known;
  const table = new Map<string, Passing>();
  for (const plan of program.plan.functions) {
    const variables = plan.isRecursive ? passedTo(plan, program) : [];
    if (variables.length > 0) table.set(definitionName(plan), { variables, position: 0 });
  }
  passings.set(program, table);
  return table;
}

export function withPassedArguments(body: Block, context: Context): Block {
  const { program, unit } = context;
  const table = passingsOf(program);
  if (!unit.plan.run.calls.some(({ callee }) => table.has(definitionName(program.plan.functionOf(callee)))))
    return body;
  return transform(body, {
    expr(node) {
      const passing = node.kind === "call" && table.get(node.name);
      if (!passing) return node;
      const given = passing.variables.map((each) => variableFor(context, each).target);
      return { ...node, args: node.args.toSpliced(passing.position, 0, ...given) };
    },
  });
}

function parameterType({ shape, type, nullable, uses }: VariablePlan): string {
  if (shape === "map") return "record";
  if (shape === "list") return uses & Use.sparse ? "list" : `list<${type}>`;
  return nullable ? "any" : type;
}

export function withPassedParameters(own: readonly Parameter[], body: Block, context: Context): Parameter[] {
  const { program, unit } = context;
  const nameOf = (planned: VariablePlan): string => rootName(variableFor(context, planned).target) ?? "";
  const candidates = passedTo(unit.plan, program);
  const table = passingsOf(program);
  const name = definitionName(unit.plan);
  const passing = table.get(name) ?? {
    variables: candidates.filter((each) => usageOf(body).needs.has(nameOf(each))),
    position: own.every(({ form }) => form === "required") ? own.length : 0,
  };
  if (passing.variables.length > 0) table.set(name, passing);
  const added = passing.variables.map((each): Parameter => ({
    name: nameOf(each),
    form: "required",
    type: parameterType(each),
  }));
  return own.toSpliced(passing.position, 0, ...added);
}
