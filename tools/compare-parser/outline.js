// A notation that both parsers' trees are written in, so that they can be compared as text.

export const node = (label, ...children) => `(${[label, ...children.flat()].join(" ")})`;

export const text = (value, quoted) => (quoted ? `«${value}»` : value);

/** Joins neighbouring quoted stretches, and drops empty ones. */
export const word = (pieces) => `<${pieces.join("").replaceAll("»«", "").replaceAll("«»", "")}>`;

export function pipeline(stages, { negated, timed }) {
  if (stages.length === 1 && !negated && !timed) return stages[0];
  return node(`pipeline${negated ? "!" : ""}${timed ? "-timed" : ""}`, stages);
}

/** The outermost values under `root` that `matches` accepts. */
export function outermost(root, matches) {
  if (typeof root !== "object" || root === null) return [];
  return matches(root) ? [root] : Object.values(root).flatMap((child) => outermost(child, matches));
}

/** The parsers attach comments to different nodes, so only the set of texts is compared. */
export const withComments = (outline, comments) =>
  node("script", outline, comments.map((one) => `#${one.trim()}`).sort());
