/** `while` and `until` */
import { runList } from "../../src/engine/commands/list.js";
import { nested } from "../../src/engine/context.js";
import type { CommandRule } from "../../src/engine/program.js";
import { asTest } from "../../src/engine/result.js";
import { ifElse, isCode, not } from "../../src/nu/build.js";
import type { While } from "../../src/syntax/bash/ast.js";
import { translateLoop } from "./loop.js";

export const whileRule: CommandRule<While> = {
  id: "control/while",
  summary: "`while` takes a bool, and `while true` is `loop`",
  explanation:
    "`until` is `while not`. A condition that needs statements of its own moves into the body of a `loop`, followed by `break`.",
  kinds: ["while"],
  translate(node, context) {
    return translateLoop(context, (rounds) => {
      const decided = runList(node.condition, nested(rounds.context, "test"));
      const condition = node.until ? not(asTest(decided.status)) : asTest(decided.status);
      const isEndless = condition.kind === "bool" && condition.value;
      const body = rounds.body(node.body);
      if (isEndless) return { kind: "loop", body: [...decided.body, ...body] };
      if (!decided.body.some(isCode)) return { kind: "while", condition, body: [...decided.body, ...body] };
      return { kind: "loop", body: [...decided.body, ifElse(not(condition), [{ kind: "break" }]), ...body] };
    });
  },
};
