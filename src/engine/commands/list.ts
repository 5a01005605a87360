/** Commands in sequence, with their comments and blank lines. */
import type { Inclusion } from "../../analysis/site.js";
import type { Block, Statement } from "../../nu/ast.js";
import { BLANK, comment, isCode } from "../../nu/build.js";
import type { Comment, List, ListItem } from "../../syntax/bash/ast.js";
import { type Context, nested } from "../context.js";
import { isDirective } from "../../model/directives.js";
import { type Outcome, succeeds } from "../result.js";
import { run } from "./run.js";

/** Instructions to shellcheck mean nothing in Nushell. */
function isForShellcheck({ text }: Comment): boolean {
  return /^\s*shellcheck\s+[a-z-]+=/.test(text);
}

export function commentsOf(comments: readonly Comment[]): Block {
  return comments
    .filter((each) => !isDirective(each))
    .flatMap((each) => [
      ...(each.blankBefore ? [BLANK] : []),
      ...(isForShellcheck(each) ? [] : [comment(each.text)]),
    ]);
}

function withComments(item: ListItem, { body, status }: Outcome): Outcome {
  const before = [...commentsOf(item.comments), ...(item.blankBefore ? [BLANK] : [])];
  const { trailingComment: remark } = item;
  const trailing = remark && !isDirective(remark) && !isForShellcheck(remark) ? remark.text : undefined;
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
    const outcome = item.background
      ? context.program.rules.constructs.background(item.command, place)
      : run(item.command, place);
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

/** Code that runs in place of the present command. */
export function runInclusion({ fragment, body, scope }: Inclusion, context: Context): Outcome {
  return runList(body, { ...context, fragment, scope });
}
