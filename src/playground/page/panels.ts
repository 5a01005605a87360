/** The two lists below the editors. */
import { grouped } from "../../explain/grouped.js";
import { linesPhrase, listOf } from "../../explain/prose.js";
import { isAssumptionRule } from "../../model/assumptions.js";
import type { Counterparts, Mark, Remark } from "../messages.js";
import { byId, element, prose } from "./dom.js";

const MOST_LISTED = 100;
const MOST_LINES = 30;
/** The most pressing first. */
const KINDS = ["error", "warning", "assumption", "note"];

function hint(text: string): HTMLLIElement {
  return element("li", { className: "hint" }, text);
}

function remarkItem({ kind, id, title }: Remark): HTMLElement {
  const rule = kind === "idea" || kind === "helper" ? [] : [" ", element("small", {}, id)];
  return element("li", { className: kind }, prose(title), ...rule);
}

export function showRemarks(pointedAt: readonly Counterparts[]): void {
  const lines = pointedAt.flatMap(({ bash }) => bash.slice(0, 1));
  const remarks = new Map(pointedAt.flatMap((each) => each.remarks.map((remark) => [remark.title, remark])));
  const absence =
    pointedAt.length > 0 ? "This line needs no explanation." : "Point at a line, or move the cursor to it.";
  byId("remarks-title").textContent = lines.length > 0 ? `About ${linesPhrase(lines)}` : "Explanation";
  byId("remarks").replaceChildren(
    ...(remarks.size > 0 ? [...remarks.values()].slice(0, MOST_LISTED).map(remarkItem) : [hint(absence)]),
  );
}

/** All the places of an assumption are one entry, and any other mark is an entry of its own. */
function entriesOf(marks: readonly Mark[]): Mark[][] {
  return [...grouped(marks, (mark) => (isAssumptionRule(mark.rule) ? mark.rule : mark)).values()];
}

function kindOf({ rule, severity }: Mark): string {
  return isAssumptionRule(rule) ? "assumption" : severity;
}

function entryItem([first, ...others]: readonly Mark[], onChoose: (mark: Mark) => void): HTMLElement[] {
  if (!first) return [];
  const button = (mark: Mark, label: string): HTMLElement =>
    element("button", { onclick: () => onChoose(mark) }, label);
  const further = [...grouped(others, ({ line }) => line).values()].flatMap(([mark]) =>
    mark && mark.line !== first.line ? mark : [],
  );
  const lines = further.slice(0, MOST_LINES).flatMap((mark) => [" ", button(mark, String(mark.line))]);
  const more = further.length > MOST_LINES ? [` and ${further.length - MOST_LINES} more`] : [];
  return [
    element(
      "li",
      { className: first.severity },
      button(first, `Line ${first.line}: ${first.severity}`),
      " ",
      prose(first.message),
      " ",
      element("small", {}, first.rule),
      ...(lines.length > 0 ? [" Also at", ...lines, ...more] : []),
    ),
  ];
}

export function showMarks(marks: readonly Mark[], onChoose: (mark: Mark) => void): void {
  const entries = entriesOf(
    marks.toSorted((one, other) => KINDS.indexOf(kindOf(one)) - KINDS.indexOf(kindOf(other))),
  );
  const items = entries.slice(0, MOST_LISTED).flatMap((entry) => entryItem(entry, onChoose));
  if (marks.length === 0) items.push(hint("None."));
  if (entries.length > MOST_LISTED)
    items.push(hint(`${entries.length - MOST_LISTED} more are marked at their lines.`));
  byId("marks").replaceChildren(...items);
}

export function showStatus(text: string, isFailure = false): void {
  byId("status").replaceChildren(prose(text));
  byId("status").classList.toggle("error", isFailure);
}

/** Such as "Translated, with 2 warnings and 1 note." */
export function summaryOf(marks: readonly Mark[]): string {
  const kinds = entriesOf(marks).flatMap((entry) => entry.slice(0, 1).map(kindOf));
  const counts = KINDS.flatMap((name) => {
    const count = kinds.filter((kind) => kind === name).length;
    return count === 0 ? [] : `${count} ${name}${count > 1 ? "s" : ""}`;
  });
  return counts.length > 0 ? `Translated, with ${listOf(counts)}.` : "Translated.";
}
