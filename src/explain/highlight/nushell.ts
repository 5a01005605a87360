import type { Syntax, TokenRule } from "./tokens.js";

const KEYWORDS =
  "let|mut|const|def|export|export-env|use|source|alias|if|else|match|for|in|while|loop|break|continue|return|try|catch|finally|and|or|not";
const WORD_OPERATORS = "starts-with|ends-with|not-has|has|not-in|mod";
/** Commands of two words, such as `str trim`. */
const FAMILIES = "str|path|into|to|from|split|math|date|format|job|error|random|hash|bits|bytes|http|url|sys";
/** A raw string may have any number of `#`. Its text hardly ever calls for more than these. */
const RAW_FENCES = ["#", "##", "###", "####"];

const code: readonly TokenRule[] = [
  { match: /\s+/y },
  { match: /(?<!\S)#.*/y, kind: "comment" },
  ...RAW_FENCES.map((fence): TokenRule => ({
    match: new RegExp(`r${fence}'`, "y"),
    kind: "string",
    enters: fence,
  })),
  { match: /\$"/y, kind: "string", enters: "doubleInterpolation" },
  { match: /\$'/y, kind: "string", enters: "singleInterpolation" },
  { match: /"/y, kind: "string", enters: "double" },
  { match: /'/y, kind: "string", enters: "single" },
  { match: /`[^`]*`/y, kind: "string" },
  { match: /\$\w+(?:\.\w+\??)*|(?<=\b(?:let|mut|const|for) )\w+/y, kind: "variable" },
  { match: new RegExp(String.raw`(?:${KEYWORDS})(?![\w./:-])`, "y"), kind: "keyword" },
  { match: /(?<![^\s[])--?[A-Za-z][\w-]*/y, kind: "flag" },
  { match: /(?:true|false|null)(?![\w-])|-?\d+(?:\.\d+)?[a-z]*/y, kind: "number" },
  {
    match: new RegExp(String.raw`(?:${WORD_OPERATORS})(?= )|[oe+]+>[>|]?|[|=!<>~+*]+|\.\.[.<]?`, "y"),
    kind: "operator",
  },
  { match: /(?<=\{\|)[\w, ]+(?=\|)/y, kind: "variable" },
  { match: /\^[\w./-]*/y, kind: "command" },
  {
    match: new RegExp(
      String.raw`(?<=(?:^|[|;({=]|=>|\bdef(?: --\w+)*)\s*)(?:(?:${FAMILIES}) )?[a-z][\w-]*(?![\w:-])`,
      "y",
    ),
    kind: "command",
  },
  { match: /[\w./-]+/y },
];

function text(closer: string, ...inner: readonly TokenRule[]): TokenRule[] {
  return [
    { match: new RegExp(closer, "y"), kind: "string", leaves: true },
    ...inner,
    { match: /[^'"(\\]+|./y, kind: "string" },
  ];
}

const escape: TokenRule = { match: /\\./y, kind: "string" };
const hole: TokenRule = { match: /\(/y, enters: "parentheses" };

export const nushellSyntax: Syntax = {
  code,
  parentheses: [{ match: /\)/y, leaves: true }, hole, ...code],
  single: text("'"),
  double: text('"', escape),
  singleInterpolation: text("'", hole),
  doubleInterpolation: text('"', escape, hole),
  ...Object.fromEntries(RAW_FENCES.map((fence) => [fence, text(`'${fence}`)])),
};
