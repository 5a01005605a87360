/** The signs of the formats and languages that get mistaken for shell scripts. */

export interface Format {
  /** Completes "this is ...". */
  readonly title: string;
  readonly fileName?: RegExp;
  /** Settles the matter as the first line that is not a comment. */
  readonly opening?: RegExp;
  /** Usual there and very rare in bash. It is tried on a line without its indentation. */
  readonly line?: Pick<RegExp, "test">;
}

/** A Unicode class takes time to read, so a pattern that has one is given as text. */
function anyOf(...patterns: (RegExp | string)[]): Pick<RegExp, "test"> {
  const source = patterns
    .map((pattern) => (typeof pattern === "string" ? pattern : pattern.source))
    .join("|");
  let whole: RegExp | undefined;
  return { test: (line) => (whole ??= new RegExp(`^(?:${source})`, "u")).test(line) };
}

export const MARKDOWN: Format = {
  title: "Markdown",
  fileName: /\.(?:md|mdx|markdown|mkd)$/i,
  line: anyOf(
    "[*+] \\S|- (?:[[`*]|\\p{L}+ \\p{L})",
    /\d+\. \S/,
    /\*\*\w/,
    /(?:\[?!)?\[[^\]]*\](?:\(|: )/,
    /(?:={3,}|-{4,})$/,
    /\|.*\|$/,
  ),
};

export const MAKEFILE: Format = {
  title: "a Makefile",
  fileName: /^(?:GNU)?makefile(?:\.(?:\w+\.)?(?:am|in))?$|\.(?:mk|mak|make)$|^\.?justfile$/i,
  line: anyOf(
    /\.[A-Z_]{4,} *:/,
    /(?:export |override )?[\w.-]+ *(?:::?|\?)=/,
    /[A-Z_][A-Z\d_]* +\+?=(?: |$)/,
    /ifn?(?:eq|def) |endif$|-?include \S/,
  ),
};

/** What each sentence has. Unicode classes are slow to compile, and this spares most scripts the wait. */
const SENTENCE_HINT = /^[A-Z]|[A-Za-z]'[a-z]|[^ -~]/;
let sentence: Pick<RegExp, "test"> | undefined;

function isSentence(line: string): boolean {
  if (!SENTENCE_HINT.test(line)) return false;
  sentence ??= anyOf(
    /\p{Lu}\p{Ll}*(?:['’]\p{Ll}+)?,?(?: [^\s$|<>-]\S*)* [\p{L}\d][^\s/]*[.:!?]$/u,
    /\p{Lu}\p{Ll}*(?:['’]\p{Ll}+)?,?(?: [\p{L}`][\p{L}`'’,*-]*[.:]?){5}(?: |$)/u,
    /\p{Lu}\p{Ll}*(?: \p{L}+)* (?:the|an?|for|to|of|and|is) \p{L}+(?: |$)/u,
    /(?:\p{L}+,? )*\p{L}+'(?:s|t|d|m|re|ll|ve) [^']*$/u,
    /\p{Lo}{2}.*[。：]$/u,
  );
  return sentence.test(line);
}

export const PROSE: Format = {
  title: "prose",
  fileName: /\.(?:rst|adoc)$|^(?:README|LICEN[CS]E|COPYING|CHANGELOG)(?:\.txt)?$/,
  line: { test: isSentence },
};

export const JSON_DATA: Format = { title: "JSON", fileName: /\.(?:json[5cl]?|ndjson|hjson|ipynb)$/i };

/** Where a line fits several, the first one has it. */
export const FORMATS: readonly Format[] = [
  {
    title: "a Dockerfile",
    fileName: /^(?:Docker|Container)file(?:\.(?!(?:ba)?sh$)|$)|\.dockerfile$/i,
    opening: /^from +(?:--\S+ +)*\S+(?: +as +\S+)?$/i,
    line: /^(?:FROM|RUN|CMD|COPY|ADD|ENV|ARG|WORKDIR|ENTRYPOINT|EXPOSE|LABEL|USER|VOLUME) +\S/,
  },
  MAKEFILE,
  MARKDOWN,
  JSON_DATA,
  {
    title: "YAML",
    fileName: /\.ya?ml$/i,
    opening: /^(?:---|%YAML .*)$/,
    line: anyOf(/(?:\w[\w./-]*|"[^"]+"|'[^']+'):(?: |$)/, /- +\S/, /---$/),
  },
  {
    title: "a TOML or INI file",
    fileName: /\.(?:toml|ini|service|desktop)$/i,
    opening: /^\[\[?[A-Za-z][\w.:*-]+(?: "[^"]*"| [A-Z]\w+)?\]\]?$/,
    line: anyOf(/\[\[?[\w*][^\][]*\]\]?$/, /[\w.-]+ += /),
  },
  {
    title: "Python",
    fileName: /\.py[iw]?$/,
    opening: /^(?:from [\w.]+ import |r?"""(?!"))/,
    line: anyOf(
      /import \w+(?:\.\w+)*(?: as \w+|(?:, \w+)*)$|from [\w.]+ import /,
      /print\(|(?:async )?def \w+\(|class \w+(?:\(.*\))?:$/,
      /(?:if|elif|for|while|with) [^$;[]*:$/,
    ),
  },
  {
    title: "JavaScript or TypeScript",
    fileName: /\.[cm]?[jt]sx?$/,
    opening: /^(?:["']use strict["'];?$|import .* from ["'])/,
    line: anyOf(
      /(?:export )?(?:const|var) [\w${[].* = /,
      /import .* from ["']|export (?:default|function|class) |module\.exports\b|console\.\w+\(/,
    ),
  },
  {
    title: "HTML or XML",
    fileName: /\.(?:x?html?|xml|svg|plist)$/i,
    opening: /^<(?:\?xml |!DOCTYPE |!--|(?:html|svg)[ >])/i,
    line: /^<\/?[a-z][\w:-]*(?:\/?>(?:$|<|.*<\/)| [\w:-]+=")/i,
  },
  { title: "PHP", fileName: /\.php$/, opening: /^<\?php/ },
  {
    title: "Perl",
    fileName: /\.p[lm]$/,
    opening: /^(?:use|package) [\w:.]+(?: .*)?;$/,
    line: /^(?:(?:my|our) [$@%(]|sub \w+ *\{|\$\w+ = .*;$)/,
  },
  {
    title: "Ruby",
    fileName: /\.(?:rb|gemspec)$|^(?:Gem|Rake|Vagrant)file$/,
    line: /^(?:(?:require(?:_relative)?|puts|gem) ["']|(?:class|module) [A-Z][\w:]*(?: < \S+)?$|def \w+$|end$|.* do \|\w[\w, ]*\|$)/,
  },
  { title: "Go", fileName: /\.go$/, line: /^(?:func [\w(].*\{|package \w+|import (?:\(|"[\w./]+"))$/ },
  {
    title: "Rust",
    fileName: /\.rs$/,
    line: /^(?:pub(?:\(\w+\))? )?(?:use \w+::|mod \w+;|fn \w+[(<]|(?:impl|struct|enum)\b.*\{$)/,
  },
  {
    title: "SQL",
    fileName: /\.sql$/i,
    line: /^(?:(?:CREATE|DROP|ALTER) [A-Z]+ |SELECT \S|INSERT INTO |DELETE FROM |UPDATE \S+ SET |-- )/,
  },
  {
    title: "PowerShell",
    fileName: /\.psm?1$/i,
    line: /^(?:(?:Get|Set|New|Remove|Write|Invoke|Import)-[A-Z]\w+|\$[\w:]+ = )/,
  },
  { title: "a Windows batch file", fileName: /\.(?:bat|cmd)$/i, opening: /^@(?:echo|rem|setlocal)\b/i },
  {
    title: "Nushell",
    fileName: /\.nu$/,
    line: /^(?:(?:export )?def (?:--\w+ )*\S.* \[|(?:let|mut) \w+ = [^\d]|\$env\.[\w.]+ = )/,
  },
  { title: "fish", fileName: /\.fish$/ },
  { title: "awk", fileName: /\.awk$/, opening: /^BEGIN *\{/ },
  { title: "a table", fileName: /\.[ct]sv$/i, line: /^[\w".-][^ ,=]*(?:,[^,]*){2,}$/ },
  {
    title: "code in another language",
    fileName: /\.(?:[ch](?:pp|xx)?|cc|cs|java|kts?|swift|scala|dart|lua|[Rr]|tf|s?css|groovy|gradle|vim)$/,
    opening: /^(?:\/\/[/!]?(?: |$)|\/\*[*!]*(?: |$))/,
    line: anyOf(/\/\/[/!]? |\/\*[*!]*(?: |$)/, /[\w.:]+(?: [\w*]+)*\([^)].*[);{]$/, /(?:let|local) \w+ = /),
  },
  PROSE,
];
