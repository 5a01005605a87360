// Writes our tree as an outline.
import { node, outermost, pipeline, text, withComments, word as joinWord } from "./outline.js";

export function outlineOurs(script) {
  const comments = outermost(script, (it) => "text" in it && "blankBefore" in it).map((it) => it.text);
  return withComments(list(script.body), script.shebang ? [script.shebang.slice(1), ...comments] : comments);
}

const list = ({ items }) =>
  node(
    "list",
    items.map((item) => (item.background ? node("&", command(item.command)) : command(item.command))),
  );

function command(it) {
  const redirects = (it.redirects ?? []).map((one) =>
    node(`${one.descriptor ?? ""}${one.operator}`, word(one.target)),
  );
  return redirects.length > 0 ? node("redirected", commands[it.kind](it), redirects) : commands[it.kind](it);
}

const loop = (it) => node(it.kind, it.name, it.words ? node("in", it.words.map(word)) : [], list(it.body));

const commands = {
  andOr: (it) => node(it.operator, command(it.left), command(it.right)),
  pipeline: (it) => pipeline(it.stages.map(command), it),
  function: (it) => node("function", it.name, command(it.body)),
  coproc: (it) => node("coproc", it.name ?? [], command(it.command)),
  simple: (it) =>
    it.words[0] && word(it.words[0]) === "<let>" && it.assignments.length === 0
      ? node("let", calculation(it.words))
      : node("run", it.assignments.map(assignment), it.words.map(word)),
  group: (it) => node("group", list(it.body)),
  subshell: (it) => node("subshell", list(it.body)),
  if: (it) =>
    node(
      "if",
      it.branches.flatMap((branch) => [list(branch.condition), list(branch.body)]),
      it.otherwise ? list(it.otherwise) : [],
    ),
  case: (it) =>
    node(
      "case",
      word(it.subject),
      it.clauses.map((one) => node(one.terminator, one.patterns.map(word), list(one.body))),
    ),
  while: (it) => node(it.until ? "until" : "while", list(it.condition), list(it.body)),
  for: loop,
  select: loop,
  arithmeticFor: (it) => node("for", calculation([it.initial, it.condition, it.step]), list(it.body)),
  arithmetic: (it) => calculation(it.expression),
  test: (it) => node("test", test(it.expression)),
};

/** shfmt keeps only one spelling of these. */
const synonyms = { "-a": "-e", "-h": "-L" };

function test(it) {
  if (it.kind === "not") return ["!", ...test(it.operand)];
  if (it.kind === "unary") return [synonyms[it.operator] ?? it.operator, word(it.operand)];
  if (it.kind === "binary") return [word(it.left), it.operator, word(it.right)];
  return [...test(it.left), it.kind === "and" ? "&&" : "||", ...test(it.right)];
}

const calculation = (root) =>
  node(
    "calculation",
    outermost(withoutKeys(root), (it) => it.kind === "commandSubstitution").map((it) => list(it.body)),
  );

/** A subscript has its expansions in both of its readings. */
function withoutKeys(value) {
  if (typeof value !== "object" || value === null || value.kind === "commandSubstitution") return value;
  return Object.entries(value).flatMap(([name, child]) => (name === "key" ? [] : [withoutKeys(child)]));
}

function assignment({ name = "", index, append, value }) {
  const written = value.kind === "array" ? node("array", value.elements.map(element)) : word(value);
  return node(append ? "+=" : "=", name, index ? calculation(index) : [], written);
}

const element = (it) => (it.index ? assignment(it) : word(it.value));

const word = (it) => (it.assignment ? assignment(it.assignment) : joinWord(it.parts.map(part)));

const part = (it) => parts[it.kind](it);

const parts = {
  literal: (it) => text(it.text, it.quoted),
  tilde: (it) => `~${it.user}`,
  braceList: (it) => `{${it.alternatives.map((alternative) => alternative.map(part).join("")).join(",")}}`,
  braceRange: (it) => `{${[it.from, it.to, it.step ?? []].flat().join("..")}}`,
  parameter: (it) => text(node("$", parameter(it)), it.quoted),
  commandSubstitution: (it) => text(node("$", list(it.body)), it.quoted),
  arithmeticExpansion: (it) => text(calculation(it.expression), it.quoted),
  processSubstitution: (it) => node(it.direction, list(it.body)),
  badSubstitution: () => node("bad"),
};

function parameter({ name, index, indirect, operation }) {
  const prefix = indirect || operation?.kind === "keys" || operation?.kind === "names" ? "!" : "";
  const subscript = typeof index === "object" ? calculation(index) : (index ?? []);
  return [prefix + name, subscript, operation ? operations[operation.kind](operation) : []].flat();
}

const repeated = (sign, twice) => (twice ? sign + sign : sign);

const operations = {
  length: () => "length",
  keys: () => [],
  names: () => [],
  fallback: (it) => [`${it.colon ? ":" : ""}${it.operator}`, word(it.word)],
  trim: (it) => [repeated(it.side === "start" ? "#" : "%", it.longest), word(it.pattern)],
  replace: (it) => [
    repeated("/", it.where === "all"),
    joinWord([{ start: "#", end: "%" }[it.where] ?? "", ...it.pattern.parts.map(part)]),
    word(it.replacement),
  ],
  slice: (it) => [it.length ? "::" : ":", calculation(it)],
  case: (it) => [
    repeated({ upper: "^", lower: ",", toggle: "~" }[it.to], it.all),
    it.pattern ? word(it.pattern) : "<>",
  ],
  transform: (it) => ["@", `<${it.letter}>`],
};
