/** Lists as single commands. Each is made once, so that every stage sees the same node. */
import type { Command, Group, List } from "./ast.js";

const groups = new WeakMap<List, Group>();

export function asGroup(body: List): Group {
  const group = groups.get(body) ?? { kind: "group", body, redirects: [], range: body.range };
  groups.set(body, group);
  return group;
}

/** A list's only command, or else a group. */
export function asCommand(list: List): Command {
  const [only, ...others] = list.items;
  return only && others.length === 0 && !only.background && only.comments.length === 0
    ? only.command
    : asGroup(list);
}
