/** Stages that take a string, or a list of strings, and give what a regex matches there. */
import { Declined } from "../../declined.js";
import type { Expr } from "../../nu/ast.js";
import { nu } from "../../nu/template.js";
import {
  contains,
  descendants,
  isAssertion,
  itemsOf,
  type Node,
  rewrite,
  sequence,
} from "../../syntax/regex/ast.js";
import { joinRegex } from "./holes.js";
import { type Need, orderedTree, printTree, type Regex } from "./regex.js";

/** Makes the match group 1, or the part of it after `\K`. */
function captured(tree: Node, name?: string): Node | Declined {
  const items = itemsOf(tree);
  const start = items.findLastIndex((item) => isAssertion(item, "keep")) + 1;
  const before = sequence(items.slice(0, start).filter((item) => !isAssertion(item, "keep")));
  const earlierGroups = descendants(before).filter(({ kind }) => kind === "group").length;
  const body = rewrite(sequence(items.slice(start)), (node) =>
    node.kind === "backreference" && node.index > earlierGroups ? { ...node, index: node.index + 1 } : node,
  );
  const whole = sequence([before, { kind: "group", index: 0, body, ...(name && { name }) }]);
  if (descendants(whole).some((node) => isAssertion(node, "keep")))
    return new Declined("the pattern has \\K inside a group");
  return whole;
}

function capturing(regex: Regex, need: Need, name?: string): Expr | Declined {
  const tree = orderedTree(regex, need);
  if (tree instanceof Declined) return tree;
  if (!regex.runTime) {
    const whole = captured(tree, name);
    return whole instanceof Declined ? whole : printTree(regex, whole);
  }
  if (contains(tree, "backreference") || descendants(tree).some((node) => isAssertion(node, "keep")))
    return new Declined("the pattern has both a variable and a back-reference or \\K");
  return joinRegex([name ? `(?<${name}>` : "(", regex.runTime, ")"]);
}

/** Gives the text of every match, empty ones included. */
export function matchesStage(regex: Regex): Expr | Declined {
  const source = capturing(regex, "extent", "match");
  return source instanceof Declined ? source : nu`parse --regex ${source} | get match`;
}

/** Gives a row for every match. Its first column is the match, and the others are the groups, or null. */
export function groupsStage(regex: Regex): Expr | Declined {
  const source = capturing(regex, "groups");
  return source instanceof Declined ? source : nu`parse --regex ${source}`;
}
