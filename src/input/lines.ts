/** A rough, forgiving reading of bash, line by line, for text that may not parse until it has been cleaned. */

/** Stands for each character that is quoted, escaped, or in a comment or heredoc. */
const hidden = "_";

const codeToken =
  /\\.?|\$'|\(\(|\(\)|(?<![^ \t;&|(])#.*|<<<|<<-?[ \t]*(?:[^ \t;&|()<>'"]|'[^']*'|"[^"]*")+|['"`()]/gs;
const quoteTokens: Readonly<Record<string, RegExp>> = {
  "'": /'/g,
  "$'": /\\.|'/gs,
  '"': /\\.|\$\(\(?|["`]/gs,
};
const blockWord =
  /(?<=(?:^|[;&|()!{]|\b(?:then|do|else|time|function \S{1,80})[ \t])[ \t]{0,80})(?:(if|case|for|select|while|until|\{)|fi|esac|done|\})(?![^ \t;&|()<>])/g;

export class LineScanner {
  /** The quotes and parentheses that are open, innermost last. */
  private readonly open: string[] = [];
  private readonly heredocs: { readonly delimiter: string; readonly stripsTabs: boolean }[] = [];
  private finishedHeredocs = 0;
  private blocks = 0;
  private awaitsCommand = false;

  get inQuotes(): boolean {
    return (this.open.at(-1) ?? "") in quoteTokens;
  }

  private get awaitsHeredoc(): boolean {
    return this.finishedHeredocs < this.heredocs.length;
  }

  /** The next line starts inside quotes or a heredoc. */
  get inText(): boolean {
    return this.inQuotes || this.awaitsHeredoc;
  }

  /** Bash would ask for another line. */
  get isIncomplete(): boolean {
    return this.inText || this.open.length > 0 || this.blocks > 0 || this.awaitsCommand;
  }

  /** Reads the next line, and gives it back at the same length with everything but its syntax hidden. */
  scan(line: string): string {
    const heredoc = this.inQuotes || this.awaitsCommand ? undefined : this.heredocs[this.finishedHeredocs];
    if (heredoc) {
      if ((heredoc.stripsTabs ? line.replace(/^\t+/, "") : line) === heredoc.delimiter)
        this.finishedHeredocs++;
      return hidden.repeat(line.length);
    }
    const code = this.hideText(line);
    for (const [, opener] of code.matchAll(blockWord))
      this.blocks = Math.max(0, this.blocks + (opener ? 1 : -1));
    const endsInOperator = /(?:\||&&|\|&|[\w ]\(\))$/.test(code.trimEnd().slice(-3));
    this.awaitsCommand = code.endsWith("\\") || (endsInOperator && !this.awaitsHeredoc);
    return code;
  }

  private hideText(line: string): string {
    let code = "";
    while (code.length < line.length) {
      const quoteToken = quoteTokens[this.open.at(-1) ?? ""];
      const pattern = quoteToken ?? codeToken;
      pattern.lastIndex = code.length;
      const { 0: token = "", index = line.length } = pattern.exec(line) ?? {};
      if (quoteToken) code += hidden.repeat(index - code.length) + this.inQuote(token);
      else code += line.slice(code.length, index) + this.inCode(token);
    }
    return code;
  }

  private inQuote(token: string): string {
    if (token === "'" || token === '"') this.open.pop();
    else if (token === "$((") this.open.push("((", "((");
    else if (token === "$(") this.open.push("(");
    else if (token === "`") this.open.push(token);
    else return hidden.repeat(token.length);
    return token;
  }

  private inCode(token: string): string {
    const innermost = this.open.at(-1);
    if (token.startsWith("#")) return " ".repeat(token.length);
    if (token.startsWith("\\")) return token === "\\" ? token : hidden.repeat(token.length);
    if (token === ")" ? innermost?.startsWith("(") : token === "`" && innermost === "`") {
      this.open.pop();
      return hidden;
    }
    if (token === "((") this.open.push(token, token);
    else if (token === "(") this.open.push(innermost === "((" ? "((" : token);
    else if (token === "`" || token in quoteTokens) this.open.push(token);
    else if (token.startsWith("<<") && token !== "<<<" && innermost !== "((") {
      this.heredocs.push({
        delimiter: token.replace(/^<<-?[ \t]*|['"\\]/g, ""),
        stripsTabs: token[2] === "-",
      });
    }
    return token;
  }
}
