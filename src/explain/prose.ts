/** Prose with Markdown code spans, which is all the markup that rules and ideas use. */

const LONGEST_QUOTE = 64;
const MOST_LISTED = 6;

export function longestBacktickRun(text: string): number {
  return (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0);
}

export function codeSpan(code: string): string {
  const ticks = "`".repeat(longestBacktickRun(code) + 1);
  const padding = /^`|`$|^ .*\S.* $/.test(code) ? " " : "";
  return ticks + padding + code + padding + ticks;
}

/** The start of any code, as a short span of one line. */
export function quote(code: string): string {
  const [first = "", ...others] = code
    .trim()
    .replace(/\s*\\\n\s*|\s*\n\s*(?=\| )/g, " ")
    .split("\n");
  const characters = [...(others.length > 0 ? `${first} …` : first)];
  const isLong = characters.length > LONGEST_QUOTE;
  return codeSpan(isLong ? `${characters.slice(0, LONGEST_QUOTE - 1).join("")}…` : characters.join(""));
}

/** "a, b and c", without repeats, and cut short where there are many. */
export function listOf(items: readonly string[]): string {
  const distinct = [...new Set(items)];
  const hidden = distinct.length - (MOST_LISTED - 1);
  const shown = hidden > 1 ? [...distinct.slice(0, MOST_LISTED - 1), `${hidden} more`] : distinct;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}` : shown.join("");
}

export function linesPhrase(numbers: readonly number[]): string {
  return `${new Set(numbers).size > 1 ? "lines" : "line"} ${listOf(numbers.map(String))}`;
}

interface ProseStyle {
  plain(text: string): string;
  code(text: string): string;
}

/** The two groups make every third piece of a split plain text, followed by the ticks and the code. */
const CODE_SPAN = /(?<!`)(`+)(?!`)(.+?)(?<!`)\1(?!`)/;

export function codeIn(prose: string): string[] {
  return prose.split(CODE_SPAN).filter((_, index) => index % 3 === 2);
}

/** Splits at a pattern, but never inside a code span. */
export function splitProse(prose: string, separator: RegExp): string[] {
  return prose.split(new RegExp(`(?:${separator.source})(?=(?:[^\`]*\`[^\`]*\`)*[^\`]*$)`));
}

export function renderProse(prose: string, style: ProseStyle): string {
  return prose
    .split(CODE_SPAN)
    .map((piece, index) => {
      if (index % 3 === 0) return style.plain(piece);
      return index % 3 === 1 ? "" : style.code(piece.replace(/^ (.*\S.*) $/, "$1"));
    })
    .join("");
}

/** A rule's summary as a heading, which has no full stop. */
export function headline({ summary }: { readonly summary: string }): string {
  return summary.replace(/\.$/, "");
}
