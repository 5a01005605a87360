/** The two lists below the editors. */
import { linesPhrase, listOf } from "../../explain/prose.js";
import type { Counterparts, Mark, Remark } from "../messages.js";
import { byId, element, prose } from "./dom.js";

const MOST_LISTED = 100;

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

export function showMarks(marks: readonly Mark[], onChoose: (mark: Mark) => void): void {
  const order = ["error", "warning", "note"];
  const listed = marks
    .toSorted((one, other) => order.indexOf(one.severity) - order.indexOf(other.severity))
    .slice(0, MOST_LISTED);
  const items = listed.map((mark) => {
    const place = element("button", { onclick: () => onChoose(mark) }, `Line ${mark.line}: ${mark.severity}`);
    const rule = element("small", {}, mark.rule);
    return element("li", { className: mark.severity }, place, " ", prose(mark.message), " ", rule);
  });
  if (marks.length === 0) items.push(hint("None."));
  if (marks.length > listed.length)
    items.push(hint(`${marks.length - listed.length} more are marked at their lines.`));
  byId("marks").replaceChildren(...items);
}

export function showStatus(text: string, isFailure = false): void {
  byId("status").replaceChildren(prose(text));
  byId("status").classList.toggle("error", isFailure);
}

/** Such as "Translated, with 2 warnings and 1 note." */
export function summaryOf(marks: readonly Mark[]): string {
  const counts = ["error", "warning", "note"].flatMap((name) => {
    const count = marks.filter(({ severity }) => severity === name).length;
    return count === 0 ? [] : `${count} ${name}${count > 1 ? "s" : ""}`;
  });
  return counts.length > 0 ? `Translated, with ${listOf(counts)}.` : "Translated.";
}
