/** Lists as single commands. Each is made once, so that every stage sees the same node. */
import { memoize } from "../../memoize.js";
import type { Command, Group, List } from "./ast.js";

export const asGroup = memoize((body: List): Group => ({
  kind: "group",
  body,
  redirects: [],
  range: body.range,
}));

/** A list's only command, or else a group. */
export function asCommand(list: List): Command {
  const [only, ...others] = list.items;
  return only && others.length === 0 && !only.background && only.comments.length === 0
    ? only.command
    : asGroup(list);
}
