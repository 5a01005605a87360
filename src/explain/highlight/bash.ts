import type { Syntax, TokenRule } from "./tokens.js";

const COMMAND_START = String.raw`(?<=(?:^|[|;&\x60]|(?<!=)\(|[{!]\s|\b(?:if|then|elif|else|while|until|do|time)\s)\s*)`;
const KEYWORDS = "if|then|elif|else|fi|for|select|while|until|do|done|case|esac|function|time";

const expansions: readonly TokenRule[] = [
  { match: /\$\(\(/y, kind: "operator", enters: "arithmetic" },
  { match: /\$\(/y, kind: "operator", enters: "parentheses" },
  { match: /\$\{/y, kind: "variable", enters: "braces" },
  { match: /\$(?:[A-Za-z_]\w*|[\d@*#?$!-])/y, kind: "variable" },
];

const quotes: readonly TokenRule[] = [
  { match: /\\./y },
  { match: /\$'(?:\\.|[^'\\])*'/y, kind: "string" },
  { match: /'/y, kind: "string", enters: "single" },
  { match: /"/y, kind: "string", enters: "double" },
];

const code: readonly TokenRule[] = [
  { match: /\s+/y },
  { match: /(?<![^\s;&|(])#.*/y, kind: "comment" },
  ...quotes,
  ...expansions,
  { match: /\(\(/y, kind: "operator", enters: "arithmetic" },
  { match: /<<</y, kind: "operator" },
  { match: /<<-?\s*['"\\]?(?<delimiter>[\w.-]+)['"]?/y, kind: "string", startsHeredoc: true },
  { match: /[|&;<>]+|(?<!\S)(?:\[\[?|\]\]?|!)(?![^\s;])/y, kind: "operator" },
  { match: new RegExp(String.raw`${COMMAND_START}(?:${KEYWORDS})(?![^\s;)])`, "y"), kind: "keyword" },
  { match: /(?<=\b(?:for|select|case) \S+ )in\b/y, kind: "keyword" },
  { match: /[A-Za-z_]\w*(?=\+?=)/y, kind: "variable" },
  { match: /(?<!\S)--?[A-Za-z][\w-]*/y, kind: "flag" },
  { match: /\d+(?![\w./-])/y, kind: "number" },
  { match: new RegExp(String.raw`${COMMAND_START}[\w./:-]+`, "y"), kind: "command" },
  { match: /[\w./:-]+/y },
];

export const bashSyntax: Syntax = {
  code,
  parentheses: [
    { match: /\)/y, kind: "operator", leaves: true },
    ...code,
    { match: /\(/y, enters: "parentheses" },
  ],
  arithmetic: [
    { match: /\)\)/y, kind: "operator", leaves: true },
    { match: /\(/y, enters: "group" },
    ...expansions,
    { match: /\d\w*/y, kind: "number" },
    { match: /\w+/y, kind: "variable" },
  ],
  group: [{ match: /\)/y, leaves: true }, { match: /\(/y, enters: "group" }, ...expansions],
  braces: [
    { match: /\}/y, kind: "variable", leaves: true },
    ...expansions,
    { match: /\\.|[^}$\\]+/y, kind: "variable" },
  ],
  single: [
    { match: /'/y, kind: "string", leaves: true },
    { match: /[^']+/y, kind: "string" },
  ],
  double: [
    { match: /"/y, kind: "string", leaves: true },
    ...expansions,
    { match: /\\.?|[^"$\\]+|\$/y, kind: "string" },
  ],
};
