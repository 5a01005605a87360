/** Commands in sequence, with their comments and blank lines. */
import type { Inclusion } from "../../src/analysis/site.js";
import type { Comment, Group, List, ListItem } from "../../src/bash/ast.js";
import { type Context, nested } from "../../src/engine/context.js";
import type { CommandRule } from "../../src/engine/program.js";
import { type Outcome, succeeds } from "../../src/engine/result.js";
import type { Block, Statement } from "../../src/nu/ast.js";
import { BLANK, comment, isCode } from "../../src/nu/build.js";
import { isDirective } from "../project/directives.js";
import { runInBackground } from "./background.js";
import { run } from "./run.js";

export function commentsOf(comments: readonly Comment[]): Block {
  return comments
    .filter((each) => !isDirective(each))
    .flatMap(({ text, blankBefore }) => (blankBefore ? [BLANK, comment(text)] : [comment(text)]));
}

function withComments(item: ListItem, { body, status }: Outcome): Outcome {
  const before = [...commentsOf(item.comments), ...(item.blankBefore ? [BLANK] : [])];
  const trailing =
    item.trailingComment && !isDirective(item.trailingComment) ? item.trailingComment.text : undefined;
  const last = body.at(-1);
  if (trailing === undefined) return { body: [...before, ...body], status };
  if (last && isCode(last) && last.trailingComment === undefined && status.kind === "known")
    return { body: [...before, ...body.slice(0, -1), { ...last, trailingComment: trailing }], status };
  return { body: [...before, comment(trailing), ...body], status };
}

export function runList(list: List, context: Context, start = 0): Outcome {
  const { items } = list;
  const { temporaries } = context.unit;
  const body: Statement[] = [];
  for (let index = start; index < items.length; index++) {
    const item = items[index] as ListItem;
    const isLast = index === items.length - 1;
    const inUse = temporaries.length;
    const place: Context = isLast ? context : nested(context);
    const outcome = item.background ? runInBackground(item.command, place) : run(item.command, place);
    const commented = withComments(item, outcome);
    body.push(...commented.body);
    if (outcome.rest) {
      const rest = outcome.rest(context, (inner) => runList(list, inner, index + 1));
      return { ...rest, body: [...body, ...rest.body] };
    }
    if (isLast) return { body: [...body, ...commentsOf(list.closingComments)], status: commented.status };
    temporaries.length = inUse;
  }
  return succeeds(commentsOf(list.closingComments));
}

export const groupRule: CommandRule<Group> = {
  id: "syntax/group",
  summary: "`{ ...; }` becomes its commands",
  explanation:
    "Braces in Nushell make a closure, which is a value and does not run by itself. A bash group only runs its commands in order, so they stand on their own, and a redirection of the group is applied to each.",
  kinds: ["group"],
  translate: (node, context) => runList(node.body, context),
};

/** Code that runs in place of the present command. */
export function runInclusion({ fragment, body, scope }: Inclusion, context: Context): Outcome {
  return runList(body, { ...context, fragment, scope });
}
