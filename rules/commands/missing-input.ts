/** In bash, the later stages of `grep x file | cut ...` run even if the file is missing, and the status is theirs. */
import type { Context } from "../../src/engine/context.js";
import { isIdiomatic } from "../../src/engine/style.js";
import { sourceOf } from "../../src/model/outline.js";
import type { Command, Word } from "../../src/syntax/bash/ast.js";

/** With no input these print nothing and do nothing. */
const SILENT =
  /^(cat|sort|uniq|cut|tr|sed|head|tail|rev|tac|nl|while|[ef]?grep|awk(?![^]*\b(BEGIN|END)\b))\s|^(cat|sort|uniq|head|tail|rev|tac|nl)$/;
const COUNTS = /^(wc -[lw]$|[ef]?grep( -\w+)* -\w*c)/;
const SEARCHES = /^[ef]?grep\s/;

const surelyPresent = new WeakMap<object, ReadonlySet<string>>();

function isSilent(source: string): boolean {
  return SILENT.test(source) && !COUNTS.test(source);
}

function spelling(text: string): string {
  return text.replace(/["'{}]/g, "");
}

/** Whether the script tests for the file or writes it, and so does not count on reading a missing one. */
export function isMadeOrTested(word: Word, context: Context, how: "made" | "either" = "either"): boolean {
  const { fragment } = context;
  const known =
    surelyPresent.get(fragment) ??
    new Set(
      [...fragment.text.matchAll(/(>|\s-[efrs]\s)\s*([^\s;|&)<>]+)/g)].map(
        ([, operator, path = ""]) => `${operator === ">" ? "made" : "tested"} ${spelling(path)}`,
      ),
    );
  surelyPresent.set(fragment, known);
  const path = spelling(sourceOf(context, word));
  return known.has(`made ${path}`) || (how === "either" && known.has(`tested ${path}`));
}

/** Whether ending the pipeline at its first stage's missing file would show. */
export function mustGoOn(
  [first, ...later]: readonly Command[],
  context: Context,
  isPipefail: boolean,
): boolean {
  const file =
    first?.kind === "simple"
      ? (first.redirects.findLast(({ operator }) => operator === "<")?.target ?? first.words.slice(1).at(-1))
      : undefined;
  if (!file || isIdiomatic(context) || isMadeOrTested(file, context)) return false;
  const own = sourceOf(context, first ?? file);
  if (!isSilent(own)) return false;
  // A search of nothing fails too, so its status still counts.
  if (isPipefail)
    return (
      SEARCHES.test(own) &&
      context.want !== "exit" &&
      later.some((stage) => !isSilent(sourceOf(context, stage)))
    );
  const sources = later.map((stage) => sourceOf(context, stage));
  const last = sources.at(-1) ?? "";
  if (!sources.slice(0, -1).every(isSilent)) return true;
  // A count has a fallback of its own.
  if (COUNTS.test(last)) return false;
  return !SILENT.test(last) || (context.want !== "ignore" && !SEARCHES.test(last));
}
