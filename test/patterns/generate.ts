/** Random patterns and subjects over a small alphabet, so that they often match. */
const SETS = [
  "[ab]",
  "[^a]",
  "[a-c]",
  "[]a]",
  "[^]b]",
  "[a-]",
  "[\\.]",
  "[[a]",
  "[a&&b]",
  "[*^$]",
  "[[:alpha:]]",
  "[[:upper:][:digit:]]",
  "[^[:alnum:]_]",
  "[[:space:]]",
  "[[:punct:]]",
];
const LETTERS = [..."aaaabbbcA1 é"];

export function subjects(random, count, extra = []) {
  const alphabet = [..."aaaaabbbbccA1 _é.*+(]^$-\\", ...extra];
  return Array.from({ length: count }, () => random.times(0, 7, () => random.pick(alphabet)).join(""));
}

/** Assertions stay outside groups and back-references outside repeats, where glibc has faults of its own. */
export function posixRegex(random, isBasic) {
  const operator = (text) => (isBasic ? `\\${text}` : text);
  const literals = isBasic
    ? ["+", "(", "\\*", "\\.", "\\\\", "]", "\\$", "\\^"]
    : ["\\+", "\\(", "\\*", "\\.", "\\\\", "]", "\\$", "\\^"];
  const repeats = [
    "*",
    "*",
    operator("+"),
    operator("?"),
    ...["2", "1,2", ",2", "2,"].map((count) => operator("{") + count + operator("}")),
  ];
  const atom = (depth) => {
    if (depth < 2 && random.chance(0.2)) return operator("(") + alternatives(depth + 1) + operator(")");
    return random.pick(
      random.pick([
        LETTERS,
        LETTERS,
        LETTERS,
        LETTERS,
        SETS,
        literals,
        [".", ".", "\\w", "\\W", "\\s", "\\S"],
      ]),
    );
  };
  const branch = (depth) => {
    const middle = random
      .times(1, 3, () => atom(depth) + (random.chance(0.35) ? random.pick(repeats) : ""))
      .join("");
    const edge = (choices) => (depth === 0 && random.chance(0.2) ? random.pick(choices) : "");
    return edge(["^", "^", "\\b", "\\<"]) + middle + edge(["$", "$", "\\b", "\\>"]);
  };
  const alternatives = (depth) =>
    random.times(1, random.chance(0.35) ? 3 : 1, () => branch(depth)).join(operator("|"));
  if (random.chance(0.05)) return `${operator("(")}${atom(2)}${operator(")")}${atom(2)}\\1`;
  if (isBasic && random.chance(0.08))
    return random.pick(["*a", "^*", "a^", "$a", "\\(*a\\)", "\\(^a\\)", "\\(a$\\)", "a\\|*b", "^^", "$$"]);
  return alternatives(0);
}

export function perlRegex(random) {
  const atom = (depth) => {
    if (depth < 2 && random.chance(0.25))
      return `${random.pick(["(", "(?:", "(?>", "(?i:"])}${alternatives(depth + 1)})`;
    return random.pick([
      ..."aaabbcA1 .",
      "\\d",
      "\\D",
      "\\s",
      "\\h",
      "\\x61",
      "[^a]",
      "[\\d\\]]",
      "[a\\-c]",
      "\\Q.*\\E",
      "\\pL",
    ]);
  };
  const item = (depth) => {
    if (random.chance(0.12))
      return random.pick(["^", "$", "(?=a)", "(?!b)", "(?<=a)", "(?<!b|cc)", "\\A", "\\z", "\\Z", "(?i)"]);
    const body = atom(depth);
    const repeats =
      body.length > 1 && body.startsWith("(")
        ? ["?", "??", "{2}"]
        : ["*", "+", "?", "*?", "+?", "++", "{1,2}", "{2,}?"];
    return body + (random.chance(0.35) ? random.pick(repeats) : "");
  };
  const alternatives = (depth) =>
    random.times(1, 2, () => random.times(1, 3, () => item(depth)).join("")).join("|");
  return random.chance(0.1) ? `${atom(2)}\\K${atom(2)}+` : alternatives(0);
}

export function shellPattern(random, { extglob, depth = 0 }) {
  const item = () => {
    if (extglob && depth < 2 && random.chance(0.25)) {
      const options = random.times(1, 3, () => shellPattern(random, { extglob, depth: depth + 1 }));
      return `${random.pick([..."@?*+!"])}(${options.join("|")})`;
    }
    const sets = [
      "[ab]",
      "[!a]",
      "[^b]",
      "[a-c]",
      "[]a]",
      "[a-]",
      "[\\]b]",
      "[[:alpha:]]",
      "[[:digit:].]",
      "[[a]",
      "[*]",
    ];
    // bash mismatches a star that stands right before a group.
    const wildcards = extglob ? ["*a", "*b", "?."] : ["*", "*", "*", "?"];
    return random.pick(
      random.pick([
        [..."aaabbc.é1"],
        [..."aaabb"],
        wildcards,
        wildcards,
        sets,
        ["\\*a", "\\a", "\\\\", "^", "]", "$"],
      ]),
    );
  };
  return random.times(1, depth > 0 ? 2 : 3, item).join("");
}
