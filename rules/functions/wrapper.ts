/**
 * A function that only ends by running a program, as `kc() { kubectl -n prod "$@"; }` does. The value of its `def`
 * is that program's stream, so callers pipe, capture and redirect it as they would the program.
 */
import type { Facts } from "../../src/analysis/facts.js";
import type { Command } from "../../src/bash/ast.js";
import { lastCommands } from "../../src/bash/endings.js";
import { literalText } from "../../src/bash/words.js";
import type { Context } from "../../src/engine/context.js";
import { rulesFor } from "../../src/engine/dispatch.js";
import { isJump, OWN_COMMAND } from "../../src/engine/polish/usage.js";
import { decline, unlessDeclined } from "../../src/engine/rule.js";
import { stderrOf, stdoutOf, writesTo, writingOf } from "../../src/engine/streams.js";
import type { Block, Statement } from "../../src/nu/ast.js";
import { external, isCode, str } from "../../src/nu/build.js";
import { contains } from "../../src/nu/walk.js";

/** A first look, which spares most functions a trial translation. */
export function mayWrapProgram(body: Command, { program: { rules } }: Context): boolean {
  const names = lastCommands(body).map((node) =>
    node.kind === "simple" && node.words[0] ? (literalText(node.words[0]) ?? "?") : "echo",
  );
  const isProgram = (name: string): boolean =>
    name === "command" || rulesFor(rules.builtins, name).length === 0;
  return names.some(isProgram) && !names.some((name) => name === "echo" || name === "printf");
}

function isAlways(facts: Facts, key: `${"input" | "stream2"}:${string}`, tag: string): boolean {
  return facts.all(key).every((each) => each === tag);
}

function runsProgram(node: Statement): boolean {
  return node.kind === "external" || (node.kind === "call" && node.name.startsWith(OWN_COMMAND));
}

/** The body with a program at the end of every path, or undefined if it cannot stand for one. */
export function asWrapper(body: Block, context: Context): Block | undefined {
  const { facts, id } = context.unit;
  const [stdout, stderr] = [stdoutOf(context), stderrOf(context)];
  const checkSilent = (code: Statement | Block): void => {
    const complains = writesTo(code, stderr) || contains(code, runsProgram);
    if (writesTo(code, stdout) || (complains && !isAlways(facts, `stream2:${id}`, "stderr"))) decline("");
  };
  const ending = (block: Block): Block => {
    const code = block.filter(isCode);
    const last = code.pop();
    // Every caller expects a program's stream, and input flows only into the first statement.
    if (!last) return [...block, external(str("true"), [])];
    if (code.length > 0 && !isAlways(facts, `input:${id}`, "stdin")) decline("");
    checkSilent(code);
    return block.map((node) => (node === last ? lastStatement(last) : node));
  };
  const lastStatement = (node: Statement): Statement => {
    if (node.kind === "if") {
      checkSilent(node.condition);
      return { ...node, then: ending(node.then), otherwise: ending(node.otherwise ?? []) };
    }
    if (node.kind === "match") {
      checkSilent(node.subject);
      const isComplete = node.arms.some((arm) => arm.patterns.length === 0 && !arm.guard);
      const arms = isComplete ? node.arms : [...node.arms, { patterns: [], body: [] }];
      return { ...node, arms: arms.map((arm) => ({ ...arm, body: ending(arm.body) })) };
    }
    const isProgram = runsProgram(node.kind === "redirected" ? node.command : node);
    const writing = writingOf(node);
    return isJump(node) || (isProgram && writing?.sink === stdout && writing.flow) ? node : decline("");
  };
  return contains(body, ({ kind }) => kind === "return", true)
    ? undefined
    : unlessDeclined(() => ending(body));
}
