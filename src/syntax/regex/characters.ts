/** Which characters a node matches. */
import { type ClassName, descendants, type Node, type SetItem } from "./ast.js";

/** Functions, because reading a Unicode class takes time and few patterns have one. */
const CLASS_TESTS: Readonly<Record<ClassName, () => RegExp>> = {
  alpha: () => /\p{Alpha}/u,
  alnum: () => /[\p{Alpha}\d]/u,
  upper: () => /\p{Upper}/u,
  lower: () => /\p{Lower}/u,
  digit: () => /\d/,
  xdigit: () => /[\da-f]/i,
  space: () => /\s/,
  blank: () => /[ \t]/,
  punct: () => /[\p{P}\p{S}]/u,
  graph: () => /[^\s\p{Cc}]/u,
  print: () => /\P{Cc}/u,
  cntrl: () => /\p{Cc}/u,
  word: () => /[\p{Alpha}\d_]/u,
};

export function isWordCharacter(character: string): boolean {
  return CLASS_TESTS.word().test(character);
}

function codeOf(character: string): number {
  return character.codePointAt(0) ?? 0;
}

function itemHas(item: SetItem, character: string): boolean {
  if (item.kind === "class") return CLASS_TESTS[item.name]().test(character) !== item.negated;
  if (item.kind === "range")
    return codeOf(item.from) <= codeOf(character) && codeOf(character) <= codeOf(item.to);
  const source = item.text.replace(/^(\\p)(\w)$/i, "$1{$2}").replace(/\{(?=\w{3})/, "{Script=");
  return new RegExp(source, "u").test(character);
}

/** False for a node that is not a single character. */
export function matchesCharacter(node: Node, character: string, ignoreCase = false): boolean {
  const forms = ignoreCase ? [character, character.toLowerCase(), character.toUpperCase()] : [character];
  if (node.kind === "char") return forms.includes(node.char);
  if (node.kind !== "set") return node.kind === "any";
  return node.items.some((item) => forms.some((form) => itemHas(item, form))) !== node.negated;
}

/** Characters among which every kind that the pattern tells apart is represented. */
export function sampleCharacters(node: Node): string[] {
  const ascii = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code));
  const named = descendants(node).flatMap((inner) => {
    if (inner.kind === "char") return [inner.char];
    const items = inner.kind === "set" ? inner.items : [];
    return items.flatMap((item) => (item.kind === "range" ? [item.from, item.to] : []));
  });
  return [...new Set([...ascii, ..."ŵŴ语₿\u2003", ...named])];
}

/** Whether every match is certain to have a word character at that end. */
export function edgeIsWord(node: Node, end: "first" | "last"): boolean {
  if (node.kind === "char") return isWordCharacter(node.char);
  if (node.kind === "choice") return node.options.every((option) => edgeIsWord(option, end));
  if (node.kind === "group" || (node.kind === "repeat" && node.min > 0)) return edgeIsWord(node.body, end);
  if (node.kind === "set")
    return sampleCharacters(node).every(
      (sample) => isWordCharacter(sample) || !matchesCharacter(node, sample),
    );
  if (node.kind !== "sequence") return false;
  const items = end === "first" ? node.items : node.items.toReversed();
  const edge = items.find((item) => item.kind !== "repeat" || item.min > 0 || !edgeIsWord(item.body, end));
  return edge !== undefined && edgeIsWord(edge, end);
}
