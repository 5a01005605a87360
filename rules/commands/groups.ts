/** `{ ...; }` and `( ... )` */
import { isolate } from "../../src/engine/commands/isolation.js";
import { runList } from "../../src/engine/commands/list.js";
import type { CommandRule } from "../../src/engine/program.js";
import type { Group, Subshell } from "../../src/syntax/bash/ast.js";
import { asGroup } from "../../src/syntax/bash/groups.js";

export const groupRule: CommandRule<Group> = {
  id: "syntax/group",
  summary: "`{ ...; }` becomes its commands",
  explanation:
    "Braces in Nushell make a closure, which is a value and does not run by itself. A bash group only runs its commands in order, so they stand on their own, and a redirection of the group is applied to each.",
  kinds: ["group"],
  translate: (node, context) => runList(node.body, context),
};

export const subshellRule: CommandRule<Subshell> = {
  id: "syntax/subshell",
  summary: "`( ... )` becomes a closure, run with `do`",
  explanation:
    "The environment, and the current folder with it, is scoped in Nushell: what a closure changes is undone when it ends. So `do { cd dir; ... }` is a subshell without a new process. Where the subshell can `exit`, the `subshell` helper catches that and gives the status.",
  kinds: ["subshell"],
  translate: (node, context) => isolate(asGroup(node.body), context),
};
